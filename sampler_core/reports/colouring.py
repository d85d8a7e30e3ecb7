"""The colours of the nodes in the still picture, and the key to them. The rules are those of the page."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np
from matplotlib import colormaps, ticker
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import LinearSegmentedColormap, LogNorm, Normalize, to_rgba, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from sampler_core.arrays import Floats
from sampler_core.reports.plotting import CATEGORIES, INK, NODE, RAMP, PlainTicks, label_text
from sampler_core.scenes.types import Scene, SceneColumn

# Values whose top is this far above their middle would nearly all share one colour on a linear scale.
_SKEW_FOR_LOG = 6
_WIDEST_LOG_RANGE = 1e5
_MOST_IN_LEGEND = 14


@dataclass(frozen=True, eq=False)
class Colouring:
    # A row of red, green, blue and alpha for each drawn node.
    colours: Floats
    # What the areas of the nodes grow with.
    sizes: Floats
    label: str = ""
    scale: ScalarMappable | None = None
    swatches: list[tuple[str, Any]] = field(default_factory=list)


def colouring_of(scene: Scene, column: SceneColumn | None, *, landscape: bool) -> Colouring:
    degrees = np.array(scene["nodes"]["degree"], float)
    colours = np.tile(to_rgba(NODE), (len(degrees), 1))
    values = np.array(column["values"] if column else [], float)
    known = ~np.isnan(values)
    if column is None or not known.any():
        return Colouring(colours, degrees)
    gaps = [] if known.all() else [("none" if column["kind"] == "category" else "no value", NODE)]
    if column["kind"] == "category":
        codes = values[known].astype(int)
        colours[known] = _category_colours(codes)
        used, counts = np.unique(codes, return_counts=True)
        named = np.sort(used[np.argsort(-counts, kind="stable")[:_MOST_IN_LEGEND]])
        swatches = list(zip((column["categories"][code] for code in named), _category_colours(named), strict=True))
        more = [(f"and {len(used) - len(named):,} more", "none")] if len(named) < len(used) else []
        return Colouring(colours, degrees, column["label"], swatches=[*swatches, *more, *gaps])
    scale = _scale(values[known], column, landscape=landscape, linear=scene["backdrop"] is not None)
    colours[known] = scale.to_rgba(np.maximum(values[known], scale.norm.vmin or -np.inf))
    sizes = degrees if landscape else np.where(known, values, values[known].min())
    return Colouring(colours, sizes, column["label"], scale, gaps)


def add_key(figure: Figure, axes: Axes, colouring: Colouring, marks: dict[str, Any]) -> None:
    if colouring.scale is not None:
        bar = figure.colorbar(colouring.scale, ax=axes, shrink=0.45, aspect=22, fraction=0.04, pad=0.01)
        bar.formatter = PlainTicks()
        if isinstance(colouring.scale.norm, LogNorm):
            bar.locator = ticker.LogLocator(subs=(1, 3), numticks=12)
        bar.minorticks_off()
        bar.set_label(label_text(colouring.label, 40))
        bar.ax.spines[:].set_visible(False)
    dots = [(name, Line2D([], [], color=colour, marker="o", linestyle="")) for name, colour in colouring.swatches]
    if entries := [*dots, *marks.items()]:
        names, handles = [label_text(name) for name, _ in entries], [handle for _, handle in entries]
        if colouring.scale is None and dots:
            title = label_text(colouring.label)
            figure.legend(handles, names, loc="outside right center", title=title, alignment="left")
        else:
            figure.legend(handles, names, loc="outside lower center", ncols=4)


def _category_colours(codes: Any) -> Floats:
    """Past the palette's own colours come their shades, tints and mixtures."""
    palette, rounds = to_rgba_array(CATEGORIES), codes // len(CATEGORIES)
    others = palette[(codes + rounds) % len(palette)]
    others[rounds == 1], others[rounds == 2] = to_rgba(INK), to_rgba("white")
    return 0.6 * palette[codes % len(palette)] + 0.4 * others


def _scale(values: Floats, column: SceneColumn, *, landscape: bool, linear: bool) -> ScalarMappable:
    ramp = colormaps["viridis"] if landscape or linear else LinearSegmentedColormap.from_list("ramp", RAMP)
    low, high, positive = column["low"] or 0.0, column["high"] or 0.0, values[values > 0]
    if not linear and low >= 0 and len(positive) and high > _SKEW_FOR_LOG * np.median(positive):
        return ScalarMappable(LogNorm(max(positive.min(), high / _WIDEST_LOG_RANGE), high), ramp)
    margin = 0 if high - low > 1e-9 * abs(high) else abs(high) / 2 or 1
    return ScalarMappable(Normalize(low - margin, high + margin), ramp)
