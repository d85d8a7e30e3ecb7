"""Small things that several analyses need."""

from collections.abc import Iterable

import numpy as np

from sampler_core.arrays import Array, Floats, Indices, frozen
from sampler_core.engine.study import EXACT, Study
from sampler_core.errors import InputError
from sampler_core.graph import views
from sampler_core.graph.columns import Categories, Column
from sampler_core.graph.graph import Graph
from sampler_core.parameters.node_lists import NodeList, listed_nodes
from sampler_core.wording import counted, listed, quoted

ONE_REPEAT_NOTE = "One repeat has no spread, so there are no intervals. Ask for two or more."


def source_nodes(study: Study) -> Indices:
    """The nodes that `sources` names, or all of them."""
    if study["sources"] is None:
        return frozen(np.arange(study.graph.node_count), np.int32)
    return listed_nodes(study.graph, study["sources"])


def source_count(graph: Graph, sources: NodeList | None) -> int:
    return graph.node_count if sources is None else len(listed_nodes(graph, sources))


def simplified(graph: Graph, *, directions: bool = False, weights: bool = False) -> Graph:
    """The graph without self-loops, and without directions or weights unless they are asked for."""
    graph = graph if weights else views.unweighted(graph)
    return views.loopless(graph if directions else views.undirected(graph))


def simplification_notes(graph: Graph, *, directions: bool = False, weights: bool = False) -> list[str]:
    """What `simplified` leaves out."""
    notes = []
    if graph.directed and not directions:
        notes.append("Edge directions were ignored: this analysis walks every edge both ways.")
    if graph.weighted and not weights:
        notes.append("Edge weights were ignored: this analysis counts every edge the same.")
    if graph.loop_count:
        notes.append(f"This analysis leaves out the graph's {counted(graph.loop_count, 'self-loop')}.")
    return notes


def as_numbers(column: Column) -> Floats:
    """NaN for a gap, and for text that spells no number."""
    if isinstance(column, Categories):
        return np.array([*map(_number_or_nan, column.names), np.nan])[column.codes]
    return column


def complete_numbers(graph: Graph, column_name: str, parameter: str) -> Floats:
    """A node column that has a finite number for every node. Otherwise the error names the nodes at fault."""
    numbers = as_numbers(graph.columns[column_name])
    faulty = np.flatnonzero(~np.isfinite(numbers))
    if len(faulty):
        raise InputError(
            f"{parameter}: the column {quoted(column_name)} needs a number for every node, and has none for "
            f"{node_names(graph, faulty)}. Fill in the node table, or choose another column.",
            parameter=parameter,
        )
    return frozen(numbers, np.float64)


def node_names(graph: Graph, nodes: Array, most: int = 5) -> str:
    """`“a”, “b” and 7 more`."""
    return listed(map(quoted, graph.labels.take(nodes[:most].tolist())), most=most, total=len(nodes))


def top_nodes(values: Floats, count: int) -> Array:
    """The nodes with the largest values, the largest first and the earlier on a tie."""
    count = min(count, len(values))
    least = np.partition(values, -count)[-count]
    candidates = np.flatnonzero(values >= least)
    return candidates[np.argsort(-values[candidates], kind="stable")[:count]]


def leading_method(methods: Iterable[str], preferred: str) -> str:
    """The method to show first: the preferred one, else the first with walkers to watch, else `exact`."""
    return min(methods, key=lambda method: (method != preferred, method == EXACT))


def _number_or_nan(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return np.nan
