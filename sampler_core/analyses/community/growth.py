"""Growing a group node by node, and telling by its conductance where it ends."""

import math
from itertools import islice

import numpy as np

from sampler_core.arrays import Bools, Floats, Indices, frozen
from sampler_core.compiled import compiled_in_place
from sampler_core.engine.leaders import top_nodes
from sampler_core.graph import views
from sampler_core.graph.graph import Graph, per_graph
from sampler_core.graph.sparse_products import edge_weights

SMALLEST = 3
# Besides the sources.
MOST_ADDED = 2000
# Above this conductance, more of a set's weight leaves it than stays inside.
LEAKY = 0.5
_RISE = 1.2
_MOST_DIPS = 6


def ordered(sources: Indices, scores: Floats) -> Indices:
    """The nodes in the order of their joining: the sources, and then the best of the others that have a score."""
    others = np.setdiff1d(np.flatnonzero(scores > 0), sources, assume_unique=True)
    added = others[top_nodes(scores[others], MOST_ADDED)] if len(others) else others
    return frozen(np.concatenate((sources[np.lexsort((sources, -scores[sources]))], added)), np.int32)


def conductances_along(graph: Graph, order: Indices) -> Floats:
    """For each leading set, the weight that leaves it over its volume, or over the rest's if that is smaller."""
    volumes, inner = np.cumsum(views.strengths(graph)[order]), np.empty(len(order))
    _weigh_joins(graph.offsets, graph.targets, edge_weights(graph), order, np.zeros(graph.node_count, np.bool_), inner)
    cuts, smaller = volumes - 2 * np.cumsum(inner), np.minimum(volumes, _volume(graph) - volumes)
    # What rounding leaves of a cut or a side that is empty must not pass for a value.
    cuts[cuts < 1e-12 * volumes] = 0
    return np.divide(cuts, smaller, out=np.full(len(order), np.nan), where=smaller > 1e-12 * volumes)


def natural_size(graph: Graph, order: Indices, conductances: Floats, source_count: int) -> tuple[int, bool]:
    """Where the group ends, and whether that could be seen before the order was cut off."""
    first = min(max(SMALLEST, source_count), len(order)) - 1
    half = max(first, int(np.searchsorted(np.cumsum(views.strengths(graph)[order]), _volume(graph) / 2)))
    curve = conductances[: half + 1].tolist()
    size, ended = _ending(curve, first, LEAKY)
    if curve[size - 1] > LEAKY:
        size, ended = _ending(curve, first, 1.0)
    return size, ended or half < len(order) or len(order) < source_count + MOST_ADDED


def _ending(conductances: list[float], first: int, highest: float) -> tuple[int, bool]:
    """The size at the lowest conductance so far, once the curve has left it behind. A low above `highest` is passed."""
    best = first
    for last in range(first, len(conductances)):
        best = last if conductances[last] < conductances[best] else best
        left_behind = conductances[last] > _RISE * conductances[best] or last + 1 > 2 * (best + 1) + 4
        if left_behind and conductances[best] <= highest:
            return best + 1, True
    return best + 1, False


def dips(conductances: Floats, source_count: int) -> list[int]:
    """The first few sizes at which conductance is lower than at any size from a fifth smaller to a quarter larger."""
    first, curve = max(SMALLEST, source_count), np.nan_to_num(conductances, nan=1.0)
    lows = np.flatnonzero((np.diff(curve, prepend=1) < 0) & (np.diff(curve, append=0) >= 0) & (curve < 1)) + 1
    near = (curve[max(first, int(0.8 * size)) - 1 : math.ceil(1.25 * size) + 1] for size in lows[lows >= first])
    found = zip(lows[lows >= first].tolist(), near, strict=True)
    return list(islice((size for size, around in found if curve[size - 1] <= around.min()), _MOST_DIPS))


@per_graph
def _volume(graph: Graph) -> float:
    return float(views.strengths(graph).sum())


@compiled_in_place
def _weigh_joins(
    offsets: Indices, targets: Indices, weights: Floats, order: Indices, joined: Bools, inner: Floats
) -> None:
    """The weight of each node's edges to those before it."""
    for place, node in enumerate(order):
        inner[place] = 0
        for entry in range(np.uint64(offsets[node]), np.uint64(offsets[node + 1])):
            if joined[np.uint32(targets[entry])]:
                inner[place] += weights[entry]
        joined[node] = True
