"""Eight vectors over the nodes, side by side, so that one read of memory for an edge serves all eight."""

import numpy as np

from sampler_core.arrays import Floats, Indices, frozen
from sampler_core.compiled import inline
from sampler_core.graph import views
from sampler_core.graph.graph import Graph, per_graph
from sampler_core.prefetch import prefetch

VECTORS_A_PASS = 8
# What a pass costs for each edge and node, in walker steps.
_STEPS_AN_ENTRY = 0.25
_CACHE_LINE = 64
_LOOK_AHEAD = 80
_ENTRIES_A_SLICE = 5_000_000
_FEWEST_ENTRIES_A_THREAD = 100_000


def make_vectors(node_count: int) -> Floats:
    """Zeros, with a row for each node that fills exactly one cache line."""
    room = np.zeros((node_count + 1) * VECTORS_A_PASS)
    skip = -room.ctypes.data % _CACHE_LINE // room.itemsize
    return room[skip : skip + node_count * VECTORS_A_PASS].reshape(node_count, VECTORS_A_PASS)


def pass_steps(graph: Graph) -> float:
    """The time of one pass over all rows, in the unit of `Workload.steps`."""
    return _STEPS_AN_ENTRY * (len(graph.targets) + 4 * graph.node_count) + 500


def row_slices(graph: Graph, threads: int = 1) -> list[tuple[int, int]]:
    """Stretches of nodes that each take about one slice of time, or less if that keeps all `threads` busy."""
    each = min(_ENTRIES_A_SLICE, max(_FEWEST_ENTRIES_A_THREAD, len(graph.targets) // threads + 1))
    cuts = np.searchsorted(graph.offsets, np.arange(each, len(graph.targets), each, dtype=np.int32)).tolist()
    return list(zip([0, *cuts], [*cuts, graph.node_count], strict=True))


def edge_weights(graph: Graph) -> Floats:
    """As compiled functions take them: empty where there are none."""
    return frozen([], np.float64) if graph.weights is None else graph.weights


@per_graph
def inward_chances(graph: Graph) -> Floats:
    """Each edge's share of its origin's weight, in the order of the reversed graph. Empty without weights."""
    inward = views.reverse(graph)
    if inward.weights is None:
        return edge_weights(inward)
    return frozen(inward.weights / views.strengths(graph)[inward.targets], np.float64)


@inline
def neighbour_sums(
    offsets: Indices, targets: Indices, weights: Floats, vectors: Floats, node: int
) -> tuple[float, ...]:
    """Each vector's weighted sum over the node's row."""
    # Named one by one, the sums stay in registers.
    a = b = c = d = e = f = g = h = 0.0
    last_entry = np.uint64(max(len(targets), 1) - 1)
    for entry in range(np.uint64(offsets[node]), np.uint64(offsets[node + 1])):
        prefetch(vectors, VECTORS_A_PASS * targets[min(entry + np.uint64(_LOOK_AHEAD), last_entry)])
        other, weight = np.uint32(targets[entry]), weights[entry] if len(weights) else 1.0
        a, b = a + weight * vectors[other, 0], b + weight * vectors[other, 1]
        c, d = c + weight * vectors[other, 2], d + weight * vectors[other, 3]
        e, f = e + weight * vectors[other, 4], f + weight * vectors[other, 5]
        g, h = g + weight * vectors[other, 6], h + weight * vectors[other, 7]
    return a, b, c, d, e, f, g, h
