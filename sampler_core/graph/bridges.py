"""Conversions to and from other libraries. Each `from_` function gives the arguments of `build_graph`."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from sampler_core.arrays import Floats, Indices
from sampler_core.errors import InputError
from sampler_core.graph.columns import Column, column_of, column_values
from sampler_core.graph.edge_lists import EdgeList
from sampler_core.graph.labels import Labels
from sampler_core.wording import counted, listed, quoted

# Entries that differ by a smaller share of their size than this differ by rounding, as in np.corrcoef's output.
_ROUNDING = 1e-14
# The places of its two ends among the nodes, and its attributes.
_Edge = tuple[int, int, Mapping[str, Any]]


def from_networkx(graph: Any, weight: str | None) -> tuple[EdgeList, dict[str, Any]]:
    if not hasattr(graph, "is_multigraph"):
        raise InputError(f"graph must be a networkx graph, not a {type(graph).__name__}.", parameter="graph")
    index = {node: position for position, node in enumerate(graph)}
    edges = [(index[source], index[target], data) for source, target, data in graph.edges(data=True)]
    return _from_records(list(graph), [data for _, data in graph.nodes(data=True)], edges, weight, graph.is_directed())


def from_igraph(graph: Any, weight: str | None) -> tuple[EdgeList, dict[str, Any]]:
    if not hasattr(graph, "get_edgelist"):
        raise InputError(f"graph must be an igraph graph, not a {type(graph).__name__}.", parameter="graph")
    attributes = [vertex.attributes() for vertex in graph.vs]
    names = [data.get("name") for data in attributes]
    are_ids = None not in names and len(set(map(str, names))) == len(names)
    nodes = [data.pop("name") for data in attributes] if are_ids else list(range(len(names)))
    # igraph gives every edge every attribute, with None where it has no value.
    values = {name: graph.es[name] for name in graph.es.attributes()}
    edges = [
        (source, target, {name: column[at] for name, column in values.items() if column[at] is not None})
        for at, (source, target) in enumerate(graph.get_edgelist())
    ]
    edge_list, details = _from_records(nodes, attributes, edges, weight, graph.is_directed())
    return edge_list, details | {"name_column": "name" if "name" in details["columns"] else None}


def _from_records(
    nodes: list[Any], attributes: list[Any], edges: Sequence[_Edge], weight: str | None, directed: bool
) -> tuple[EdgeList, dict[str, Any]]:
    ends = np.array([edge[:2] for edge in edges], np.int32).reshape(-1, 2)
    weights = None if weight is None else _edge_weights(nodes, edges, weight)
    if weights is None and weight is not None and _has_parallels(ends if directed else np.sort(ends)):
        weights = np.ones(len(ends))
    zeros = 0 if weights is None else int((weights == 0).sum())
    notes = (f"Left out {counted(zeros, 'edge')} of weight 0.",) if zeros else ()
    names = dict.fromkeys(name for data in attributes for name in data)
    columns = {str(name): column_of([data.get(name) for data in attributes]) for name in names}
    details = {"directed": directed, "columns": columns, "notes": notes}
    if nodes and all(isinstance(node, int | np.integer) and not isinstance(node, bool) for node in nodes):
        details["origin"] = {"integer_ids": True}
    return EdgeList(_distinct_labels(nodes), ends[:, 0], ends[:, 1], weights), details


def _has_parallels(ends: Indices) -> bool:
    return len(np.unique(ends[:, 0].astype(np.int64) << 32 | ends[:, 1])) < len(ends)


def from_scipy(matrix: Any, labels: Iterable[object] | None, directed: bool | None) -> tuple[EdgeList, dict[str, Any]]:
    from scipy import sparse

    if directed not in (None, True, False):
        raise InputError(f"directed must be True, False or None, not {quoted(directed)}.", parameter="directed")
    rows = _square_rows(matrix)
    if hasattr(matrix, "columns"):
        if list(matrix.index) != list(matrix.columns):
            raise InputError("The table's rows and columns must name the same nodes in the same order.")
        labels = matrix.index if labels is None else labels
    names = Labels.numbered(rows.shape[0]) if labels is None else _distinct_labels(labels)
    if len(names) != rows.shape[0]:
        raise InputError(f"There are {len(names):,} labels for {rows.shape[0]:,} nodes.", parameter="labels")
    if not directed:
        symmetric = _is_symmetric(rows)
        if directed is not None and not symmetric:
            raise InputError("The matrix is not symmetric, so it cannot be undirected. Pass matrix + matrix.T instead.")
        directed = not symmetric
    entries = rows.tocoo() if directed else sparse.triu(rows, format="coo")
    weights = None if (entries.data == 1).all() else entries.data
    return EdgeList(names, entries.row, entries.col, weights), {"directed": bool(directed)}


def to_networkx(edges: EdgeList, columns: Mapping[str, Column], *, directed: bool) -> Any:
    import networkx

    copy = networkx.DiGraph() if directed else networkx.Graph()
    labels = list(edges.labels)
    copy.add_nodes_from(labels)
    for name, column in columns.items():
        known = {label: value for label, value in zip(labels, column_values(column), strict=True) if value is not None}
        networkx.set_node_attributes(copy, known, name)
    _, sources, targets, weights = edges
    ends = (edges.labels.take(sources.tolist()), edges.labels.take(targets.tolist()))
    if weights is None:
        copy.add_edges_from(zip(*ends, strict=True))
    else:
        copy.add_weighted_edges_from(zip(*ends, weights.tolist(), strict=True))
    return copy


def _square_rows(matrix: Any) -> Any:
    """A copy in canonical form, with float64 entries."""
    from scipy import sparse

    if not hasattr(matrix, "shape") and not isinstance(matrix, list):
        raise InputError(f"matrix must be a SciPy or NumPy matrix, not a {type(matrix).__name__}.", parameter="matrix")
    if hasattr(matrix, "dtype") and np.iscomplexobj(matrix):
        raise InputError("An adjacency matrix must hold real numbers, and this one is complex.")
    if not sparse.issparse(matrix):
        try:
            matrix = np.ma.filled(np.ma.asarray(matrix, np.float64), 0)
        except (TypeError, ValueError):
            raise InputError("An adjacency matrix must hold real numbers, in rows of one length.") from None
    if matrix.ndim != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"An adjacency matrix must be square, and this one has the shape {matrix.shape}.")
    rows = sparse.csr_array(matrix).astype(np.float64)
    rows.sum_duplicates()
    rows.eliminate_zeros()
    return rows


def _is_symmetric(rows: Any) -> bool:
    turned = rows.T.tocsr()
    same_edges = np.array_equal(rows.indptr, turned.indptr) and np.array_equal(rows.indices, turned.indices)
    return same_edges and np.allclose(rows.data, turned.data, rtol=_ROUNDING, atol=0, equal_nan=True)


def _edge_weights(nodes: list[Any], edges: Sequence[_Edge], weight: str) -> Floats | None:
    if not any(weight in data for _, _, data in edges):
        if edges and weight != "weight":
            known = listed(map(quoted, dict.fromkeys(name for _, _, data in edges for name in data)))
            raise InputError(
                f"weight: no edge has the attribute {quoted(weight)}. They have {known or 'none'}. Pass None to ignore "
                "weights.",
                parameter="weight",
            )
        return None
    return np.array([_weight(nodes[source], nodes[target], data.get(weight, 1)) for source, target, data in edges])


def _weight(source: object, target: object, value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError, OverflowError):
        raise InputError(
            f"The edge from {quoted(source)} to {quoted(target)} has the weight {quoted(value)}, which is no number."
        ) from None


def _distinct_labels(nodes: Iterable[object]) -> Labels:
    names = [str(node) for node in nodes]
    if len(set(names)) < len(names):
        repeated = Counter(names).most_common(1)[0][0]
        raise InputError(f"Two nodes would both be named {quoted(repeated)}. Give them distinct names.")
    return Labels.of(names)
