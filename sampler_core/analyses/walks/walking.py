"""Where the walks went: visits, the step at which each node was first reached, and a trace."""

from collections.abc import Iterable, Iterator

import numpy as np

from sampler_core.analyses.walks.corpus import blocks, walks_a_repeat
from sampler_core.arrays import Indices, Longs
from sampler_core.compiled import compiled_in_place
from sampler_core.engine.curves import checkpoints
from sampler_core.engine.statistics import Moments
from sampler_core.engine.study import Shard, Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.lockstep import ENDED, restarts
from sampler_core.engine.walkers.random_walks import walks_key
from sampler_core.engine.walkers.streams import Bits, substream
from sampler_core.engine.walkers.tracing import Recorder, make_recorder, record, recorded_trace
from sampler_core.progress import Progress, stage
from sampler_core.results.trace import Move, Trace

_MOST_TRACKS = 128
_LONGEST_TRACK = 500
_CURVE_POINTS = 100


def sample(study: Study, shard: Shard, progress: Progress) -> Iterator[Tally]:
    for done, repeat in enumerate(shard.repeats):
        counts = np.zeros(study.graph.node_count, np.int64)
        earliest = np.full(study.graph.node_count, study["length"], np.int32)
        trace = None
        numbers = shard.share_of(walks_a_repeat(study))
        for paths in blocks(study, repeat, numbers, stage(progress, done, shard.repeat_count)):
            _count(paths, counts, earliest)
            if trace is None and repeat == 0 and shard.part == 0:
                trace = _trace(study, paths)
        part = Tally(1, sums={"counts": counts}, facts={"earliest": earliest}, trace=trace)
        yield part if shard.part_count > 1 else join(study, [part])


def join(study: Study, parts: Iterable[Tally]) -> Tally:
    remaining = iter(parts)
    first = next(remaining)
    counts, earliest = first.sums["counts"], first.facts["earliest"]
    for part in remaining:
        counts, earliest = counts + part.sums["counts"], np.minimum(earliest, part.facts["earliest"])
    reached = np.searchsorted(np.sort(earliest), curve_steps(study), side="right") / study.graph.node_count
    figures = {
        "visits": counts,
        "reached_by_step": reached,
        "reached": reached[-1],
        "mean_length": counts.sum() / walks_a_repeat(study),
    }
    return Tally(1, {name: Moments.of_one(value) for name, value in figures.items()}, trace=first.trace)


def curve_steps(study: Study) -> Longs:
    return checkpoints(study["length"], _CURVE_POINTS) - 1


def _trace(study: Study, first_block: Indices) -> Trace:
    tracks = min(len(first_block), _MOST_TRACKS, max(16, study.graph.node_count // 2))
    recorder = make_recorder(tracks, min(study["length"], _LONGEST_TRACK) + 1)
    _retrace(first_block, walks_key(study["seed"]), study["restart"], recorder)
    cut = f", first {_LONGEST_TRACK} steps" if study["length"] > _LONGEST_TRACK + 1 else ""
    return recorded_trace(recorder, f"{tracks:,} of {walks_a_repeat(study):,} walks, first repeat{cut}")


@compiled_in_place
def _count(paths: Indices, counts: Longs, earliest: Indices) -> None:
    for walk in range(len(paths)):
        for step in range(paths.shape[1]):
            node = paths[walk, step]
            if node == ENDED:
                break
            counts[node] += 1
            earliest[node] = min(earliest[node], step)


@compiled_in_place
def _retrace(paths: Indices, key: Bits, restart: float, recorder: Recorder) -> None:
    """A path alone cannot tell a restart from a step to the start, but the walk's stream can."""
    for track in range(len(recorder.lengths)):
        walk = track * len(paths) // len(recorder.lengths)
        node = paths[walk, 0]
        record(recorder, track, node, Move.START.value)
        for step in range(1, paths.shape[1]):
            if paths[walk, step] == ENDED:
                break
            node = paths[walk, step]
            restarted = restarts(substream(substream(key, walk), step), restart)
            record(recorder, track, node, Move.RESTART.value if restarted else Move.STEP.value)
        record(recorder, track, node, Move.HALT.value)
