"""Intervals for a sum of visits that differ in size.

With few visits such a sum is skewed: most runs miss the rare large ones, and then show both a low mean and a small
spread, so that Student's interval lies too low. These are Fay and Feuer's (1997) gamma intervals, whose upper end
allows for one more large visit, in Wilson and Hilferty's cube form and with Student's quantile.
"""

import numpy as np

from sampler_core.arrays import Floats
from sampler_core.engine.statistics import Moments, t_quantile
from sampler_core.graph.columns import Column


def uneven_columns(name: str, moments: Moments, one_visit: Floats) -> dict[str, Column]:
    """A node column with its interval. `one_visit` is what a large visit adds to each node's value in one repeat."""
    mean, error, extra = moments.mean, moments.standard_error, one_visit / moments.count
    reach = t_quantile(moments.count)
    return {
        name: mean,
        f"{name}_se": np.where(mean > 0, error, np.nan),
        f"{name}_low": _gamma_quantile(mean, error, -reach),
        f"{name}_high": _gamma_quantile(mean + extra, np.hypot(error, extra), reach),
    }


def _gamma_quantile(mean: Floats, deviation: Floats, reach: float) -> Floats:
    third = deviation / np.where(mean > 0, 3 * mean, 1)
    return mean * np.maximum(0, 1 - third**2 + reach * third) ** 3
