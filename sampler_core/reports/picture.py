"""The still picture of a run: the graph, coloured by what was found."""

import base64
import io
from itertools import pairwise
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.image import imread

from sampler_core.arrays import Floats
from sampler_core.reports.blocks import Drawing
from sampler_core.reports.colouring import add_key, colouring_of
from sampler_core.reports.node_names import draw_names
from sampler_core.reports.plotting import EDGE, INK, new_figure, svg_of
from sampler_core.reports.tables import attribution
from sampler_core.results.result import Result
from sampler_core.results.trace import Move
from sampler_core.scenes.types import Scene, SceneTrace
from sampler_core.wording import counted

# In inches. The height follows the graph's shape.
_WIDTH, _LOWEST, _TALLEST = 8.4, 3.4, 5.4
# More marks than this are stored as pixels, or the file would be slow to open.
_MOST_VECTOR_MARKS = 2_500
_MOST_PATHS = 8
_MOST_RINGED = 300


def draw_picture(result: Result, scene: Scene) -> Drawing:
    display = result.display
    method = next(method for method in scene["methods"] if method["name"] == display.method)
    places = np.column_stack((scene["nodes"]["x"], scene["nodes"]["y"]))
    column = next((c for c in method["columns"] + scene["columns"] if c["name"] == display.colour), None)
    colouring = colouring_of(scene, column, landscape=display.landscape)
    radii = _radii(scene, colouring.sizes)
    caption = scene["caption"] + (", over an image of all nodes." if scene["backdrop"] else ".")
    if column is not None:
        caption += f" Colour: {column['label']}{attribution(result, display.colour)}."

    across, up = np.ptp(places, axis=0)
    height = (
        _TALLEST if scene["backdrop"] or not across else float(np.clip(0.9 * _WIDTH * up / across, _LOWEST, _TALLEST))
    )
    with new_figure(_WIDTH, height) as figure:
        axes = figure.subplots()
        _draw_ground(axes, scene, places)
        if method["trace"] is not None and (display.landscape or column is None):
            paths = _draw_paths(axes, method["trace"], places, "#ffffff" if scene["backdrop"] else "#1560e8")
            caption += f" Lines: {counted(paths, 'walk')} by {display.method}, dashed where a walker left the edges."
        order = np.argsort(radii, kind="stable")
        axes.scatter(
            places[order, 0],
            places[order, 1],
            s=(2 * radii[order]) ** 2,
            c=colouring.colours[order],
            edgecolors="white",
            linewidths=0 if scene["backdrop"] else np.minimum(0.5, radii[order] / 8).tolist(),
            zorder=3,
            clip_on=False,
            rasterized=len(places) > _MOST_VECTOR_MARKS // 5,
        )
        add_key(figure, axes, colouring, _draw_marks(axes, scene, places, radii))
        axes.set_aspect("equal", adjustable="datalim")
        axes.margins(0.06)
        axes.set_axis_off()
        figure.draw_without_rendering()
        draw_names(axes, result, scene, places, radii)
        return Drawing("picture", caption, svg_of(figure))


def _radii(scene: Scene, sizes: Floats) -> Floats:
    """In points. Areas grow with `sizes`."""
    smallest = float(np.clip(30 / np.sqrt(len(sizes)), 0.8, 4.5))
    largest = smallest if scene["backdrop"] else float(np.clip(3 * smallest, 4.5, 11))
    shares = (sizes - sizes.min()) / np.ptp(sizes) if np.ptp(sizes) else np.full(len(sizes), 0.1)
    return np.sqrt(smallest**2 + shares * (largest**2 - smallest**2))


def _draw_ground(axes: Axes, scene: Scene, places: Floats) -> None:
    if backdrop := scene["backdrop"]:
        pixels = imread(io.BytesIO(base64.b64decode(backdrop["image"].partition(",")[2])))
        box = (backdrop["left"], backdrop["right"], backdrop["bottom"], backdrop["top"])
        axes.imshow(pixels, extent=box, interpolation="none")
        return
    sources, targets = (places[ends] for ends in (scene["edges"]["source"], scene["edges"]["target"]))
    many = len(sources) > _MOST_VECTOR_MARKS
    style: dict[str, Any] = {"color": EDGE, "alpha": float(np.clip(1.9 / max(1, len(sources)) ** 0.26, 0.06, 0.45))}
    segments: Any = np.stack((sources, targets), axis=1)
    axes.add_collection(LineCollection(segments, linewidths=0.35 if many else 0.6, rasterized=many, **style))
    if scene["directed"] and 0 < len(sources) <= _MOST_VECTOR_MARKS // 5:
        ways = targets - sources
        ways /= np.maximum(np.linalg.norm(ways, axis=1, keepdims=True), 1e-300)
        heads: dict[str, Any] = {"headwidth": 9, "headlength": 12, "headaxislength": 10, "width": 0.007}
        tips = sources + 0.62 * (targets - sources)
        axes.quiver(*tips.T, *ways.T, units="inches", scale=12, pivot="middle", color=EDGE, alpha=0.6, **heads)


def _draw_paths(axes: Axes, trace: SceneTrace, places: Floats, colour: str) -> int:
    """The first few tracks. Returns how many."""
    tracks = list(pairwise(trace["offsets"]))[:_MOST_PATHS]
    nodes = trace["nodes"]
    # For each move that went somewhere, whether it followed an edge.
    moves = {
        (nodes[entry - 1], nodes[entry]): trace["moves"][entry] in (Move.STEP, Move.DESCEND)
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
        lines.set(color=colour, zorder=4, rasterized=len(moves) > _MOST_VECTOR_MARKS)
        axes.add_collection(lines, autolim=False)
    return len(tracks)


def _draw_marks(axes: Axes, scene: Scene, places: Floats, radii: Floats) -> dict[str, Any]:
    """Rings round sources and diamonds round targets. Returns what the legend needs."""
    handles = {}
    for mark in scene["marks"]:
        if nodes := mark["nodes"][:_MOST_RINGED]:
            shape = "D" if mark["role"] == "target" else "o"
            style: dict[str, Any] = {"marker": shape, "facecolors": "none", "linewidths": 1.2, "zorder": 5}
            colour = "#ff4f8b" if scene["backdrop"] else INK
            x, y = places[nodes].T
            axes.scatter(x, y, s=(2 * radii[nodes] + 6) ** 2, edgecolors=colour, clip_on=False, **style)
            handles[mark["label"]] = axes.scatter([], [], s=40, edgecolors=colour, **style)
    return handles
