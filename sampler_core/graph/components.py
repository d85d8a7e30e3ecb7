"""What can be reached from where: components and distances."""

import numpy as np

from sampler_core.arrays import Array, Bools, Indices, frozen
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.graph.graph import Graph, per_graph


@per_graph
def weak_components(graph: Graph) -> Indices:
    """Each node's component, ignoring directions. Components are numbered from the largest down."""
    parents = np.arange(graph.node_count, dtype=np.int32)
    wanted = np.ones(graph.node_count, np.bool_)
    if not graph.directed and graph.node_count:
        # A few edges of each node already join most of a giant component (Sutton et al. 2018). Its rows need no more
        # reading, since an edge that leaves it also stands in the row of its other end.
        _unite_rows(graph.offsets, graph.targets, wanted, 2, parents)
        wanted = parents != np.bincount(parents).argmax()
    _unite_rows(graph.offsets, graph.targets, wanted, graph.node_count, parents)
    return _numbered_by_size(parents)


@per_graph
def strong_components(graph: Graph) -> Indices:
    """Each node's strongly connected component. Components are numbered from the largest down."""
    if not graph.directed:
        return weak_components(graph)
    from scipy import sparse
    from scipy.sparse import csgraph

    ones = np.broadcast_to(1.0, len(graph.targets))
    matrix = sparse.csr_array((ones, graph.targets, graph.offsets), shape=(graph.node_count, graph.node_count))
    return _numbered_by_size(csgraph.connected_components(matrix, connection="strong")[1])


def hops_to_farthest(graph: Graph, nodes: Array) -> int:
    """The largest distance from these nodes to one that they can reach."""
    queue, seen = np.empty(graph.node_count, np.int32), np.zeros(graph.node_count, np.bool_)
    queue[: len(nodes)], seen[nodes] = nodes, True
    return _breadth_first(graph.offsets, graph.targets, queue, len(nodes), seen)


@inline
def unite(parents: Indices, node: int, other: int) -> None:
    """Join the sets of two nodes (union-find). The root of a set is its first node."""
    one, another = _root(parents, node), _root(parents, other)
    parents[max(one, another)] = min(one, another)


@inline
def _root(parents: Indices, node: int) -> int:
    while parents[node] != node:
        parents[node] = parents[parents[node]]
        node = parents[node]
    return node


@compiled_in_place
def _unite_rows(offsets: Indices, targets: Indices, wanted: Bools, most: int, parents: Indices) -> None:
    """Along the first `most` edges of each wanted node. Leaves each node's root in `parents`."""
    for node in range(len(parents)):
        if wanted[node]:
            for other in targets[offsets[node] : min(offsets[node] + most, offsets[node + 1])]:
                unite(parents, node, other)
    for node in range(len(parents)):
        parents[node] = parents[parents[node]]


def _numbered_by_size(found: Array) -> Indices:
    _, first_nodes, groups, sizes = np.unique(found, return_index=True, return_inverse=True, return_counts=True)
    ranks = np.argsort(np.lexsort((first_nodes, -sizes)))
    return frozen(ranks[groups], np.int32)


@compiled_in_place
def _breadth_first(offsets: Indices, targets: Indices, queue: Indices, size: int, seen: Bools) -> int:
    hops, done = -1, 0
    while done < size:
        hops, level_end = hops + 1, size
        for place in range(done, level_end):
            for entry in range(offsets[queue[place]], offsets[queue[place] + 1]):
                if not seen[targets[entry]]:
                    seen[targets[entry]], queue[size] = True, targets[entry]
                    size += 1
        done = level_end
    return hops
