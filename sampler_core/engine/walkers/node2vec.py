"""Second-order walks (Grover and Leskovec 2016), exact, by rejection sampling.

After a move from t to v, the edge from v to x counts its weight times 1/p if x is t, 1 if t has an edge to x, and 1/q
otherwise. A walker proposes x by weight alone, and keeps it if a random height falls under that factor.
"""

from typing import NamedTuple

import numpy as np

from sampler_core.arrays import Array, Floats, Indices, frozen
from sampler_core.compiled import compiled, inline
from sampler_core.engine.walkers.lockstep import ENDED, restarts
from sampler_core.engine.walkers.moves import Rows, aim, arrive, row_of
from sampler_core.engine.walkers.streams import Bits, Record, draw, scramble, substream, uniform
from sampler_core.graph import views
from sampler_core.graph.graph import Graph
from sampler_core.graph.rows import find_edge
from sampler_core.prefetch import prefetch

_BATCH = 256
# After this many proposals more than its degree, a walker weighs every edge. Extreme p or q would otherwise stall it.
_PATIENCE = 8
_NONE = -1

_WALKER = np.dtype(
    [("stream", np.uint64), ("height", np.float64), ("ceiling", np.float64)]
    + [(name, np.int32) for name in ("node", "previous", "proposal", "tries", "edge", "coin", "low", "span")],
    align=True,
)


class Bias(NamedTuple):
    back: float  # 1/p
    outward: float  # 1/q
    directed: bool
    # Both empty without weights.
    weights: Floats
    strengths: Floats


def make_bias(graph: Graph, p: float, q: float) -> Bias:
    if graph.weights is None:
        return Bias(1 / p, 1 / q, graph.directed, frozen([], np.float64), frozen([], np.float64))
    return Bias(1 / p, 1 / q, graph.directed, graph.weights, views.strengths(graph))


@compiled
def walk_node2vec(
    rows: Rows, bias: Bias, key: Bits, first_walk: int, starts: Indices, restart: float, paths: Indices
) -> None:
    """Like `walk_in_lockstep`. The first move, and the first after a restart, has no bias."""
    walkers = np.empty(_BATCH, _WALKER)
    waiting, unsure = np.empty(_BATCH, np.uint32), np.empty(_BATCH, np.uint32)
    for first in range(0, len(paths), _BATCH):
        batch = paths[first : first + _BATCH]
        for slot in range(len(batch)):
            walkers[slot].node, walkers[slot].previous = starts[first + slot], _NONE
            batch[slot, 0] = starts[first + slot]
        for step in range(1, paths.shape[1]):
            count = 0
            for slot in range(len(batch)):
                bits = substream(substream(key, first_walk + first + slot), step)
                waiting[count] = slot
                count += _begin_step(rows, bias, walkers[slot], bits, starts[first + slot], restart)
            while count:
                count = _propose(rows, bias, walkers, waiting, count, unsure)
            for slot in range(len(batch)):
                batch[slot, step] = walkers[slot].node


@inline
def _begin_step(rows: Rows, bias: Bias, walker: Record, bits: Bits, home: int, restart: float) -> bool:
    """Whether the walker has an edge to choose."""
    degree = 0 if walker.node == ENDED else row_of(rows, walker.node)[1]
    if degree == 0 or restarts(bits, restart):
        walker.node, walker.previous = home if degree else ENDED, _NONE
        return False
    walker.stream, walker.tries = scramble(~bits), 0
    # A tall bar for the one edge back would get every other proposal rejected, so its excess is spread on top.
    walker.ceiling = max(1.0, bias.outward)
    if bias.back > walker.ceiling and walker.previous != _NONE:
        walker.ceiling += (bias.back - walker.ceiling) * _share_back(rows, bias, walker, degree)
    return True


@inline
def _share_back(rows: Rows, bias: Bias, walker: Record, degree: int) -> float:
    """The chance that a proposal is the node before."""
    if not bias.directed and not len(bias.weights):
        return 1 / degree
    edge = find_edge(rows.offsets, rows.targets, walker.node, walker.previous)
    if edge < 0:
        return 0.0
    return bias.weights[edge] / bias.strengths[walker.node] if len(bias.weights) else 1 / degree


@inline
def _propose(rows: Rows, bias: Bias, walkers: Array, waiting: Array, count: int, unsure: Array) -> int:
    """One proposal for each waiting walker. Those that still wait move to the front, and their number is given."""
    for place in range(count):
        walker = walkers[waiting[place]]
        first_edge, degree = row_of(rows, walker.node)
        walker.edge, walker.coin = aim(rows, first_edge, degree, draw(walker))
        walker.height = uniform(draw(walker)) * walker.ceiling
        walker.tries += 1
    rejected = searching = 0
    for place in range(count):
        slot = waiting[place]
        walker = walkers[slot]
        walker.proposal = arrive(rows, walker.edge, walker.coin)
        if walker.previous == _NONE:
            _accept(walker, walker.proposal)
        elif walker.tries > _PATIENCE and walker.tries > _PATIENCE + row_of(rows, walker.node)[1]:
            _accept(walker, _weigh_every_edge(rows, bias, walker))
        elif walker.height >= max(1.0, bias.outward):
            _accept(walker, walker.previous)
        elif walker.height < (bias.back if walker.proposal == walker.previous else min(1.0, bias.outward)):
            _accept(walker, walker.proposal)
        elif walker.proposal == walker.previous:
            waiting[rejected] = slot
            rejected += 1
        else:
            walker.low, walker.span = row_of(rows, walker.previous)
            unsure[searching] = slot
            searching += 1
    _search_together(rows.targets, walkers, unsure, searching)
    for place in range(searching):
        walker = walkers[unsure[place]]
        if walker.height < (1.0 if rows.targets[walker.low] == walker.proposal else bias.outward):
            _accept(walker, walker.proposal)
        else:
            waiting[rejected] = unsure[place]
            rejected += 1
    return rejected


@inline
def _accept(walker: Record, node: int) -> None:
    walker.previous, walker.node = walker.node, node


@inline
def _search_together(targets: Indices, walkers: Array, unsure: Array, count: int) -> None:
    """Binary searches that take their probes in turns. Each leaves `low` at its proposal, if the row has it."""
    while count:
        going_on = 0
        for place in range(count):
            slot = unsure[place]
            walker = walkers[slot]
            half = walker.span >> 1
            walker.low += half * (targets[np.uint32(walker.low + half)] <= walker.proposal)
            walker.span -= half
            prefetch(targets, walker.low + (walker.span >> 1))
            unsure[place], unsure[going_on] = unsure[going_on], slot
            going_on += walker.span > 1
        count = going_on


@inline
def _weigh_every_edge(rows: Rows, bias: Bias, walker: Record) -> int:
    """One pass, in which each edge replaces the choice so far with its share of the weight so far."""
    first_edge, degree = row_of(rows, walker.node)
    total, chosen = 0.0, rows.targets[first_edge]
    for edge in range(first_edge, first_edge + degree):
        neighbour = rows.targets[edge]
        weight = bias.weights[edge] / bias.strengths[walker.node] if len(bias.weights) else 1.0
        if neighbour == walker.previous:
            weight *= bias.back
        elif find_edge(rows.offsets, rows.targets, walker.previous, neighbour) < 0:
            weight *= bias.outward
        total += weight
        if uniform(draw(walker)) * total < weight:
            chosen = neighbour
    return chosen
