"""Choosing the nodes and edges to draw, where a graph has too many."""

from collections import deque

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from sampler_core.arrays import Array, Bools, Indices, Longs
from sampler_core.graph import views
from sampler_core.graph.components import weak_components
from sampler_core.graph.graph import Graph

_NEIGHBOURS_FOLLOWED = 6


def neighbourhood(graph: Graph, seeds: Array, size: int) -> Longs:
    """The seeds and what lies around them, `size` nodes in all if so many are connected to them. Ascending.

    Only a few neighbours of each node are followed at a time, or one hub's would fill the picture.
    """
    graph = _both_ways(graph)
    found = set(seeds.tolist())
    waiting = deque((seed, 0) for seed in seeds.tolist())
    while waiting and len(found) < size:
        node, turn = waiting.popleft()
        row = graph.targets[graph.offsets[node] : graph.offsets[node + 1]]
        turns = -(-len(row) // _NEIGHBOURS_FOLLOWED)
        fresh = [other for other in row[turn :: turns or 1].tolist() if other not in found][: size - len(found)]
        found.update(fresh)
        waiting.extend((other, 0) for other in fresh)
        if turn + 1 < turns:
            waiting.append((node, turn + 1))
    return np.array(sorted(found), np.int64)


def central_nodes(graph: Graph, size: int) -> Longs:
    """The best-connected node of each of the largest components, of as many as hold `size` nodes between them."""
    components = weak_components(graph)
    last = np.searchsorted(np.cumsum(np.bincount(components)), size)
    nodes = np.flatnonzero(components <= last)
    # On a lattice nearly all tie, and the middle is the place to look.
    places = np.zeros((len(nodes), 2)) if graph.positions is None else graph.positions[nodes]
    off_centre = np.abs(places - np.median(places, axis=0)).sum(axis=1)
    nodes = nodes[np.lexsort((off_centre, -_both_ways(graph).degrees[nodes]))]
    return nodes[np.unique(components[nodes], return_index=True)[1]]


def with_links(graph: Graph, nodes: Array, most: int) -> Longs:
    """The nodes, and up to `most` others that are next to two or more of them and so tie the picture together."""
    graph = _both_ways(graph)
    rows = [graph.targets[graph.offsets[node] : graph.offsets[node + 1]] for node in nodes.tolist()]
    others, touches = np.unique(np.concatenate(rows), return_counts=True)
    linking = (touches > 1) & ~np.isin(others, nodes)
    others = others[linking]
    # Nodes with few other neighbours belong here most. Hubs would tie everything to everything.
    order = np.argsort(-touches[linking] / np.sqrt(graph.degrees[others]), kind="stable")
    return np.union1d(nodes, others[order[:most]]).astype(np.int64)


def thinned(node_count: int, sources: Indices, targets: Indices, needed: Bools, most: int) -> Longs:
    """The positions of the edges to draw, ascending: the needed ones, enough to keep each component in one piece, and
    then others up to `most` in all. Nodes that have few edges are the last to lose any.
    """
    if len(sources) <= most:
        return np.arange(len(sources))
    degrees = np.bincount(sources, minlength=node_count) + np.bincount(targets, minlength=node_count)
    keys = np.random.default_rng(0).random(len(sources)) * np.minimum(degrees[sources], degrees[targets])
    order = np.argsort(np.where(needed, -1, keys), kind="stable")
    # With its place in that order as each edge's cost, the cheapest forest names its edges by their costs.
    costs = sparse.csr_array((np.arange(1.0, len(order) + 1), (sources[order], targets[order])), (node_count,) * 2)
    kept = needed.copy()
    kept[order[csgraph.minimum_spanning_tree(costs).data.astype(np.int64) - 1]] = True
    kept[order[~kept[order]][: max(0, most - int(kept.sum()))]] = True
    return np.flatnonzero(kept)


def _both_ways(graph: Graph) -> Graph:
    return views.undirected(views.unweighted(graph))
