"""The whole layout: each component on its own, and then all of them together."""

import numpy as np

from sampler_core.arrays import Floats, Indices, Longs, frozen
from sampler_core.compiled import compiled_in_place
from sampler_core.engine.threads import thread_count
from sampler_core.graph import views
from sampler_core.graph.components import weak_components
from sampler_core.graph.graph import Graph, expect_graph
from sampler_core.graph.labels import Labels
from sampler_core.graph.rows import compress
from sampler_core.layouts.packing import pack_discs
from sampler_core.layouts.shapes import MOST_NODES_FOR_FORCES, MOST_NODES_OF_A_SMALL_SHAPE, shape_of
from sampler_core.layouts.stress import draw_by_hops
from sampler_core.notebook import notebook_progress
from sampler_core.progress import Progress, stage, unwatched

# Beyond these, small components are drawn all at once and more plainly.
_MOST_SMALL_SHAPES = 40
_COMPONENT_GAP = 0.7
# Beside a large component, small ones are drawn tighter, so that they do not take over the picture.
_SMALLEST_SCALE = 0.45


def layout(graph: Graph, *, threads: int | None = None) -> Floats:
    """A row (x, y) for each node, in the order of `graph.labels`: the places that the explorer draws.

    Nodes that are joined lie near each other, so groups show as groups. Directions, weights and self-loops make no
    difference, and neither does `threads`. A graph that came with coordinates keeps them.

    >>> import sampler_core
    >>> sampler_core.layout(sampler_core.generate("blocks", nodes=1000, seed=1)).shape
    (1000, 2)
    """
    with notebook_progress("Laying out the map") as progress:
        return place(expect_graph(graph), threads, progress)


def place(graph: Graph, threads: int | None = None, progress: Progress = unwatched, rough: bool = False) -> Floats:
    """The layout, in units that give a node about the area of a disc of radius 1. `rough` is a quick first picture."""
    threads = thread_count(threads)
    if graph.positions is not None:
        return np.array(graph.positions, np.float64)
    components = weak_components(graph)
    order, sizes = np.argsort(components, kind="stable"), np.bincount(components)
    if not len(sizes):
        return np.empty((0, 2))
    offsets, targets = _rows_in_order(graph, order)
    bounds = np.concatenate(([0], np.cumsum(sizes)))

    shapes = np.empty((graph.node_count, 2))
    large = np.count_nonzero(sizes > MOST_NODES_OF_A_SMALL_SHAPE)
    one_by_one = min(np.count_nonzero(sizes > 2), large + (0 if rough and large else _MOST_SMALL_SHAPES))
    for first, stop in zip(bounds[:one_by_one].tolist(), bounds[1:].tolist(), strict=False):
        rows = frozen(offsets[first : stop + 1] - offsets[first], np.int32)
        neighbours = targets[offsets[first] : offsets[stop]]
        neighbours = frozen(neighbours - first if first else neighbours, np.int32)
        forces = stop <= MOST_NODES_FOR_FORCES or stop - first <= MOST_NODES_OF_A_SMALL_SHAPE
        shaping = stage(progress, first, graph.node_count, stop - first)
        shapes[first:stop] = shape_of(rows, neighbours, forces, rough, threads, shaping)
    draw_by_hops(offsets, targets, bounds[one_by_one:], shapes)

    radii = np.maximum.reduceat(np.hypot(*shapes.T), bounds[:-1])
    scales = np.maximum(_SMALLEST_SCALE, (sizes / sizes[0]) ** 0.15)
    scales[one_by_one:] *= np.sqrt(sizes[one_by_one:] - 1) / np.maximum(radii[one_by_one:], 1e-9)
    centres = pack_discs(radii * scales + _COMPONENT_GAP) if len(sizes) > 1 else np.zeros((1, 2))
    positions = np.empty_like(shapes)
    positions[order] = shapes * np.repeat(scales, sizes)[:, None] + np.repeat(centres, sizes, axis=0)
    return positions


def is_quick(graph: Graph) -> bool:
    """Whether the layout takes a second or two at most, so that a rough one before it is of no use."""
    return graph.positions is not None or graph.node_count <= MOST_NODES_FOR_FORCES


def lay_out(node_count: int, sources: Indices, targets: Indices, progress: Progress = unwatched) -> Floats:
    """The layout of a bare list of edges."""
    offsets, neighbours, _ = compress(node_count, sources, targets, None, mirror=True)
    return place(Graph(offsets, neighbours, None, Labels.numbered(node_count), directed=False), 1, progress)


def warm_up() -> None:
    """Compile what a layout needs, or load it from the cache."""
    # Between them, the two graphs have components of every kind. The squares make hubs.
    for edges in (200, 4_000):
        lay_out(400, *(400 * np.random.default_rng(0).random((2, edges)) ** 2).astype(np.int32))


def _rows_in_order(graph: Graph, order: Longs) -> tuple[Indices, Indices]:
    """The rows without directions or self-loops, where node i is `order[i]` of the graph."""
    plain = views.undirected(views.unweighted(graph))
    if not plain.loop_count and (np.diff(order) > 0).all():
        return plain.offsets, plain.targets
    numbers = np.empty(len(order), np.int32)
    numbers[order] = np.arange(len(order))
    offsets, targets = np.zeros(len(order) + 1, np.int32), np.empty(len(plain.targets), np.int32)
    _renumber(plain.offsets, plain.targets, order, numbers, offsets, targets)
    return frozen(offsets, np.int32), frozen(targets[: offsets[-1]], np.int32)


@compiled_in_place
def _renumber(
    offsets: Indices, targets: Indices, order: Longs, numbers: Indices, new_offsets: Indices, new_targets: Indices
) -> None:
    filled = 0
    for number, node in enumerate(order):
        for other in targets[offsets[node] : offsets[node + 1]]:
            new_targets[np.uint32(filled)] = numbers[np.uint32(other)]
            filled += other != node
        new_offsets[number + 1] = filled
