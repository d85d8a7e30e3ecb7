"""PageRank from walkers: count their visits, and measure the estimate as the walkers add up."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

import numpy as np

from sampler_core.analyses.phrases import LEADERS, least_leading_score
from sampler_core.analyses.shared import source_nodes
from sampler_core.arrays import Floats, Longs, frozen
from sampler_core.compiled import compiled, compiled_in_place
from sampler_core.engine.statistics import Moments
from sampler_core.engine.study import Shard, Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.flock import (
    DeadEnd,
    Flock,
    ensemble_count,
    fly,
    launched_before,
    make_flock,
    traced_ensembles,
    with_tracing,
)
from sampler_core.engine.walkers.rounds import flock_size, next_round
from sampler_core.engine.walkers.tracing import joined_traces, recorded_trace
from sampler_core.prefetch import prefetch
from sampler_core.progress import Progress, stage
from sampler_core.results.trace import Trace

# The columns of a measurement.
SQUARED_ERROR, LEADERS_FOUND, NODES_REACHED = range(3)

_CHECKPOINTS = 14
# Traced walkers start over so many ticks, in the order in which they were launched.
_LAUNCH_TICKS = 150
_MOST_WALKERS_IN_VIEW = 200
_LONGEST_TRACK = 400


@compiled_in_place
def _count_visits(flock: Flock, endpoints_only: bool, counts: Longs) -> None:
    while next_round(flock):
        for slot in range(flock_size(flock)):
            walker = flock.walkers[slot]
            # A visit is counted one round late, when its counter has had time to load.
            prefetch(counts, walker.node)
            if walker.step and not endpoints_only:
                counts[np.uint32(walker.previous)] += 1
            if walker.step == walker.last_step:
                counts[np.uint32(walker.node)] += 1


class Walk:
    """One coupling's walkers on one study."""

    def __init__(self, study: Study, method: str, exact: Tally | None) -> None:
        self._study, self._method = study, method
        self._flock = make_flock(
            study.graph,
            source_nodes(study),
            method,
            walkers=study["walkers"],
            halt=study["restart"],
            dead_end=DeadEnd.ANY_SOURCE,
            scattered=True,
        )
        self._ensembles = ensemble_count(self._flock)
        self._endpoints_only = study["estimator"] == "endpoint"
        self._truth = frozen([] if exact is None else exact.facts["score"], np.float64)
        self._least_leader = 0.0 if exact is None else least_leading_score(self._truth)

    def sample(self, shard: Shard, progress: Progress) -> Iterator[Tally]:
        ensembles = shard.share_of(self._ensembles)
        # Only the first part is an estimate on its own. `join` measures the others as it adds them.
        stops = _checkpoints(ensembles.stop) if shard.part == 0 else [ensembles.stop]
        for done, repeat in enumerate(shard.repeats):
            part = self._walk(repeat, ensembles.start, stops, stage(progress, done, shard.repeat_count))
            yield part if shard.part_count > 1 else self.join([part])

    def join(self, parts: Iterable[Tally]) -> Tally:
        """One repeat's tally, from its parts in order."""
        remaining = iter(parts)
        first = next(remaining)
        counts, traces = first.sums["counts"], [first.trace]
        stops, measurements = first.facts["stops"].tolist(), list(first.facts["measurements"])
        for part in remaining:
            counts = counts + part.sums["counts"]
            stops.append(int(part.facts["stops"][-1]))
            measurements.append(self._measure(counts, stops[-1]))
            traces.append(part.trace)
        walkers = launched_before(self._flock, np.array(stops))
        moments = {"score": Moments.of_one(counts * self._worth(stops[-1])), "curves": Moments.of_one(measurements)}
        if first.trace is None:
            return Tally(1, moments, facts={"walkers": walkers})
        trace = joined_traces([trace for trace in traces if trace is not None])
        caption = f"{len(trace.starts):,} of {walkers[-1]:,} walkers, first repeat"
        ticks = np.array(stops) / self._ensembles * trace.duration
        return Tally(1, moments, facts={"walkers": walkers, "ticks": ticks}, trace=replace(trace, caption=caption))

    def _walk(self, repeat: int, first: int, stops: list[int], progress: Progress) -> Tally:
        flock = self._traced_flock() if repeat == 0 else self._flock
        key = self._study.key(self._method, repeat)
        counts = np.zeros(self._study.graph.node_count, np.int64)
        measurements = []
        for start, stop in zip([first, *stops], stops, strict=False):
            watched = stage(progress, start - first, stops[-1] - first, stop - start)
            fly(flock, key, range(start, stop), _count_visits, self._endpoints_only, counts, progress=watched)
            if first == 0:
                measurements.append(self._measure(counts, stop))
        facts = {"stops": np.array(stops), "measurements": np.array(measurements)}
        return Tally(1, sums={"counts": counts}, facts=facts, trace=self._trace(flock) if repeat == 0 else None)

    def _worth(self, ensembles: int) -> float:
        """What one count adds to a score."""
        return (1 if self._endpoints_only else self._study["restart"]) / int(launched_before(self._flock, ensembles))

    def _measure(self, counts: Longs, ensembles: int) -> tuple[float, float, float]:
        return _measure(frozen(counts, np.int64), self._worth(ensembles), self._truth, self._least_leader)

    def _traced_flock(self) -> Flock:
        restart = self._study["restart"]
        in_view = min(_MOST_WALKERS_IN_VIEW, max(32, self._study.graph.node_count // 3))
        tracks = math.ceil(in_view * max(1, _LAUNCH_TICKS * min(restart, 0.25)))
        return with_tracing(self._flock, tracks, min(_LONGEST_TRACK, math.ceil(12 / restart)))

    def _trace(self, flock: Flock) -> Trace:
        # Few ensembles follow each other closely, rather than leave the stage empty.
        window = min(_LAUNCH_TICKS, math.ceil(self._ensembles / self._study["restart"]))
        return recorded_trace(flock.recorder, "", starts=traced_ensembles(flock) * window // self._ensembles)


def _checkpoints(ensembles: int) -> list[int]:
    points = np.geomspace(max(1, ensembles / 500), ensembles, _CHECKPOINTS)
    return sorted({round(point) for point in points.tolist()})


@compiled
def _measure(counts: Longs, worth: float, truth: Floats, least_leader: float) -> tuple[float, float, float]:
    """The squared error, the share of the estimate's top ten that belongs there, and the nodes reached."""
    leaders = np.empty(min(LEADERS, len(counts)), np.int64)
    squared_error, reached, bar = 0.0, 0, -1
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
            bar = counts[leaders[-1]] if node >= len(leaders) - 1 else -1
    found = 0
    for leader in leaders:
        found += len(truth) > 0 and truth[leader] >= least_leader
    return squared_error, found / len(leaders), float(reached)
