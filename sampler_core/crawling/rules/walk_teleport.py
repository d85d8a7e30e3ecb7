"""Walking and teleporting downhill (Chow, Ye and Zhou, Algorithms 2 and 3), where each value costs a query."""

import heapq
import math
import random
import statistics
from bisect import bisect_right
from collections.abc import Mapping, Sequence
from itertools import accumulate
from typing import Any

import numpy as np

from sampler_core.crawling.known import Known
from sampler_core.crawling.rules.walkers import Walkers
from sampler_core.results.trace import Move, Signal

# The rest of a cycle's share of the budget is kept for its descent, since a crawl may never overspend.
_DIFFUSING_SHARE = 0.8
PATIENCE = 3


class WalkTeleport(Walkers):
    """Chooses among its node, the neighbours and `teleports` random nodes, in proportion to exp(−height / temperature).

    Known values are free, so a walker could circle for ever at the foot of a valley. After `PATIENCE` moves that teach
    it nothing it jumps to the lowest node whose neighbours are unknown, and so fills the valley up to its lowest pass.
    """

    longest_track = 2600

    def __init__(self, known: Known, starts: Sequence[int], rng: random.Random, values: Mapping[str, Any]) -> None:
        self.known, self._settings, self._sign = known, values, -1 if values["maximize"] else 1
        # The evaluated nodes that may be unexplored, the lowest first.
        self._shore: list[tuple[float, int]] = []
        self._heights: dict[int, float] = {}
        self._evaluate(starts)
        super().__init__(known, [min(starts, key=self._heights.__getitem__)], rng)
        self.temperature: float | None = values["temperature"]
        self._cycle, self._warmth, self._descending, self._idle = 0, rng.random(), False, 0
        self._temperatures: list[float] = []

    def play(self) -> None:
        queries, cycles = len(self.known.queried), self._settings["cycles"]
        if self._cycle < cycles and queries >= self.known.budget * (self._cycle + _DIFFUSING_SHARE) / cycles:
            self._descending = True
        if self._descending:
            node, how = self._descent()
        else:
            node, how = self._lowest_unexplored() if self._idle >= PATIENCE else self.diffusion()
        self._evaluate([node])
        self.known.explore([node])
        self._idle = 0 if len(self.known.queried) > queries or self._idle >= PATIENCE else self._idle + 1
        if self.rounds < self.longest_track:
            self._temperatures.append(0.0 if self._descending else self._temperature_now())
        self.move(0, node, how)
        self.rounds += 1

    def diffusion(self) -> tuple[int, Move]:
        node, row, most = self.nodes[0], self.known.rows[self.nodes[0]], self._settings["most_a_step"]
        nearby = [node, *(row if len(row) <= most else (row[self.below(len(row))] for _ in range(most)))]
        candidates = nearby + [self._anywhere() for _ in range(self._settings["teleports"])]
        heights = self._evaluate(candidates)
        self.temperature = self.temperature or _usual_temperature(heights[: len(nearby)]) or _usual_temperature(heights)
        least, temperature = min(heights), self._temperature_now()
        totals = list(accumulate(math.exp((least - each) / temperature) if each > least else 1 for each in heights))
        chosen = bisect_right(totals, self.rng.random() * totals[-1])
        how = Move.STAY if candidates[chosen] == node else Move.STEP if chosen < len(nearby) else Move.JUMP
        return candidates[chosen], how

    def temperature_range(self) -> list[float]:
        usual = self.temperature or 1.0
        return self._settings["temperature_range"] or [float(f"{usual * factor:.6g}") for factor in (0.1, 10)]

    def signal(self) -> Signal | None:
        if not self._settings["cycles"] or not self._temperatures:
            return None
        changes = np.flatnonzero(np.diff(self._temperatures, prepend=-1))
        return Signal("Temperature", changes.astype(np.float64), np.array(self._temperatures)[changes])

    def _temperature_now(self) -> float:
        """It is unknown only while all heights are alike, and then any will do."""
        if not self._settings["cycles"]:
            return self.temperature or 1.0
        coldest, hottest = self.temperature_range()
        return coldest + self._warmth * (hottest - coldest)

    def _descent(self) -> tuple[int, Move]:
        """To the lowest neighbour. At a local minimum, the next cycle begins."""
        node = self.nodes[0]
        around = [node, *self.known.rows[node][: self._settings["most_a_step"]]]
        heights = self._evaluate(around)
        if min(heights) < heights[0]:
            return around[heights.index(min(heights))], Move.DESCEND
        self._cycle, self._warmth, self._descending = self._cycle + 1, self.rng.random(), False
        return (self._anywhere(), Move.JUMP) if self._settings["fresh_starts"] else (node, Move.STAY)

    def _lowest_unexplored(self) -> tuple[int, Move]:
        while self._shore:
            if (node := heapq.heappop(self._shore)[1]) not in self.known.rows:
                return node, Move.JUMP
        return next(self.known.unexplored()), Move.JUMP

    def _anywhere(self) -> int:
        node = self.known.draw()
        return self.below(len(self.known.labels)) if node is None else node

    def _evaluate(self, nodes: Sequence[int]) -> list[float]:
        """A node without a value is infinitely high."""
        if fresh := [node for node in nodes if node not in self._heights]:
            self.known.evaluate(fresh)
            for node in dict.fromkeys(fresh):
                value = self.known.values[node]
                self._heights[node] = math.inf if math.isnan(value) else self._sign * value
                heapq.heappush(self._shore, (self._heights[node], node))
        return [self._heights[node] for node in nodes]


def _usual_temperature(heights: Sequence[float]) -> float | None:
    """A quarter of the median difference from the first of these heights, if any differs."""
    finite = [height for height in heights if height < math.inf]
    differences = [abs(height - finite[0]) for height in finite if height != finite[0]]
    return float(f"{statistics.median(differences) / 4:.2g}") if differences else None
