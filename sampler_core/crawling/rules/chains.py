"""Non-backtracking chains, for a source that gives neighbours both ways."""

import random
from array import array
from collections.abc import Sequence

from sampler_core.crawling.known import Known
from sampler_core.crawling.rules.walkers import Walkers
from sampler_core.results.trace import Move


class Chains(Walkers):
    """Each moves to a uniform neighbour other than the one it came from, and so visits nodes by their degree.

    A chain bounces off a neighbour that is missing or private, or does not link back: it stays, as if it had come from
    there. Visits then still follow the degree that the source gave, and no dead end can trap a chain.
    """

    longest_track = 600

    def __init__(self, known: Known, nodes: Sequence[int], rng: random.Random) -> None:
        super().__init__(known, nodes, rng)
        self.paths = [array("i", [node]) for node in nodes]
        self.has_bounced = False
        self._previous: list[int | None] = [None] * len(nodes)

    def play(self) -> None:
        proposals = list(map(self._proposal, self.nodes, self._previous))
        self.known.explore(proposals)
        for chain, (node, proposal) in enumerate(zip(self.nodes, proposals, strict=True)):
            if self.known.lists(proposal, node):
                self._previous[chain] = node
                self.move(chain, proposal, Move.STEP)
            else:
                self._previous[chain], self.has_bounced = proposal, True
                self.move(chain, node, Move.STAY)
            self.paths[chain].append(self.nodes[chain])
        self.rounds += 1

    def _proposal(self, node: int, previous: int | None) -> int:
        row = self.known.rows[node]
        if previous is None or len(row) == 1:
            return row[self.below(len(row))]
        # The last neighbour, which the draw leaves out, stands in for the one just left.
        neighbour = row[self.below(len(row) - 1)]
        return row[-1] if neighbour == previous else neighbour
