"""Kernels that build and inspect compressed rows."""

import numpy as np

from sampler_core.arrays import Floats, Indices, frozen
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.prefetch import prefetch

_NO_WEIGHTS = frozen([], np.float64)
_LOOK_AHEAD = 24
_MIXER = np.uint64(0xBF58476D1CE4E5B9)


def compress(
    node_count: int, sources: Indices, targets: Indices, weights: Floats | None, *, mirror: bool
) -> tuple[Indices, Indices, Floats | None]:
    """Sorted rows from an edge list. `mirror` adds each edge's reverse. Repeats merge, and their weights add up."""
    # Two counting sorts, by target and then by source, leave every row in order in linear time.
    offsets, neighbours, sums = transpose(*group(node_count, targets, sources, weights, mirror=mirror))
    kept = _merge_repeats(offsets, neighbours, np.empty(0) if sums is None else sums)
    if kept < len(neighbours):
        neighbours, sums = neighbours[:kept].copy(), None if sums is None else sums[:kept].copy()
    return offsets, neighbours, sums


def transpose(offsets: Indices, targets: Indices, weights: Floats | None) -> tuple[Indices, Indices, Floats | None]:
    """The rows of the graph with every edge turned round."""
    return group(len(offsets) - 1, targets, row_numbers(offsets), weights, mirror=False)


def row_numbers(offsets: Indices) -> Indices:
    """The row that each entry stands in."""
    rows = np.empty(offsets[-1], np.int32)
    _spread_rows(frozen(offsets, np.int32), rows)
    return rows


@inline
def find_edge(offsets: Indices, targets: Indices, source: int, target: int) -> int:
    """The position of an edge in `targets`, or -1."""
    low, high = offsets[source], offsets[source + 1]
    end = high
    while low < high:
        middle = (low + high) >> 1
        if targets[middle] < target:
            low = middle + 1
        else:
            high = middle
    return low if low < end and targets[low] == target else -1


@compiled_in_place
def count_loops(offsets: Indices, targets: Indices) -> int:
    loops = 0
    for node in range(len(offsets) - 1):
        loops += find_edge(offsets, targets, node, node) >= 0
    return loops


@compiled_in_place
def are_sound(offsets: Indices, targets: Indices, directed: bool) -> bool:
    """Whether every row lies within `targets` and ascends over the nodes, and every undirected edge has its reverse."""
    # An edge adds a hash of its ends one way round and takes it away the other, which needs no search for its reverse.
    balance, node_count = np.uint64(0), len(offsets) - 1
    for node in range(node_count):
        if not 0 <= offsets[node] <= offsets[node + 1] <= len(targets):
            return False
        before = -1
        for edge in range(np.uint64(offsets[node]), np.uint64(offsets[node + 1])):
            other = targets[edge]
            if not before < other < node_count:
                return False
            bits = np.uint64(min(node, other) * node_count + max(node, other)) * _MIXER
            balance += (bits ^ (bits >> np.uint64(29))) * np.uint64(np.sign(other - node))
            before = other
    return directed or balance == 0


def group(
    node_count: int, keys: Indices, values: Indices, weights: Floats | None, *, mirror: bool
) -> tuple[Indices, Indices, Floats | None]:
    """A row of values for each key, in the order given. `mirror` also files each key under its value."""
    # NumPy allocates, because its arrays get huge pages and a compiled function's own do not.
    keys, values = frozen(keys, np.int32), frozen(values, np.int32)
    given = _NO_WEIGHTS if weights is None else frozen(weights, np.float64)
    cursors = np.zeros(node_count + 2, np.int32)
    _count(keys, values, mirror, cursors)
    grouped, grouped_weights = np.empty(cursors[-1], np.int32), np.empty(0 if weights is None else cursors[-1])
    _scatter(keys, values, given, mirror, cursors[1:], grouped, grouped_weights)
    return cursors[:-1], grouped, None if weights is None else grouped_weights


@compiled_in_place
def _spread_rows(offsets: Indices, sources: Indices) -> None:
    for node in range(len(offsets) - 1):
        for edge in range(offsets[node], offsets[node + 1]):
            sources[np.uint64(edge)] = node


@compiled_in_place
def _count(keys: Indices, values: Indices, mirror: bool, cursors: Indices) -> None:
    # Counts go two places up, so that the cursors, one place up, end as the offsets.
    for edge in range(len(keys)):
        cursors[np.uint64(keys[edge] + 2)] += 1
        if mirror and keys[edge] != values[edge]:
            cursors[np.uint64(values[edge] + 2)] += 1
    for row in range(1, len(cursors)):
        cursors[row] += cursors[row - 1]


@compiled_in_place
def _scatter(
    keys: Indices,
    values: Indices,
    weights: Floats,
    mirror: bool,
    cursors: Indices,
    grouped: Indices,
    grouped_weights: Floats,
) -> None:
    last = len(keys) - 1
    for edge in range(len(keys)):
        near, far = np.uint64(min(edge + _LOOK_AHEAD, last)), np.uint64(min(edge + 2 * _LOOK_AHEAD, last))
        key, value = keys[edge], values[edge]
        _prepare(cursors, grouped, grouped_weights, keys[near], keys[far])
        _place(cursors, grouped, grouped_weights, weights, edge, key, value)
        if mirror and key != value:
            _prepare(cursors, grouped, grouped_weights, values[near], values[far])
            _place(cursors, grouped, grouped_weights, weights, edge, value, key)


@inline
def _prepare(cursors: Indices, grouped: Indices, grouped_weights: Floats, near_key: int, far_key: int) -> None:
    prefetch(cursors, far_key)
    prefetch(grouped, cursors[np.uint64(near_key)])
    if len(grouped_weights):
        prefetch(grouped_weights, cursors[np.uint64(near_key)])


@inline
def _place(
    cursors: Indices, grouped: Indices, grouped_weights: Floats, weights: Floats, edge: int, key: int, value: int
) -> None:
    slot = np.uint64(cursors[np.uint64(key)])
    cursors[np.uint64(key)] += 1
    grouped[slot] = value
    if len(weights):
        grouped_weights[slot] = weights[edge]


@compiled_in_place
def _merge_repeats(offsets: Indices, targets: Indices, weights: Floats) -> int:
    kept, start = 0, 0
    for node in range(len(offsets) - 1):
        end = offsets[node + 1]
        for edge in range(start, end):
            if kept > offsets[node] and targets[kept - 1] == targets[edge]:
                if len(weights):
                    weights[kept - 1] += weights[edge]
                continue
            targets[kept] = targets[edge]
            if len(weights):
                weights[kept] = weights[edge]
            kept += 1
        offsets[node + 1], start = kept, end
    return kept
