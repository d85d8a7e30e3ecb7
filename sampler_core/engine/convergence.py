"""The curves of an Estimator: how its estimate nears the truth as walkers or repeats add up."""

import math
from typing import NamedTuple

import numpy as np

from sampler_core.arrays import Array, Floats, frozen
from sampler_core.compiled import compiled
from sampler_core.engine.curves import mean_curve, milestones
from sampler_core.engine.leaders import LEADERS, least_leading_score
from sampler_core.engine.tally import Tally
from sampler_core.results.parts import Axis, Curve

# The columns of a reading.
_SQUARED_ERROR, _LEADERS_FOUND, _NODES_REACHED = range(3)
_MOST_WATCHED_NODES = 500


class Gauge(NamedTuple):
    """Reads how good some counts of visits are. Without a truth, it only counts the nodes reached."""

    truth: Floats
    least_leader: float

    @classmethod
    def against(cls, truth: Floats | None) -> "Gauge":
        if truth is None:
            return cls(frozen([], np.float64), 0.0)
        return cls(frozen(truth, np.float64), least_leading_score(np.nan_to_num(truth)))

    def read(self, counts: Floats, worth: float) -> tuple[float, float, float]:
        return _read(frozen(counts, np.float64), worth, self.truth, self.least_leader)


def curves_by_walkers(tally: Tally, truth: Floats | None) -> list[Curve]:
    """From the readings that each repeat took as it ran."""
    readings, walkers, ticks = tally.moments["readings"], tally.facts["launched"], tally.facts.get("ticks")

    def curve(name: str, title: str, axis: Axis, column: int, most: float = math.inf) -> Curve:
        chart = name, title, Axis("Walkers" if tally.facts["even"] else "Walkers, source by source", log=True), axis
        return mean_curve(chart, walkers, readings[:, column], 0, most, ticks)

    if truth is None:
        return [curve("reached", "Nodes reached", Axis("Nodes", log=True), _NODES_REACHED)]
    title = f"How much of the exact top {min(LEADERS, len(truth))} is found"
    return [
        curve("squared_error", "Error while one repeat runs", Axis("Squared error", log=True), _SQUARED_ERROR),
        curve("leaders_found", title, Axis("Share found"), _LEADERS_FOUND, 1),
    ]


def errors_by_milestone(errors: Floats, repeat: int, repeats: int) -> Array:
    """What one repeat adds to the sums behind `curve_by_repeats`: a row a milestone, and a column a watched node."""
    watched = np.nan_to_num(errors[:: math.ceil(len(errors) / _MOST_WATCHED_NODES)])
    return np.outer(repeat < milestones(repeats), watched)


def curve_by_repeats(sums: Array, repeats: int, finished: int) -> Curve:
    counts = milestones(repeats, finished).astype(np.float64)
    errors = np.sqrt(np.mean(sums[: len(counts)] ** 2, axis=1)) / counts
    axes = Axis("Repeats", log=True), Axis("Root mean squared error", log=True)
    return Curve("error", "Error as repeats add up", *axes, counts, errors)


@compiled
def _read(counts: Floats, worth: float, truth: Floats, least_leader: float) -> tuple[float, float, float]:
    """The squared error, the share of the estimate's top ten that belongs there, and the nodes reached."""
    leaders = np.empty(min(LEADERS, len(counts)), np.int64)
    squared_error, reached, bar = 0.0, 0, -1.0
    for node in range(len(counts)):
        reached += counts[node] > 0
        if len(truth):
            squared_error += (counts[node] * worth - truth[node]) ** 2
        if counts[node] > bar:
            place = min(node, len(leaders) - 1)
            while place > 0 and counts[leaders[place - 1]] < counts[node]:
                leaders[place] = leaders[place - 1]
                place -= 1
            leaders[place] = node
            bar = counts[leaders[-1]] if node >= len(leaders) - 1 else -1.0
    found = 0
    for leader in leaders:
        found += len(truth) > 0 and truth[leader] >= least_leader
    return squared_error, found / len(leaders), float(reached)
