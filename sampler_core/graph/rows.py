"""Kernels that build and inspect compressed rows."""

import numpy as np

from sampler_core.arrays import Floats, Indices, frozen
from sampler_core.compiled import inline, kernel

_NO_WEIGHTS = frozen([], np.float64)


def compress(
    node_count: int, sources: Indices, targets: Indices, weights: Floats | None, *, mirror: bool
) -> tuple[Indices, Indices, Floats | None]:
    """Sorted rows from an edge list. `mirror` adds each edge's reverse. Repeats merge, and their weights add up."""
    given = _NO_WEIGHTS if weights is None else frozen(weights, np.float64)
    # Two counting sorts, by target and then by source, leave every row in order in linear time.
    by_target = _group(node_count, frozen(targets, np.int32), frozen(sources, np.int32), given, mirror)
    offsets, neighbours, sums = _flip(*_frozen_rows(*by_target))
    del by_target
    kept = _merge_repeats(offsets, neighbours, sums)
    if kept < len(neighbours):
        neighbours, sums = neighbours[:kept].copy(), sums[:kept].copy()
    return offsets, neighbours, None if weights is None else sums


def transpose(offsets: Indices, targets: Indices, weights: Floats | None) -> tuple[Indices, Indices, Floats | None]:
    """The rows of the graph with every edge turned round."""
    flipped = _flip(*_frozen_rows(offsets, targets, _NO_WEIGHTS if weights is None else weights))
    return flipped[0], flipped[1], None if weights is None else flipped[2]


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


@kernel
def count_loops(offsets: Indices, targets: Indices) -> int:
    loops = 0
    for node in range(len(offsets) - 1):
        loops += find_edge(offsets, targets, node, node) >= 0
    return loops


def _frozen_rows(offsets: Indices, targets: Indices, weights: Floats) -> tuple[Indices, Indices, Floats]:
    return frozen(offsets, np.int32), frozen(targets, np.int32), frozen(weights, np.float64)


@inline
def _accumulate(counts: Indices) -> None:
    for row in range(1, len(counts)):
        counts[row] += counts[row - 1]


@kernel
def _group(
    node_count: int, keys: Indices, values: Indices, weights: Floats, mirror: bool
) -> tuple[Indices, Indices, Floats]:
    # Counts go two places up, so that the cursors, one place up, end as the offsets.
    cursors = np.zeros(node_count + 2, np.int32)
    for edge in range(len(keys)):
        cursors[keys[edge] + 2] += 1
        if mirror and keys[edge] != values[edge]:
            cursors[values[edge] + 2] += 1
    _accumulate(cursors)
    grouped = np.empty(cursors[-1], np.int32)
    grouped_weights = np.empty(cursors[-1] if len(weights) else 0, np.float64)
    for edge in range(len(keys)):
        key, value = keys[edge], values[edge]
        for _ in range(2 if mirror and key != value else 1):
            slot = cursors[key + 1]
            cursors[key + 1] += 1
            grouped[slot] = value
            if len(weights):
                grouped_weights[slot] = weights[edge]
            key, value = value, key
    return cursors[:-1], grouped, grouped_weights


@kernel
def _flip(offsets: Indices, targets: Indices, weights: Floats) -> tuple[Indices, Indices, Floats]:
    cursors = np.zeros(len(offsets) + 1, np.int32)
    for target in targets:
        cursors[target + 2] += 1
    _accumulate(cursors)
    sources = np.empty(len(targets), np.int32)
    flipped_weights = np.empty(len(weights), np.float64)
    for node in range(len(offsets) - 1):
        for edge in range(offsets[node], offsets[node + 1]):
            slot = cursors[targets[edge] + 1]
            cursors[targets[edge] + 1] += 1
            sources[slot] = node
            if len(weights):
                flipped_weights[slot] = weights[edge]
    return cursors[:-1], sources, flipped_weights


@kernel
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
