"""Refining a layout: edges pull like springs, and nodes push in proportion to their degrees.

The forces are those of ForceAtlas2 (Jacomy et al. 2014), with one change: an edge whose ends share neighbours pulls
harder, which draws communities together.
"""

import numpy as np

from sampler_core.arrays import Floats, Indices
from sampler_core.compiled import compiled
from sampler_core.layouts.repulsion import repel
from sampler_core.progress import Progress

_ROUNDS = 240
_NODE_ROUNDS_A_SLICE = 100_000
_MOMENTUM = 0.88
# The pull of an edge in no triangle, beside that of about 1 for an edge inside a clique.
_LOOSEST = 0.2
# The pull of the centre, as a share of what would hold the nodes at their first spread if there were no edges.
# Large graphs need it to use the room that they have, and small ones look better loose.
_LEAST_GRAVITY, _MOST_GRAVITY, _NODES_FOR_MOST_GRAVITY = 0.12, 0.55, 400
_JITTER = 0.2
# In the layout's radius over the root of the node count.
_TREE_EDGE = 7
_LEAF_SHARE_OF_A_TREE = 0.3


def relax(offsets: Indices, targets: Indices, start: Floats, progress: Progress) -> Floats:
    """Better positions for the nodes of a connected, undirected graph."""
    degrees = np.diff(offsets)
    owners = np.repeat(np.arange(len(degrees)), degrees)
    pulls = _LOOSEST + _overlaps(offsets, targets)
    masses = np.bincount(owners, pulls) + pulls.mean()
    masses /= masses.sum()

    # Twins start on one spot, where no force could part them.
    lengths = np.linalg.norm(start[owners] - start[targets], axis=1)
    positions = start / lengths.mean() + np.random.default_rng(0).normal(0, _JITTER, start.shape)
    positions /= np.sqrt(masses @ (positions**2).sum(axis=1))
    # Springs of this strength balance the pushes at the present size, so no round is spent on growing or shrinking.
    squares = ((positions[owners] - positions[targets]) ** 2).sum(axis=1)
    # A tree starts long and thin, and unfolds only with slacker springs. Those would crumple a ring or a path.
    leaves = max(0, int((degrees == 1).sum()) - 2)
    slack = _TREE_EDGE * min(1, leaves / len(degrees) / _LEAF_SHARE_OF_A_TREE)
    pulls /= np.maximum(pulls @ squares, pulls.sum() * slack**2 / len(degrees))

    velocities, order = np.zeros_like(positions), np.arange(len(degrees), dtype=np.int32)
    rounds = _ROUNDS if len(degrees) > 4 else _ROUNDS // 4
    a_slice = max(1, _NODE_ROUNDS_A_SLICE // len(degrees))
    for first in range(0, rounds, a_slice):
        progress(first / rounds)
        heats = 1 - np.arange(first, min(first + a_slice, rounds)) / rounds
        _move(offsets, targets, pulls, masses, heats, order, positions, velocities)
    return positions


@compiled
def _overlaps(offsets: Indices, targets: Indices) -> Floats:
    """For each edge, the share of its ends' other neighbours that they have in common."""
    shares = np.empty(len(targets))
    marked_by = np.zeros(len(offsets) - 1, np.int32)
    for node in range(len(offsets) - 1):
        for edge in range(offsets[node], offsets[node + 1]):
            marked_by[targets[edge]] = node + 1
        for edge in range(offsets[node], offsets[node + 1]):
            other, common = targets[edge], 0
            for onward in range(offsets[other], offsets[other + 1]):
                common += marked_by[targets[onward]] == node + 1
            others = (offsets[node + 1] - offsets[node] - 1.0) * (offsets[other + 1] - offsets[other] - 1.0)
            shares[edge] = common / np.sqrt(max(1.0, others))
    return shares


@compiled
def _move(
    offsets: Indices,
    targets: Indices,
    pulls: Floats,
    masses: Floats,
    heats: Floats,
    order: Indices,
    positions: Floats,
    velocities: Floats,
) -> None:
    """A round for each heat, which falls from 1 to 0 and limits how far a node may move."""
    forces = np.empty((len(masses), 2))
    gravity = max(_LEAST_GRAVITY, _MOST_GRAVITY * min(1, len(masses) / _NODES_FOR_MOST_GRAVITY))
    for heat in heats:
        repel(positions, masses, order, 1e-3 / len(masses), forces)
        longest = 0.15 * heat**2 + 1e-4
        for node in range(len(masses)):
            x, y = positions[node, 0], positions[node, 1]
            stiffness = gravity * masses[node]
            force_x, force_y = forces[node, 0] - stiffness * x, forces[node, 1] - stiffness * y
            for edge in range(offsets[node], offsets[node + 1]):
                force_x += pulls[edge] * (positions[targets[edge], 0] - x)
                force_y += pulls[edge] * (positions[targets[edge], 1] - y)
                stiffness += pulls[edge]
            dx = _MOMENTUM * velocities[node, 0] + 0.7 * force_x / stiffness
            dy = _MOMENTUM * velocities[node, 1] + 0.7 * force_y / stiffness
            brake = min(1.0, longest / (np.sqrt(dx * dx + dy * dy) + 1e-12))
            velocities[node, 0], velocities[node, 1] = dx * brake, dy * brake
        for node in range(len(masses)):
            positions[node, 0] += velocities[node, 0]
            positions[node, 1] += velocities[node, 1]
