"""The self-avoiding walk-jump (Stokes and Weber, Algorithm 2), where each degree costs a query."""

import heapq
import random

from sampler_core.crawling.known import Known
from sampler_core.crawling.rules.walkers import Walkers
from sampler_core.results.trace import Move


class WalkJump(Walkers):
    """Moves to the best-connected neighbour not yet visited. At a peak it jumps instead, with the chance `jump`."""

    longest_track = 2000

    def __init__(self, known: Known, start: int, rng: random.Random, jump: float, most_a_step: int) -> None:
        super().__init__(known, [start], rng)
        self._jump, self._most_a_step = jump, most_a_step
        self._visited = {start}
        # Every unvisited node below `_pooled`, and some visited ones that no jump has hit yet.
        self._pool: list[int] = []
        self._pooled = 0

    def play(self) -> None:
        rows, node = self.known.rows, self.nodes[0]
        self._look_around(node)
        degrees = {other: len(rows[other]) for other in rows[node] if other in rows and other not in self._visited}
        best = max(degrees.values(), default=0)
        if best and (best >= len(rows[node]) or self.rng.random() >= self._jump):
            ties = [other for other, degree in degrees.items() if degree == best]
            node, how = ties[self.below(len(ties))], Move.STEP
        else:
            node, how = self._unvisited_node(), Move.JUMP
        self.known.explore([node])
        self._visited.add(node)
        self.move(0, node, how)
        self.rounds += 1

    def _look_around(self, node: int) -> None:
        """One hub's neighbours could eat the whole budget, so those that were named most often come first."""
        known = self.known
        unexplored = (other for other in known.rows[node] if other not in known.rows)
        known.explore(heapq.nlargest(self._most_a_step, unexplored, lambda n: known.mentions[n] + self.rng.random()))

    def _unvisited_node(self) -> int:
        while (node := self.known.draw()) is not None:
            if node not in self._visited:
                return node
        self._pool += range(self._pooled, len(self.known.labels))
        self._pooled = len(self.known.labels)
        while True:
            place = self.below(len(self._pool))
            node, self._pool[place] = self._pool[place], self._pool[-1]
            self._pool.pop()
            if node not in self._visited:
                return node
