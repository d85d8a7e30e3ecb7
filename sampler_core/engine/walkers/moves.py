"""The choice of a neighbour, in two halves: `aim` picks an edge and starts loading it, and `arrive` reads it."""

from typing import Any, NamedTuple

import numpy as np

from sampler_core.arrays import Floats, Indices, frozen
from sampler_core.compiled import compiled, inline
from sampler_core.engine.walkers.streams import Bits, below
from sampler_core.graph.graph import Graph, per_graph
from sampler_core.prefetch import prefetch

_COIN_SIDES = 2**31 - 1
# A coin that keeps the very edge that was aimed at.
NO_COIN = -1


class Rows(NamedTuple):
    """A graph as compiled functions walk on it. The last two arrays are empty where moves are uniform."""

    offsets: Indices
    targets: Indices
    # Three numbers an edge, side by side for one memory read: a threshold, its own target, and its alias's target.
    aliases: Indices
    # The share of its row's weight up to and including each edge. Only repelling walkers need it.
    cumulative: Floats


def walking_rows(graph: Graph, *, repelling: bool = False) -> Rows:
    aliases = _alias_table(graph) if graph.weighted else frozen([], np.int32)
    cumulative = _cumulative_shares(graph) if graph.weighted and repelling else frozen([], np.float64)
    return Rows(graph.offsets, graph.targets, aliases, cumulative)


@inline
def row_of(rows: Rows, node: int) -> tuple[Any, Any]:
    """A node's first edge and its degree."""
    index = np.uint32(node)  # unsigned, to skip Numba's test for an index from the end
    return rows.offsets[index], rows.offsets[index + np.uint32(1)] - rows.offsets[index]


@inline
def aim(rows: Rows, first_edge: int, degree: int, bits: Bits) -> tuple[Any, Any]:
    """An edge and a coin, which together pick a neighbour in proportion to the weights."""
    edge = first_edge + below(bits, degree)
    await_edge(rows, edge)
    # What the choice of the edge leaves over of the bits is still uniform.
    return edge, np.int64((bits * np.uint64(degree)) >> np.uint64(33))


@inline
def await_edge(rows: Rows, edge: int) -> None:
    if len(rows.aliases):
        prefetch(rows.aliases, 3 * edge)
        prefetch(rows.aliases, 3 * edge + 2)
    else:
        prefetch(rows.targets, edge)


@inline
def arrive(rows: Rows, edge: int, coin: int) -> Any:
    """The neighbour that was aimed at. Starts loading its row."""
    if len(rows.aliases):
        entry = np.uint64(3) * np.uint32(edge)
        node = rows.aliases[entry + np.uint64(1 + (coin >= rows.aliases[entry]))]
    else:
        node = rows.targets[np.uint32(edge)]
    prefetch(rows.offsets, node)
    return node


@per_graph
def _alias_table(graph: Graph) -> Indices:
    assert graph.weights is not None
    table = np.empty(3 * len(graph.targets), np.int32)
    _fill_aliases(graph.offsets, graph.targets, graph.weights, int(graph.degrees.max()), table)
    return frozen(table, np.int32)


@per_graph
def _cumulative_shares(graph: Graph) -> Floats:
    assert graph.weights is not None
    shares = np.empty(len(graph.targets))
    _fill_cumulative(graph.offsets, graph.weights, shares)
    return frozen(shares, np.float64)


@inline
def _row_weight(weights: Floats, start: int, end: int) -> float:
    total = 0.0
    for edge in range(start, end):
        total += weights[edge]
    return total


@compiled
def _fill_aliases(offsets: Indices, targets: Indices, weights: Floats, longest_row: int, table: Indices) -> None:
    """Vose's method (1991): each light edge is topped up to the row's mean by one heavy edge."""
    mass = np.empty(longest_row)
    # Light edges stack up from the front, and heavy ones down from the back.
    stacks = np.empty(longest_row, np.int64)
    for node in range(len(offsets) - 1):
        start, degree = offsets[node], offsets[node + 1] - offsets[node]
        total = _row_weight(weights, start, start + degree)
        light, heavy = 0, degree
        for slot in range(degree):
            mass[slot] = weights[start + slot] / total * degree
            entry = 3 * (start + slot)
            table[entry], table[entry + 1], table[entry + 2] = _COIN_SIDES, targets[start + slot], targets[start + slot]
            if mass[slot] < 1:
                stacks[light] = slot
                light += 1
            else:
                heavy -= 1
                stacks[heavy] = slot
        while light > 0 and heavy < degree:
            taker, giver = stacks[light - 1], stacks[heavy]
            table[3 * (start + taker)] = int(mass[taker] * _COIN_SIDES)
            table[3 * (start + taker) + 2] = targets[start + giver]
            mass[giver] = (mass[giver] + mass[taker]) - 1
            if mass[giver] < 1:
                stacks[light - 1] = giver
                heavy += 1
            else:
                light -= 1


@compiled
def _fill_cumulative(offsets: Indices, weights: Floats, shares: Floats) -> None:
    for node in range(len(offsets) - 1):
        total, so_far = _row_weight(weights, offsets[node], offsets[node + 1]), 0.0
        for edge in range(offsets[node], offsets[node + 1]):
            so_far += weights[edge]
            shares[edge] = so_far / total
