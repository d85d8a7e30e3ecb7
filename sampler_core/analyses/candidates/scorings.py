"""The scores, worked out without walkers.

With A the weights, D the strengths and y a list, S = D^-½ A D^-½ equals D^½ P D^-½, where P takes the weighted mean
over a node's neighbours. So every score is made of such means, and one pass over the edges serves eight lists.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import NamedTuple

import numpy as np

from sampler_core.arrays import Floats, Indices
from sampler_core.compiled import compiled_in_place
from sampler_core.graph.graph import Graph
from sampler_core.graph.sparse_products import VECTORS_A_PASS, edge_weights, make_vectors, neighbour_sums, row_slices
from sampler_core.graph.views import root_strengths

SCORINGS = {
    "blend": "Shared neighbours, plus 0.3 times the symmetric walk.",
    "tempered": "A blend in which a shared neighbour that is a hub counts for less still.",
    "shared": "The neighbours that a node shares with the list, where a hub counts for less.",
    "symmetric": "A short walk from the list, in which hubs count for less.",
    "restart": "Personalised PageRank with a restart of 0.75. It favours hubs.",
}
# The plain scores that each scoring adds up, and their weights.
RECIPES = {name: {name: 1.0} for name in SCORINGS} | {
    "blend": {"shared": 1.0, "symmetric": 0.3},
    "tempered": {"tempered": 1.0, "symmetric": 0.25},
}
# The plain scores S D^power S y, by way of one middle node.
_MIDDLE_POWERS = {"shared": 0.5, "tempered": 0.25}
RESTART = 0.75
# What each step keeps in the symmetric score.
DAMPING = 0.5
# The steps after which less than 1e-9 of the symmetric score is left.
FULL_DEPTH = 30

Parts = dict[str, Floats]


class Members(NamedTuple):
    """A list: distinct nodes, and a weight for each."""

    nodes: Indices
    weights: Floats


def passes(lists: int, scorings: Iterable[str], depth: int) -> int:
    """How often `Scorer.parts` goes through the edges."""
    each = dict.fromkeys(_MIDDLE_POWERS, 2) | {"symmetric": depth, "restart": depth // 2}
    return math.ceil(lists / VECTORS_A_PASS) * sum(each[part] for part in _parts_of(scorings))


def scales(scoring: str, parts: Parts, members: Members) -> dict[str, float]:
    """What each part is multiplied by. In a blend, each first adds up to 1 over the nodes that are not members."""
    recipe = RECIPES[scoring]
    if len(recipe) == 1:
        return recipe
    outside = np.ones(len(parts["symmetric"]), np.bool_)
    outside[members.nodes] = False
    sums = {name: float(parts[name].sum(where=outside)) for name in recipe}
    return {name: weight / sums[name] if sums[name] else 0.0 for name, weight in recipe.items()}


def middle_worths(factors: dict[str, float], roots: Floats) -> Floats:
    """What a path of two edges is worth to the shared neighbours' score, by the root of its middle node's strength."""
    worths = (factors[name] * roots ** (2 * power) for name, power in _MIDDLE_POWERS.items() if name in factors)
    return sum(worths, np.zeros(len(roots)))


def combined(parts: Parts, factors: dict[str, float]) -> Floats:
    first, *others = (parts[name] * factor for name, factor in factors.items())
    return sum(others, first)


@dataclass(frozen=True)
class Scorer:
    """Follows walks of up to `depth` steps on an undirected graph, and calls `passed` after each pass over it."""

    graph: Graph
    depth: int
    passed: Callable[[], None] = lambda: None
    # With an executor, each pass is shared among its `threads`. The bits do not depend on that.
    executor: Executor | None = None
    threads: int = 1

    def parts(self, lists: Iterable[Members], scorings: Iterable[str]) -> Iterator[tuple[Members, Parts]]:
        """Each list, with the plain scores that these scorings are made of. Members have scores too."""
        rules: dict[str, Callable[[Sequence[Members]], Floats]] = {
            "symmetric": self._symmetric,
            "restart": self._restart,
        }
        rules |= {name: partial(self._shared, power) for name, power in _MIDDLE_POWERS.items()}
        remaining, needed = iter(lists), _parts_of(scorings)
        while block := list(islice(remaining, VECTORS_A_PASS)):
            rows = {name: rules[name](block) for name in needed}
            for place, members in enumerate(block):
                yield members, {name: rows[name][place] for name in needed}

    def scores(self, lists: Iterable[Members], scoring: str) -> Iterator[tuple[Members, Floats]]:
        for members, parts in self.parts(lists, [scoring]):
            yield members, combined(parts, scales(scoring, parts, members))

    def _shared(self, power: float, lists: Sequence[Members]) -> Floats:
        root = root_strengths(self.graph)
        return self._walk(lists, root, [(1.0, 1 / root ** (2 - 2 * power)), (0.0, 1 / root**2)])

    def _symmetric(self, lists: Sequence[Members]) -> Floats:
        return self._series(lists, root_strengths(self.graph), DAMPING, self.depth)

    def _restart(self, lists: Sequence[Members]) -> Floats:
        """For weights that add up to 1. It needs half the depth, since a step keeps only a quarter."""
        return RESTART * self._series(lists, root_strengths(self.graph) ** 2, 1 - RESTART, self.depth // 2)

    def _series(self, lists: Sequence[Members], frame: Floats, kept: float, steps: int) -> Floats:
        """The sum of (kept · P)^k from k = 1, by Horner's rule. The last power also stands for all beyond it."""
        factors = kept / root_strengths(self.graph) ** 2
        return self._walk(lists, frame, [(1 / (1 - kept), factors), *[(1.0, factors)] * (steps - 1)])

    def _walk(self, lists: Sequence[Members], frame: Floats, steps: list[tuple[float, Floats]]) -> Floats:
        """A row for each list. A step adds so much of y / frame, sums over neighbours, and applies its factors."""
        graph, count = self.graph, self.graph.node_count
        vectors, sums = (make_vectors(count) if len(lists) > 1 else np.zeros((count, 1)) for _ in range(2))
        places = np.repeat(np.arange(len(lists)), [len(members.nodes) for members in lists])
        nodes, weights = (np.concatenate(each) for each in zip(*lists, strict=True))
        slices = row_slices(graph, self.threads)
        over = self.executor.map if self.executor and len(slices) > 1 else map
        for added, factors in steps:
            vectors[nodes, places] += added * weights / frame[nodes]
            step = partial(_sum_neighbours, graph.offsets, graph.targets, edge_weights(graph), factors, vectors, sums)
            list(over(step, slices))
            vectors, sums = sums, vectors
            self.passed()
        return np.multiply(vectors.T[: len(lists)], frame, order="C")


def _parts_of(scorings: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(part for scoring in scorings for part in RECIPES[scoring]))


@compiled_in_place
def _sum_neighbours(
    offsets: Indices,
    targets: Indices,
    weights: Floats,
    factors: Floats,
    vectors: Floats,
    sums: Floats,
    stretch: tuple[int, int],
) -> None:
    """One vector alone takes an eighth of the cache, and so has a loop of its own."""
    for node in range(stretch[0], stretch[1]):
        if vectors.shape[1] == VECTORS_A_PASS:
            row = neighbour_sums(offsets, targets, weights, vectors, node)
            for vector in range(VECTORS_A_PASS):
                sums[node, vector] = factors[node] * row[vector]
        else:
            total = 0.0
            for entry in range(np.uint64(offsets[node]), np.uint64(offsets[node + 1])):
                total += (weights[entry] if len(weights) else 1.0) * vectors[np.uint32(targets[entry]), 0]
            sums[node, 0] = factors[node] * total
