"""NMMC and the urn, for a source that gives only the links out of a node (Lee, Kang and Eun, sections 6.3 and 6.4).

They are the compiled samplers with the uniform target, the scope `reachable` and estimated in-degrees.
"""

import random
from array import array
from bisect import bisect_right
from collections import Counter, defaultdict
from collections.abc import Sequence

from sampler_core.crawling.known import Known
from sampler_core.crawling.rules.walkers import Walkers, dealt
from sampler_core.results.trace import Move

FOLLOW = 0.95
_UPDATE, _ALPHA = 0.01, 3
# Round t adds min(1, _PACE / t) of the urn's mass.
_PACE = 3


class Proposer:
    """Proposes a neighbour, or now and then a start, and learns in-degrees from the edges that it has proposed."""

    def __init__(self, known: Known, starts: Sequence[int]) -> None:
        self.known, self.starts, self._is_start = known, starts, set(starts)
        self._proposed_from: dict[int, set[int]] = defaultdict(set)
        self._met = set(starts)

    def propose(self, walkers: Walkers, node: int) -> tuple[int, Move]:
        row = self.known.rows[node]
        if row and walkers.rng.random() < FOLLOW:
            return row[walkers.below(len(row))], Move.STEP
        return self.starts[walkers.below(len(self.starts))], Move.JUMP

    def worth(self, node: int, proposal: int, how: Move) -> float:
        """Equation 9: 1 / (the chance of this proposal · the number of nodes that can make it)."""
        if proposal in self.known.absent:
            return 0.0
        self._met.add(proposal)
        degree = len(self.known.rows[node])
        if proposal not in self._is_start:
            (entrances := self._proposed_from[proposal]).add(node)
            return degree / (FOLLOW * len(entrances))
        chance = (1 - FOLLOW if degree else 1.0) / len(self.starts)
        if how == Move.STEP or self.known.lists(node, proposal):
            chance += FOLLOW / degree
        return 1 / (chance * len(self._met))


class Teams(Walkers):
    """Teams of agents that share a proposer, and otherwise each make an estimate of their own."""

    longest_track = 600

    def __init__(self, proposer: Proposer, rng: random.Random, teams: int, agents: int) -> None:
        super().__init__(proposer.known, dealt(proposer.starts, agents) * teams, rng)
        self.proposer, self.agents = proposer, agents
        # Each team's estimate of the uniform distribution, up to a factor.
        self.masses: list[dict[int, float]] = [
            defaultdict(float, Counter(dealt(proposer.starts, agents))) for _ in range(teams)
        ]

    def appraised(self, nodes: Sequence[int]) -> list[tuple[int, Move, float]]:
        """A proposal from each node, and its worth."""
        proposals = [self.proposer.propose(self, node) for node in nodes]
        self.known.explore(proposal for proposal, _ in proposals)
        return [(*each, self.proposer.worth(node, *each)) for node, each in zip(nodes, proposals, strict=True)]


class Nmmc(Teams):
    """Algorithm 2: an agent accepts with the chance worth / its ceiling, or else relocates into its own past."""

    def __init__(self, proposer: Proposer, rng: random.Random, teams: int, agents: int) -> None:
        super().__init__(proposer, rng, teams, agents)
        self._ceilings = [1.0] * len(self.nodes)
        self._histories = [array("i", [node]) for node in self.nodes]
        self._weights_so_far = [1.0]

    def play(self) -> None:
        weight = (self.rounds + 2.0) ** _ALPHA
        for agent, (proposal, how, worth) in enumerate(self.appraised(self.nodes)):
            if worth > self._ceilings[agent] and self.rng.random() < _UPDATE:
                self._ceilings[agent] = worth
            if self.rng.random() * self._ceilings[agent] < worth:
                self.move(agent, proposal, how)
            else:
                self.move(agent, self._past_node(agent), Move.RELOCATE)
            self._histories[agent].append(self.nodes[agent])
            self.masses[agent // self.agents][self.nodes[agent]] += weight
        self._weights_so_far.append(self._weights_so_far[-1] + weight)
        self.rounds += 1

    def _past_node(self, agent: int) -> int:
        """All the starts form the history's first entry."""
        starts = self.proposer.starts
        time = bisect_right(self._weights_so_far, self.rng.random() * self._weights_so_far[-1], hi=self.rounds)
        return self._histories[agent][time] if time else starts[self.below(len(starts))]


class Urn(Teams):
    """Each agent draws a node from its team's urn, and adds mass to its proposal in proportion to the worth."""

    def __init__(self, proposer: Proposer, rng: random.Random, teams: int, agents: int) -> None:
        super().__init__(proposer, rng, teams, agents)
        # An urn is the list of all that was put in, with the running total of the mass.
        self._balls = [array("i", self.nodes[:agents]) for _ in range(teams)]
        self._totals = [array("d", range(1, agents + 1)) for _ in range(teams)]
        self._mean_worths = [0.0] * teams

    @property
    def tick(self) -> int:
        return 2 * self.rounds  # the draw, then the proposal

    def play(self) -> None:
        drawn = [node for team in range(len(self.masses)) for node in self._draws(team)]
        appraised = self.appraised(drawn)
        self.rounds += 1
        for agent, (node, (proposal, how, _)) in enumerate(zip(drawn, appraised, strict=True)):
            self.move(agent, node, Move.RELOCATE)
            self.move(agent, proposal, how)
        for team in range(len(self.masses)):
            self._add(team, appraised[team * self.agents : (team + 1) * self.agents])

    def _draws(self, team: int) -> list[int]:
        """At evenly spaced points with one random offset."""
        totals, offset = self._totals[team], self.rng.random()
        points = ((agent + offset) * totals[-1] / self.agents for agent in range(self.agents))
        return [self._balls[team][bisect_right(totals, point, hi=len(totals) - 1)] for point in points]

    def _add(self, team: int, appraised: Sequence[tuple[int, Move, float]]) -> None:
        totals, mean = self._totals[team], sum(worth for _, _, worth in appraised) / self.agents
        self._mean_worths[team] += (mean - self._mean_worths[team]) * 2 / (self.rounds + 1)
        growth = totals[-1] * min(1, _PACE / self.rounds) / self.agents
        for proposal, _, worth in appraised:
            if worth:
                self.masses[team][proposal] += (mass := growth * worth / self._mean_worths[team])
                self._balls[team].append(proposal)
                totals.append(totals[-1] + mass)
