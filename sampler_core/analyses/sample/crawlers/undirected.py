"""The five samplers that need every edge to run both ways."""

import numpy as np

from sampler_core.analyses.sample.crawlers.base import NOWHERE, Crawl, Crawler, aim_at, query, site_of
from sampler_core.arrays import Floats
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.engine.walkers.streams import Record, below, draw, uniform
from sampler_core.engine.walkers.tracing import record
from sampler_core.prefetch import prefetch
from sampler_core.results.trace import Move

UNDIRECTED_METHODS = ("metropolis", "metropolis-max", "simple", "non-backtracking", "history-driven")
_METROPOLIS, _METROPOLIS_MAX, _SIMPLE, _NON_BACKTRACKING, _HISTORY_DRIVEN = range(5)
# How hard the history-driven target pushes away from nodes visited too often (α of Hu, Ma and Eun).
_REPULSION = 5


class UndirectedWalk(Crawler):
    def prepare(self, repeat: int) -> None:
        self._rule = UNDIRECTED_METHODS.index(self.method)
        self._most_neighbours = int(self.scope.graph.degrees.max())

    def advance(self, first: int, stop: int) -> None:
        _play(self.crawl, self._rule, self._most_neighbours, self.mass, stop - first)


@compiled_in_place
def _play(crawl: Crawl, rule: int, most_neighbours: int, mass: Floats, rounds: int) -> None:
    agents = crawl.agents
    reweighted = rule in (_SIMPLE, _NON_BACKTRACKING)
    for _ in range(rounds):
        for number in range(len(agents)):
            _aim(crawl, agents[number], rule, most_neighbours)
        for number in range(len(agents)):
            agent = agents[number]
            agent.proposal = _proposal(crawl, agent, rule)
            prefetch(crawl.sites, agent.proposal)
            prefetch(mass, agent.proposal)
        for number in range(len(agents)):
            agent = agents[number]
            query(crawl, site_of(crawl, agent.proposal))
            moves = reweighted or (agent.edge != NOWHERE and uniform(draw(agent)) < _odds(crawl, agent, rule, mass))
            agent.previous = agent.node
            agent.node = agent.proposal if moves else agent.node
            here = site_of(crawl, agent.node)
            mass[np.uint32(agent.node)] += here.share / here.degree if reweighted else 1.0
            record(crawl.recorder, agent.track, agent.node, Move.STEP.value if moves else Move.STAY.value)


@inline
def _aim(crawl: Crawl, agent: Record, rule: int, most_neighbours: int) -> None:
    here = site_of(crawl, agent.node)
    choices = here.degree
    if rule == _METROPOLIS_MAX:
        choices = most_neighbours
    elif rule == _NON_BACKTRACKING and agent.previous != NOWHERE:
        choices = max(1, here.degree - 1)
    choice = below(draw(agent), choices)
    aim_at(crawl, agent, here.first_edge + choice if choice < here.degree else NOWHERE)


@inline
def _proposal(crawl: Crawl, agent: Record, rule: int) -> int:
    if agent.edge == NOWHERE:
        return int(agent.node)
    neighbour = crawl.targets[np.uint32(agent.edge)]
    if rule == _NON_BACKTRACKING and neighbour == agent.previous:
        # The last neighbour, which `_aim` left out, stands in for the one just left.
        here = site_of(crawl, agent.node)
        return int(crawl.targets[here.first_edge + here.degree - 1])
    return int(neighbour)


@inline
def _odds(crawl: Crawl, agent: Record, rule: int, visits: Floats) -> float:
    """The Metropolis–Hastings ratio."""
    here, there = site_of(crawl, agent.node), site_of(crawl, agent.proposal)
    odds = there.share / here.share
    if rule == _HISTORY_DRIVEN:
        odds *= (odds * (1 + visits[agent.node]) / (1 + visits[agent.proposal])) ** _REPULSION
    return odds if rule == _METROPOLIS_MAX else odds * here.degree / there.degree
