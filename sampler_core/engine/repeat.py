"""One repeat of an Estimator: its random streams, its walkers and their trace."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from sampler_core.arrays import Array, Floats, Longs, frozen
from sampler_core.engine.convergence import Gauge
from sampler_core.engine.history import HistoryRecorder
from sampler_core.engine.study import Shard, Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.couplings import COUPLINGS, ENDLESS
from sampler_core.engine.walkers.flock import (
    LARGEST_ENSEMBLE,
    DeadEnd,
    Flock,
    ensemble_count,
    fly,
    launched_before,
    make_flock,
    traced_ensembles,
    with_tracing,
)
from sampler_core.engine.walkers.tracing import recorded_trace
from sampler_core.graph.graph import Graph
from sampler_core.progress import Progress, stage
from sampler_core.results.trace import Trace

_READINGS = 16
# With fewer waves or turns than this, a curve would have too few points.
_FEWEST_READINGS = 4
_MOST_COUNTERS = 10_000_000
# Traced walkers start over so many ticks, in the order in which they were launched.
_LAUNCH_TICKS = 150
_FEWEST_IN_VIEW, _MOST_IN_VIEW = 32, 200
_LONGEST_TRACK = 400


class Visits(NamedTuple):
    """A column that is `counts * worth`: a share of the walkers' time, to which every start adds alike.

    As the ranking column, it gives a node that no walker reached an upper bound, and can be followed as walkers add up.
    """

    counts: Floats
    worth: float


class Repeat:
    """What `Estimator.estimate` draws on. All its chance follows from the seed, the method and its `number`."""

    def __init__(
        self, study: Study, shard: Shard, number: int, exact: Tally | None, gauge: Gauge, progress: Progress
    ) -> None:
        self.method, self.number, self.exact = shard.method, number, exact
        self._study, self._shard, self._gauge, self._progress = study, shard, gauge, progress
        self._walks = 0
        # What the first walk leaves for the Estimator.
        self.trace: Trace | None = None
        self.walkers = 0
        self.launched: list[int] = []
        self.readings: list[tuple[float, float, float]] = []
        self.history = HistoryRecorder()
        # Whether all starts had their share of the walkers at every reading.
        self.even = True

    def walk(
        self,
        starts: Array,
        visit: Callable[..., None],
        *arguments: Any,
        walkers: int = 1,
        halt: float = 0.0,
        length: int = ENDLESS,
        dead_end: DeadEnd = DeadEnd.HALT,
        weights: Floats | None = None,
        graph: Graph | None = None,
        follow: Visits | None = None,
        in_waves: bool = False,
    ) -> None:
        """Send `walkers` from each of the nodes `starts`, and let the compiled `visit` see them with its `arguments`.

        A walker halts with probability `halt` before each move, and after `length` moves at the latest. Its `load`
        begins as its start's share of the `weights`, scaled to a mean of 1. `graph` may be another view of the study's
        graph. The curves `follow` the ranking column, if `visit` counts it. A repeat's first walk is the one traced.

        Walkers set out start by start, so the curves of a few starts would mostly show whose turn had come. If `visit`
        counts at `counter_of(flock, walker, node)`, set `in_waves`, and they add up evenly over the starts instead.
        """
        if halt == 0 and length == ENDLESS:
            raise ValueError("These walks would never end. Give a halt above 0, or a length.")
        study, first = self._study, self._walks == 0
        coupling = self.method if self.method in COUPLINGS else "independent"
        rules: dict[str, Any] = {"halt": halt, "length": length, "dead_end": dead_end, "weights": weights}
        flock = make_flock(graph or study.graph, starts, coupling, walkers=walkers, scattered=True, **rules)
        key = study.key(self.method, self.number, *([] if first else [self._walks]))
        self._walks += 1
        if traced := first and self.number == 0:
            flock = _traced(flock)
        self.walkers = self.walkers or len(starts) * walkers
        # Only the first part of a split repeat is an estimate on its own.
        following = follow if self._shard.part == 0 else None
        if following and in_waves and self._shard.part_count == 1 and len(ends := _wave_ends(flock)):
            self._fly_in_waves(flock, key, visit, arguments, following, ends)
        else:
            self._fly_in_order(flock, key, visit, arguments, following)
        if traced:
            # Few ensembles follow each other closely, rather than leave the stage empty.
            window = min(_LAUNCH_TICKS, math.ceil(ensemble_count(flock) * _usual_length(flock)))
            ticks = traced_ensembles(flock) * window // ensemble_count(flock)
            self.trace = recorded_trace(flock.recorder, "", starts=ticks)

    def _fly_in_order(
        self,
        flock: Flock,
        key: np.uint64,
        visit: Callable[..., None],
        arguments: tuple[Any, ...],
        follow: Visits | None,
    ) -> None:
        ensembles, turn = self._shard.share_of(ensemble_count(flock)), len(flock.sources)
        self.even = turn == 1 or ensembles.stop >= _FEWEST_READINGS * turn
        stops = _readings(ensembles.stop, turn if self.even else 1).tolist() if follow else [ensembles.stop]
        for start, stop in zip([ensembles.start, *stops], stops, strict=False):
            progress = stage(self._progress, start - ensembles.start, len(ensembles), stop - start)
            fly(flock, key, range(start, stop), visit, *arguments, progress=progress)
            if follow:
                self._read(follow, int(launched_before(flock, stop)))

    def _fly_in_waves(
        self,
        flock: Flock,
        key: np.uint64,
        visit: Callable[..., None],
        arguments: tuple[Any, ...],
        follow: Visits,
        ends: Longs,
    ) -> None:
        """Coupled walkers must fly together, so their visits are kept apart by wave, and added up afterwards."""
        counts = np.zeros((len(ends), len(follow.counts)))
        flock = flock._replace(waves=frozen(np.repeat(np.arange(len(ends)), np.diff(ends, prepend=0)), np.uint8))
        arguments = tuple(counts.ravel() if each is follow.counts else each for each in arguments)
        fly(flock, key, range(ensemble_count(flock)), visit, *arguments, progress=self._progress)
        for wave, end in zip(counts, ends.tolist(), strict=True):
            np.add(follow.counts, wave, out=follow.counts)
            self._read(follow, end * len(flock.sources))

    def _read(self, visits: Visits, launched: int) -> None:
        worth = visits.worth * (self.walkers / launched)
        self.launched.append(launched)
        self.readings.append(self._gauge.read(visits.counts, worth))
        if self.number == 0:
            self.history.note(visits.counts, worth)


def _readings(last: int, unit: int, count: int = _READINGS) -> Longs:
    """Multiples of `unit`, and `last`. Spaced as squares are, they suit both a logarithmic axis and the clock."""
    points = np.ceil(last * np.linspace(0, 1, count + 1)[1:] ** 2 / unit).astype(np.int64) * unit
    return np.unique(np.minimum(points, last))


def _wave_ends(flock: Flock) -> Longs:
    """The walkers from each start after each wave, in whole pairs. None where waves are not needed, or too few."""
    walkers, count = flock.rules.walkers, min(_READINGS, _MOST_COUNTERS // len(flock.rows.offsets))
    needed = len(flock.sources) > 1 and walkers < _READINGS * LARGEST_ENSEMBLE
    ends = _readings(walkers, 2, max(1, count))
    return ends if needed and len(ends) >= _FEWEST_READINGS else ends[:0]


def _usual_length(flock: Flock) -> float:
    return min(flock.rules.length + 1, 1 / flock.rules.halt if flock.rules.halt else math.inf)


def _traced(flock: Flock) -> Flock:
    """With as many tracks as keep the stage about equally busy, however long the walks are."""
    in_view = min(_MOST_IN_VIEW, max(_FEWEST_IN_VIEW, len(flock.rows.offsets) // 3))
    tracks = math.ceil(in_view * max(1, _LAUNCH_TICKS / max(_usual_length(flock), 4)))
    return with_tracing(flock, tracks, min(_LONGEST_TRACK, math.ceil(12 * _usual_length(flock))))
