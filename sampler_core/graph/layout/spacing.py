"""Parting nodes that would hide each other."""

import numpy as np
from scipy.spatial import KDTree

from sampler_core.arrays import Floats

_ROUNDS = 30
_NEIGHBOURS = 4


def spread_out(positions: Floats, gap: float) -> Floats:
    """Nudge apart the nodes that are nearer than `gap`."""
    for _ in range(_ROUNDS):
        found = KDTree(positions).query(positions, _NEIGHBOURS + 1, distance_upper_bound=gap)
        distances, nearest = np.asarray(found[0], np.float64), np.asarray(found[1], np.intp)
        nodes, places = np.nonzero((distances > 0) & (distances < 0.95 * gap))
        if not len(nodes):
            break
        apart = distances[nodes, places, None]
        nudges = np.zeros_like(positions)
        np.add.at(nudges, nodes, (positions[nodes] - positions[nearest[nodes, places]]) * (gap - apart) / apart / 2)
        positions = positions + nudges
    return positions
