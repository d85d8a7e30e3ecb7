"""One move of each method (Chow, Ye and Zhou, Algorithms 1 and 2 and section 5.1), and the greedy descent."""

import math
from typing import NamedTuple

import numpy as np

from sampler_core.analyses.minimum.landscape import Landscape
from sampler_core.arrays import Floats, Indices
from sampler_core.compiled import inline
from sampler_core.engine.walkers.streams import Record, below, draw, substream, uniform
from sampler_core.prefetch import prefetch
from sampler_core.results.trace import Move

METHODS = {
    "walk-teleport": "Chooses among its node, the neighbours and a few random nodes, favouring low values.",
    "walk": "Chooses among its node and the neighbours, favouring low values.",
    "teleport": "Chooses among a few random nodes alone, favouring low values.",
    "metropolis": "Tries one neighbour, and accepts a rise only now and then.",
    "global-metropolis": "Tries one random node, and accepts a rise only now and then.",
}

_STEP, _JUMP, _STAY = Move.STEP.value, Move.JUMP.value, Move.STAY.value
# Past a rise of so many temperatures, a weight is under the resolution of a random number.
_NEGLIGIBLE = 40
_LOOK_AHEAD = 16

_NODES = ("node", "best_node", "last_visit")
_COUNTS = ("done", "fuel", "phase", "cycle", "evaluations", "spent", "limit", "ticks", "visited")
SEARCH = np.dtype(
    [("stream", np.uint64), ("temperature", np.float64), ("best", np.float64), ("checkpoint", np.int64)]
    + [(name, np.int64) for name in _NODES + _COUNTS]
)


class Rules(NamedTuple):
    metropolis: bool
    # Whether neighbours are candidates.
    local: bool
    # The paper's n.
    teleports: int
    budget: int
    cycles: int
    fresh_starts: bool
    # Each cycle draws its temperature, the paper's β, between these. Without cycles they are equal.
    coldest: float
    hottest: float


class Candidates(NamedTuple):
    nodes: Indices
    weights: Floats


@inline
def evaluate(land: Landscape, search: Record, node: int) -> float:
    height = land.heights[np.uint32(node)]
    search.evaluations += 1
    if height < search.best:
        search.best, search.best_node = height, node
    return height


@inline
def degree_of(land: Landscape, node: int) -> int:
    return land.offsets[np.uint32(node + 1)] - land.offsets[np.uint32(node)]


@inline
def weighted_move(land: Landscape, rules: Rules, search: Record, candidates: Candidates) -> tuple[int, int]:
    """Among the candidates in proportion to exp(−φ/β). The last move of a budget has only those it can pay for."""
    nodes, weights = candidates
    node, affordable, nearby = search.node, search.limit - search.spent, 0
    if rules.local:
        nodes[0], weights[0] = node, land.heights[node]
        nearby = 1 + min(degree_of(land, node), affordable)
        affordable -= nearby - 1
        for place in range(1, nearby):
            nodes[place] = land.targets[np.uint32(land.offsets[node] + place - 1)]
    count = nearby + min(rules.teleports, affordable)
    for place in range(nearby, count):
        nodes[place] = _uniform_node(land, search, 2 * (rules.teleports + 1))
    least = weights[0] if rules.local else math.inf
    for place in range(min(nearby, 1), count):
        weights[place] = evaluate(land, search, nodes[place])
        least = min(least, weights[place])
    total = 0.0
    for place in range(count):
        total += _boltzmann(weights[place] - least, search.temperature)
        weights[place] = total
    point, chosen = uniform(draw(search)) * total, 0
    for place in range(count - 1):
        chosen += weights[place] <= point
    return nodes[chosen], _STAY if nodes[chosen] == node else _STEP if chosen < nearby else _JUMP


@inline
def metropolis_move(land: Landscape, rules: Rules, search: Record) -> tuple[int, int]:
    node = search.node
    if rules.local:
        proposal = land.targets[np.uint32(land.offsets[node] + below(draw(search), degree_of(land, node)))]
    else:
        proposal = _uniform_node(land, search, 2 * _LOOK_AHEAD)
    rise = evaluate(land, search, proposal) - land.heights[np.uint32(node)]
    degrees = degree_of(land, proposal) / degree_of(land, node) if rules.local else 1.0
    if _under_boltzmann(uniform(draw(search)) * degrees, rise / search.temperature) and proposal != node:
        return proposal, _STEP if rules.local else _JUMP
    return node, _STAY


@inline
def lowest_around(land: Landscape, search: Record) -> int:
    """The lowest neighbour, or the node itself if none is lower."""
    lowest, least = search.node, land.heights[search.node]
    for edge in range(land.offsets[search.node], land.offsets[search.node + 1]):
        height = evaluate(land, search, land.targets[edge])
        if height < least:
            lowest, least = land.targets[edge], height
    return lowest


@inline
def _uniform_node(land: Landscape, search: Record, draws_ahead: int) -> int:
    """The stream is a counter, so the node that a later move will draw is known now, and can start loading."""
    prefetch(land.heights, below(substream(search.stream, draws_ahead), len(land.heights)))
    return below(draw(search), len(land.heights))


@inline
def _under_boltzmann(point: float, rise: float) -> bool:
    """Whether point < exp(−rise). Most moves are settled by 1 − x ≤ exp(−x) ≤ 1 / (1 + x + x³/6), which is cheaper."""
    if point < 1 - rise:
        return True
    if rise > 0 and point * (1 + rise + rise * rise * rise * (1 / 6)) >= 1:
        return False
    return point < math.exp(-rise)


@inline
def _boltzmann(rise: float, temperature: float) -> float:
    if rise > _NEGLIGIBLE * temperature:
        return 0.0
    return math.exp(-rise / temperature) if rise else 1.0
