"""Conversions to and from networkx and SciPy. Each `from_` function gives the arguments of `build_graph`."""

from collections import Counter
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from sampler_core.arrays import Floats
from sampler_core.errors import InputError
from sampler_core.graph.columns import Column, column_of, column_values
from sampler_core.graph.edge_lists import EdgeList
from sampler_core.graph.labels import Labels
from sampler_core.wording import counted, listed, quoted

# Entries that differ by a smaller share of their size than this differ by rounding, as in np.corrcoef's output.
_ROUNDING = 1e-14


def from_networkx(graph: Any, weight: str | None) -> tuple[EdgeList, dict[str, Any]]:
    if not hasattr(graph, "is_multigraph"):
        raise InputError(f"graph must be a networkx graph, not a {type(graph).__name__}.", parameter="graph")
    index = {node: position for position, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    ends = np.array([(index[source], index[target]) for source, target, _ in edges], np.int32).reshape(-1, 2)
    weights = None if weight is None else _edge_weights(graph, edges, weight)
    zeros = 0 if weights is None else int((weights == 0).sum())
    notes = (f"Left out {counted(zeros, 'edge')} of weight 0.",) if zeros else ()
    attributes = [data for _, data in graph.nodes(data=True)]
    names = dict.fromkeys(name for data in attributes for name in data)
    columns = {str(name): column_of([data.get(name) for data in attributes]) for name in names}
    details = {"directed": graph.is_directed(), "columns": columns, "notes": notes}
    return EdgeList(_distinct_labels(graph), ends[:, 0], ends[:, 1], weights), details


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


def _edge_weights(graph: Any, edges: list[Any], weight: str) -> Floats | None:
    if not any(weight in data for _, _, data in edges):
        if edges and weight != "weight":
            known = listed(map(quoted, dict.fromkeys(name for _, _, data in edges for name in data)))
            raise InputError(
                f"weight: no edge has the attribute {quoted(weight)}. They have {known or 'none'}. Pass None to ignore "
                "weights.",
                parameter="weight",
            )
        if not graph.is_multigraph() or all(graph.number_of_edges(u, v) == 1 for u, v, _ in edges):
            return None
    return np.array([_weight(source, target, data.get(weight, 1)) for source, target, data in edges])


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
