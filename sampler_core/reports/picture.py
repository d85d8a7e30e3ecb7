"""The still picture: the whole map of a graph, coloured by what a run found."""

from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba

from sampler_core.arrays import Array, Floats
from sampler_core.graph.summary import total_degrees
from sampler_core.reports.blocks import Drawing
from sampler_core.reports.colouring import add_key, node_colours
from sampler_core.reports.node_names import draw_names
from sampler_core.reports.plotting import EDGE, INK, new_figure, svg_of
from sampler_core.reports.tables import attribution, method_label
from sampler_core.results.parts import Mark
from sampler_core.results.result import Result
from sampler_core.results.trace import Move, Trace
from sampler_core.scenes.legends import PALETTES
from sampler_core.scenes.map_columns import MapColumns
from sampler_core.scenes.maps import NodeMap, some_edges
from sampler_core.wording import counted

# In inches. The height follows the graph's shape.
_WIDTH, _LOWEST, _TALLEST = 8.4, 3.4, 5.4
# More marks than this are stored as pixels, or the file would be slow to open.
_MOST_VECTOR_MARKS = 2_500
# Past this many, nodes are added up into an image, and only the largest are drawn on it.
_MOST_DISCS, _DISCS_ON_AN_IMAGE = 60_000, 300
_PIXELS_A_SIDE = 900
_FEW_LARGE = 12
_LARGEST_TILE = 5
_MOST_EDGES = 60_000
_MOST_PATHS = 8
_MOST_RINGED = 300


def draw_picture(node_map: NodeMap, result: Result | None = None) -> Drawing:
    graph, places, columns = node_map.graph, node_map.places, MapColumns(node_map.graph, result)
    name = result.display.colour if result else columns.first_colour()
    column = None if name is None else columns.document(name)
    colours = node_colours(column, graph.node_count)
    landscape = result is None or result.display.landscape
    sized = column is not None and column["legend"]["kind"] == "ramp" and not landscape
    radii = _radii(column["values"] if column and sized else total_degrees(graph))
    caption = f"{node_map.caption}."
    if column is not None:
        caption += f" Colour: {column['label']}{attribution(result, name) if result else ''}."

    across, up = np.ptp(places, axis=0)
    height = float(np.clip(0.9 * _WIDTH * up / across, _LOWEST, _TALLEST)) if across else _TALLEST
    if not sized:
        radii = np.maximum(radii, _tile_radius(node_map, height))
    with new_figure(_WIDTH, height) as figure:
        axes = figure.subplots()
        _draw_edges(axes, node_map)
        _draw_nodes(axes, places, radii, colours)
        if result and (trace := result.methods[result.display.method].trace) and (landscape or column is None):
            paths = counted(_draw_paths(axes, trace, places), "walk")
            method = method_label(result, result.display.method)
            caption += f" Lines: {paths} by {method}, dashed where a walker left the edges."
        add_key(figure, axes, column, _draw_marks(axes, result.display.marks if result else [], places, radii))
        axes.set_aspect("equal", adjustable="datalim")
        axes.margins(0.06)
        axes.set_axis_off()
        figure.draw_without_rendering()
        draw_names(axes, columns, places, radii)
        return Drawing("picture", caption, svg_of(figure))


def _radii(sizes: Array) -> Floats:
    """In points. Areas grow with `sizes`, but on average by little, or a graph of equals would be all giants."""
    smallest = min(4.5, max(30 / np.sqrt(len(sizes)), 7 / len(sizes) ** 0.3))
    largest = float(np.clip(3 * smallest, 4.5, 11))
    # Halved, so that no difference overflows.
    known, halves = np.isfinite(sizes), sizes.astype(float) / 2
    above = np.where(known, halves - halves[known].min(initial=0), 0)
    shares = above / (above.max() or 1)
    # Where a few nodes have nearly everything, as the sources of a walk do, the root lets the next ones show.
    if (shares > 0.1).sum() < _FEW_LARGE < len(shares) / 50:
        shares = np.sqrt(shares)
    return np.asarray(smallest * np.sqrt(1 + shares * min((largest / smallest) ** 2 - 1, 1.4 / (shares.mean() or 1))))


def _tile_radius(node_map: NodeMap, height: float) -> float:
    """Where edges are evenly short, nodes fill their room: a lattice then reads as a surface. Elsewhere it is 0."""
    edges = some_edges(node_map.graph, _MOST_VECTOR_MARKS)
    lengths = np.hypot(*(node_map.places[edges["source"]] - node_map.places[edges["target"]]).T)
    short, middling = np.quantile(lengths, (0.02, 0.5)) if len(lengths) else (0, 0)
    return min(0.42 * short * height * 72, _LARGEST_TILE) if short > 0.9 * middling else 0


def _draw_nodes(axes: Axes, places: Floats, radii: Floats, colours: Floats) -> None:
    order = np.argsort(radii, kind="stable")
    if len(places) > _MOST_DISCS:
        _draw_sums(axes, places, radii**2, colours)
        order = order[-_DISCS_ON_AN_IMAGE:]
        order = order[radii[order] > 3 * np.median(radii)]
    axes.scatter(
        places[order, 0],
        places[order, 1],
        s=(2 * radii[order]) ** 2,
        c=colours[order],
        edgecolors="white",
        linewidths=np.where(radii[order] > 1, np.minimum(0.5, radii[order] / 8), 0).tolist(),
        zorder=3,
        clip_on=False,
        rasterized=len(order) > _MOST_VECTOR_MARKS // 5,
    )


def _draw_sums(axes: Axes, places: Floats, areas: Floats, colours: Floats) -> None:
    """A pixel has the mean colour of its nodes, the stronger the more they are."""
    side = min(_PIXELS_A_SIDE, int(np.sqrt(len(places))))
    corner = places.min(axis=0)
    across, up = np.rint((places - corner) * (side - 1)).astype(int).T
    shape = (up.max() + 1, across.max() + 1)
    *sums, totals = (
        np.bincount(up * shape[1] + across, areas * channel, shape[0] * shape[1]).reshape(shape)
        for channel in colours.T
    )
    opacity = np.minimum(1, totals / np.median(totals[totals > 0])) ** 0.6
    image = np.dstack([*(each / np.where(totals > 0, totals, 1) for each in sums), opacity]).clip(0, 1)
    (left, bottom), (right, top) = corner, places.max(axis=0).clip(corner + 1 / side)
    drawn = axes.imshow(image, extent=(left, right, bottom, top), origin="lower", interpolation="none", zorder=2)
    drawn.sticky_edges.x[:] = drawn.sticky_edges.y[:] = []


def _draw_edges(axes: Axes, node_map: NodeMap) -> None:
    edges = some_edges(node_map.graph, _MOST_EDGES)
    sources, targets = node_map.places[edges["source"]], node_map.places[edges["target"]]
    many = len(sources) > _MOST_VECTOR_MARKS
    colours = np.tile(to_rgba(EDGE, float(np.clip(1.9 / max(1, len(sources)) ** 0.26, 0.06, 0.45))), (len(sources), 1))
    if many:
        # Long edges fade, since it is the short ones that show the groups.
        colours[:, 3] *= 1 / (1 + np.hypot(*(targets - sources).T) / 0.04)
    segments: Any = np.stack((sources, targets), axis=1)
    axes.add_collection(
        LineCollection(segments, colors=colours, linewidths=0.35 if many else 0.6, rasterized=many, zorder=1)
    )
    if node_map.graph.directed and 0 < len(sources) <= _MOST_VECTOR_MARKS // 5:
        ways = targets - sources
        ways /= np.maximum(np.linalg.norm(ways, axis=1, keepdims=True), 1e-300)
        heads: dict[str, Any] = {"headwidth": 9, "headlength": 12, "headaxislength": 10, "width": 0.007}
        tips = sources + 0.62 * (targets - sources)
        axes.quiver(*tips.T, *ways.T, units="inches", scale=12, pivot="middle", color=EDGE, alpha=0.6, **heads)


def _draw_paths(axes: Axes, trace: Trace, places: Floats) -> int:
    """The first few tracks. Returns how many."""
    tracks = list(pairwise(trace.offsets.tolist()))[:_MOST_PATHS]
    nodes = trace.nodes.tolist()
    # For each move that went somewhere, whether it followed an edge.
    moves = {
        (nodes[entry - 1], nodes[entry]): trace.moves[entry] in (Move.STEP, Move.DESCEND)
        for first, stop in tracks
        for entry in range(first + 1, stop)
        if nodes[entry - 1] != nodes[entry]
    }
    steps, leaps = (
        [places[list(ends)] for ends, along in moves.items() if along == wanted] for wanted in (True, False)
    )
    faded = min(0.7, 6 / np.sqrt(len(leaps) + 1))  # thousands of jumps would hide everything else
    for lines in (
        LineCollection(leaps, linewidths=0.6, linestyles=[(0, (7, 5))], alpha=faded),
        LineCollection(steps, linewidths=1.3, capstyle="round", alpha=0.9),
    ):
        lines.set(color=PALETTES["light"]["moves"][0], zorder=4, rasterized=len(moves) > _MOST_VECTOR_MARKS)
        axes.add_collection(lines, autolim=False)
    return len(tracks)


def _draw_marks(axes: Axes, marks: list[Mark], places: Floats, radii: Floats) -> dict[str, Any]:
    """Rings round sources and diamonds round targets. Returns what the legend needs."""
    handles = {}
    for mark in marks:
        if nodes := mark.nodes[:_MOST_RINGED].tolist():
            shape = "D" if mark.role == "target" else "o"
            style: dict[str, Any] = {"marker": shape, "facecolors": "none", "linewidths": 1.2, "zorder": 5}
            x, y = places[nodes].T
            axes.scatter(x, y, s=(2 * radii[nodes] + 6) ** 2, edgecolors=INK, clip_on=False, **style)
            handles[mark.label] = axes.scatter([], [], s=40, edgecolors=INK, **style)
    return handles
