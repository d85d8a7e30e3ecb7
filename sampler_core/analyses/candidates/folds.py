"""Does it work for this list? Hide some of its members, and see how high the rest of the list ranks them."""

import math
from dataclasses import dataclass

import numpy as np

from sampler_core.analyses.candidates.scorings import SCORINGS, Members, Scorer, combined, scales
from sampler_core.arrays import Array, Floats, Indices
from sampler_core.engine.statistics import Moments

DEGREE = "degree"
RANKERS = (*SCORINGS, DEGREE)
FEWEST_TO_TELL = 5
# Members that are neighbours find each other, so their ranks are not independent. Hence more than the usual caution.
_CHANCE = 0.005


@dataclass(frozen=True, eq=False)
class Trial:
    """The fold of each member, and the rank that it got while hidden, in a row for each of RANKERS."""

    folds: Array
    ranks: Floats
    node_count: int

    def recall(self, ranker: str, top: float) -> Moments:
        return self._over_folds(self._ranks(ranker) <= top)

    def auroc(self, ranker: str) -> Moments:
        return self._over_folds(1 - self._ranks(ranker) / self.node_count)

    def beats_degree(self, scoring: str, top: int) -> bool:
        """By a paired t-test of the logarithms of the ranks, in which the head of the ranking counts most."""
        from scipy.special import stdtr

        gains = Moments.of_many(np.log(self._ranks(DEGREE) / self._ranks(scoring)))
        mean, error = float(gains.mean), float(gains.standard_error)
        beyond_chance = mean > 0 and stdtr(gains.count - 1, -mean / error if error else -math.inf) < _CHANCE
        return bool(beyond_chance and self.recall(scoring, top).mean > self.recall(DEGREE, top).mean)

    def _ranks(self, ranker: str) -> Floats:
        return self.ranks[RANKERS.index(ranker)]

    def _over_folds(self, values: Array) -> Moments:
        return Moments.of_many(np.bincount(self.folds, values) / np.bincount(self.folds))


def run_trial(scorer: Scorer, members: Members, count: int, random: np.random.Generator) -> Trial:
    graph = scorer.graph
    folds = np.argsort(random.random(len(members.nodes))) % count
    rests = (Members(members.nodes[folds != fold], members.weights[folds != fold]) for fold in range(count))
    ranks = np.empty((len(RANKERS), len(folds)))
    for fold, (rest, parts) in enumerate(scorer.parts(rests, SCORINGS)):
        for row, ranker in enumerate(RANKERS):
            scores = (
                np.array(graph.degrees, float) if ranker == DEGREE else combined(parts, scales(ranker, parts, rest))
            )
            ranks[row, folds == fold] = _middle_ranks(scores, members.nodes[folds == fold], rest.nodes)
    return Trial(folds, ranks, graph.node_count)


def _middle_ranks(scores: Floats, hidden: Indices, rest: Indices) -> Floats:
    """Counted from 1, among the nodes outside `rest`. Scores that differ only by rounding tie. Spoils `scores`."""
    lows, highs = scores[hidden] * (1 - 1e-12), scores[hidden] * (1 + 1e-12)
    scores[rest] = -1
    rivals = np.sort(scores[scores >= lows.min()])
    return len(rivals) - (np.searchsorted(rivals, lows) + np.searchsorted(rivals, highs, "right") - 1) / 2
