"""The head of a ranking."""

import numpy as np

from sampler_core.arrays import Array, Floats

LEADERS = 10
# No exact solver tells scores apart that are closer than this factor.
TIE = 1 - 1e-8


def top_nodes(values: Floats, count: int) -> Array:
    """The nodes with the largest values, the largest first and the earlier on a tie."""
    count = min(count, len(values))
    least = np.partition(values, -count)[-count]
    candidates = np.flatnonzero(values >= least)
    return candidates[np.argsort(-values[candidates], kind="stable")[:count]]


def least_leading_score(truth: Floats) -> float:
    """A node whose exact score reaches this belongs to the top ten, or ties with one that does."""
    return float(truth[top_nodes(truth, LEADERS)[-1]]) * TIE
