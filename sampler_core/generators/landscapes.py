"""The three landscapes of Chow, Ye and Zhou, each with the column `potential` and coordinates.

The paper draws its lattice and ring but gives no formula for them, so those potentials are our own.
"""

import math

import numpy as np

from sampler_core.arrays import Floats, Indices, frozen
from sampler_core.errors import InputError
from sampler_core.generators.generator import Draft, Generator, Random
from sampler_core.parameters.base import Values
from sampler_core.progress import Progress

_WELLS = 10
_RING_REACH = 3


class Lattice(Generator):
    name = "lattice"
    label = "Landscape: lattice"
    description = "A square grid whose potential has ten wells of different depths. Nodes round to the nearest square."

    def resolve(self, values: Values) -> Values:
        return values | {"nodes": max(2, round(math.sqrt(values["nodes"]))) ** 2}

    def expected_edges(self, values: Values) -> float:
        return 2 * (values["nodes"] - math.isqrt(values["nodes"]))

    def draft(self, values: Values, random: Random, progress: Progress) -> Draft:
        side = math.isqrt(values["nodes"])
        x, y = np.meshgrid(np.linspace(0, 1, side), np.linspace(0, 1, side), sparse=True)
        potential = np.zeros((side, side))
        for well in range(_WELLS):
            squared = (x - (0.1 + 0.8 * ((0.3 + 0.618 * well) % 1))) ** 2 + (y - (0.14 + 0.08 * well)) ** 2
            np.minimum(potential, -(1 - 0.04 * well) / (1 + squared / 0.01), out=potential)
            progress((well + 1) / _WELLS)
        grid = np.arange(side * side, dtype=np.int32).reshape(side, side)
        edges = np.append(grid[:, :-1], grid[:-1]), np.append(grid[:, 1:], grid[1:])
        return _landscape(edges, potential, *np.broadcast_arrays(x, y))


class Ring(Generator):
    name = "ring"
    label = "Landscape: ring"
    description = "A ring, each node joined to three on either side, whose potential has ripples at four scales."

    def resolve(self, values: Values) -> Values:
        if values["nodes"] <= 2 * _RING_REACH:
            raise InputError(f"A ring needs at least {2 * _RING_REACH + 1} nodes.", parameter="nodes")
        return values

    def expected_edges(self, values: Values) -> float:
        return _RING_REACH * values["nodes"]

    def draft(self, values: Values, random: Random, progress: Progress) -> Draft:
        turn = np.arange(values["nodes"]) / values["nodes"]
        t = math.tau * (turn - 0.37)
        potential = -(0.3 * np.cos(t) + 0.5 * np.cos(7 * t) + 0.2 * np.cos(41 * t) + 0.02 * np.cos(997 * t))
        return _landscape(ring_edges(values["nodes"], _RING_REACH), potential, *_polar(1, turn))


class Tree(Generator):
    name = "tree"
    label = "Landscape: tree"
    description = "A complete binary tree whose potential falls evenly from the root to the last leaf."

    def expected_edges(self, values: Values) -> float:
        return values["nodes"] - 1

    def draft(self, values: Values, random: Random, progress: Progress) -> Draft:
        nodes = np.arange(values["nodes"], dtype=np.int32)
        # Node i is number i + 1 = 2^depth × (1 + its share of the way round its level).
        halves, exponents = np.frexp(nodes + 1.0)
        x, y = _polar(exponents - 1.0, 2 * halves - 1 + 0.5**exponents)
        return _landscape(((nodes[1:] - 1) // 2, nodes[1:]), np.linspace(2, -2, len(nodes)), x, y)


def ring_edges(count: int, reach: int) -> tuple[Indices, Indices]:
    """Each node joined to the `reach` that follow it round a ring."""
    nodes = np.arange(count, dtype=np.int32)
    return np.tile(nodes, reach), ((nodes + np.arange(1, reach + 1, dtype=np.int32)[:, None]) % count).ravel()


def _polar(radius: Floats | float, turn: Floats) -> tuple[Floats, Floats]:
    return radius * np.cos(math.tau * turn), radius * np.sin(math.tau * turn)


def _landscape(edges: tuple[Indices, Indices], potential: Floats, x: Floats, y: Floats) -> Draft:
    positions = frozen(np.stack((x.ravel(), y.ravel()), axis=1), np.float64)
    return Draft(*edges, {"potential": frozen(potential.ravel(), np.float64)}, positions)
