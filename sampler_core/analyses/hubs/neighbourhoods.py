"""What a search sees from each node, worked out once so that a revisit costs the same at any degree."""

from typing import NamedTuple

import numpy as np

from sampler_core.analyses.inputs import simplified
from sampler_core.arrays import Indices, frozen
from sampler_core.compiled import compiled_in_place
from sampler_core.graph.graph import Graph, per_graph


class Neighbourhoods(NamedTuple):
    offsets: Indices
    targets: Indices
    degrees: Indices
    # The largest degree among a node's neighbours, d_max, or 0 if it has none.
    largest_neighbour: Indices
    # Rows of the neighbours that have that degree. The row of a local maximum is empty.
    uphill_offsets: Indices
    uphill: Indices
    max_degree: int


@per_graph
def neighbourhoods_of(graph: Graph) -> Neighbourhoods:
    simple = simplified(graph)
    largest, offsets = np.zeros(simple.node_count, np.int32), np.zeros(simple.node_count + 1, np.int32)
    # An edge leads uphill one way at most.
    uphill = np.empty(len(simple.targets) // 2, np.int32)
    _survey(simple.offsets, simple.targets, simple.degrees, largest, offsets, uphill)
    surveyed = frozen(largest, np.int32), frozen(offsets, np.int32), frozen(uphill[: offsets[-1]].copy(), np.int32)
    return Neighbourhoods(simple.offsets, simple.targets, simple.degrees, *surveyed, int(simple.degrees.max()))


@compiled_in_place
def _survey(
    offsets: Indices, targets: Indices, degrees: Indices, largest: Indices, uphill_offsets: Indices, uphill: Indices
) -> None:
    filled = 0
    for node in range(len(degrees)):
        for edge in range(offsets[node], offsets[node + 1]):
            largest[node] = max(largest[node], degrees[targets[edge]])
        if largest[node] > degrees[node]:
            for edge in range(offsets[node], offsets[node + 1]):
                if degrees[targets[edge]] == largest[node]:
                    uphill[filled] = targets[edge]
                    filled += 1
        uphill_offsets[node + 1] = filled
