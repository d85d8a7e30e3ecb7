"""A generalised Pólya urn on NMMC's proposals. It rejects none: a proposal's worth becomes the mass that it adds."""

from typing import NamedTuple

import numpy as np

from sampler_core.analyses.sample.crawlers.base import Crawl, Crawler, query, site_of
from sampler_core.analyses.sample.crawlers.proposals import appraise, propose_all, proposed_move
from sampler_core.arrays import Floats, Longs
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.engine.walkers.streams import Bits, substream, uniform
from sampler_core.engine.walkers.tracing import record
from sampler_core.prefetch import prefetch
from sampler_core.results.trace import Move

# Eight sums fill a cache line.
_BRANCH_BITS = 3
_BRANCHES = 1 << _BRANCH_BITS
# Round t adds min(1, _PACE / t) of the urn's mass, which forgets the past as weights of t² would.
_PACE = 3


class Tree(NamedTuple):
    """Sums of the nodes' masses, level after level from the total down to the nodes themselves."""

    sums: Floats
    level_starts: Longs


class Urn(Crawler):
    # The draw from the urn, then the proposal.
    ticks_a_step = 2
    steps_a_slice = 500_000
    reads_in_degrees = True

    def prepare(self, repeat: int) -> None:
        self._tree = _tree_holding(np.bincount(self.crawl.agents["node"], minlength=len(self.mass)).astype(np.float64))
        self.mass = self._tree.sums[self._tree.level_starts[-1] :][: len(self.mass)]
        self._key = self.study.key(self.method, repeat, "offsets")
        self._mean_worth = 0.0

    def advance(self, first: int, stop: int) -> None:
        self._mean_worth = _play(self.crawl, self._tree, self._key, self._mean_worth, first, stop)

    def spectral_radius(self, mean_out_degree: float) -> float:
        return self._mean_worth


def _tree_holding(masses: Floats) -> Tree:
    levels = [masses]
    while len(levels[0]) > 1:
        levels[0] = np.pad(levels[0], (0, -len(levels[0]) % _BRANCHES))
        levels.insert(0, levels[0].reshape(-1, _BRANCHES).sum(axis=1))
    return Tree(np.concatenate(levels), np.cumsum([0, *map(len, levels[:-1])]))


@compiled_in_place
def _play(crawl: Crawl, tree: Tree, key: Bits, mean_worth: float, first: int, stop: int) -> float:
    """Gives the new mean of all worths so far (λ), in which round t weighs t."""
    agents = crawl.agents
    for time in range(first, stop):
        _draw_all(crawl, tree, uniform(substream(key, time)))
        propose_all(crawl)
        round_worth = 0.0
        for number in range(len(agents)):
            agent = agents[number]
            agent.number = appraise(crawl, agent)
            round_worth += agent.number
            query(crawl, site_of(crawl, agent.proposal))
            prefetch(tree.sums, tree.level_starts[-1] + agent.proposal)
            record(crawl.recorder, agent.track, agent.node, Move.RELOCATE.value)
            record(crawl.recorder, agent.track, agent.proposal, proposed_move(agent))
        mean_worth += (round_worth / len(agents) - mean_worth) * (2 / (time + 1))
        unit = tree.sums[0] * min(1.0, _PACE / time) / (len(agents) * mean_worth)
        for level in range(len(tree.level_starts)):
            start, shift = tree.level_starts[level], _BRANCH_BITS * (len(tree.level_starts) - 1 - level)
            for number in range(len(agents)):
                tree.sums[np.uint64(start + (agents[number].proposal >> shift))] += unit * agents[number].number
    return mean_worth


@inline
def _draw_all(crawl: Crawl, tree: Tree, offset: float) -> None:
    """Put the agents on evenly spaced points of the urn. They descend level by level, so that their reads overlap."""
    agents, spacing = crawl.agents, tree.sums[0] / len(crawl.agents)
    for number in range(len(agents)):
        agents[number].node, agents[number].number = 0, (number + offset) * spacing
    for level in range(1, len(tree.level_starts)):
        for number in range(len(agents)):
            agent = agents[number]
            branch, agent.number = _branch(tree.sums, tree.level_starts[level] + agent.node * _BRANCHES, agent.number)
            agent.node = agent.node * _BRANCHES + branch
            if level + 1 < len(tree.level_starts):
                prefetch(tree.sums, tree.level_starts[level + 1] + agent.node * _BRANCHES)
                prefetch(tree.sums, tree.level_starts[level + 1] + (agent.node + 1) * _BRANCHES - 1)
            else:
                prefetch(crawl.sites, agent.node)


@inline
def _branch(sums: Floats, first: int, point: float) -> tuple[int, float]:
    """The branch that holds a point, and the point within it."""
    branch, passed, running = 0, 0.0, 0.0
    for sibling in range(_BRANCHES - 1):
        running += sums[np.uint64(first + sibling)]
        branch += running <= point
        passed = max(passed, running * (running <= point))
    # Rounding may carry a point past the last branch that holds anything.
    while sums[np.uint64(first + branch)] == 0:
        branch -= 1
    return branch, point - passed
