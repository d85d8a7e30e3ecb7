"""Where each method goes next (Stokes and Weber, Algorithms 1 and 2 and section V-B)."""

from typing import NamedTuple

import numpy as np

from sampler_core.analyses.hubs.neighbourhoods import Neighbourhoods
from sampler_core.arrays import Array, Indices
from sampler_core.compiled import inline
from sampler_core.engine.walkers.streams import Record, below, draw, uniform
from sampler_core.results.trace import Move

METHODS = {
    "sawj": "Self-avoiding walk-jump: to the best neighbour not yet visited, and at a peak perhaps a jump.",
    "walk-jump": "To the best-connected neighbour, and at a peak to a random node.",
    "star": "Looks at one random node and its neighbours after another.",
    "star-no-replacement": "Like star, but never picks a node that it has seen.",
    "albatross": "A random walk that jumps to a random node one time in five.",
    "frontier": "Five random walkers, of which one moves at a time, the better connected more often.",
}
SAWJ, WALK_JUMP, STAR, STAR_NO_REPLACEMENT, ALBATROSS, FRONTIER = range(len(METHODS))
FRONTIER_WALKERS = 5
# In place of a node, when a search has nowhere left to go.
NOWHERE = -1

_ALBATROSS_JUMP = 0.2
_START, _STEP, _JUMP = Move.START.value, Move.STEP.value, Move.JUMP.value

# What is kept about each node. A stamp below the search's `epoch` is left from an earlier repeat, so nothing needs
# clearing. At the epoch, the node's degree has been looked up; one above, the node has been visited too.
NODE = np.dtype([("stamp", np.int32), ("repeats_seen", np.int32)])
_COUNTS = ("epoch", "done", "fuel", "steps", "queries", "visited", "mover", "best_degree", "checkpoint")
SEARCH = np.dtype([("stream", np.uint64), *((name, np.int64) for name in _COUNTS)])


class Rules(NamedTuple):
    method: int
    # The paper's b.
    jump: float
    # 1 to climb, −1 to descend.
    sign: int
    budget: int
    blind: bool


@inline
def next_move(
    neighbourhoods: Neighbourhoods, rules: Rules, search: Record, nodes: Array, walkers: Indices
) -> tuple[int, int]:
    """The next node and the kind of move. `search.mover` is then the walker that makes it."""
    node, count = walkers[0], len(nodes)
    if rules.method == FRONTIER:
        return _frontier(neighbourhoods, search, walkers)
    if search.steps < 0:
        return below(draw(search), count), _START
    if rules.method == SAWJ:
        return _self_avoiding(neighbourhoods, rules, search, nodes, node)
    if rules.method == STAR_NO_REPLACEMENT:
        return _node_stamped_below(search.epoch, count - search.queries, search, nodes), _JUMP
    if rules.method == WALK_JUMP and neighbourhoods.largest_neighbour[node] > neighbourhoods.degrees[node]:
        return _any_of_row(neighbourhoods.uphill_offsets, neighbourhoods.uphill, node, search), _STEP
    if rules.method == ALBATROSS and neighbourhoods.degrees[node] and uniform(draw(search)) >= _ALBATROSS_JUMP:
        return _any_of_row(neighbourhoods.offsets, neighbourhoods.targets, node, search), _STEP
    return below(draw(search), count), _JUMP


@inline
def _self_avoiding(
    neighbourhoods: Neighbourhoods, rules: Rules, search: Record, nodes: Array, node: int
) -> tuple[int, int]:
    choice, best, ties = NOWHERE, -len(nodes), 0
    for edge in range(neighbourhoods.offsets[node], neighbourhoods.offsets[node + 1]):
        neighbour = np.uint32(neighbourhoods.targets[edge])
        height = rules.sign * neighbourhoods.degrees[neighbour]
        if height >= best and nodes[neighbour].stamp <= search.epoch:
            ties = ties + 1 if height == best else 1
            if ties == 1 or below(draw(search), ties) == 0:
                choice, best = neighbourhoods.targets[edge], height
    if ties and (best >= rules.sign * neighbourhoods.degrees[node] or uniform(draw(search)) >= rules.jump):
        return choice, _STEP
    return _node_stamped_below(search.epoch + 1, len(nodes) - search.visited, search, nodes), _JUMP


@inline
def _frontier(neighbourhoods: Neighbourhoods, search: Record, walkers: Indices) -> tuple[int, int]:
    if search.steps + 1 < FRONTIER_WALKERS:
        search.mover = search.steps + 1
        return below(draw(search), len(neighbourhoods.degrees)), _START
    edges = 0
    for walker in range(FRONTIER_WALKERS):
        edges += neighbourhoods.degrees[walkers[walker]]
    # A walker in proportion to its degree, and then any of its edges, is any of all their edges.
    edge = below(draw(search), edges)
    for walker in range(FRONTIER_WALKERS):
        if edge < neighbourhoods.degrees[walkers[walker]]:
            search.mover = walker
            return neighbourhoods.targets[neighbourhoods.offsets[walkers[walker]] + edge], _STEP
        edge -= neighbourhoods.degrees[walkers[walker]]
    return NOWHERE, _STEP


@inline
def _any_of_row(offsets: Indices, targets: Indices, node: int, search: Record) -> int:
    return targets[offsets[node] + below(draw(search), offsets[node + 1] - offsets[node])]


@inline
def _node_stamped_below(stamp: int, such_nodes: int, search: Record, nodes: Array) -> int:
    while such_nodes:
        search.fuel -= 1
        node = below(draw(search), len(nodes))
        if nodes[node].stamp < stamp:
            return node
    return NOWHERE
