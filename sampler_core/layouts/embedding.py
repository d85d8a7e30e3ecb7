"""Layout by neighbour embedding, as in LargeVis (Tang et al. 2016) and UMAP (McInnes et al. 2018).

In each round, every node and one of its neighbours pull together, and a few random nodes push it away. The pulls move
both ends, so they are made in one order on one thread. A push moves only its own node, so threads can share those.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np

from sampler_core.arrays import Array, Floats, Indices
from sampler_core.compiled import compiled, compiled_in_place
from sampler_core.engine.walkers.streams import Bits, below, substream
from sampler_core.prefetch import prefetch
from sampler_core.progress import Progress

_ONE = np.float32(1)
# Keeps the push between nodes on one spot finite, in every direction alike, so that clusters come out round.
_SOFTENING = np.float32(0.04)
# So many nodes take their pushes from one stretch of the pool, which lets the processor work on many at once.
_BATCH = 128
_LARGEST_POOL = 16_384
_LOOK_AHEAD = 64
_FEWEST_NODES_A_THREAD = 40_000
_NODE_ROUNDS_A_SLICE = 10_000_000
_SMOOTHINGS, _START_RADIUS = 12, 10.0
# Beyond this many times the nodes' typical distance from the centre, a node is drawn back. Or else a group with few
# ties would drift far off, and leave little of the page to the rest.
_RIM, _GRAVITY = 1.6, 0.003


@dataclass(frozen=True)
class Phase:
    """A stretch of rounds, over which the length of the moves falls from `rate` to nothing."""

    # The offsets and targets from which each node picks its partners.
    rows: tuple[Indices, Indices]
    rounds: int
    pushes: int
    pull: float
    rate: float = 1.0


def embed(offsets: Indices, targets: Indices, phases: tuple[Phase, ...], threads: int, progress: Progress) -> Floats:
    """Positions for the nodes of a connected, undirected graph."""
    count = len(offsets) - 1
    partners = np.arange(count, dtype=np.int32)
    pool = np.empty((2, min(count, _LARGEST_POOL) + _BATCH), np.float32)
    rounds = [(phase, phase.rate * (1 - done / phase.rounds)) for phase in phases for done in range(phase.rounds)]
    keys = np.random.default_rng(0).integers(2**64, size=(len(rounds), 3), dtype=np.uint64)
    with _sharing(count, threads) as over_batches:
        places = _smoothed_noise(offsets, targets, over_batches, progress)
        for done, ((phase, rate), (pooling, pushing, picking)) in enumerate(zip(rounds, keys, strict=True)):
            if done % max(1, _NODE_ROUNDS_A_SLICE // count) == 0:
                progress(done / len(rounds))
            _pull(places, partners, 2 * phase.pull * rate)
            rim = _fill_pool(places, pooling, pool)
            over_batches(_push, *phase.rows, places, partners, pool, rim, phase.pushes, rate, pushing, picking)
    return places.astype(np.float64)


@contextmanager
def _sharing(count: int, threads: int) -> Iterator[Callable[..., None]]:
    """A way to call `work(*arguments, first_batch, stop_batch)` so that the threads cover all the nodes."""
    threads = max(1, min(threads, count // _FEWEST_NODES_A_THREAD))
    own, *others = pairwise(np.linspace(0, -(-count // _BATCH), threads + 1).astype(int).tolist())

    def over_batches(work: Callable[..., None], *arguments: Any) -> None:
        shares = [helpers.submit(work, *arguments, *batches) for batches in others]
        work(*arguments, *own)
        for share in shares:
            share.result()

    with ThreadPoolExecutor(threads) as helpers:
        yield over_batches


def _smoothed_noise(offsets: Indices, targets: Indices, over_batches: Callable[..., None], progress: Progress) -> Array:
    """Random places, averaged over neighbours until the nodes of a group lie together."""
    places = np.random.default_rng(0).standard_normal((len(offsets) - 1, 2), np.float32)
    means = np.empty_like(places)
    for _ in range(_SMOOTHINGS):
        progress(0)
        over_batches(_average, offsets, targets, places, means)
        places, means = means, places
    places -= [np.median(axis[:: len(axis) // _LARGEST_POOL + 1]) for axis in places.T]
    radii = np.hypot(*places.T) + np.float32(1e-20)
    # Groups with few ties stay far out while the rest draws together, so the distances are evened out.
    places *= (_START_RADIUS * np.tanh(radii / (2 * np.median(radii))) / radii)[:, None]
    return places


@compiled_in_place
def _average(offsets: Indices, targets: Indices, places: Array, means: Array, first: int, stop: int) -> None:
    """Each node counts for a little itself, or the two sides of a two-sided graph would swap for ever."""
    last_entry = np.uint64(len(targets) - 1)
    for node in range(first * _BATCH, min(stop * _BATCH, len(places))):
        x = y = np.float32(0)
        for entry in range(np.uint64(offsets[node]), np.uint64(offsets[node + 1])):
            prefetch(places, 2 * targets[min(entry + np.uint64(_LOOK_AHEAD), last_entry)])
            other = np.uint32(targets[entry])
            x, y = x + places[other, 0], y + places[other, 1]
        share = 0.85 / (offsets[node + 1] - offsets[node])
        means[node, 0], means[node, 1] = 0.15 * places[node, 0] + share * x, 0.15 * places[node, 1] + share * y


@compiled
def _pull(places: Array, partners: Indices, strength: float) -> None:
    """Draw each node and its partner together."""
    xs, ys, shares = np.empty(_BATCH, np.float32), np.empty(_BATCH, np.float32), np.empty(_BATCH, np.float32)
    for first in range(0, len(partners), _BATCH):
        own, picked = places[first : first + _BATCH], partners[first : first + _BATCH]
        for slot in range(len(own)):
            xs[slot], ys[slot] = places[np.uint32(picked[slot]), 0], places[np.uint32(picked[slot]), 1]
        for slot in range(len(own)):
            x, y = own[slot, 0], own[slot, 1]
            dx, dy = xs[slot] - x, ys[slot] - y
            share = min(np.float32(0.5), np.float32(strength) / (_ONE + dx * dx + dy * dy))
            own[slot, 0], own[slot, 1] = x + share * dx, y + share * dy
            xs[slot], ys[slot], shares[slot] = x, y, share
        # A hub may be the partner of many in one batch, so each pull on it starts from where the last one left it.
        for slot in range(len(own)):
            prefetch(places, 2 * partners[np.uint32(min(first + slot + _BATCH, len(partners) - 1))])
            other = np.uint32(picked[slot])
            x, y = places[other, 0], places[other, 1]
            places[other, 0], places[other, 1] = x + shares[slot] * (xs[slot] - x), y + shares[slot] * (ys[slot] - y)


@compiled_in_place
def _fill_pool(places: Array, key: Bits, pool: Array) -> tuple[float, float, float]:
    """Fill it, a row an axis, with the places of random nodes. Gives the centre and the squared radius of the rim."""
    sum_x = sum_y = squares = 0.0
    for slot in range(pool.shape[1]):
        drawn = np.uint32(below(substream(key, slot), len(places)))
        x, y = places[drawn, 0], places[drawn, 1]
        pool[0, slot], pool[1, slot] = x, y
        sum_x, sum_y, squares = sum_x + x, sum_y + y, squares + (x * x + y * y)
    mean_x, mean_y = sum_x / pool.shape[1], sum_y / pool.shape[1]
    return mean_x, mean_y, _RIM**2 * max(1.0, squares / pool.shape[1] - mean_x**2 - mean_y**2)


@compiled
def _push(
    offsets: Indices,
    targets: Indices,
    places: Array,
    partners: Indices,
    pool: Array,
    rim: tuple[float, float, float],
    pushes: int,
    rate: float,
    pushing: Bits,
    picking: Bits,
    first_batch: int,
    stop_batch: int,
) -> None:
    """Push the nodes of these batches away from members of the pool, and pick their partners for the next round."""
    xs, ys = np.empty(_BATCH, np.float32), np.empty(_BATCH, np.float32)
    centre_x, centre_y, per_square = np.float32(rim[0]), np.float32(rim[1]), np.float32(1 / rim[2])
    strength, gravity = np.float32(2 * rate), np.float32(_GRAVITY * rate)
    for batch in range(first_batch, stop_batch):
        first = batch * _BATCH
        own, rows, picked = places[first : first + _BATCH], offsets[first:], partners[first : first + _BATCH]
        for slot in range(len(own)):
            picked[slot] = rows[slot] + below(substream(picking, first + slot), rows[slot + 1] - rows[slot])
        for slot in range(len(own)):
            prefetch(targets, picked[slot])  # read only after the pushes, which gives them time to load
        for slot in range(len(own)):
            dx, dy = own[slot, 0] - centre_x, own[slot, 1] - centre_y
            share = gravity * min(_ONE, max(np.float32(0), (dx * dx + dy * dy) * per_square - _ONE))
            xs[slot], ys[slot] = own[slot, 0] - share * dx, own[slot, 1] - share * dy
        for turn in range(pushes):
            stretch = below(substream(pushing, batch * pushes + turn), pool.shape[1] - _BATCH)
            from_xs, from_ys = pool[0, stretch:], pool[1, stretch:]
            for slot in range(len(own)):
                dx, dy = xs[slot] - from_xs[slot], ys[slot] - from_ys[slot]
                square = dx * dx + dy * dy
                share = strength / ((_SOFTENING + square) * (_ONE + square))
                xs[slot], ys[slot] = xs[slot] + share * dx, ys[slot] + share * dy
        for slot in range(len(own)):
            picked[slot] = targets[np.uint32(picked[slot])]
        for slot in range(len(own)):
            own[slot, 0], own[slot, 1] = xs[slot], ys[slot]
