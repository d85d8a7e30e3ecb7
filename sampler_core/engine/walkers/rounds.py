"""One round of a flock: every walker aims, then every walker arrives, then new ones take the free places."""

from typing import Any

import numpy as np

from sampler_core.compiled import compiled_in_place, inline
from sampler_core.engine.walkers.couplings import NOBODY, first_above, lifetime, repel
from sampler_core.engine.walkers.flock import FLOCK_SIZE, LARGEST_ENSEMBLE, DeadEnd, Flock
from sampler_core.engine.walkers.moves import aim, arrive, row_of
from sampler_core.engine.walkers.streams import Bits, Record, below, draw, scramble, substream, uniform
from sampler_core.engine.walkers.tracing import UNTRACED, record
from sampler_core.prefetch import prefetch
from sampler_core.results.trace import Move

_LAUNCHES_AHEAD = 8


@compiled_in_place
def next_round(flock: Flock) -> bool:
    """Advance the flock by one move. Each of its first `flock_size` walkers then makes one visit.

    False when the walkers or the slice have run out.
    """
    cursor = flock.cursor[0]
    if cursor.budget <= 0:
        return False
    size = _aim_all(flock, cursor.size)
    if flock.rules.repelling_moves:
        repel(flock.rows, flock.walkers, size, flock.rules.repelling_moves, flock.scratch)
    _arrive_all(flock, size)
    while size < FLOCK_SIZE and cursor.next < cursor.stop:
        size = _launch(flock, cursor.next, size)
        cursor.next += 1
    cursor.size = size
    cursor.budget -= size
    return size > 0


@inline
def flock_size(flock: Flock) -> int:
    return flock.cursor[0].size


@inline
def counter_of(flock: Flock, walker: Record, node: int) -> Any:
    """Where to count a walker's visit to a node, in an array that has a stretch of counters for each wave."""
    return np.uint64(walker.wave) * np.uint64(len(flock.rows.offsets) - 1) + np.uint32(node)


@inline
def _aim_all(flock: Flock, size: int) -> int:
    """Aim the walkers that go on, and close the gaps that the others leave. Order is kept."""
    kept = 0
    for slot in range(size):
        walker = flock.walkers[slot]
        first_edge, degree = row_of(flock.rows, walker.node)
        if walker.step == walker.last_step or (degree == 0 and flock.rules.dead_end == DeadEnd.HALT.value):
            if flock.rules.homing:
                record(flock.recorder, walker.track, flock.sources[walker.source], Move.RESTART.value)
            else:
                record(flock.recorder, walker.track, walker.node, Move.HALT.value)
            continue
        if kept != slot:
            flock.walkers[np.uint32(kept)] = walker
        walker = flock.walkers[np.uint32(kept)]
        kept += 1
        if degree:
            walker.edge, walker.coin = aim(flock.rows, first_edge, degree, draw(walker))
        else:
            walker.edge = NOBODY
    return kept


@inline
def _arrive_all(flock: Flock, size: int) -> None:
    for slot in range(size):
        walker = flock.walkers[slot]
        if walker.edge != NOBODY:
            _move(flock, walker, arrive(flock.rows, walker.edge, walker.coin), Move.STEP.value)
        elif flock.rules.dead_end == DeadEnd.OWN_SOURCE.value:
            _move(flock, walker, flock.sources[walker.source], Move.RESTART.value)
        else:
            _move(flock, walker, flock.sources[_any_source(flock, draw(walker))], Move.JUMP.value)


@inline
def _any_source(flock: Flock, bits: Bits) -> int:
    sums = flock.cumulative_loads
    if not len(sums):
        return below(bits, len(flock.sources))
    return first_above(sums, uniform(bits) * sums[-1], 0, len(sums) - 1)


@inline
def _move(flock: Flock, walker: Record, node: int, move: int) -> None:
    walker.earlier, walker.previous, walker.node = walker.previous, walker.node, node
    walker.step += 1
    record(flock.recorder, walker.track, node, move)


@inline
def _launch(flock: Flock, ensemble: int, size: int) -> int:
    """Add an ensemble after the first `size` walkers, and give the new size."""
    rules, cursor = flock.rules, flock.cursor[0]
    turn, position = divmod(ensemble, len(flock.sources))
    source = (cursor.shift + position * rules.stride) % len(flock.sources)
    node = flock.sources[source]
    prefetch(flock.rows.offsets, node)
    prefetch(flock.sources, (source + _LAUNCHES_AHEAD * rules.stride) % len(flock.sources))
    traced = rules.traced_each if rules.traced_each and ensemble % rules.traced_every == 0 else 0
    first = turn * LARGEST_ENSEMBLE
    load = flock.loads[source] if len(flock.loads) else 1.0
    count = min(LARGEST_ENSEMBLE, rules.walkers - first)
    for member in range(count):
        walker = flock.walkers[size + member]
        walker.number = source * rules.walkers + first + member
        walker.stream = substream(cursor.key, walker.number)
        mirrored = rules.antithetic and member % 2 == 1
        fate = scramble(flock.walkers[size + member - mirrored].stream)
        walker.last_step = lifetime(fate, mirrored, rules.halt, rules.length)
        walker.node, walker.previous, walker.earlier, walker.edge = node, NOBODY, NOBODY, NOBODY
        walker.step, walker.load, walker.source, walker.ensemble = 0, load, source, ensemble
        walker.wave = flock.waves[first + member] if len(flock.waves) else 0
        walker.track = ensemble // rules.traced_every * traced + member if member < traced else UNTRACED
        record(flock.recorder, walker.track, node, Move.START.value)
    return size + count
