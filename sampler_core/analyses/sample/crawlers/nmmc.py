"""Non-Markovian Monte Carlo: a rejected agent relocates into its own past (Algorithms 1 and 2)."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from sampler_core.analyses.sample.crawlers.base import NOWHERE, Crawl, Crawler, any_source, query, site_of
from sampler_core.analyses.sample.crawlers.history import Weighting, log_weight, past_time, remembered_steps
from sampler_core.analyses.sample.crawlers.proposals import appraise, propose_all, proposed_move, worth
from sampler_core.arrays import Floats, Indices
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.engine.walkers.streams import Record, draw, uniform
from sampler_core.engine.walkers.tracing import record
from sampler_core.prefetch import prefetch
from sampler_core.results.trace import Move

NMMC_METHODS = ("nmmc", "nmmc-static")
# A walk that accepts every proposal. It is no method of its own, but shows what the methods correct.
UNCORRECTED = "uncorrected"
_LARGEST_LOG_WEIGHT = 200


class Rules(NamedTuple):
    weighting: Weighting
    update: float
    # Time t is kept in row `t & row_mask` of the history.
    row_mask: int


def weighting_of(settings: Mapping[str, Any]) -> Weighting:
    return Weighting(settings["weighting"] == "subexponential", settings["alpha"])


class Nmmc(Crawler):
    """An agent's `number` is its ceiling (c): it accepts a proposal with the chance worth / ceiling."""

    reads_in_degrees = True

    def prepare(self, repeat: int) -> None:
        agents, sources, steps = self.crawl.agents, self.crawl.sources, self.study["steps"]
        weighting = weighting_of(self.study.values)
        rows = remembered_steps(weighting, steps)
        if self.method == UNCORRECTED:
            weighting, rows, agents["number"] = Weighting(False, 0.0), 1, 0
        else:
            agents["number"] = 1 if self.method == "nmmc" else self._static_ceiling()
        update = self.study["update"] if self.method == "nmmc" else 0.0
        self._rules = Rules(weighting, update, rows - 1 if rows <= steps else -1)
        self._history = np.empty((rows, len(agents)), np.int32)
        self._history[0] = agents["node"]
        first_history = sources if len(sources) else agents["node"]
        np.add.at(self.mass, first_history, len(agents) / len(first_history))
        # The mass is kept relative to this weight, since 2^√k itself overflows after a million steps.
        self._log_unit = 0.0

    def advance(self, first: int, stop: int) -> None:
        log_latest = _log_weight(self._rules.weighting, stop)
        if log_latest - self._log_unit > _LARGEST_LOG_WEIGHT:
            self.mass *= math.exp(self._log_unit - log_latest)
            self._log_unit = log_latest
        _play(self.crawl, self._rules, self._history, self.mass, self._log_unit, first, stop)

    def _static_ceiling(self) -> float:
        """The largest worth of any proposal. It is global knowledge, so it rests on the true in-degrees."""
        if self.crawl.eigenvector:
            return float(self.scope.graph.degrees.max())
        sites, sources = self.crawl.sites.copy(), self.crawl.sources
        sites["share"], sites["in_degree"] = self.scope.shares, self.scope.in_degrees
        jumps_to = sources[np.argsort(-self.scope.shares[sources])] if self.crawl.follow < 1 else sources[:0].copy()
        return _largest_worth(self.crawl._replace(sites=sites, seen=self.crawl.seen[:0]), jumps_to)


@compiled_in_place
def _play(crawl: Crawl, rules: Rules, history: Indices, mass: Floats, log_unit: float, first: int, stop: int) -> None:
    agents = crawl.agents
    for time in range(first, stop):
        propose_all(crawl)
        for number in range(len(agents)):
            agent = agents[number]
            if _accepts(agent, appraise(crawl, agent), rules.update):
                agent.past = NOWHERE
            else:
                agent.past = past_time(rules.weighting, agent, time - 1)
                prefetch(history, (agent.past & rules.row_mask) * len(agents) + number)
        for number in range(len(agents)):
            agent = agents[number]
            if agent.past == NOWHERE:
                agent.node = agent.proposal
            elif agent.past == 0 and len(crawl.sources):
                agent.node = any_source(crawl, agent)
            else:
                agent.node = history[agent.past & rules.row_mask, number]
            history[time & rules.row_mask, number] = agent.node
            prefetch(crawl.sites, agent.node)
            prefetch(mass, agent.node)
        weight = math.exp(log_weight(rules.weighting, time) - log_unit)
        for number in range(len(agents)):
            agent = agents[number]
            mass[np.uint32(agent.node)] += weight
            query(crawl, site_of(crawl, agent.node))
            move = proposed_move(agent) if agent.past == NOWHERE else Move.RELOCATE.value
            record(crawl.recorder, agent.track, agent.node, move)


@inline
def _accepts(agent: Record, proposed_worth: float, update: float) -> bool:
    if proposed_worth > agent.number and uniform(draw(agent)) < update:
        agent.number = proposed_worth
    return bool(uniform(draw(agent)) * agent.number < proposed_worth)


@compiled_in_place
def _log_weight(weighting: Weighting, time: int) -> float:
    return log_weight(weighting, time)


@compiled_in_place
def _largest_worth(crawl: Crawl, jumps_to: Indices) -> float:
    """`jumps_to` holds the sources by falling share, so a node's best jump is to the first that is no neighbour."""
    largest = 0.0
    for node in range(len(crawl.sites)):
        for edge in range(crawl.offsets[node], crawl.offsets[node + 1]):
            largest = max(largest, worth(crawl, node, crawl.targets[edge], True))
        for place in range(min(len(jumps_to), crawl.sites[node].degree + 1)):
            largest = max(largest, worth(crawl, node, jumps_to[place], False))
    return largest
