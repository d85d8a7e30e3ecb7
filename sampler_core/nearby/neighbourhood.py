"""The surroundings of one node, laid out on their own."""

from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from sampler_core.arrays import Array, Indices, Longs
from sampler_core.graph import views
from sampler_core.graph.graph import Graph
from sampler_core.layouts.placing import lay_out

MOST_NODES = 1_000
# How many neighbours are shown: of the centre, and of a node that is expanded.
_IN_ONE_HOP, _AN_EXPANSION = 60, 25
_NODES_IN_TWO_HOPS = 200


class NeighbourhoodEdges(TypedDict):
    """The ends are positions in the neighbourhood's lists."""

    source: list[int]
    target: list[int]


class Neighbourhood(TypedDict):
    """Lists with an entry for each node shown, the centre first. An expansion adds to their ends.

    `nodes` are positions in the graph. `degrees` counts neighbours in either direction, and `more` those of them that
    are not shown. `full` says that there is no room to expand further.
    """

    nodes: list[int]
    names: list[str]
    x: list[float]
    y: list[float]
    degrees: list[int]
    more: list[int]
    edges: NeighbourhoodEdges
    directed: bool
    full: bool


def neighbourhood(graph: Graph, centre: int, hops: int, expanded: Sequence[int] = ()) -> Neighbourhood:
    """The strongest neighbours within one or two hops, and then more of each `expanded` node's in turn."""
    both_ways, shown = views.undirected(graph), {centre: None}

    def add_neighbours(node: int, most: int, room: int = MOST_NODES) -> bool:
        """Tells whether it may have more."""
        strongest = both_ways.targets[strongest_edges(both_ways, node, most + len(shown))].tolist()
        fresh = [other for other in strongest if other not in shown][: min(most, room - len(shown))]
        shown.update(dict.fromkeys(fresh))
        return len(fresh) == most

    add_neighbours(centre, _IN_ONE_HOP)
    # The first hop's nodes share the room evenly, and what some cannot use goes to the others.
    wanting = list(shown)[1:] if hops > 1 else []
    while wanting and (room := _NODES_IN_TWO_HOPS - len(shown)):
        share = max(1, room // len(wanting))
        wanting = [node for node in wanting if add_neighbours(node, share, _NODES_IN_TWO_HOPS)]
    for node in expanded:
        if node in shown:
            add_neighbours(node, _AN_EXPANSION)

    nodes = np.array(list(shown), np.int32)
    joined = _adjacency(graph, nodes)
    degrees = both_ways.degrees[nodes] - joined.diagonal()
    np.fill_diagonal(joined, False)
    sources, targets = (ends.astype(np.int32) for ends in np.nonzero(joined if graph.directed else np.triu(joined)))
    x, y = lay_out(len(nodes), sources, targets).round(3).T
    return Neighbourhood(
        nodes=nodes.tolist(),
        names=graph.names.take(nodes.tolist()),
        x=x.tolist(),
        y=y.tolist(),
        degrees=degrees.tolist(),
        more=(degrees - (joined | joined.T).sum(axis=1)).tolist(),
        edges=NeighbourhoodEdges(source=sources.tolist(), target=targets.tolist()),
        directed=graph.directed,
        full=len(nodes) == MOST_NODES,
    )


def strongest_edges(graph: Graph, node: int, most: int) -> Longs:
    """Positions in `graph.targets`: the node's heaviest edges, or without weights those to its best-connected ends."""
    row = slice(graph.offsets[node], graph.offsets[node + 1])
    merit = graph.degrees[graph.targets[row]] if graph.weights is None else graph.weights[row]
    contenders = np.flatnonzero(merit >= (np.partition(merit, -most)[-most] if 0 < most < len(merit) else 0))
    return row.start + contenders[np.argsort(-merit[contenders], kind="stable")[:most]]


def _adjacency(graph: Graph, nodes: Indices) -> Array:
    """Whether each of the nodes has an edge to each. Rows are searched, not read, since a hub's is long."""
    joined = np.zeros((len(nodes), len(nodes)), bool)
    for place, node in enumerate(nodes.tolist()):
        if len(row := graph.targets[graph.offsets[node] : graph.offsets[node + 1]]):
            joined[place] = row.take(np.searchsorted(row, nodes), mode="clip") == nodes
    return joined
