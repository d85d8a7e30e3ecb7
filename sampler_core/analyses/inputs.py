"""What analyses take from a study: its sources, a simpler view of its graph, and node columns as numbers."""

import numpy as np

from sampler_core.analyses.phrases import node_names
from sampler_core.arrays import Floats, Indices, frozen
from sampler_core.engine.study import Study
from sampler_core.errors import InputError
from sampler_core.graph import views
from sampler_core.graph.columns import Categories, Column
from sampler_core.graph.graph import Graph
from sampler_core.parameters.node_lists import NodeList, listed_nodes, listed_shares
from sampler_core.results.parts import Mark
from sampler_core.wording import counted, quoted


def source_nodes(study: Study) -> Indices:
    """The nodes that `sources` names, or all of them."""
    if study["sources"] is None:
        return frozen(np.arange(study.graph.node_count), np.int32)
    return listed_nodes(study.graph, study["sources"])


def source_weights(study: Study) -> Floats | None:
    """The shares of `source_nodes`, if `sources` has weights."""
    return listed_shares(study.graph, study["sources"]) if isinstance(study["sources"], dict) else None


def source_shares(study: Study) -> Floats:
    """Each node's share of the sources' weight, and 0 for all other nodes."""
    nodes, weights, shares = source_nodes(study), source_weights(study), np.zeros(study.graph.node_count)
    shares[nodes] = 1 / len(nodes) if weights is None else weights
    return shares


def source_marks(study: Study, label: str = "Sources") -> list[Mark]:
    return [] if study["sources"] is None else [Mark("source", label, source_nodes(study))]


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


def _number_or_nan(text: str) -> float:
    try:
        return float(text)
    except ValueError:
        return np.nan
