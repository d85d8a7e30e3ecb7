"""Connected components."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from sampler_core.arrays import Indices, frozen
from sampler_core.graph.graph import Graph, per_graph


@per_graph
def weak_components(graph: Graph) -> Indices:
    """Each node's component, ignoring directions. Components are numbered from the largest down."""
    # On symmetric rows the strong components are the weak ones, and SciPy finds those without a transpose.
    return _numbered_by_size(graph, strong=not graph.directed)


@per_graph
def strong_components(graph: Graph) -> Indices:
    """Each node's strongly connected component. Components are numbered from the largest down."""
    return _numbered_by_size(graph, strong=True) if graph.directed else weak_components(graph)


def _numbered_by_size(graph: Graph, *, strong: bool) -> Indices:
    ones = np.broadcast_to(1.0, len(graph.targets))
    matrix = sparse.csr_array((ones, graph.targets, graph.offsets), shape=(graph.node_count, graph.node_count))
    _, found = csgraph.connected_components(matrix, connection="strong" if strong else "weak")
    _, first_nodes, sizes = np.unique(found, return_index=True, return_counts=True)
    ranks = np.argsort(np.lexsort((first_nodes, -sizes)))
    return frozen(ranks[found], np.int32)
