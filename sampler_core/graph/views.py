"""Other forms of a graph that analyses walk on. Each is computed once, and is the graph itself where it can be."""

from dataclasses import replace

import numpy as np

from sampler_core.arrays import Array, Bools, Floats, Indices, frozen
from sampler_core.graph.graph import Graph, per_graph
from sampler_core.graph.labels import Labels
from sampler_core.graph.rows import compress, transpose


@per_graph
def reverse(graph: Graph) -> Graph:
    """Every edge turned round, so that a row lists the node's in-neighbours."""
    if not graph.directed:
        return graph
    offsets, targets, weights = transpose(graph.offsets, graph.targets, graph.weights)
    return replace(graph, offsets=offsets, targets=targets, weights=weights)


@per_graph
def undirected(graph: Graph) -> Graph:
    """Directions dropped. The weights of a mutual pair add up."""
    if not graph.directed:
        return graph
    offsets, targets, weights = compress(graph.node_count, *graph.edges(), mirror=True)
    return replace(graph, offsets=offsets, targets=targets, weights=weights, directed=False)


@per_graph
def unweighted(graph: Graph) -> Graph:
    return replace(graph, weights=None) if graph.weighted else graph


@per_graph
def loopless(graph: Graph) -> Graph:
    return _keep_entries(graph, row_owners(graph) != graph.targets) if graph.loop_count else graph


@per_graph
def strengths(graph: Graph) -> Floats:
    """The sum of the weights in each row: the degree, where there are no weights."""
    if graph.weights is None:
        return frozen(graph.degrees, np.float64)
    sums = np.zeros(graph.node_count)
    live = graph.degrees > 0
    sums[live] = np.add.reduceat(graph.weights, graph.offsets[:-1][live])
    return frozen(sums, np.float64)


@per_graph
def root_strengths(graph: Graph) -> Floats:
    """Their square roots, with 1 for a node without edges, so that they can divide."""
    return frozen(np.sqrt(np.where(graph.degrees > 0, strengths(graph), 1.0)), np.float64)


def row_owners(graph: Graph) -> Indices:
    """The source of each entry of `graph.targets`."""
    return np.repeat(np.arange(graph.node_count, dtype=np.int32), graph.degrees)


def subgraph(graph: Graph, nodes: Array) -> Graph:
    """The graph induced on `nodes`, which must ascend. Its node i is `nodes[i]`. Only their rows are read."""
    degrees = graph.degrees[nodes]
    bounds = np.concatenate(([0], np.cumsum(degrees)))
    entries = np.repeat(graph.offsets[nodes] - bounds[:-1], degrees) + np.arange(bounds[-1])
    renumbered = np.full(graph.node_count, -1, np.int32)
    renumbered[nodes] = np.arange(len(nodes))
    targets = renumbered[graph.targets[entries]]
    inside = np.flatnonzero(targets >= 0)
    return Graph(
        offsets=np.searchsorted(inside, bounds).astype(np.int32),
        targets=targets[inside],
        weights=None if graph.weights is None else graph.weights[entries[inside]],
        labels=Labels.of(graph.labels.take(nodes.tolist())),
        directed=graph.directed,
        columns={name: column[nodes] for name, column in graph.columns.items()},
        positions=None if graph.positions is None else graph.positions[nodes],
        _sound=True,
        doubts=graph.doubts,
        name_column=graph.name_column,
    )


def _keep_entries(graph: Graph, kept: Bools) -> Graph:
    dropped_before = np.searchsorted(np.flatnonzero(~kept), graph.offsets).astype(np.int32)
    weights = None if graph.weights is None else graph.weights[kept]
    return replace(graph, offsets=graph.offsets - dropped_before, targets=graph.targets[kept], weights=weights)
