"""Walks of one length, written out in full.

No walker halts or looks at another, so a batch needs none of a flock's bookkeeping and runs at the speed of memory.
"""

import numpy as np

from sampler_core.arrays import Array, Indices
from sampler_core.compiled import compiled, inline
from sampler_core.engine.walkers.moves import Rows, aim, arrive, row_of
from sampler_core.engine.walkers.streams import Bits, scramble, substream, uniform

# Fills a row after its walk has met a dead end.
ENDED = -1
_RESTARTING = -2
_BATCH = 128
# Aiming follows arriving this many walkers behind, which gives their rows time to load while memory never rests.
_LAG = 24


@inline
def restarts(bits: Bits, restart: float) -> bool:
    """Whether the step with these bits goes home instead of along an edge."""
    return restart > 0 and uniform(scramble(bits)) < restart


@compiled
def walk_in_lockstep(rows: Rows, key: Bits, first_walk: int, starts: Indices, restart: float, paths: Indices) -> None:
    """Write a walk from each start into its row of `paths`. Row r has the stream of walk number `first_walk + r`."""
    streams, bits = np.empty(_BATCH, np.uint64), np.empty(_BATCH, np.uint64)
    edges, coins = np.empty(_BATCH, np.int32), np.zeros(_BATCH, np.int32)
    for first in range(0, len(paths), _BATCH):
        batch, homes = paths[first : first + _BATCH], starts[first : first + _BATCH]
        edges[:] = _RESTARTING  # every walk begins as if by a restart
        for slot in range(len(batch)):
            streams[slot] = substream(key, first_walk + first + slot)
        for step in range(paths.shape[1]):
            for slot in range(len(batch)):
                bits[slot] = substream(streams[slot], step + 1)
            # The same call twice, so that the compiler makes a copy for the common case, free of both tests.
            if restart == 0 and len(rows.aliases) == 0:
                _advance(rows, homes, 0.0, bits, edges, coins, batch, step)
            else:
                _advance(rows, homes, restart, bits, edges, coins, batch, step)


@inline
def _advance(
    rows: Rows, homes: Indices, restart: float, bits: Array, edges: Indices, coins: Indices, batch: Indices, step: int
) -> None:
    """Every walker arrives at its node of this step, and aims for the next."""
    size, column = len(batch), np.uint32(step)
    lag = min(_LAG, size)
    for slot in range(lag):
        batch[slot, column] = _arrive(rows, edges[slot], coins[slot], homes[slot])
    for slot in range(size):
        ahead = np.uint32(slot + lag)
        if ahead < size:
            batch[ahead, column] = _arrive(rows, edges[ahead], coins[ahead], homes[ahead])
        edges[slot], coin = _aim(rows, batch[slot, column], bits[slot], restart)
        if len(rows.aliases):
            coins[slot] = coin


@inline
def _aim(rows: Rows, node: int, bits: Bits, restart: float) -> tuple[int, int]:
    if node == ENDED:
        return ENDED, 0
    first_edge, degree = row_of(rows, node)
    if degree == 0:
        return ENDED, 0
    if restarts(bits, restart):
        return _RESTARTING, 0
    return aim(rows, first_edge, degree, bits)


@inline
def _arrive(rows: Rows, edge: int, coin: int, home: int) -> int:
    if edge >= 0:
        return arrive(rows, edge, coin)
    return home if edge == _RESTARTING else ENDED
