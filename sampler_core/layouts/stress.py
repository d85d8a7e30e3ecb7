"""Many small components at once, each drawn so that distances on the page follow the hops between its nodes.

Pairs are set right one at a time, by less and less (Zheng, Pawar and Goodman 2018).
"""

import numpy as np

from sampler_core.arrays import Floats, Indices, Longs
from sampler_core.compiled import compiled
from sampler_core.engine.walkers.streams import substream, uniform

_ROUNDS = 20


@compiled
def draw_by_hops(offsets: Indices, targets: Indices, bounds: Longs, positions: Floats) -> None:
    """Component i holds the nodes from `bounds[i]` up to `bounds[i + 1]`. Each is centred, with edges about 1 long."""
    for component in range(len(bounds) - 1):
        first, size = bounds[component], bounds[component + 1] - bounds[component]
        hops, own = _all_hops(offsets, targets, first, size), positions[first : first + size]
        for node in range(size):
            own[node, 0], own[node, 1] = uniform(substream(first, 2 * node)), uniform(substream(first, 2 * node + 1))
        longest = hops.max()
        for done in range(_ROUNDS):
            rate = longest**2 * (0.05 / max(1, longest) ** 2) ** (done / (_ROUNDS - 1))
            for node in range(size):
                for other in range(node):
                    dx, dy = own[node, 0] - own[other, 0], own[node, 1] - own[other, 1]
                    length, wanted = np.sqrt(dx * dx + dy * dy) + 1e-9, hops[node, other]
                    share = min(1.0, rate / wanted**2) * (length - wanted) / length / 2
                    own[node, 0], own[node, 1] = own[node, 0] - share * dx, own[node, 1] - share * dy
                    own[other, 0], own[other, 1] = own[other, 0] + share * dx, own[other, 1] + share * dy
        x, y = own[:, 0].mean(), own[:, 1].mean()
        for node in range(size):
            own[node, 0], own[node, 1] = own[node, 0] - x, own[node, 1] - y


@compiled
def _all_hops(offsets: Indices, targets: Indices, first: int, size: int) -> Indices:
    hops, queue = np.zeros((size, size), np.int32), np.empty(size, np.int32)
    for source in range(size):
        queue[0], reached = source, 1
        for head in range(size):
            node = queue[head]
            for entry in range(offsets[first + node], offsets[first + node + 1]):
                other = targets[entry] - first
                if other != source and hops[source, other] == 0:
                    hops[source, other], queue[reached] = hops[source, node] + 1, other
                    reached += 1
    return hops
