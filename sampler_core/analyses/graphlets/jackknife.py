"""A ratio of pooled counts, with the jackknife's interval."""

import math

import numpy as np

from sampler_core.arrays import Floats
from sampler_core.engine.statistics import t_quantile, unseen_bound
from sampler_core.results.parts import Figure


def pooled_share(parts: Floats, rests: Floats) -> Figure:
    """Σ parts / Σ (parts + rests), from a pair of counts for each repeat."""
    wholes = parts + rests
    part, whole, telling = float(parts.sum()), float(wholes.sum()), int(np.count_nonzero(wholes))
    if telling < 2:
        return Figure(part / whole if telling else None)
    # Where one kind never turned up there is no spread, which is not the same as certainty.
    if not parts.any():
        return Figure(0.0, None, 0.0, unseen_bound(telling))
    if not rests.any():
        return Figure(1.0, None, 1 - unseen_bound(telling), 1.0)
    share, count = part / whole, len(parts)
    error = math.sqrt((count - 1) * float(np.var((part - parts) / (whole - wholes))))
    reach = t_quantile(count) * error
    return Figure(share, error, max(0.0, share - reach), min(1.0, share + reach))
