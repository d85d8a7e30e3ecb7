"""Node columns that a program gives as values, in place of a column's name: a dict, a Series, a table or an array."""

from collections.abc import Iterable, Iterator, Mapping, Sequence, Sized
from dataclasses import replace
from itertools import count
from typing import Any

import numpy as np

from sampler_core.errors import InputError
from sampler_core.graph.columns import Column, column_of
from sampler_core.graph.graph import Graph
from sampler_core.graph.matching import AMBIGUOUS, MISSING, match_names
from sampler_core.parameters.base import Parameter, Values
from sampler_core.parameters.node_columns import NodeColumn, NodeColumns
from sampler_core.wording import counted, listed, quoted


def with_given_columns(
    graph: Graph, parameters: Sequence[Parameter], given: Mapping[str, Any]
) -> tuple[Graph, Values, list[str]]:
    """The graph with those values as new columns, the parameters with their names, and notes on the matching."""
    values, notes = dict(given), []
    added: dict[str, Column] = {}
    for parameter in parameters:
        value = values.get(parameter.name)
        if not isinstance(parameter, NodeColumn) or _is_named(graph, parameter, value):
            continue
        names = []
        for heading, cells in _columns_in(value) if isinstance(parameter, NodeColumns) else [(None, value)]:
            name = _free_name(heading or getattr(cells, "name", None), parameter, [*graph.columns, *added])
            added[name], remarks = _placed(graph, parameter, cells)
            names.append(name)
            notes += remarks
        values[parameter.name] = names if isinstance(parameter, NodeColumns) else names[0]
    if added:
        origin = {**graph.origin, "given_columns": list(added)}
        graph = replace(graph, columns={**graph.columns, **added}, origin=origin)
    return graph, values, list(dict.fromkeys(notes))


def _is_named(graph: Graph, parameter: NodeColumn, value: Any) -> bool:
    """Whether the value is for the parameter itself to parse, or to refuse."""
    if value is None or isinstance(value, str | bytes | set | frozenset) or not _is_collection(value):
        return True
    if not isinstance(parameter, NodeColumns) or isinstance(value, Mapping) or hasattr(value, "columns"):
        return False
    if not all(isinstance(item, str) for item in value):
        return False
    return all(item in graph.columns for item in value) or (len(value) != graph.node_count and not _has_index(value))


def _columns_in(value: Any) -> Iterator[tuple[Any, Any]]:
    """Each column of a table or a matrix, with its heading if it has one."""
    if hasattr(value, "columns"):
        yield from ((heading, value[heading]) for heading in getattr(value, "column_names", value.columns))
    elif isinstance(value, np.ndarray) and value.ndim == 2:
        yield from ((None, column) for column in value.T)
    else:
        yield None, value


def _free_name(wanted: Any, parameter: NodeColumn, taken: list[str]) -> str:
    stem = wanted if isinstance(wanted, str) and wanted.strip() else parameter.name
    candidates = (stem if number == 1 else f"{stem}_{number}" for number in count(1))
    return next(name for name in candidates if name not in (*taken, *parameter.keywords))


def _placed(graph: Graph, parameter: NodeColumn, cells: Any) -> tuple[Column, list[str]]:
    if len(getattr(cells, "shape", [0])) != 1:
        raise _error(parameter, "give one value for each node, not a table of them.")
    if isinstance(cells, Mapping):
        return _by_name(graph, parameter, cells.keys(), _column(parameter, cells.values()))
    if _has_index(cells):
        _refuse_row_numbers(graph, parameter, cells.index)
        return _by_name(graph, parameter, cells.index, _column(parameter, cells))
    if len(cells) != graph.node_count:
        raise _error(
            parameter,
            f"an array needs a value for each of the {counted(graph.node_count, 'node')}, in the order of "
            f"graph.labels, and this one has {len(cells):,}. A dict or a Series may leave nodes out.",
        )
    start = listed(map(quoted, graph.labels[:3]), most=3, total=graph.node_count)
    return _column(parameter, cells), [f"The values of {parameter.name} were taken in the graph's order: {start}."]


def _by_name(graph: Graph, parameter: NodeColumn, keys: Iterable[Any], column: Column) -> tuple[Column, list[str]]:
    # pandas turns a column of whole numbers into floats as soon as it has a gap.
    names = [str(int(key) if isinstance(key, float) and key.is_integer() else key) for key in keys]
    matches = match_names(graph, names)
    found = np.flatnonzero(matches.nodes >= 0)
    if ambiguous := matches.those(AMBIGUOUS):
        raise _error(parameter, f"{quoted(ambiguous[0])} fits more than one node. Give the values by label.")
    if not len(found):
        raise _error(parameter, f"none of its keys names a node. The graph's are like {quoted(graph.labels[0])}.")
    row_of = np.full(graph.node_count, -1)
    row_of[matches.nodes[found]] = found
    if len(repeated := found[row_of[matches.nodes[found]] != found]):
        raise _error(parameter, f"{quoted(names[repeated[0]])} stands more than once. Give each node one value.")

    notes = []
    if matches.column is not None:
        notes.append(f"The keys of {parameter.name} were matched to the column {quoted(matches.column)}.")
    if strangers := matches.those(MISSING):
        named = listed(map(quoted, strangers[:3]), most=3, total=len(strangers))
        notes.append(f"Left out the values of {parameter.name} for {named}, which the graph does not have.")
    if isinstance(column, np.ndarray):
        return column_of(np.append(column, np.nan)[row_of]), notes
    return replace(column, codes=np.append(column.codes, -1)[row_of].astype(np.int32)), notes


def _refuse_row_numbers(graph: Graph, parameter: NodeColumn, index: Any) -> None:
    """Against nodes numbered from 1, pandas' default index would match all but one, and shift every value."""
    if (
        type(index).__name__ == "RangeIndex"
        and index.name is None
        and (graph.labels.find([*map(str, index)]) < 0).any()
    ):
        raise _error(
            parameter,
            "the index holds row numbers, which are not this graph's nodes. Use set_index with the column of ids, or "
            "to_numpy() if the rows are in the order of graph.labels.",
        )


def _column(parameter: NodeColumn, cells: Any) -> Column:
    if isinstance(cells, np.ma.MaskedArray):
        cells = cells.tolist()
    values = cells.to_pylist() if hasattr(cells, "to_pylist") else list(cells)
    if any(not isinstance(value, str) and _is_collection(value) for value in values):
        raise _error(parameter, "each node's value must be one number or one text.")
    return column_of(values)


def _is_collection(value: Any) -> bool:
    return isinstance(value, Sized) and getattr(value, "ndim", 1) > 0


def _has_index(value: Any) -> bool:
    """As a pandas Series has. A list's `index` is a method."""
    return isinstance(getattr(value, "index", None), Sized)


def _error(parameter: NodeColumn, problem: str) -> InputError:
    return InputError(f"{parameter.name}: {problem}", parameter=parameter.name)
