"""Conversions to and from networkx and SciPy."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np

from sampler_core.errors import InputError
from sampler_core.graph.build import build_graph
from sampler_core.graph.columns import column_of, column_values
from sampler_core.graph.graph import Graph
from sampler_core.graph.labels import Labels
from sampler_core.wording import quoted


def from_networkx(graph: Any, weight: str | None) -> Graph:
    index = {node: position for position, node in enumerate(graph)}
    edges = list(graph.edges(data=True))
    ends = np.array([(index[source], index[target]) for source, target, _ in edges], np.int32).reshape(-1, 2)
    weights = None
    if weight is not None:
        has_parallel_edges = graph.is_multigraph() and any(graph.number_of_edges(u, v) > 1 for u, v, _ in edges)
        if has_parallel_edges or any(weight in data for _, _, data in edges):
            weights = np.array([_weight(source, target, data.get(weight, 1)) for source, target, data in edges])
    names = dict.fromkeys(name for _, data in graph.nodes(data=True) for name in data)
    columns = {str(name): column_of(value for _, value in graph.nodes(data=name)) for name in names}
    labels = _distinct_labels(list(graph))
    return build_graph(labels, ends[:, 0], ends[:, 1], weights, directed=graph.is_directed(), columns=columns)


def from_scipy(matrix: Any, labels: Sequence[str] | None, directed: bool | None) -> Graph:
    from scipy import sparse

    rows = sparse.csr_array(matrix)
    if rows.ndim != 2 or rows.shape[0] != rows.shape[1]:
        raise InputError(f"An adjacency matrix must be square, and this one has the shape {rows.shape}.")
    if rows.dtype.kind == "c":
        raise InputError("An adjacency matrix must hold real numbers, and this one is complex.")
    if labels is not None and len(labels) != rows.shape[0]:
        raise InputError(f"There are {len(labels):,} labels for {rows.shape[0]:,} nodes.")
    rows = rows.astype(np.float64)
    rows.sum_duplicates()
    rows.eliminate_zeros()
    symmetric = (rows - rows.T).count_nonzero() == 0
    if directed is None:
        directed = not symmetric
    elif not directed and not symmetric:
        raise InputError("The matrix is not symmetric, so it cannot be undirected. Pass matrix + matrix.T instead.")
    entries = rows.tocoo() if directed else sparse.triu(rows, format="coo")
    weights = None if (entries.data == 1).all() else entries.data
    names = Labels.numbered(rows.shape[0]) if labels is None else _distinct_labels(labels)
    return build_graph(names, entries.row, entries.col, weights, directed=directed)


def to_networkx(graph: Graph) -> Any:
    import networkx

    copy = networkx.DiGraph() if graph.directed else networkx.Graph()
    labels = list(graph.labels)
    copy.add_nodes_from(labels)
    for name, column in graph.columns.items():
        known = {label: value for label, value in zip(labels, column_values(column), strict=True) if value is not None}
        networkx.set_node_attributes(copy, known, name)
    sources, targets, weights = graph.edges()
    ends = (graph.labels.take(sources.tolist()), graph.labels.take(targets.tolist()))
    if weights is None:
        copy.add_edges_from(zip(*ends, strict=True))
    else:
        copy.add_weighted_edges_from(zip(*ends, weights.tolist(), strict=True))
    return copy


def to_scipy(graph: Graph) -> Any:
    from scipy import sparse

    weights = np.ones(len(graph.targets)) if graph.weights is None else graph.weights
    return sparse.csr_array((weights, graph.targets, graph.offsets), shape=(graph.node_count,) * 2, copy=True)


def _weight(source: object, target: object, value: Any) -> float:
    try:
        return float(value)
    except (TypeError, ValueError):
        raise InputError(
            f"The edge from {quoted(source)} to {quoted(target)} has the weight {quoted(value)}, which is no number."
        ) from None


def _distinct_labels(nodes: Sequence[object]) -> Labels:
    names = [str(node) for node in nodes]
    if len(set(names)) < len(names):
        repeated = Counter(names).most_common(1)[0][0]
        raise InputError(f"Two nodes would both be named {quoted(repeated)}. Give them distinct names.")
    return Labels.of(names)
