"""Kernels that set a graph's rows beside those of its reverse."""

import numpy as np

from sampler_core.arrays import Floats, Indices, frozen
from sampler_core.compiled import inline, tight_kernel
from sampler_core.graph.rows import transpose

Rows = tuple[Indices, Indices, Floats | None]


class Pairs:
    """The pairs of nodes that directed rows join. `rows` are those of the undirected graph."""

    def __init__(self, rows: Rows) -> None:
        offsets, targets, weights = rows
        sides = [_frozen(side) for side in (rows, transpose(*rows))]
        # Pages that are never written cost nothing, so room for the worst case is cheap.
        joined = (np.zeros_like(offsets), np.empty(2 * len(targets), np.int32), np.empty(2 * len(sides[0][2])))
        size, loops, unequal = _join(*sides[0], *sides[1], *joined)
        self.rows: Rows = (joined[0], joined[1][:size], None if weights is None else joined[2][:size])
        self.count = (size - loops) // 2
        # Pairs listed both ways, and those of them whose two weights differ.
        self.mutual = len(targets) - loops - self.count
        self.unequal = unequal // 2


def _frozen(rows: Rows) -> tuple[Indices, Indices, Floats]:
    return frozen(rows[0], np.int32), frozen(rows[1], np.int32), frozen([] if rows[2] is None else rows[2], np.float64)


@inline
def _differ(left: float, right: float) -> bool:
    # Sums of the same repeats in another order may differ in the last bits.
    return abs(left - right) > 1e-12 * max(left, right)


@tight_kernel
def _join(
    offsets: Indices,
    targets: Indices,
    weights: Floats,
    back_offsets: Indices,
    back_targets: Indices,
    back_weights: Floats,
    joined_offsets: Indices,
    joined_targets: Indices,
    joined_weights: Floats,
) -> tuple[int, int, int]:
    size, loops, unequal = 0, 0, 0
    beyond, last = len(offsets), len(targets) - 1
    for node in range(len(offsets) - 1):
        out, out_end, back, back_end = offsets[node], offsets[node + 1], back_offsets[node], back_offsets[node + 1]
        while out < out_end or back < back_end:
            # Which side comes next is as good as random, so the steps are written to compile without branches.
            out_at, back_at = np.uint64(min(out, last)), np.uint64(min(back, last))
            ahead = max(targets[out_at], beyond * (out >= out_end))
            behind = max(back_targets[back_at], beyond * (back >= back_end))
            joined_targets[np.uint64(size)] = min(ahead, behind)
            if len(weights):
                forward, backward = weights[out_at] * (ahead <= behind), back_weights[back_at] * (behind <= ahead)
                joined_weights[np.uint64(size)] = max(forward, backward)
                if ahead == behind and _differ(forward, backward):
                    joined_weights[np.uint64(size)] = forward + backward
                    unequal += 1
            loops += ahead == node and behind == node
            out, back, size = out + (ahead <= behind), back + (behind <= ahead), size + 1
        joined_offsets[node + 1] = size
    return size, loops, unequal
