"""Layout by neighbour embedding, as in LargeVis (Tang et al. 2016) and UMAP (McInnes et al. 2018).

In each round, every node and one of its neighbours pull together, and a few random nodes push it away. The pulls move
both ends, so they are made in one order on one thread. A push moves only its own node, so threads can share those.
"""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

import numpy as np

from sampler_core.arrays import Array, Floats, Indices
from sampler_core.compiled import compiled, compiled_in_place
from sampler_core.engine.walkers.streams import Bits, below, stream_key, substream
from sampler_core.prefetch import prefetch
from sampler_core.progress import Progress

_ONE = np.float32(1)
# Keeps the push between nodes on one spot finite, in every direction alike, so that clusters come out round.
_SOFTENING = np.float32(0.04)
# So many nodes take their pushes from one stretch of the pool, which lets the processor work on many at once.
_BATCH = 128
_LARGEST_POOL = 16_384
_LOOK_AHEAD = 32
_FEWEST_NODES_A_THREAD = 40_000
_NODE_ROUNDS_A_SLICE = 10_000_000
_SMOOTHINGS = 12


@dataclass(frozen=True)
class Phase:
    """A stretch of rounds, over which the length of the moves falls from `rate` to nothing."""

    rounds: int
    pushes: int
    pull: float
    rate: float = 1.0


def smoothed_noise(offsets: Indices, targets: Indices) -> Floats:
    """Random places, averaged over neighbours until the nodes of a group lie together. Each axis has spread 1."""
    places = np.random.default_rng(0).normal(size=(len(offsets) - 1, 2)).astype(np.float32)
    means = np.empty_like(places)
    for _ in range(_SMOOTHINGS):
        _average(offsets, targets, places, means)
        places, means = means, places
    centred = places - places.mean(axis=0, dtype=np.float64)
    return centred / np.maximum(centred.std(axis=0), 1e-30)


def embed(
    offsets: Indices, targets: Indices, start: Floats, phases: tuple[Phase, ...], threads: int, progress: Progress
) -> Floats:
    """Better positions for the nodes of a connected, undirected graph."""
    places, count = start.astype(np.float32), len(start)
    partners = np.arange(count, dtype=np.int32)
    pool = np.empty((2, min(count, _LARGEST_POOL) + _BATCH), np.float32)
    threads = max(1, min(threads, count // _FEWEST_NODES_A_THREAD))
    cuts = np.linspace(0, -(-count // _BATCH), threads + 1).astype(int).tolist()
    rounds = [(phase, phase.rate * (1 - done / phase.rounds)) for phase in phases for done in range(phase.rounds)]
    keys = np.random.default_rng(stream_key(0, "layout")).integers(2**64, size=(len(rounds), 3), dtype=np.uint64)
    with ThreadPoolExecutor(threads) as helpers:
        for done, ((phase, rate), (pooling, pushing, picking)) in enumerate(zip(rounds, keys, strict=True)):
            if done % max(1, _NODE_ROUNDS_A_SLICE // count) == 0:
                progress(done / len(rounds))
            _pull(places, partners, 2 * phase.pull * rate, pool, pooling)
            work = partial(_push, offsets, targets, places, partners, pool, phase.pushes, 2 * rate, pushing, picking)
            shared = [helpers.submit(work, *cuts[part : part + 2]) for part in range(1, threads)]
            work(*cuts[:2])
            for share in shared:
                share.result()
    return places.astype(np.float64)


@compiled_in_place
def _average(offsets: Indices, targets: Indices, places: Array, means: Array) -> None:
    """Each node counts for a little itself, or the two sides of a two-sided graph would swap for ever."""
    last_entry = np.uint64(len(targets) - 1)
    for node in range(len(places)):
        x = y = np.float32(0)
        for entry in range(np.uint64(offsets[node]), np.uint64(offsets[node + 1])):
            prefetch(places, 2 * targets[min(entry + np.uint64(2 * _LOOK_AHEAD), last_entry)])
            other = np.uint32(targets[entry])
            x, y = x + places[other, 0], y + places[other, 1]
        share = 0.85 / (offsets[node + 1] - offsets[node])
        means[node, 0], means[node, 1] = 0.15 * places[node, 0] + share * x, 0.15 * places[node, 1] + share * y


@compiled_in_place
def _pull(places: Array, partners: Indices, strength: float, pool: Array, key: Bits) -> None:
    """Draw each node and its partner together. Then fill the pool, a row an axis, with the places of random nodes."""
    last = np.uint64(len(partners) - 1)
    for node in range(np.uint64(len(partners))):
        prefetch(places, 2 * partners[min(node + np.uint64(_LOOK_AHEAD), last)])
        other = np.uint32(partners[node])
        x, y, other_x, other_y = places[node, 0], places[node, 1], places[other, 0], places[other, 1]
        dx, dy = other_x - x, other_y - y
        share = min(np.float32(0.5), np.float32(strength) / (_ONE + dx * dx + dy * dy))
        places[node, 0], places[node, 1] = x + share * dx, y + share * dy
        places[other, 0], places[other, 1] = other_x - share * dx, other_y - share * dy
    for slot in range(pool.shape[1]):
        drawn = below(substream(key, slot), len(places))
        pool[0, slot], pool[1, slot] = places[drawn, 0], places[drawn, 1]


@compiled
def _push(
    offsets: Indices,
    targets: Indices,
    places: Array,
    partners: Indices,
    pool: Array,
    pushes: int,
    strength: float,
    pushing: Bits,
    picking: Bits,
    first_batch: int,
    stop_batch: int,
) -> None:
    """Push the nodes of these batches away from members of the pool, and pick their partners for the next round."""
    xs, ys = np.zeros(_BATCH, np.float32), np.zeros(_BATCH, np.float32)
    for batch in range(first_batch, stop_batch):
        first = batch * _BATCH
        own, rows, picked = places[first : first + _BATCH], offsets[first:], partners[first : first + _BATCH]
        # The partners are read only after the pushes, which gives them time to load.
        for slot in range(len(own)):
            picked[slot] = rows[slot] + below(substream(picking, first + slot), rows[slot + 1] - rows[slot])
            prefetch(targets, picked[slot])
            xs[slot], ys[slot] = own[slot, 0], own[slot, 1]
        for turn in range(pushes):
            stretch = below(substream(pushing, batch * pushes + turn), pool.shape[1] - _BATCH)
            from_xs, from_ys = pool[0, stretch:], pool[1, stretch:]
            for slot in range(len(own)):
                dx, dy = xs[slot] - from_xs[slot], ys[slot] - from_ys[slot]
                square = dx * dx + dy * dy
                share = np.float32(strength) / ((_SOFTENING + square) * (_ONE + square))
                xs[slot], ys[slot] = xs[slot] + share * dx, ys[slot] + share * dy
        for slot in range(len(own)):
            picked[slot] = targets[np.uint32(picked[slot])]
            own[slot, 0], own[slot, 1] = xs[slot], ys[slot]
