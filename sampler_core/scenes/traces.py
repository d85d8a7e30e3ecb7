"""Fitting a trace into a picture that has room for only so many nodes. Moves are left out, never altered."""

from bisect import bisect_right
from dataclasses import replace

import numpy as np

from sampler_core.arrays import Array, Indices
from sampler_core.results.trace import Move, Trace

# Down to this many, whole tracks are dropped. Then the ends of the rest are cut.
_FEWEST_TRACKS = 8


def fit_trace(trace: Trace, room: int) -> Trace:
    """As much of a trace as visits no more than `room` nodes, under a caption that says what is left."""
    if len(np.unique(trace.nodes)) <= room:
        return trace
    lengths = np.diff(trace.offsets)
    track_of = np.repeat(np.arange(len(lengths)), lengths)
    tick_of = np.arange(len(trace.nodes)) - trace.offsets[track_of] + trace.starts[track_of]

    def kept(tracks: int, last_tick: int) -> Array:
        chosen = np.zeros(len(lengths), bool)
        chosen[np.arange(tracks) * len(lengths) // tracks] = True
        return chosen[track_of] & (tick_of <= last_tick)

    def needed(tracks: int, last_tick: int) -> int:
        return len(np.unique(trace.nodes[kept(tracks, last_tick)]))

    duration = trace.duration
    tracks = bisect_right(range(1, len(lengths) + 1), room, key=lambda count: needed(count, duration))
    tracks = max(tracks, min(_FEWEST_TRACKS, len(lengths), room))
    last_tick = bisect_right(range(duration + 1), room, key=lambda tick: needed(tracks, tick)) - 1
    entries = kept(tracks, last_tick)
    lengths_left = np.bincount(track_of[entries], minlength=len(lengths))
    left = lengths_left > 0
    caption = _recount(trace.caption, len(lengths), int(left.sum()))
    return replace(
        trace,
        offsets=np.concatenate(([0], np.cumsum(lengths_left[left]))).astype(np.int32),
        nodes=trace.nodes[entries],
        moves=trace.moves[entries],
        starts=trace.starts[left],
        groups=None if trace.groups is None else trace.groups[left],
        caption=caption if last_tick == duration else f"{caption}; drawn up to move {last_tick:,}",
    )


def walked_edges(trace: Trace) -> tuple[Indices, Indices]:
    """The two ends of each move along an edge."""
    along = np.isin(trace.moves, (Move.STEP, Move.DESCEND))
    along[trace.offsets[:-1][np.diff(trace.offsets) > 0]] = False
    arrivals = np.flatnonzero(along)
    return trace.nodes[arrivals - 1], trace.nodes[arrivals]


def _recount(caption: str, before: int, after: int) -> str:
    if after == before:
        return caption
    if caption.startswith(f"{before:,} of "):
        return f"{after:,}{caption.removeprefix(f'{before:,}')}"
    return f"{caption}; {after:,} of these {before:,} tracks drawn"
