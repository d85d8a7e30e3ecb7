"""The push of every node on every other, with far groups of nodes taken as one (Barnes and Hut 1986)."""

import numpy as np

from sampler_core.arrays import Floats, Indices
from sampler_core.compiled import compiled, inline

_LEAF_NODES = 6
# A cell counts as one body from this far away, in squared diagonals of its box.
_FAR = 0.8
_X, _Y, _MASS, _REACH = range(4)
_FIRST, _STOP, _NEXT = range(3)


@compiled
def repel(positions: Floats, masses: Floats, order: Indices, softening: float, forces: Floats) -> None:
    """Set `forces` to the sum of mass · mass / distance. `order` is any order of the nodes, and is rearranged."""
    bodies = np.empty((2 * len(order), 4))
    cells = np.empty((2 * len(order), 3), np.int32)
    count = _grow_tree(positions, masses, order, bodies, cells, np.empty((len(order) + 1, 2), np.int32))
    for node in order:
        x, y = positions[node, 0], positions[node, 1]
        push_x, push_y, cell = 0.0, 0.0, 0
        while cell < count:
            dx, dy = x - bodies[cell, _X], y - bodies[cell, _Y]
            square = dx * dx + dy * dy
            if square > bodies[cell, _REACH]:
                push = bodies[cell, _MASS] / (square + softening)
                push_x, push_y = push_x + dx * push, push_y + dy * push
                cell = cells[cell, _NEXT]
                continue
            if cells[cell, _NEXT] == cell + 1:
                for slot in range(cells[cell, _FIRST], cells[cell, _STOP]):
                    other = order[slot]
                    dx, dy = x - positions[other, 0], y - positions[other, 1]
                    push = masses[other] / (dx * dx + dy * dy + softening)
                    push_x, push_y = push_x + dx * push, push_y + dy * push
            cell += 1
        forces[node, 0], forces[node, 1] = push_x * masses[node], push_y * masses[node]


@inline
def _grow_tree(
    positions: Floats, masses: Floats, order: Indices, bodies: Floats, cells: Indices, waiting: Indices
) -> int:
    """Halve boxes along their longer side. A cell's children follow it, and `_NEXT` skips all its descendants."""
    waiting[0, 0], waiting[0, 1] = 0, len(order)
    depth, count = 1, 0
    while depth:
        depth -= 1
        first, stop = waiting[depth, 0], waiting[depth, 1]
        left, right, bottom, top = np.inf, -np.inf, np.inf, -np.inf
        mass, moment_x, moment_y = 0.0, 0.0, 0.0
        for slot in range(first, stop):
            x, y, weight = positions[order[slot], 0], positions[order[slot], 1], masses[order[slot]]
            left, right, bottom, top = min(left, x), max(right, x), min(bottom, y), max(top, y)
            mass, moment_x, moment_y = mass + weight, moment_x + weight * x, moment_y + weight * y
        bodies[count, _X], bodies[count, _Y], bodies[count, _MASS] = moment_x / mass, moment_y / mass, mass
        bodies[count, _REACH] = _FAR * ((right - left) ** 2 + (top - bottom) ** 2)
        cells[count, _FIRST], cells[count, _STOP] = first, stop
        count += 1
        if stop - first > _LEAF_NODES:
            wide = right - left > top - bottom
            cut = (left + right) / 2 if wide else (bottom + top) / 2
            middle = _partition(positions, order, first, stop, 0 if wide else 1, cut)
            waiting[depth, 0], waiting[depth, 1] = middle, stop
            waiting[depth + 1, 0], waiting[depth + 1, 1] = first, middle
            depth += 2
    for cell in range(count - 1, -1, -1):
        is_leaf = cells[cell, _STOP] - cells[cell, _FIRST] <= _LEAF_NODES
        cells[cell, _NEXT] = cell + 1 if is_leaf else cells[cells[cell + 1, _NEXT], _NEXT]
    return count


@inline
def _partition(positions: Floats, order: Indices, first: int, stop: int, axis: int, cut: float) -> int:
    middle = first
    for slot in range(first, stop):
        if positions[order[slot], axis] < cut:
            order[slot], order[middle] = order[middle], order[slot]
            middle += 1
    return middle if first < middle < stop else (first + stop) // 2  # nodes on one spot
