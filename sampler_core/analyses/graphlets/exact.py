"""Counting triangles exactly. Each edge points to its end of higher degree, which keeps the rows of hubs short."""

import numpy as np

from sampler_core.arrays import Bools, Indices, Longs, frozen
from sampler_core.compiled import compiled_in_place
from sampler_core.graph.graph import Graph, per_graph
from sampler_core.prefetch import prefetch
from sampler_core.progress import Progress, unwatched

_LOOKS_A_SLICE = 30_000_000
_LOOKS_A_STEP = 10
_LOOK_AHEAD = 8


@per_graph
def cost_in_steps(graph: Graph) -> float:
    """A node's upward edges are looked at once for each downward one, and are fewer than the nodes above it."""
    degrees = np.sort(graph.degrees)[::-1].astype(np.float64)
    looks = (degrees * np.minimum(degrees / 4, np.arange(len(degrees)))).sum()
    return len(graph.targets) + float(looks) / _LOOKS_A_STEP


def triangles_at_nodes(graph: Graph, progress: Progress = unwatched) -> Longs:
    """How many triangles each node of a simple undirected graph is a corner of."""
    offsets, targets = np.zeros(graph.node_count + 1, np.int32), np.empty(len(graph.targets) // 2 + 1, np.int32)
    _keep_upward(graph.offsets, graph.targets, graph.degrees, offsets, targets)
    upward = frozen(offsets, np.int32), frozen(targets[: offsets[-1]], np.int32)
    triangles, marked = np.zeros(graph.node_count, np.int64), np.zeros(graph.node_count, np.bool_)
    done = 0
    while done < graph.node_count:
        done = _count_triangles(*upward, done, marked, triangles)
        progress(done / graph.node_count)
    return triangles


@compiled_in_place
def _keep_upward(offsets: Indices, targets: Indices, degrees: Indices, new_offsets: Indices, kept: Indices) -> None:
    count = 0
    for node in range(len(degrees)):
        for entry in range(offsets[node], offsets[node + 1]):
            other = targets[entry]
            kept[count] = other
            count += degrees[np.uint32(other)] + (other > node) > degrees[node]
        new_offsets[node + 1] = count


@compiled_in_place
def _count_triangles(offsets: Indices, targets: Indices, first: int, marked: Bools, triangles: Longs) -> int:
    """One slice of the triangles, by their lowest corner from `first` on. Gives the node to go on from."""
    looks = 0
    for lowest in range(first, len(triangles)):
        if looks > _LOOKS_A_SLICE:
            return lowest
        for entry in range(offsets[lowest], offsets[lowest + 1]):
            marked[targets[entry]] = True
        for entry in range(offsets[lowest], offsets[lowest + 1]):
            prefetch(targets, offsets[targets[min(entry + _LOOK_AHEAD, len(targets) - 1)]])
            middle, closed = targets[entry], 0
            for onward in range(np.uint64(offsets[middle]), np.uint64(offsets[middle + 1])):
                highest = np.uint32(targets[onward])
                if marked[highest]:
                    triangles[highest] += 1
                    closed += 1
            if closed:
                triangles[middle] += closed
                triangles[lowest] += closed
            looks += offsets[middle + 1] - offsets[middle] + _LOOKS_A_STEP
        for entry in range(offsets[lowest], offsets[lowest + 1]):
            marked[targets[entry]] = False
    return len(triangles)
