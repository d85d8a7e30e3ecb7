"""Running searches: what they look up, when they end, and what is kept of them."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from sampler_core.analyses.hubs.neighbourhoods import Neighbourhoods, neighbourhoods_of
from sampler_core.analyses.hubs.rules import (
    FRONTIER,
    FRONTIER_WALKERS,
    METHODS,
    NODE,
    NOWHERE,
    SEARCH,
    Rules,
    next_move,
)
from sampler_core.arrays import Array, Floats, Indices, Longs
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.engine.curves import checkpoints
from sampler_core.engine.searches import absorb, run_in_slices
from sampler_core.engine.statistics import Moments
from sampler_core.engine.study import Shard, Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.streams import Bits, Record, substream
from sampler_core.engine.walkers.tracing import Recorder, make_recorder, record, recorded_trace
from sampler_core.progress import Progress
from sampler_core.results.trace import Move, Trace
from sampler_core.wording import counted

# The columns of a repeat's outcome. The first two are NOT_FOUND if it never saw a node of maximum degree.
STEPS_TO_FIND, QUERIES_TO_FIND, QUERIES = range(3)
NOT_FOUND = -1

_TRACKS = 10
_LONGEST_TRACK = 400
_FUEL_A_STEP = 4
_STAY, _HALT = Move.STAY.value, Move.HALT.value


class Batch(NamedTuple):
    """A shard's repeats, and the state of the one under way."""

    first_repeat: int
    search: Array
    nodes: Array
    walkers: Indices
    outcomes: Longs
    # For a blind search: steps, and the best degree by then in this repeat, with its moments over the finished ones.
    checkpoints: Longs
    best: Floats
    best_means: Floats
    best_squares: Floats
    recorder: Recorder


def sample(study: Study, shard: Shard, progress: Progress) -> Iterator[Tally]:
    neighbourhoods, key = neighbourhoods_of(study.graph), study.key(shard.method)
    sign = 1 if study["direction"] == "climb" else -1
    rules = Rules(list(METHODS).index(shard.method), study["jump"], sign, study["budget"], study["blind"])
    batch = _make_batch(study, shard, rules)
    search = batch.search[0]

    def advance(fuel: int) -> float:
        _search(neighbourhoods, rules, batch, key, fuel)
        return float(search["done"] + (search["steps"] + 1) / (rules.budget + 2)) / shard.repeat_count

    return run_in_slices(advance, lambda: _tally(batch, study), progress)


def _make_batch(study: Study, shard: Shard, rules: Rules) -> Batch:
    search = np.zeros(1, SEARCH)
    search["steps"] = -1
    stops = checkpoints(rules.budget)[: None if rules.blind else 0]
    best, means, squares = np.zeros((3, len(stops)))
    return Batch(
        shard.first_repeat,
        search,
        np.zeros(study.graph.node_count, NODE),
        np.zeros(FRONTIER_WALKERS if rules.method == FRONTIER else 1, np.int32),
        np.full((shard.repeat_count, 3), NOT_FOUND),
        stops,
        best,
        means,
        squares,
        make_recorder(0 if shard.first_repeat else _TRACKS, _LONGEST_TRACK),
    )


def _tally(batch: Batch, study: Study) -> Tally:
    done = int(batch.search["done"][0])
    if not done:
        return Tally()
    seen_by_unfinished_repeat = batch.nodes["stamp"] >= 2 * (done + 1)
    return Tally(
        done,
        moments={"best_degree": Moments(done, batch.best_means, batch.best_squares)},
        sums={"seen": batch.nodes["repeats_seen"] - seen_by_unfinished_repeat},
        rows={"outcomes": batch.outcomes[:done]},
        trace=None if batch.first_repeat else _trace(batch, study["repeats"]),
    )


def _trace(batch: Batch, repeats: int) -> Trace:
    team = len(batch.walkers)
    caption = f"{np.count_nonzero(batch.recorder.lengths[::team])} of {counted(repeats, 'search', 'searches')}"
    if team > 1:
        caption += f", with {team} walkers each"
    if batch.recorder.lengths.max() == _LONGEST_TRACK:
        caption += f", up to step {_LONGEST_TRACK - 1}"
    return recorded_trace(batch.recorder, caption, starts=np.arange(_TRACKS) % team)


@compiled_in_place
def _search(neighbourhoods: Neighbourhoods, rules: Rules, batch: Batch, key: Bits, fuel: int) -> None:
    search = batch.search[0]
    search.fuel = fuel
    while search.fuel > 0 and search.done < len(batch.outcomes):
        if search.steps < 0:
            search.stream = substream(key, batch.first_repeat + search.done)
            search.epoch = 2 * (search.done + 1)
        node, move = next_move(neighbourhoods, rules, search, batch.nodes, batch.walkers)
        if node != NOWHERE:
            search.steps += 1
            batch.walkers[search.mover] = node
            _record_tick(batch, search, move, _STAY)
            _look_around(neighbourhoods, search, batch.nodes, node)
            _take_stock(neighbourhoods, batch, search, node)
        found = search.best_degree == neighbourhoods.max_degree
        if node == NOWHERE or search.steps == rules.budget or (found and not rules.blind):
            _finish(batch, search)


@inline
def _look_around(neighbourhoods: Neighbourhoods, search: Record, nodes: Array, node: int) -> None:
    """Look up the degrees of a node and of its neighbours."""
    search.fuel -= _FUEL_A_STEP
    if nodes[node].stamp > search.epoch:
        return
    epoch = search.epoch
    fresh = _look_up(nodes[node], epoch)
    for edge in range(neighbourhoods.offsets[node], neighbourhoods.offsets[node + 1]):
        fresh += _look_up(nodes[np.uint32(neighbourhoods.targets[edge])], epoch)
    nodes[node].stamp = epoch + 1
    search.visited += 1
    search.queries += fresh
    search.fuel -= neighbourhoods.degrees[node]


@inline
def _look_up(node: Record, epoch: int) -> int:
    fresh = int(node.stamp < epoch)
    node.repeats_seen += fresh
    node.stamp = max(node.stamp, epoch)
    return fresh


@inline
def _take_stock(neighbourhoods: Neighbourhoods, batch: Batch, search: Record, node: int) -> None:
    search.best_degree = max(search.best_degree, neighbourhoods.degrees[node], neighbourhoods.largest_neighbour[node])
    if search.best_degree == neighbourhoods.max_degree and batch.outcomes[search.done, STEPS_TO_FIND] == NOT_FOUND:
        batch.outcomes[search.done, STEPS_TO_FIND] = search.steps
        batch.outcomes[search.done, QUERIES_TO_FIND] = search.queries
    if search.checkpoint < len(batch.checkpoints) and search.steps == batch.checkpoints[search.checkpoint]:
        batch.best[search.checkpoint] = search.best_degree
        search.checkpoint += 1


@inline
def _finish(batch: Batch, search: Record) -> None:
    _record_tick(batch, search, _HALT, _HALT)
    batch.outcomes[search.done, QUERIES] = search.queries
    for checkpoint in range(search.checkpoint, len(batch.best)):
        batch.best[checkpoint] = search.best_degree
    search.done += 1
    absorb(batch.best, search.done, batch.best_means, batch.best_squares)
    search.steps = -1
    search.queries = search.visited = search.mover = search.best_degree = search.checkpoint = 0


@inline
def _record_tick(batch: Batch, search: Record, move: int, others_move: int) -> None:
    team = len(batch.walkers)
    if search.done * team < len(batch.recorder.lengths):
        for walker in range(min(team, search.steps + 1)):
            kind = move if walker == search.mover else others_move
            record(batch.recorder, search.done * team + walker, batch.walkers[walker], kind)
