"""Parting nodes that would hide each other."""

import numpy as np

from sampler_core.arrays import Array, Floats, Indices
from sampler_core.compiled import compiled_in_place
from sampler_core.graph.rows import group
from sampler_core.progress import Progress

# However dense a crowd is, a node looks at no more than so many from each of the three rows of cells around it.
_MOST_A_ROW = 24


def spread_out(positions: Floats, gap: float, rounds: int, progress: Progress) -> Floats:
    """Nudge apart the nodes that are nearer than `gap`. The nodes must span an area in proportion to their number."""
    nodes = ascending = np.arange(len(positions), dtype=np.int32)
    places = np.ascontiguousarray(positions).view(np.complex128).ravel()
    side = max(gap, np.ptp(positions) / np.sqrt(16 * len(nodes)))
    for done in range(rounds):
        progress(done / rounds)
        across, up = (((axis - axis.min()) / side).astype(np.int32) + 1 for axis in (places.real, places.imag))
        width = int(across.max()) + 2
        cells = up * width + across
        # Kept in the order of their cells, nodes that are near on the page are near in memory.
        bounds, order, _ = group(width * (int(up.max()) + 2), cells, ascending, None, mirror=False)
        nodes, nudged = nodes[order], np.empty_like(places)
        crowded = _nudge(places[order], cells[order], bounds, width, gap, nudged)
        places = nudged
        if not crowded:
            break
    spread = np.empty((len(nodes), 2))
    spread[nodes, 0], spread[nodes, 1] = places.real, places.imag
    return spread


@compiled_in_place
def _nudge(places: Array, cells: Indices, bounds: Indices, width: int, gap: float, nudged: Array) -> bool:
    """Places are complex numbers, in the order of their cells. Tells whether any two were too near."""
    crowded = False
    for node in range(len(places)):
        move, near = 0j, 0
        for cell in range(cells[node] - width, cells[node] + width + 1, width):
            first, stop = bounds[cell - 1], bounds[cell + 2]
            stride = (stop - first) // _MOST_A_ROW + 1
            for other in range(first + node % stride, stop, stride):
                apart = places[node] - places[other]
                square = apart.real**2 + apart.imag**2
                if square < (0.95 * gap) ** 2 and other != node:
                    length = np.sqrt(square)
                    away = apart * (1 / length) if length else complex(np.cos(node), np.sin(node))
                    move, near = move + away * (gap - length), near + 1
        nudged[node] = places[node] + move * (0.5 / np.sqrt(max(1, near / 4)))
        crowded |= near > 0
    return crowded
