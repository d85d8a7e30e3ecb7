"""The leading seed and the runner-up at every node, kept up to date as the seeds are worked through in order."""

from dataclasses import dataclass

import numpy as np

from sampler_core.arrays import Array, Floats, Indices

NO_SEED = -1
# Probabilities this close, as a share of their size, are a tie: the exact solver cannot tell them apart.
TIE = 1e-8


@dataclass(frozen=True, eq=False)
class BestSeeds:
    """Node columns. A seed is named by its position in `sources`."""

    nearest: Indices
    best: Floats
    second: Floats
    # The squared deviations over the repeats, as in Moments.
    best_squares: Floats
    second_squares: Floats

    @classmethod
    def empty(cls, node_count: int) -> "BestSeeds":
        return cls(np.full(node_count, NO_SEED, np.int32), *np.zeros((4, node_count)))

    def offer(
        self, seeds: Indices, nodes: Array, visitors: Array | int, values: Floats, squares: Array | float
    ) -> None:
        """Enter the probabilities that later seeds, `visitors`, have on distinct nodes. A seed keeps its own node."""
        visitors, squares = np.broadcast_to(visitors, len(nodes)), np.broadcast_to(squares, len(nodes))
        holders, best = self.nearest[nodes], self.best[nodes]
        held_by_itself = (holders != NO_SEED) & (seeds[holders] == nodes)
        wins = (seeds[visitors] == nodes) | ((values > best * (1 + TIE)) & ~held_by_itself)
        self._challenge(nodes, np.where(wins, best, values), np.where(wins, self.best_squares[nodes], squares))
        won = nodes[wins]
        self.nearest[won], self.best[won], self.best_squares[won] = visitors[wins], values[wins], squares[wins]

    def absorb(self, seeds: Indices, later: "BestSeeds") -> None:
        """Enter the best among some later seeds."""
        nodes = np.flatnonzero(later.nearest != NO_SEED)
        self.offer(seeds, nodes, later.nearest[nodes], later.best[nodes], later.best_squares[nodes])
        self._challenge(nodes, later.second[nodes], later.second_squares[nodes])

    @property
    def margin(self) -> Floats:
        """Negative only on a seed that another seed's walkers visit more than its own."""
        lead = self.best - self.second
        return np.where(np.abs(lead) <= TIE * self.best, 0.0, lead)

    def _challenge(self, nodes: Array, values: Floats, squares: Floats) -> None:
        better = values > self.second[nodes]
        self.second[nodes[better]], self.second_squares[nodes[better]] = values[better], squares[better]
