"""A first layout from the distances to a few far-apart nodes: pivot MDS (Brandes and Pich 2006)."""

import numpy as np

from sampler_core.arrays import Floats, Indices
from sampler_core.compiled import compiled

_MOST_PIVOTS, _FEWEST_PIVOTS, _MOST_DISTANCES = 50, 16, 5_000_000


def pivot_positions(offsets: Indices, targets: Indices) -> Floats:
    """A row (x, y) for each node of a connected, undirected graph of two nodes or more."""
    size = len(offsets) - 1
    centred = _hops_from_pivots(offsets, targets, min(_MOST_PIVOTS, size, max(_FEWEST_PIVOTS, _MOST_DISTANCES // size)))
    centred **= 2
    centred -= centred.mean(axis=0)
    centred -= centred.mean(axis=1, keepdims=True)
    strengths, axes = np.linalg.eigh(centred @ centred.T)
    # Projecting scales an axis by its singular value, where classical scaling wants the root of that.
    return centred.T @ axes[:, :-3:-1] / np.maximum(strengths[:-3:-1], 1e-9) ** 0.25


@compiled
def _hops_from_pivots(offsets: Indices, targets: Indices, pivots: int) -> Floats:
    """A row for each pivot. Each is the node farthest from those before it."""
    node_count = len(offsets) - 1
    hops = np.empty((pivots, node_count))
    nearest = np.empty(node_count)
    queue = np.empty(node_count, np.int32)
    pivot = 0
    for row in range(pivots):
        for node in range(node_count):
            hops[row, node] = -1
        hops[row, pivot], queue[0], reached = 0, pivot, 1
        for head in range(node_count):
            node = queue[head]
            for edge in range(offsets[node], offsets[node + 1]):
                if hops[row, targets[edge]] < 0:
                    hops[row, targets[edge]] = hops[row, node] + 1
                    queue[reached] = targets[edge]
                    reached += 1
        for node in range(node_count):
            nearest[node] = hops[row, node] if row == 0 else min(nearest[node], hops[row, node])
        for node in range(node_count):
            if nearest[node] > nearest[pivot]:
                pivot = node
    return hops
