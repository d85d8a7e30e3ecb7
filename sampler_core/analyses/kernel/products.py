"""The kernel times some columns, exactly or from features. Neither way forms the kernel itself."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, Protocol

import numpy as np

from sampler_core.analyses.kernel.features import Features
from sampler_core.analyses.kernel.series import Series
from sampler_core.arrays import Array, Floats, Indices
from sampler_core.compiled import compiled_in_place
from sampler_core.engine.threads import map_in_order
from sampler_core.graph import views
from sampler_core.graph.graph import Graph
from sampler_core.graph.sparse_products import (
    VECTORS_A_PASS,
    edge_weights,
    make_vectors,
    neighbour_sums,
    pass_steps,
    row_slices,
)
from sampler_core.progress import Progress, stage


class Product(Protocol):
    def __call__(self, columns: Features, rows: Array | None, progress: Progress) -> Floats:
        """These rows, or all, of K @ columns."""


def estimated_product(sides: Sequence[Features], wanted: Sequence[Features] | None = None) -> Product:
    """K ≈ (Φ₁Φ₂ᵀ + Φ₂Φ₁ᵀ) / 2.

    `wanted`, some rows of both sides, gives those rows of K alone. `sides` then need only the rows that columns use.
    """

    def product(columns: Features, rows: Array | None, progress: Progress) -> Floats:
        across, halves = columns.T.tocsr(), []
        for done, (outer, inner) in enumerate(zip(wanted or sides, reversed(sides), strict=True)):
            spread = (across @ inner).T.tocsr()
            progress((done + 0.5) / 2)
            halves.append((outer if rows is None else outer[rows]) @ spread)
            progress((done + 1) / 2)
        total = halves[0].toarray()
        total += halves[1].toarray()
        total /= 2
        return total

    return product


def exact_steps(graph: Graph, terms: int, columns: int) -> float:
    return math.ceil(columns / VECTORS_A_PASS) * terms * pass_steps(graph)


def exact_product(graph: Graph, series: Series, terms: int, threads: int) -> Product:
    """By the first `terms` of the series. They are all positive, so even the tiny entries come out with their sign."""
    coefficients, slices = series.coefficients(terms), row_slices(graph)
    strengths = views.strengths(graph)
    # W = D^½ P D^-½, and P takes a weighted mean over the neighbours.
    roots = views.root_strengths(graph)[:, None]
    arrays = (graph.offsets, graph.targets, edge_weights(graph), strengths)

    def block_product(columns: Any, progress: Progress) -> Floats:
        power, following, total = (make_vectors(graph.node_count) for _ in range(3))
        power[:, : columns.shape[1]] = columns.toarray() / roots
        progress(0)
        np.multiply(power, coefficients[0], out=total)
        for term in range(1, terms):
            add = partial(_add_term, *arrays, power, following, coefficients[term], total)
            for done, _ in enumerate(map_in_order(add, slices, min(threads, len(slices))), 1):
                progress((term - 1 + done / len(slices)) / terms)
            power, following = following, power
        total *= roots
        return total[:, : columns.shape[1]]

    def product(columns: Features, rows: Array | None, progress: Progress) -> Floats:
        by_column, count = columns.tocsc(), columns.shape[1]
        result = np.empty((graph.node_count if rows is None else len(rows), count))
        for first in range(0, count, VECTORS_A_PASS):
            chosen = slice(first, min(first + VECTORS_A_PASS, count))
            block = block_product(by_column[:, chosen], stage(progress, first, count, chosen.stop - first))
            result[:, chosen] = block if rows is None else block[rows]
        return result

    return product


@compiled_in_place
def _add_term(
    offsets: Indices,
    targets: Indices,
    weights: Floats,
    strengths: Floats,
    power: Floats,
    following: Floats,
    coefficient: float,
    total: Floats,
    stretch: tuple[int, int],
) -> None:
    for node in range(stretch[0], stretch[1]):
        sums = neighbour_sums(offsets, targets, weights, power, node)
        strength = strengths[node] or 1.0
        for vector in range(VECTORS_A_PASS):
            mean = sums[vector] / strength
            following[node, vector] = mean
            total[node, vector] += coefficient * mean
