"""The weights on an agent's past, and drawing a past time in constant time, with no table and no overflow."""

import math
from typing import NamedTuple

from sampler_core.compiled import inline
from sampler_core.engine.walkers.streams import Record, draw, uniform

_LOG_2 = math.log(2)


class Weighting(NamedTuple):
    """Time k weighs 2^√k if `subexponential`, and otherwise (k + 1)^alpha."""

    subexponential: bool
    alpha: float


def remembered_steps(weighting: Weighting, steps: int) -> int:
    """How much of its past an agent must keep: all of it, or a power of two that no draw reaches beyond."""
    if not weighting.subexponential:
        return steps + 1
    # From 53 random bits, `_recent_time` looks back at most 53 · 2√k steps.
    return min(steps + 1, 1 << math.ceil(math.log2(107 * math.sqrt(steps))))


@inline
def log_weight(weighting: Weighting, time: int) -> float:
    return _LOG_2 * math.sqrt(time) if weighting.subexponential else weighting.alpha * math.log(time + 1)


@inline
def past_time(weighting: Weighting, agent: Record, latest: int) -> int:
    """A time from 0 to `latest`, in exact proportion to the weights."""
    if latest == 0:
        return 0
    # While the past is short, a steep polynomial would have most of its draws thinned away.
    if weighting.subexponential or latest < weighting.alpha:
        return _recent_time(weighting, agent, latest)
    return _polynomial_time(weighting.alpha, agent, latest)


@inline
def _polynomial_time(alpha: float, agent: Record, latest: int) -> int:
    """Draw x with density x^alpha, and thin it down to the staircase ⌊x⌋^alpha."""
    while True:
        share = uniform(draw(agent))
        point = (latest + 2) * (math.sqrt(math.sqrt(share)) if alpha == 3 else share ** (1 / (alpha + 1)))
        stair, coin = int(point), uniform(draw(agent))
        # Bernoulli's inequality settles nearly every draw without a second power.
        if 1 <= stair <= latest + 1 and (
            coin * point < point - max(alpha, 1.0) * (point - stair) or coin < (stair / point) ** alpha
        ):
            return stair - 1


@inline
def _recent_time(weighting: Weighting, agent: Record, latest: int) -> int:
    """The weights' logarithm is concave, so a geometric look back from the latest time lies above them. Thin it."""
    top = log_weight(weighting, latest)
    slope = top - log_weight(weighting, latest - 1)
    while True:
        back = int(-math.log(1 - uniform(draw(agent))) / slope)
        if back <= latest and uniform(draw(agent)) < math.exp(
            log_weight(weighting, latest - back) - top + slope * back
        ):
            return latest - back
