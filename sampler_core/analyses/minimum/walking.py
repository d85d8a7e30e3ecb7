"""Running searches: cycles of diffusion and descent (Algorithm 3). Without cycles there is one diffusion alone."""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sampler_core.analyses.minimum.landscape import Landscape, landscape_of
from sampler_core.analyses.minimum.ledger import (
    NO_VOTE,
    RANKS,
    Ledger,
    cast_votes,
    close_accounts,
    count_visit,
    enter_last_visit,
    make_ledger,
)
from sampler_core.analyses.minimum.rules import (
    SEARCH,
    Candidates,
    Rules,
    degree_of,
    evaluate,
    lowest_around,
    metropolis_move,
    weighted_move,
)
from sampler_core.arrays import Array, Floats, Indices, Longs
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.engine.curves import checkpoints
from sampler_core.engine.searches import absorb, run_in_slices
from sampler_core.engine.statistics import Moments
from sampler_core.engine.study import Shard, Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.streams import Bits, Record, below, draw, substream, uniform
from sampler_core.engine.walkers.tracing import Recorder, make_recorder, record, recorded_trace
from sampler_core.progress import Progress
from sampler_core.results.trace import Move, Signal, Trace
from sampler_core.wording import counted

# What is read off a search at each checkpoint.
BEST, SUCCESS, EVALUATIONS = range(3)

_BEFORE_A_CYCLE, _DIFFUSING, _DESCENDING = range(3)
_START, _JUMP, _DESCEND, _HALT = Move.START.value, Move.JUMP.value, Move.DESCEND.value, Move.HALT.value
# With cycles a single search is traced, as the timeline has room for one temperature.
_TRACKS, _LONGEST_TRACK, _LONGEST_SINGLE_TRACK = 5, 2600, 12_000


class Batch(NamedTuple):
    """A shard's repeats, and the state of the one under way."""

    first_repeat: int
    least_height: float
    search: Array
    candidates: Candidates
    ledger: Ledger
    # A row for each repeat.
    best_nodes: Indices
    ballots: Indices
    # Amounts of the budget, the readings at each in this repeat, laid flat, and their moments over the finished ones.
    checkpoints: Longs
    readings: Floats
    means: Floats
    squares: Floats
    recorder: Recorder
    # Of the first repeat: its tick at each checkpoint, and its temperature at each traced tick.
    ticks: Floats
    temperatures: Floats


def sample(study: Study, shard: Shard, progress: Progress) -> Iterator[Tally]:
    land, rules, key = landscape_of(study), _rules(study, shard.method), study.key(shard.method)
    batch = _make_batch(land, rules, shard)
    search = batch.search[0]

    def advance(fuel: int) -> float:
        _search(land, rules, batch, key, fuel)
        return float(search["done"] + search["spent"] / (rules.budget * 1.001)) / shard.repeat_count

    return run_in_slices(advance, lambda: _tally(batch, study), progress)


def _rules(study: Study, method: str) -> Rules:
    teleports = study["teleports"] if "teleport" in method else 0
    coldest, hottest = study["temperature_range"] if study["cycles"] else (study["temperature"],) * 2
    local = method not in ("teleport", "global-metropolis")
    schedule = study["budget"], study["cycles"], study["fresh_starts"], coldest, hottest
    return Rules("metropolis" in method, local, teleports, *schedule)


def _make_batch(land: Landscape, rules: Rules, shard: Shard) -> Batch:
    stops, room = checkpoints(rules.budget), 1 + int(np.diff(land.offsets).max()) + rules.teleports
    tracks, longest = (1, _LONGEST_SINGLE_TRACK) if rules.cycles else (_TRACKS, _LONGEST_TRACK)
    readings, means, squares = np.zeros((3, 3 * len(stops)))
    return Batch(
        shard.first_repeat,
        float(land.heights.min()),
        np.zeros(1, SEARCH),
        Candidates(np.empty(room, np.int32), np.empty(room)),
        make_ledger(len(land.heights)),
        np.empty(shard.repeat_count, np.int32),
        np.full((shard.repeat_count, RANKS), NO_VOTE, np.int32),
        stops,
        readings,
        means,
        squares,
        make_recorder(0 if shard.first_repeat else tracks, longest),
        np.zeros(len(stops)),
        np.zeros(longest),
    )


def _tally(batch: Batch, study: Study) -> Tally:
    done = int(batch.search["done"][0])
    if not done:
        return Tally()
    return Tally(
        done,
        moments={"readings": Moments(done, batch.means.reshape(-1, 3), batch.squares.reshape(-1, 3))},
        sums={name: batch.ledger.entries[name].copy() for name in ("shares", "squares")},
        rows={"best_nodes": batch.best_nodes[:done], "ballots": batch.ballots[:done]},
        facts={} if batch.first_repeat else {"ticks": batch.ticks},
        trace=None if batch.first_repeat else _trace(batch, study),
    )


def _trace(batch: Batch, study: Study) -> Trace:
    lengths = batch.recorder.lengths
    caption = f"{np.count_nonzero(lengths)} of {counted(study['repeats'], 'search', 'searches')}"
    if lengths.max() == len(batch.temperatures):
        caption += f", up to step {lengths.max() - 1:,}"
    temperatures = batch.temperatures[: lengths[0]]
    changes = np.flatnonzero(np.diff(temperatures, prepend=-1))
    signal = Signal("Temperature", changes.astype(np.float64), temperatures[changes]) if study["cycles"] else None
    return recorded_trace(batch.recorder, caption, signal=signal)


@compiled_in_place
def _search(land: Landscape, rules: Rules, batch: Batch, key: Bits, fuel: int) -> None:
    search = batch.search[0]
    search.fuel = fuel
    while search.fuel > 0 and search.done < len(batch.best_nodes):
        before = search.evaluations
        if search.phase == _BEFORE_A_CYCLE:
            _begin_cycle(land, rules, batch, search, key)
        elif search.phase == _DIFFUSING:
            _diffuse(land, rules, batch, search)
        elif not (rules.cycles and _descend(land, batch, search)):
            search.phase = _BEFORE_A_CYCLE
            search.cycle += 1
        search.fuel -= 1 + search.evaluations - before
        if search.cycle == max(1, rules.cycles):
            _finish(land, batch, search)


@inline
def _begin_cycle(land: Landscape, rules: Rules, batch: Batch, search: Record, key: Bits) -> None:
    if not search.cycle:
        search.stream, search.best = substream(key, batch.first_repeat + search.done), math.inf
    search.temperature = rules.coldest + uniform(draw(search)) * (rules.hottest - rules.coldest)
    search.limit = rules.budget * (search.cycle + 1) // max(1, rules.cycles)
    search.phase = _DIFFUSING
    if not search.cycle or rules.fresh_starts:
        node = below(draw(search), len(land.heights))
        evaluate(land, search, node)
        search.spent += 1
        _arrive(batch, search, node, _JUMP if search.cycle else _START)


@inline
def _diffuse(land: Landscape, rules: Rules, batch: Batch, search: Record) -> None:
    if rules.local and not rules.teleports and not degree_of(land, search.node):
        search.spent = search.limit  # there is nothing to evaluate from an isolated node
    while search.checkpoint < len(batch.checkpoints) - 1 and search.spent >= batch.checkpoints[search.checkpoint]:
        _take_reading(batch, search)
    if search.spent >= search.limit:
        search.phase, search.temperature = _DESCENDING, 0.0
        return
    pause = min(search.limit, batch.checkpoints[search.checkpoint], search.spent + search.fuel)
    unpaid = search.evaluations - search.spent
    while search.spent < pause:
        if rules.metropolis:
            node, move = metropolis_move(land, rules, search)
        else:
            node, move = weighted_move(land, rules, search, batch.candidates)
        search.spent = search.evaluations - unpaid
        _arrive(batch, search, node, move)


@inline
def _descend(land: Landscape, batch: Batch, search: Record) -> bool:
    """Step to the lowest neighbour, or say that this is a local minimum."""
    lowest = lowest_around(land, search)
    if lowest == search.node:
        return False
    _arrive(batch, search, lowest, _DESCEND)
    return True


@inline
def _arrive(batch: Batch, search: Record, node: int, move: int) -> None:
    if not search.done and search.ticks < len(batch.temperatures):
        batch.temperatures[search.ticks] = search.temperature
    search.node = node
    count_visit(batch.ledger, search)
    record(batch.recorder, search.done, node, move)


@inline
def _take_reading(batch: Batch, search: Record) -> None:
    first = 3 * search.checkpoint
    batch.readings[first + BEST] = search.best
    batch.readings[first + SUCCESS] = search.best == batch.least_height
    batch.readings[first + EVALUATIONS] = search.evaluations
    if not search.done:
        batch.ticks[search.checkpoint] = search.ticks - 1
    search.checkpoint += 1


@inline
def _finish(land: Landscape, batch: Batch, search: Record) -> None:
    _take_reading(batch, search)
    record(batch.recorder, search.done, search.node, _HALT)
    batch.best_nodes[search.done] = search.best_node
    enter_last_visit(batch.ledger, search)
    cast_votes(batch.ledger, search, land.heights, batch.ballots)
    search.fuel -= search.visited + len(batch.checkpoints)
    close_accounts(batch.ledger, search)
    search.done += 1
    absorb(batch.readings, search.done, batch.means, batch.squares)
    search.cycle = search.evaluations = search.spent = search.checkpoint = 0
