"""The whole layout: each component on its own, and then all of them together."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from sampler_core.arrays import Floats, Indices, frozen
from sampler_core.graph.layout.forces import relax
from sampler_core.graph.layout.packing import pack_discs
from sampler_core.graph.layout.pivots import pivot_positions
from sampler_core.graph.layout.spacing import spread_out
from sampler_core.progress import Progress, stage, unwatched

# Lengths are in units that give each node of a component about the area of a disc of radius 1.
_NODE_GAP = 0.7
_LARGE_NODE_GAP, _MOST_NODES_DRAWN_LARGE = 0.9, 200
_COMPONENT_GAP = 0.7
# Beside a large component, small ones are drawn tighter, so that they do not take over the picture.
_SMALLEST_SCALE = 0.45


def lay_out(node_count: int, sources: Indices, targets: Indices, progress: Progress = unwatched) -> Floats:
    """A row (x, y) for each node. Directions and self-loops make no difference."""
    apart = sources != targets
    ends = np.concatenate((sources[apart], targets[apart])), np.concatenate((targets[apart], sources[apart]))
    matrix = sparse.csr_array((np.ones(len(ends[0])), ends), shape=(node_count, node_count))
    _, components = csgraph.connected_components(matrix, directed=False)
    order, sizes = np.argsort(components, kind="stable"), np.bincount(components)
    grouped = matrix[order][:, order]
    grouped.sort_indices()

    shapes = []
    for stop, size in zip(np.cumsum(sizes).tolist(), sizes.tolist(), strict=True):
        bounds = grouped.indptr[stop - size : stop + 1]
        rows = frozen(bounds - bounds[0], np.int32)
        neighbours = frozen(grouped.indices[bounds[0] : bounds[-1]] - (stop - size), np.int32)
        shape = _component(rows, neighbours, stage(progress, stop - size, node_count, size))
        shapes.append(shape * max(_SMALLEST_SCALE, (size / sizes.max()) ** 0.15))
    radii = np.array([np.linalg.norm(shape, axis=1).max() + _COMPONENT_GAP for shape in shapes])
    centres = pack_discs(radii) if len(shapes) > 1 else np.zeros((1, 2))
    positions = np.empty((node_count, 2))
    positions[order] = np.concatenate(shapes) + np.repeat(centres, sizes, axis=0)
    return positions


def warm_up() -> None:
    """Compile the kernels, or load them from the cache."""
    lay_out(4, np.array([0, 1], np.int32), np.array([1, 2], np.int32))


def _component(offsets: Indices, targets: Indices, progress: Progress) -> Floats:
    """Centred, and lying on its long side."""
    size = len(offsets) - 1
    if size <= 2:
        return np.array([[-0.8, -0.5], [0.8, 0.5]]) if size == 2 else np.zeros((1, 2))
    positions = relax(offsets, targets, pivot_positions(offsets, targets), progress)
    positions = _level(positions - positions.mean(axis=0))
    positions -= (positions.min(axis=0) + positions.max(axis=0)) / 2
    positions *= np.sqrt(size) / np.linalg.norm(positions, axis=1).max()
    # A gap longer than the edges would turn a ring into a zigzag.
    edge = np.linalg.norm(np.repeat(positions, np.diff(offsets), axis=0) - positions[targets], axis=1).mean()
    gap = min(_NODE_GAP if size > _MOST_NODES_DRAWN_LARGE else _LARGE_NODE_GAP, 0.8 * edge)
    return spread_out(positions, gap) if size > 8 else positions


def _level(positions: Floats) -> Floats:
    """Turned so that its box is as low as it can be, which also sets a lattice upright."""
    angles = np.radians(np.arange(180))
    turn = angles[np.ptp(positions @ np.array([np.sin(angles), np.cos(angles)]), axis=0).argmin()]
    return positions @ np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])
