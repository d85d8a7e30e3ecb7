"""The weights that `community` walks on: an edge counts for more when its ends have many neighbours in common."""

from dataclasses import replace

import numpy as np

from sampler_core.arrays import Bools, Floats, Indices, frozen
from sampler_core.compiled import compiled_in_place
from sampler_core.graph import views
from sampler_core.graph.graph import Graph, per_graph
from sampler_core.graph.sparse_products import row_slices
from sampler_core.prefetch import prefetch

_LOOK_AHEAD = 6


@per_graph
def tied(graph: Graph) -> Graph:
    """Without directions and self-loops, and each weight times (shared neighbours + 2)² / ((d₁ + 1)(d₂ + 1))."""
    plain = views.loopless(views.undirected(graph))
    factors, marked = np.empty(len(plain.targets)), np.zeros(plain.node_count, np.bool_)
    for stretch in row_slices(plain):  # Ctrl-C is seen between them
        _fill_factors(plain.offsets, plain.targets, plain.degrees, marked, factors, stretch)
    if plain.weights is not None:
        factors *= plain.weights
    return replace(plain, weights=factors)


@per_graph
def inverse_strengths(graph: Graph) -> Floats:
    """1 for a node without edges."""
    return frozen(views.root_strengths(graph) ** -2, np.float64)


@compiled_in_place
def _fill_factors(
    offsets: Indices, targets: Indices, degrees: Indices, marked: Bools, factors: Floats, stretch: tuple[int, int]
) -> None:
    """Each edge is done from its end of higher degree, so that only the shorter row is read."""
    for node in range(stretch[0], stretch[1]):
        row = targets[offsets[node] : offsets[node + 1]]
        for other in row:
            marked[other] = True
            prefetch(offsets, other)
        for place, other in enumerate(row):
            prefetch(targets, offsets[row[min(place + _LOOK_AHEAD, len(row) - 1)]])
            if degrees[other] + (other > node) > degrees[node]:
                continue
            shared, back = 0, offsets[other]
            for entry in range(np.uint64(offsets[other]), np.uint64(offsets[other + 1])):
                shared += marked[np.uint32(targets[entry])]
                back += targets[entry] < node
            factor = (shared + 2.0) ** 2 / ((degrees[node] + 1.0) * (degrees[other] + 1.0))
            factors[offsets[node] + place] = factors[back] = factor
        for other in row:
            marked[other] = False
