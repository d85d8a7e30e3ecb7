"""A graph in a few numbers. Weights play no part, and a self-loop adds two to its node's degree."""

from typing import TypedDict

import numpy as np

from sampler_core.arrays import Array
from sampler_core.graph.components import strong_components, weak_components
from sampler_core.graph.graph import Graph, per_graph
from sampler_core.graph.views import loopless

_LARGEST_LISTED = 10
_ROWS_AT_ONCE = 1 << 16


class DegreeDistribution(TypedDict):
    """`nodes[i]` nodes have the degree `degrees[i]`. Degrees ascend, and only those that occur are listed."""

    degrees: list[int]
    nodes: list[int]


class Components(TypedDict):
    count: int
    # The sizes of the ten largest, from the largest down.
    sizes: list[int]


class Summary(TypedDict):
    nodes: int
    edges: int
    self_loops: int
    # Nodes with no edge at all.
    isolated: int
    # Nodes with no edge to leave by, the isolated ones included.
    dead_ends: int
    # Ignoring directions.
    components: Components
    # Null if the graph is undirected.
    strong_components: Components | None
    # Where the graph is directed, incoming and outgoing edges both count.
    mean_degree: float
    max_degree: int
    degree_distribution: DegreeDistribution
    # Both null if the graph is undirected.
    in_degree_distribution: DegreeDistribution | None
    out_degree_distribution: DegreeDistribution | None
    # Null if the degrees do not vary.
    assortativity: float | None


def summarise(graph: Graph) -> Summary:
    incoming = _in_degrees(graph)
    degrees = total_degrees(graph)
    return Summary(
        nodes=graph.node_count,
        edges=graph.edge_count,
        self_loops=graph.loop_count,
        isolated=int((degrees == 0).sum()),
        dead_ends=int((graph.degrees == 0).sum()),
        components=_components(weak_components(graph)),
        strong_components=_components(strong_components(graph)) if graph.directed else None,
        mean_degree=float(degrees.mean()),
        max_degree=int(degrees.max()),
        degree_distribution=_distribution(degrees),
        in_degree_distribution=_distribution(incoming) if graph.directed else None,
        out_degree_distribution=_distribution(graph.degrees) if graph.directed else None,
        assortativity=assortativity(graph),
    )


@per_graph
def assortativity(graph: Graph) -> float | None:
    """The correlation of the degrees at an edge's two ends (Newman 2003), or None if either does not vary.

    On a directed graph they are the source's out-degree and the target's in-degree, as in networkx.
    """
    leaving, arriving = graph.degrees, _in_degrees(graph)
    at_source, at_target = (leaving, arriving) if graph.directed else (total_degrees(graph),) * 2
    if not len(graph.targets) or not np.ptp(at_source[leaving > 0]) or not np.ptp(at_target[arriving > 0]):
        return None
    x, y = at_source - np.average(at_source, weights=leaving), at_target - np.average(at_target, weights=arriving)
    products = 0.0
    for first in range(0, graph.node_count, _ROWS_AT_ONCE):
        stop = min(graph.node_count, first + _ROWS_AT_ONCE)
        targets = graph.targets[graph.offsets[first] : graph.offsets[stop]]
        products += (np.repeat(x[first:stop], leaving[first:stop]) * y[targets]).sum()
    return float(np.clip(products / np.sqrt((leaving * x * x).sum() * (arriving * y * y).sum()), -1, 1))


def _in_degrees(graph: Graph) -> Array:
    return np.bincount(graph.targets, minlength=graph.node_count) if graph.directed else graph.degrees


@per_graph
def total_degrees(graph: Graph) -> Array:
    """How many ends of edges each node has, whatever their direction. This is the degree that users are shown."""
    return graph.degrees + _in_degrees(graph) if graph.directed else 2 * graph.degrees - loopless(graph).degrees


def _components(numbers: Array) -> Components:
    sizes = np.bincount(numbers)
    return Components(count=len(sizes), sizes=sizes[:_LARGEST_LISTED].tolist())


def _distribution(degrees: Array) -> DegreeDistribution:
    counts = np.bincount(degrees)
    return DegreeDistribution(degrees=np.flatnonzero(counts).tolist(), nodes=counts[counts > 0].tolist())
