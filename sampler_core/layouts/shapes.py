"""The shape of one connected component, by whichever method draws its kind best."""

from dataclasses import replace

import numpy as np

from sampler_core.arrays import Floats, Indices
from sampler_core.compiled import compiled
from sampler_core.layouts.embedding import Phase, embed
from sampler_core.layouts.forces import relax
from sampler_core.layouts.pivots import pivot_positions
from sampler_core.layouts.spacing import spread_out
from sampler_core.layouts.ties import rows_by_strength
from sampler_core.progress import Progress, stage

MOST_NODES_OF_A_SMALL_SHAPE = 300
# Forces cost several times as much a node as the embedding does, and more in a larger graph.
MOST_NODES_FOR_FORCES = 20_000

# Lengths are in units that give each node about the area of a disc of radius 1.
_NODE_GAP = 0.7
_LARGE_NODE_GAP, _MOST_NODES_DRAWN_LARGE = 0.9, 200
_SPACING_ROUNDS, _FEWEST_SPACING_ROUNDS, _SPACING_NODE_ROUNDS = 60, 10, 3_000_000
_MOST_NODES_MEASURED = 20_000
# Where the middle edge is longer than this share of the nodes' spread, no groups stand apart.
_EDGE_OF_A_CLOUD = 0.35
# Weighing triples the time and the memory of a layout, which a larger graph cannot spare.
_MOST_EDGES_WEIGHED = 1_000_000


def shape_of(offsets: Indices, targets: Indices, forces: bool, rough: bool, threads: int, progress: Progress) -> Floats:
    """Centred on the origin. `forces` tells whether there is time for them."""
    size = len(offsets) - 1
    shaping = stage(progress, 0, 10, 9)
    embedded = not (
        size <= MOST_NODES_OF_A_SMALL_SHAPE or (forces and _is_like_a_tree(offsets)) or _is_drawn_out(offsets, targets)
    )
    if embedded:
        positions = _embedded(offsets, targets, rough, threads, shaping)
    else:
        positions = pivot_positions(offsets, targets)
        if forces and not rough:
            positions = relax(offsets, targets, positions, shaping)
    # A large embedding is about round, and must not turn between the first picture and the last.
    positions = _framed(positions if embedded and size > MOST_NODES_FOR_FORCES else _levelled(positions))
    if rough or size <= 8:
        return positions
    # A gap longer than the edges would turn a ring into a zigzag.
    edge = _edge_lengths(offsets, targets, positions).mean()
    gap = min(_NODE_GAP if size > _MOST_NODES_DRAWN_LARGE else _LARGE_NODE_GAP, 0.8 * edge)
    rounds = min(_SPACING_ROUNDS, max(_FEWEST_SPACING_ROUNDS, _SPACING_NODE_ROUNDS // size))
    return spread_out(positions, gap, rounds, stage(progress, 9, 10))


def _embedded(offsets: Indices, targets: Indices, rough: bool, threads: int, progress: Progress) -> Floats:
    """Groups form under a strong pull, and then open out. A smaller graph can afford more rounds."""
    size, rows = len(offsets) - 1, (offsets, targets)
    sketch = Phase(rows, min(300, max(25, 10_000_000 // size)), pushes=9, pull=0.8, rate=0.5)
    if rough:
        return embed(*rows, (sketch,), threads, progress)
    rounds = min(3000, max(600, 60_000_000 // size))
    forming = Phase(rows, rounds // 5, pushes=1, pull=1.0)
    opening = Phase(rows, rounds - forming.rounds, pushes=12, pull=0.45, rate=0.6)
    if len(targets) <= 2 * _MOST_EDGES_WEIGHED and not _has_even_degrees(offsets):
        sketched = embed(*rows, (sketch,), threads, stage(progress, 0, 10))
        # Only a cloud gains by weighing. Groups that show already would crumble.
        if np.median(_edge_lengths(*rows, sketched)) > _EDGE_OF_A_CLOUD * sketched.std(axis=0).mean():
            opening = replace(opening, rows=rows_by_strength(*rows, stage(progress, 1, 10)), pull=0.75)
        progress = stage(progress, 2, 10, 8)
    return embed(*rows, (forming, opening), threads, progress)


def _edge_lengths(offsets: Indices, targets: Indices, positions: Floats) -> Floats:
    """Of a sample, if there are many."""
    entries = np.arange(0, len(targets), len(targets) // _MOST_NODES_MEASURED + 1)
    owners = np.searchsorted(offsets, entries, side="right") - 1
    return np.asarray(np.linalg.norm(positions[owners] - positions[targets[entries]], axis=1))


def _has_even_degrees(offsets: Indices) -> bool:
    degrees = np.diff(offsets)
    return bool(degrees.std() < 0.5 * degrees.mean())


def _is_like_a_tree(offsets: Indices) -> bool:
    """An embedding would scatter its branches, which only one edge each holds in place."""
    return bool(offsets[-1] < 2.2 * len(offsets))


def _is_drawn_out(offsets: Indices, targets: Indices) -> bool:
    """Whether it is like a mesh, a lattice or a ring: even degrees and long distances. An embedding would tear it."""
    return bool(_hops_to_half(offsets, targets) > 0.65 * np.cbrt(len(offsets) - 1) and _has_even_degrees(offsets))


@compiled
def _hops_to_half(offsets: Indices, targets: Indices) -> int:
    """How far from the first node one must go to have half the nodes in reach."""
    hops, queue = np.zeros(len(offsets) - 1, np.int32), np.empty(len(offsets) - 1, np.int32)
    queue[0], head, reached = 0, 0, 1
    while 2 * reached < len(queue):
        for other in targets[offsets[queue[head]] : offsets[queue[head] + 1]]:
            if other and not hops[other]:
                hops[other], queue[reached] = hops[queue[head]] + 1, other
                reached += 1
        head += 1
    return hops[queue[reached - 1]]


def _levelled(positions: Floats) -> Floats:
    """Turned so that its box is as low as it can be, which also sets a lattice upright."""
    angles, some = np.radians(np.arange(180)), positions[:: len(positions) // _MOST_NODES_MEASURED + 1]
    turn = angles[np.ptp(some @ np.array([np.sin(angles), np.cos(angles)]), axis=0).argmin()]
    return positions @ np.array([[np.cos(turn), np.sin(turn)], [-np.sin(turn), np.cos(turn)]])


def _framed(positions: Floats) -> Floats:
    centred = positions - [(axis.min() + axis.max()) / 2 for axis in positions.T]
    return centred * (np.sqrt(len(centred)) / np.hypot(*centred.T).max())
