"""Forward push (Andersen, Chung and Lang 2006): a walk with restart, worked out only where its probability is.

A node's residual is probability that has reached it and has not gone on yet. To push the node is to add `restart`
times that to its score, and to hand the rest to its neighbours in proportion to the weights. What reaches a dead end
goes no further, so on a graph with dead ends the scores are right up to one factor.

    with pushing(graph, sources, shares, restart) as push:
        push.refine(1e-6)
        nodes, scores, residuals = push.reached()
"""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from sampler_core.arrays import Array, Floats, Indices, frozen
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.graph import views
from sampler_core.graph.graph import Graph, per_graph
from sampler_core.graph.sparse_products import edge_weights
from sampler_core.prefetch import prefetch

# All that a push reads and writes of a neighbour, in one piece of memory. `slot` is its place in the list of touched
# nodes, counted from 1, and 0 until it is touched.
_NODE = np.dtype([("residual", np.float64), ("size", np.float32), ("slot", np.int32)])
_LOOK_AHEAD = 4
_MOST_PREFETCHED = 48


class Push:
    """The work arrays for one graph. They are cleared by the list of touched nodes, and so can be used again."""

    def __init__(self, graph: Graph) -> None:
        self._rows = graph.offsets, graph.targets, edge_weights(graph), views.strengths(graph)
        self._nodes = np.zeros(graph.node_count, _NODE)
        mean_weight = graph.weights.mean() if graph.weights is not None and len(graph.weights) else 1.0
        sizes = np.where(graph.degrees > 0, views.strengths(graph) / mean_weight, 1)
        self._nodes["size"] = np.maximum(sizes, np.finfo(np.float32).tiny)
        self._touched, self._scores = np.empty(graph.node_count + 1, np.int32), np.zeros(graph.node_count)
        self._queue = np.empty(1 << (graph.node_count + 1).bit_length(), np.int32)
        self._count, self._restart = 0, 1.0
        # The edges followed and the nodes pushed so far.
        self.work = 0

    def refine(self, tolerance: float, most_work: int = 2**62) -> bool:
        """Push until every residual is under `tolerance` times its node's size, or until `work` passes `most_work`.

        A node's size is its degree, or with weights its strength over the mean weight. Tells whether the tolerance
        was reached. A further call goes on from here.
        """
        arrays = self._nodes, self._touched, self._scores, self._queue
        self._count, work, reached = _refine(
            *self._rows, *arrays, self._count, self._restart, float(tolerance), int(most_work) - self.work
        )
        self.work += work
        return bool(reached)

    def reached(self) -> tuple[Indices, Floats, Floats]:
        """The touched nodes, the sources first, with their scores and residuals."""
        touched, residuals = self._touched[: self._count].copy(), np.empty(self._count)
        _read_residuals(self._nodes, touched, residuals)
        return touched, self._scores[: self._count].copy(), residuals

    def arriving(self, nodes: Array) -> Floats:
        """How much of the residuals would be on each of these nodes after one move, if the graph is undirected."""
        amounts = np.zeros(len(nodes))
        _add_arriving(*self._rows, self._nodes, frozen(nodes, np.int32), amounts)
        return amounts

    def credit(self, nodes: Array, amounts: Floats) -> None:
        """Add to the scores of nodes, which may repeat and need not have been touched."""
        given = frozen(nodes, np.int32), frozen(amounts, np.float64)
        self._count = _credit(*given, self._nodes, self._touched, self._scores, self._count)

    def start(self, sources: Indices, shares: Floats, restart: float) -> None:
        _clear(self._nodes, self._touched[: self._count], self._scores)
        self._count, self._restart, self.work = len(sources), float(restart), 0
        self._touched[: len(sources)] = sources
        self._nodes["residual"][sources], self._nodes["slot"][sources] = shares, np.arange(1, len(sources) + 1)


@contextmanager
def pushing(graph: Graph, sources: Array, shares: Floats, restart: float) -> Iterator[Push]:
    """A push from distinct `sources`, whose `shares` add up to 1. Threads may hold one each at the same time."""
    idle = _idle_pushes(graph)
    try:
        push = idle.pop()
    except IndexError:
        push = Push(graph)
    push.start(frozen(sources, np.int32), shares, restart)
    yield push
    idle.append(push)  # not after an error, which may have left it half done


@per_graph
def _idle_pushes(graph: Graph) -> list[Push]:
    return []


@compiled_in_place
def _refine(
    offsets: Indices,
    targets: Indices,
    weights: Floats,
    strengths: Floats,
    nodes: Array,
    touched: Indices,
    scores: Floats,
    queue: Indices,
    count: int,
    restart: float,
    tolerance: float,
    most_work: int,
) -> tuple[int, int, bool]:
    """A node joins the queue when its residual rises past its limit, so it is never in it twice."""
    ring, head, tail, work = len(queue) - 1, 0, 0, 0
    for node in touched[:count]:
        queue[tail] = node
        tail += nodes[node].residual >= tolerance * nodes[node].size
    while head < tail and work < most_work:
        if head + 3 * _LOOK_AHEAD < tail:
            _look_ahead(offsets, targets, nodes, queue, head)
        node = queue[head & ring]
        head += 1
        first, stop, residual = offsets[node], offsets[node + 1], nodes[node].residual
        nodes[node].residual = 0
        scores[nodes[node].slot - 1] += restart * residual
        work += stop - first + 1
        onward = (1 - restart) * residual
        per_weight = onward / (strengths[node] if len(weights) else stop - first)
        for entry in range(np.uint64(first), np.uint64(stop)):
            prefetch(nodes, targets[min(entry + np.uint64(_MOST_PREFETCHED), np.uint64(stop - 1))])
            other = np.uint32(targets[entry])
            state = nodes[other]
            before, limit, fresh = state.residual, tolerance * state.size, state.slot == 0
            state.residual += per_weight * weights[entry] if len(weights) else per_weight
            # Both lists are written every time and grow only sometimes, which leaves no branch to mispredict.
            touched[np.uint32(count)], queue[np.uint32(tail & ring)] = other, other
            count += fresh
            state.slot += fresh * count
            tail += (before < limit) & (state.residual >= limit)
    return count, work, head == tail


@inline
def _look_ahead(offsets: Indices, targets: Indices, nodes: Array, queue: Indices, head: int) -> None:
    """Start loading the bounds of a row, the row of an earlier node, and the neighbours of one earlier still."""
    ring = len(queue) - 1
    far, middle = queue[(head + 3 * _LOOK_AHEAD) & ring], queue[(head + 2 * _LOOK_AHEAD) & ring]
    near = queue[(head + _LOOK_AHEAD) & ring]
    prefetch(offsets, far)
    prefetch(nodes, far)
    prefetch(targets, offsets[middle])
    prefetch(targets, offsets[middle] + 15)
    for entry in range(offsets[near], min(offsets[near + 1], offsets[near] + _MOST_PREFETCHED)):
        prefetch(nodes, targets[np.uint32(entry)])


@compiled_in_place
def _add_arriving(
    offsets: Indices, targets: Indices, weights: Floats, strengths: Floats, nodes: Array, ends: Indices, amounts: Floats
) -> None:
    for place, end in enumerate(ends):
        for entry in range(offsets[end], offsets[end + 1]):
            state = nodes[np.uint32(targets[entry])]
            chance = weights[entry] / strengths[targets[entry]] if len(weights) else 1 / state.size
            amounts[place] += chance * state.residual


@compiled_in_place
def _credit(credited: Indices, amounts: Floats, nodes: Array, touched: Indices, scores: Floats, count: int) -> int:
    for turn in range(len(credited)):
        prefetch(nodes, credited[min(turn + _MOST_PREFETCHED, len(credited) - 1)])
        state = nodes[credited[turn]]
        if state.slot == 0:
            touched[count], state.slot = credited[turn], count + 1
            count += 1
        scores[state.slot - 1] += amounts[turn]
    return count


@compiled_in_place
def _read_residuals(nodes: Array, touched: Indices, residuals: Floats) -> None:
    for slot in range(len(touched)):
        residuals[slot] = nodes[np.uint32(touched[slot])].residual


@compiled_in_place
def _clear(nodes: Array, touched: Indices, scores: Floats) -> None:
    for slot in range(len(touched)):
        state = nodes[np.uint32(touched[slot])]
        state.residual, state.slot, scores[slot] = 0, 0, 0
