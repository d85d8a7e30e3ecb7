"""How a compiled function writes down what some of its walkers do."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from sampler_core.arrays import Array, Bytes, Indices
from sampler_core.compiled import inline
from sampler_core.results.trace import Signal, Trace

UNTRACED = -1


class Recorder(NamedTuple):
    """A row for each track. A track that is full ignores further moves."""

    nodes: Indices
    moves: Bytes
    lengths: Indices


def make_recorder(tracks: int = 0, longest: int = 0) -> Recorder:
    """Room for `tracks` walkers and `longest` entries each. With no room, nothing is recorded."""
    shape = (tracks, longest)
    return Recorder(np.empty(shape, np.int32), np.empty(shape, np.uint8), np.zeros(tracks, np.int32))


@inline
def record(recorder: Recorder, track: int, node: int, move: int) -> None:
    """Note that a walker came to `node` by `move`, the value of a Move. A track out of range is not traced."""
    if 0 <= track < len(recorder.lengths):
        length = recorder.lengths[track]
        if length < recorder.nodes.shape[1]:
            recorder.nodes[track, length] = node
            recorder.moves[track, length] = move
            recorder.lengths[track] = length + 1


def recorded_trace(
    recorder: Recorder,
    caption: str,
    *,
    starts: Array | None = None,
    groups: Array | None = None,
    signal: Signal | None = None,
) -> Trace:
    """The tracks that hold anything. `starts` (all 0 by default) and `groups` have a value for each row."""
    used = recorder.lengths > 0
    written = np.arange(recorder.nodes.shape[1]) < recorder.lengths[:, None]
    return Trace(
        offsets=_offsets(recorder.lengths[used]),
        nodes=recorder.nodes[written],
        moves=recorder.moves[written],
        starts=(np.zeros(len(used)) if starts is None else starts)[used].astype(np.int32),
        caption=caption,
        groups=None if groups is None else groups[used].astype(np.int32),
        signal=signal,
    )


def joined_traces(traces: Sequence[Trace]) -> Trace:
    """The tracks of several traces on their one clock, under the first one's caption."""
    groups = [trace.groups for trace in traces if trace.groups is not None]
    return Trace(
        offsets=_offsets(np.concatenate([np.diff(trace.offsets) for trace in traces])),
        nodes=np.concatenate([trace.nodes for trace in traces]),
        moves=np.concatenate([trace.moves for trace in traces]),
        starts=np.concatenate([trace.starts for trace in traces]),
        caption=traces[0].caption,
        groups=np.concatenate(groups) if groups else None,
        signal=traces[0].signal,
    )


def _offsets(lengths: Array) -> Indices:
    return np.concatenate(([0], np.cumsum(lengths))).astype(np.int32)
