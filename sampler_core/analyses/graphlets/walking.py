"""Graphlets from walkers (Reid et al., Algorithm 5.1). Repeats are tiny, so many of them fly in one flock."""

from collections.abc import Iterator

import numpy as np

from sampler_core.analyses.inputs import simplified
from sampler_core.arrays import Floats, Indices, frozen
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.engine.curves import milestones
from sampler_core.engine.statistics import Moments, pooled_share
from sampler_core.engine.study import Shard, Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.ensemble_traces import (
    LONGEST_TRACK,
    MOST_IN_VIEW,
    joined_launches,
    launch_trace,
    milestone_ticks,
    watching,
)
from sampler_core.engine.walkers.flock import Flock, count_ensembles, fly, make_flock
from sampler_core.engine.walkers.rounds import flock_size, next_round
from sampler_core.engine.walkers.streams import Bits, below, substream
from sampler_core.graph.rows import find_edge
from sampler_core.progress import Progress, stage, unwatched
from sampler_core.results.parts import Axis, Curve, Figure, MethodResult
from sampler_core.results.trace import Trace

# The columns of a repeat's weighted counts.
TRIANGLES, OPEN_WEDGES = range(2)
CONCENTRATION = "triangle_concentration"
CHART = ("concentration", "The estimate as repeats add up", Axis("Repeats", log=True), Axis("Triangle concentration"))
_VISITS_A_BATCH = 1_000_000


@inline
def _adjacent(offsets: Indices, targets: Indices, one: int, other: int) -> bool:
    """Searches the shorter of the two rows."""
    if offsets[one + 1] - offsets[one] > offsets[other + 1] - offsets[other]:
        one, other = other, one
    return find_edge(offsets, targets, one, other) >= 0


@compiled_in_place
def _count_triples(flock: Flock, first_repeat: int, counts: Floats) -> None:
    offsets, targets = flock.rows.offsets, flock.rows.targets
    while next_round(flock):
        for slot in range(flock_size(flock)):
            walker = flock.walkers[slot]
            if walker.step >= 2 and walker.node != walker.earlier:
                degree = offsets[walker.previous + 1] - offsets[walker.previous]
                if _adjacent(offsets, targets, walker.earlier, walker.node):
                    counts[walker.source - first_repeat, TRIANGLES] += degree / 6
                else:
                    counts[walker.source - first_repeat, OPEN_WEDGES] += degree / 2


@compiled_in_place
def _draw_below(key: Bits, first: int, count: int, drawn: Indices) -> None:
    for place in range(len(drawn)):
        drawn[place] = below(substream(key, first + place), count)


def starts_of(study: Study, repeats: range) -> Indices:
    """Each repeat's start. All methods share them, so that a race between couplings is fair."""
    graph, drawn = simplified(study.graph), np.empty(len(repeats), np.int32)
    by_degree = study["start"] == "degree"
    _draw_below(study.key("start"), repeats.start, len(graph.targets) if by_degree else graph.node_count, drawn)
    return graph.targets[drawn] if by_degree else drawn


def launch_interval(length: int) -> int:
    return min(length + 1, LONGEST_TRACK)


def sample(study: Study, shard: Shard, progress: Progress) -> Iterator[Tally]:
    # Source r of the flock is the start of repeat r, so a repeat's streams do not depend on its shard.
    starts = np.zeros(study["repeats"], np.int32)
    rules = {"walkers": study["walkers"], "length": study["length"] - 1}
    flock = make_flock(simplified(study.graph), frozen(starts, np.int32), shard.method, **rules)
    key = study.key(shard.method)

    def walk(flock: Flock, repeats: range, turns: int, progress: Progress) -> Floats:
        starts[repeats.start : repeats.stop] = starts_of(study, repeats)
        counts = np.zeros((len(repeats), 2))
        for turn in range(turns):
            ensembles = range(turn * len(starts) + repeats.start, turn * len(starts) + repeats.stop)
            fly(flock, key, ensembles, _count_triples, repeats.start, counts, progress=stage(progress, turn, turns))
        return counts

    def trace() -> Trace:
        """The milestone repeats once more, wherever they are counted. The same streams give the same walks."""
        launches = []
        for place, count in enumerate(milestones(len(starts)).tolist()):
            watched = watching(flock, count - 1, MOST_IN_VIEW)
            walk(watched, range(count - 1, count), 1, unwatched)
            launches.append(launch_trace(watched, place * launch_interval(study["length"])))
        return joined_launches(launches, study["walkers"] * len(starts), len(starts))

    size = max(1, _VISITS_A_BATCH // (study["walkers"] * study["length"]))
    for done in range(0, shard.repeat_count, size):
        batch = shard.repeats[done : done + size]
        watched = stage(progress, done, shard.repeat_count, len(batch))
        counts = walk(flock, batch, count_ensembles(1, study["walkers"]), watched)
        yield Tally(len(batch), rows={"counts": counts}, trace=trace() if batch.start == 0 else None)


def measure(study: Study, tally: Tally, truth: float | None) -> MethodResult:
    closed, unclosed = tally.rows["counts"][:, TRIANGLES], tally.rows["counts"][:, OPEN_WEDGES]
    summary = {CONCENTRATION: pooled_share(closed, unclosed), "transitivity": pooled_share(3 * closed, unclosed)}
    if study["start"] == "degree":
        # From a stationary start, each triple of a walk expects the graph's count over twice its edges.
        scale = len(simplified(study.graph).targets) / (study["walkers"] * (study["length"] - 2))
        summary |= {"triangles": _count(closed * scale), "open_wedges": _count(unclosed * scale)}
    if truth is not None and (telling := closed + unclosed > 0).any():
        errors = closed[telling] / (closed + unclosed)[telling] - truth
        summary["squared_error"] = Moments.of_many(errors**2).figure(0)
    repeats = milestones(study["repeats"], tally.repeats)
    points = [pooled_share(closed[:count], unclosed[:count]) for count in repeats]
    y, low, high = np.array([(point.value, point.low, point.high) for point in points], np.float64).T.copy()
    ticks = milestone_ticks(tally.trace, len(repeats), launch_interval(study["length"]))
    curve = Curve(*CHART, repeats.astype(np.float64), y, low, high, ticks)
    return MethodResult(summary, curves=[curve], trace=tally.trace, repeats=tally.repeats)


def _count(estimates: Floats) -> Figure:
    return Moments.of_many(estimates).figure(0) if estimates.any() else Figure(0.0)
