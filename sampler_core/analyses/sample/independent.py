"""What independent draws from the target would achieve: the yardstick for every sampler."""

import numpy as np
from scipy.special import betaln, xlog1py, xlogy

from sampler_core.arrays import Floats

_GROUPS_AN_OCTAVE = 64


def independent_draws(target: Floats, draws: Floats) -> tuple[Floats, Floats]:
    """The expected distance to the target, and the expected number of distinct nodes, after each number of draws."""
    # Nodes whose chances differ by under 1% count as alike, which keeps a million of them cheap.
    target = target[target > 0]
    groups = (np.log2(target.max() / np.maximum(target, 1e-300)) * _GROUPS_AN_OCTAVE).astype(np.int64)
    sizes = np.bincount(groups)
    chance, sizes = np.bincount(groups, target)[sizes > 0] / sizes[sizes > 0], sizes[sizes > 0]
    trials = draws[:, None]
    # De Moivre: half the mean absolute deviation of a binomial share is p (1 − p) times the chance of ⌊N p⌋
    # successes in N − 1 trials.
    hits = np.minimum(np.floor(trials * chance), trials - 1)
    log_ways = -np.log(trials) - betaln(hits + 1, trials - hits)
    halves = np.exp(log_ways + xlogy(hits + 1, chance) + xlog1py(trials - hits, -chance))
    return halves @ sizes, -np.expm1(xlog1py(trials, -chance)) @ sizes
