"""The shape of one connected component, by whichever method draws its kind best."""

import numpy as np

from sampler_core.arrays import Floats, Indices
from sampler_core.layouts.embedding import Phase, embed, smoothed_noise
from sampler_core.layouts.forces import relax
from sampler_core.layouts.pivots import hops_from_pivots, pivot_positions
from sampler_core.layouts.spacing import spread_out
from sampler_core.progress import Progress, stage

MOST_NODES_OF_A_SMALL_SHAPE = 300
# Forces cost some twenty times as much a node as the embedding does.
MOST_NODES_FOR_FORCES = 20_000

# Groups form under a strong pull, and then open out.
_PHASES = (Phase(200, 1, 1.0), Phase(800, 10, 0.3))
_ROUGH_PHASES = (Phase(15, 1, 1.0), Phase(35, 10, 0.3))
_START_SPREAD = 2.0
# Lengths are in units that give each node about the area of a disc of radius 1.
_NODE_GAP = 0.7
_LARGE_NODE_GAP, _MOST_NODES_DRAWN_LARGE = 0.9, 200
_SPACING_ROUNDS, _FEWEST_SPACING_ROUNDS, _SPACING_NODE_ROUNDS = 60, 10, 3_000_000
_MOST_NODES_MEASURED = 20_000


def shape_of(offsets: Indices, targets: Indices, forces: bool, rough: bool, threads: int, progress: Progress) -> Floats:
    """Centred, and lying on its long side. `forces` tells whether there is time for them."""
    size = len(offsets) - 1
    shaping = stage(progress, 0, 10, 9)
    if size <= MOST_NODES_OF_A_SMALL_SHAPE or _is_drawn_out(offsets, targets):
        positions = pivot_positions(offsets, targets)
        if forces and not rough:
            positions = relax(offsets, targets, positions, shaping)
    else:
        start = _START_SPREAD * smoothed_noise(offsets, targets)
        positions = embed(offsets, targets, start, _ROUGH_PHASES if rough else _PHASES, threads, shaping)
    positions = _framed(positions)
    if rough or size <= 8:
        return positions
    # A gap longer than the edges would turn a ring into a zigzag.
    entries = np.arange(0, len(targets), len(targets) // _MOST_NODES_MEASURED + 1)
    owners = np.searchsorted(offsets, entries, side="right") - 1
    edge = np.linalg.norm(positions[owners] - positions[targets[entries]], axis=1).mean()
    gap = min(_NODE_GAP if size > _MOST_NODES_DRAWN_LARGE else _LARGE_NODE_GAP, 0.8 * edge)
    rounds = min(_SPACING_ROUNDS, max(_FEWEST_SPACING_ROUNDS, _SPACING_NODE_ROUNDS // size))
    return spread_out(positions, gap, rounds, stage(progress, 9, 10))


def _is_drawn_out(offsets: Indices, targets: Indices) -> bool:
    """Whether it is like a mesh, a lattice or a ring: even degrees and long distances. An embedding would tear it."""
    degrees = np.diff(offsets)
    return bool(
        degrees.std() < 0.5 * degrees.mean()
        and hops_from_pivots(offsets, targets, 1).max() > 0.9 * np.cbrt(len(degrees))
    )


def _framed(positions: Floats) -> Floats:
    """Turned so that its box is as low as it can be, which also sets a lattice upright. Then centred and scaled."""
    angles, some = np.radians(np.arange(180)), positions[:: len(positions) // _MOST_NODES_MEASURED + 1]
    turn = angles[np.ptp(some @ np.array([np.sin(angles), np.cos(angles)]), axis=0).argmin()]
    turned = (positions[:, 0] + 1j * positions[:, 1]) * np.exp(1j * turn)
    turned -= complex(turned.real.min() + turned.real.max(), turned.imag.min() + turned.imag.max()) / 2
    turned *= np.sqrt(len(turned)) / np.abs(turned).max()
    return np.column_stack((turned.real, turned.imag))
