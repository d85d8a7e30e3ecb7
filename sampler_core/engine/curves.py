"""Where curves have their points, and the curve of a mean over repeats."""

import math

import numpy as np

from sampler_core.arrays import Floats, Longs, frozen
from sampler_core.engine.statistics import Moments
from sampler_core.results.parts import Axis, Curve

# A curve's name, its title, and its x and y axes.
Chart = tuple[str, str, Axis, Axis]

_MILESTONES = 12


def checkpoints(last: int, count: int = 40, first: float = 1) -> Longs:
    """At most `count` whole numbers up to `last`, evenly spread on a logarithmic axis."""
    return frozen(np.unique(np.geomspace(first, last, count).round()), np.int64)


def milestones(repeats: int, finished: int | None = None) -> Longs:
    """The checkpoints of a curve over repeats. They end early where only `finished` of the planned ones are done."""
    return np.unique(np.minimum(checkpoints(repeats, _MILESTONES), finished or repeats))


def mean_curve(
    chart: Chart, x: Floats, y: Moments, least: float = -math.inf, most: float = math.inf, ticks: Floats | None = None
) -> Curve:
    """With its 95% band, cut to the values that are possible, if there is more than one repeat."""
    low, high = y.interval(least, most) if y.count > 1 else (None, None)
    return Curve(*chart, np.asarray(x, np.float64), y.mean, low, high, ticks)
