"""Is it just a hub? Compare each node's score with those that it gets from random lists of like degrees."""

from collections.abc import Iterator

import numpy as np

from sampler_core.analyses.candidates.scorings import Members, Scorer
from sampler_core.arrays import Array, Floats, Indices
from sampler_core.compiled import compiled_in_place
from sampler_core.graph.graph import Graph, per_graph

_SMALLEST_CLASS, _USUAL_CLASS = 8, 50
_ROUNDING = 1e-12


def significance(
    scorer: Scorer, members: Members, scoring: str, count: int, random: np.random.Generator
) -> tuple[Floats, Floats]:
    """The columns z and p. The list itself is scored again, so that both sides have the same depth."""
    ((_, observed),) = scorer.scores([members], scoring)
    least, size = observed * (1 - _ROUNDING), len(observed)
    as_high, outside = np.zeros(size, np.int32), np.full(size, count)
    sums, squares = np.zeros(size), np.zeros(size)
    unit = observed.max() or 1.0  # keeps the squares in range, whatever the weights
    for null, scores in scorer.scores(like_lists(scorer.graph, members, count, random), scoring):
        # A list gives its own members no score.
        scores[null.nodes] = -1
        as_high += scores >= least
        scores[null.nodes] = 0
        outside[null.nodes] -= 1
        scores /= unit
        sums += scores
        squares += np.square(scores, out=scores)
    with np.errstate(divide="ignore", invalid="ignore"):
        mean = sums / outside
        variance = (squares - sums * mean) / (outside - 1)
        z = np.where(variance > _ROUNDING * mean**2, (observed / unit - mean) / np.sqrt(variance), np.nan)
        # The lists that held a node are made up for in proportion. Otherwise long lists would flatter every node.
        p = (1 + np.where(outside > 0, np.rint(as_high * (count / outside)), count)) / (1 + count)
    z[members.nodes] = p[members.nodes] = np.nan
    return z, p


def like_lists(graph: Graph, members: Members, count: int, random: np.random.Generator) -> Iterator[Members]:
    """Lists with the same weights, in which each member gives way to a random node of its class of degrees."""
    order, bounds, classes = _degree_classes(graph)
    own = classes[members.nodes]
    by_class = np.argsort(own, kind="stable")
    # Fisher and Yates's shuffle, of only as many places of each class as it has members.
    places = np.arange(len(own)) - np.searchsorted(own[by_class], own[by_class])
    slots, stops = bounds[own[by_class]] + places, bounds[own[by_class] + 1]
    order, weights = order.copy(), members.weights[by_class]
    for _ in range(count):
        _swap_in(order, slots, slots + (random.random(len(slots)) * (stops - slots)).astype(np.int64))
        yield Members(order[slots], weights)


@per_graph
def _degree_classes(graph: Graph) -> tuple[Indices, Array, Array]:
    """The nodes from the highest degree down, where each class starts among them, and each node's class.

    A class takes whole degrees until it is large enough. Nodes without edges have one of their own.
    """
    order = np.argsort(-graph.degrees, kind="stable").astype(np.int32)
    enough, linked = np.clip(graph.node_count // 50, _SMALLEST_CLASS, _USUAL_CLASS), np.count_nonzero(graph.degrees)
    bounds = [0]
    for start in (np.flatnonzero(np.diff(graph.degrees[order])) + 1).tolist():
        if start == linked or min(start - bounds[-1], linked - start) >= enough:
            bounds.append(start)
    classes = np.empty(graph.node_count, np.int32)
    classes[order] = np.repeat(np.arange(len(bounds)), np.diff([*bounds, graph.node_count]))
    return order, np.array([*bounds, graph.node_count]), classes


@compiled_in_place
def _swap_in(order: Indices, slots: Array, picks: Array) -> None:
    for turn in range(len(slots)):
        order[slots[turn]], order[picks[turn]] = order[picks[turn]], order[slots[turn]]
