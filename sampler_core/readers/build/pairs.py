"""Edges sorted by their pair of nodes, so that repeats and reverses stand side by side."""

import numpy as np

from sampler_core.arrays import Floats, Indices
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.graph.rows import compress, group, row_numbers

Rows = tuple[Indices, Indices, Floats | None]


class Pairs:
    """An edge is held as its lower node and a code: twice its higher node, plus 1 if it leads downwards.

    The arrays that are passed in are overwritten.
    """

    def __init__(self, node_count: int, sources: Indices, targets: Indices, weights: Floats | None) -> None:
        listed = len(sources)
        _fold(sources, targets)
        if weights is None:
            _sort_together(sources, targets)
        else:
            offsets, targets, weights = compress(2 * node_count, sources, targets, weights, mirror=False)
            sources = row_numbers(offsets)
        self._node_count, self._lows, self._codes = node_count, sources, targets
        self._weights = np.empty(0) if weights is None else weights
        # `mutual` pairs are listed both ways, and `unequal` ones of those with two weights. Self-loops are no pairs.
        distinct, loops, self.mutual, self.unequal = _survey(self._lows, self._codes, self._weights)
        self.repeats, self.count = listed - distinct, distinct - loops - self.mutual

    def rows(self, directed: bool) -> Rows:
        """Can be called once."""
        size = _unfold(self._lows, self._codes, self._weights, directed)
        weights = self._weights[:size] if len(self._weights) else None
        # In the order of pairs, each node meets its lower neighbours and then its higher ones, all ascending.
        return group(self._node_count, self._lows[:size], self._codes[:size], weights, mirror=not directed)


def _sort_together(lows: Indices, codes: Indices) -> None:
    """NumPy's vectorised sort beats two counting sorts, but cannot carry weights along."""
    keys = np.empty(len(lows), "<i8")
    halves = keys.view("<i4")
    halves[1::2], halves[::2] = lows, codes
    keys.sort()
    lows[:], codes[:] = halves[1::2], halves[::2]


@inline
def _differ(left: float, right: float) -> bool:
    # Sums of the same repeats in another order may differ in the last bits.
    return abs(left - right) > 1e-12 * max(left, right)


@compiled_in_place
def _fold(sources: Indices, targets: Indices) -> None:
    for edge in range(len(sources)):
        source, target = sources[edge], targets[edge]
        sources[edge], targets[edge] = min(source, target), 2 * max(source, target) + (source > target)


@compiled_in_place
def _survey(lows: Indices, codes: Indices, weights: Floats) -> tuple[int, int, int, int]:
    distinct, loops, mutual, unequal = 0, 0, 0, 0
    last_low, last_code = -1, -1
    for edge in range(len(lows)):
        low, code = lows[edge], codes[edge]
        if low != last_low or code != last_code:
            distinct += 1
            loops += code >> 1 == low
            if low == last_low and code >> 1 == last_code >> 1:
                mutual += 1
                unequal += len(weights) > 0 and _differ(weights[edge], weights[edge - 1])
        last_low, last_code = low, code
    return distinct, loops, mutual, unequal


@compiled_in_place
def _unfold(lows: Indices, codes: Indices, weights: Floats, directed: bool) -> int:
    """Turn the arrays back into sources and targets, with each edge once. Gives the number of edges."""
    size, last_low, last_code = 0, -1, -1
    for edge in range(len(lows)):
        low, code = lows[edge], codes[edge] if directed else codes[edge] & ~1
        if low != last_low or code != last_code:
            swap = (low ^ code >> 1) * (code & 1)
            lows[np.uint64(size)], codes[np.uint64(size)] = low ^ swap, code >> 1 ^ swap
            if len(weights):
                weights[np.uint64(size)] = weights[edge]
            size += 1
        elif len(weights) and _differ(weights[size - 1], weights[edge]):
            weights[size - 1] += weights[edge]
        last_low, last_code = low, code
    return size
