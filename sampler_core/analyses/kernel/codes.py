"""Telling whole numbers that are codes for groups from those that are quantities, by how they lie on the graph.

Near nodes often share a code, but where their codes differ, the two are as far apart as any two. Near nodes that differ
in a quantity differ by little.
"""

import numpy as np

from sampler_core.arrays import Array, Bools
from sampler_core.graph.columns import Categories
from sampler_core.graph.graph import Graph

_WALKERS, _LONGEST_WALK = 4000, 6
# Both on a scale from 0, as among random pairs, to 1, as far as can be.
_LEAST_SAMENESS, _MOST_CLOSENESS = 0.1, 0.35
_STANDARD_ERRORS = 3


def behaves_as_codes(graph: Graph, name: str) -> bool:
    """Cheap enough for a request, and the same every time."""
    column = graph.columns[name]
    if isinstance(column, Categories) or not len(known := np.flatnonzero(is_known := np.isfinite(column))):
        return False
    random = np.random.default_rng(0)
    starts = known[random.integers(len(known), size=_WALKERS)]
    if (column[starts] != np.rint(column[starts])).any():
        return False
    pairs = _near_pairs(graph, starts, is_known, random)
    levels, ranks = np.unique(column[np.concatenate((starts, pairs.ravel()))], return_inverse=True)
    if len(levels) <= 2 or not pairs.size:
        return len(levels) == 2 < len(known)
    near = np.abs(np.subtract(*ranks[_WALKERS:].reshape(pairs.shape)))
    far = np.abs(np.diff(ranks[:_WALKERS]))[np.diff(starts) != 0]
    chance, count = np.mean(far == 0), len(np.unique(pairs[0]))
    gain, noise = np.mean(near == 0) - chance, np.sqrt(max(chance * (1 - chance), 1 / count) / count)
    if gain <= max(_LEAST_SAMENESS * (1 - chance), _STANDARD_ERRORS * noise):
        return False
    # A quantity's closeness always outruns its sameness. Codes that were dealt out group by group have a little.
    usual_gap, most = far[far > 0].mean(), max(_MOST_CLOSENESS, gain / (1 - chance))
    return not near.any() or bool(usual_gap - near[near > 0].mean() <= most * (usual_gap - 1))


def _near_pairs(graph: Graph, starts: Array, is_known: Bools, random: np.random.Generator) -> Array:
    """Two rows of nodes: where a short walk began, and the first other known node that it met."""
    nodes, found = starts, []
    for _ in range(_LONGEST_WALK):
        going = graph.degrees[nodes] > 0
        starts, nodes = starts[going], nodes[going]
        nodes = graph.targets[graph.offsets[nodes] + random.integers(graph.degrees[nodes])]
        met = is_known[nodes] & (nodes != starts)
        found.append(np.stack((starts[met], nodes[met])))
        starts, nodes = starts[~met], nodes[~met]
    return np.concatenate(found, axis=1)
