"""A result's curves as charts: a chart for each name, a line for each method."""

import math
import re
from collections import defaultdict
from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes

from sampler_core.arrays import Floats
from sampler_core.reports.blocks import Drawing
from sampler_core.reports.plotting import CATEGORIES, GRID, MUTED, PlainTicks, label_text, new_figure, svg_of
from sampler_core.reports.tables import method_label
from sampler_core.results.parts import Curve
from sampler_core.results.result import Result

# In inches. Charts stand two abreast, and one that is alone takes the whole width.
_PAIRED, _ALONE, _LEGEND_ROW = (4.2, 2.7), (8.4, 3.6), 0.17
_LETTERS_AN_INCH = 13
_MOST_POINTS_MARKED = 12
_GUIDE_DASHES = [(4, 2), (1, 1.5), (6, 2, 1, 2), (9, 3)]

# A method's name, or None for what belongs to no one method.
_Lines = list[tuple[str | None, Curve]]
_Colours = dict[str | None, str]


def draw_charts(result: Result) -> list[Drawing]:
    lines: dict[str, _Lines] = defaultdict(list)
    lines.update({curve.name: [] for curve in result.methods[result.display.method].curves})  # these come first
    for method, found in result.methods.items():
        for curve in found.curves:
            lines[curve.name].append((method, curve))
    for curve in result.curves:
        lines[curve.name].append((None, curve))
    walking = [name for name, method in result.methods.items() if method.curves]
    colours: _Colours = {name: CATEGORIES[place % len(CATEGORIES)] for place, name in enumerate(walking)}
    size = _ALONE if len(lines) == 1 else _PAIRED
    return [
        _chart(f"{place}-{name}", curves, _line_names(result, curves), colours, *size)
        for place, (name, curves) in enumerate(lines.items(), 1)
    ]


def _chart(name: str, lines: _Lines, names: list[str], colours: _Colours, width: float, height: float) -> Drawing:
    first = lines[0][1]
    columns = max(1, int(width * _LETTERS_AN_INCH / (max(map(len, names)) + 4)))
    with new_figure(width, height + _LEGEND_ROW * math.ceil(len(lines) / columns)) as figure:
        axes = figure.subplots()
        handles: list[Any] = []
        guides = list(dict.fromkeys(curve.label for _, curve in lines if curve.label))
        for method, curve in lines:
            dashes = (0, _GUIDE_DASHES[guides.index(curve.label) % len(_GUIDE_DASHES)]) if curve.label else "-"
            marker = "o" if (len(curve.x) <= _MOST_POINTS_MARKED and not curve.label) or len(curve.x) == 1 else ""
            style: dict[str, Any] = {"color": colours.get(method, MUTED), "linestyle": dashes, "marker": marker}
            style |= {"linewidth": 1.1 if curve.label else 1.5, "markersize": 3}
            if curve.style == "points":
                style |= {"linestyle": "", "marker": "o", "markerfacecolor": "white", "markersize": 5}
            elif curve.style == "solid":
                style |= {"linestyle": "-", "color": CATEGORIES[len(handles) % len(CATEGORIES)], "linewidth": 1.5}
            x, y = _drawable(curve.x, first.x_axis.log), _drawable(curve.y, first.y_axis.log)
            handles += axes.plot(x, y, **style)
        _scale(axes, first, [curve for _, curve in lines])
        _add_bands(axes, lines, colours)
        figure.legend(handles, names, loc="outside lower center", ncols=columns)
        svg = svg_of(figure)  # settles the layout, so it comes before the cursor
        stem = re.sub(r"[^a-z0-9]+", "-", name.lower())[:60].strip("-")
        return Drawing(stem, first.title, svg, _cursor(axes, lines, colours))


def _cursor(axes: Axes, lines: _Lines, colours: _Colours) -> dict[str, Any]:
    """Places are shares of the image, from its top left corner."""
    to_shares, tracks = axes.transData + axes.figure.transFigure.inverted(), []
    for method, curve in lines:
        if curve.ticks is not None and not curve.label:
            x, y = _drawable(curve.x, axes.get_xscale() == "log"), _drawable(curve.y, axes.get_yscale() == "log")
            points = np.column_stack((x, y, curve.ticks))
            points = points[np.isfinite(points).all(axis=1)]
            across, up = to_shares.transform(points[:, :2]).T
            places = {"x": across.round(4).tolist(), "y": (1 - up).round(4).tolist(), "ticks": points[:, 2].tolist()}
            tracks.append({"method": method, "colour": colours.get(method, MUTED), **places})
    box = axes.get_position()
    return {"left": box.x0, "right": box.x1, "top": 1 - box.y1, "bottom": 1 - box.y0, "lines": tracks}


def _line_names(result: Result, lines: _Lines) -> list[str]:
    ambiguous = len({method for method, curve in lines if curve.label}) > 1
    return [
        label_text(_line_name(method and method_label(result, method), curve, ambiguous), 60) for method, curve in lines
    ]


def _line_name(method: str | None, curve: Curve, ambiguous: bool) -> str:
    if curve.label:
        return f"{curve.label} ({method})" if method and ambiguous and method not in curve.label else curve.label
    return method or curve.y_axis.label


def _drawable(values: Floats, log: bool) -> Floats:
    return np.where(np.isfinite(values) & ((values > 0) | (not log)), values, np.nan)


def _scale(axes: Axes, first: Curve, curves: list[Curve]) -> None:
    sides = (
        (axes.xaxis, axes.set_xscale, first.x_axis, [curve.x for curve in curves]),
        (axes.yaxis, axes.set_yscale, first.y_axis, [curve.y for curve in curves]),
    )
    for axis, set_scale, declared, values in sides:
        shown = _drawable(np.concatenate(values).astype(float), declared.log)
        shown = shown[~np.isnan(shown)]
        axis.set_major_locator(ticker.MaxNLocator(5, steps=[1, 2, 5, 10]))
        if declared.log and len(shown):
            set_scale("log")
            decades = math.log10(shown.max()) - math.log10(shown.min())
            axis.set_major_locator(ticker.LogLocator(subs=(1,) if decades > 1.8 else (1, 2, 5), numticks=8))
            axis.set_minor_locator(ticker.NullLocator())
        axis.set_major_formatter(PlainTicks())
        axis.set_label_text(label_text(declared.label, 48))
    axes.grid(color=GRID)
    axes.set_axisbelow(True)


def _add_bands(axes: Axes, lines: _Lines, colours: _Colours) -> None:
    """On a log scale the lines set the range, since a band may reach down to zero."""
    log = axes.get_yscale() == "log"
    bottom, top = axes.get_ylim()
    for method, curve in lines:
        if curve.low is not None and curve.high is not None:
            low = np.maximum(curve.low, bottom) if log else curve.low
            x = _drawable(curve.x, curve.x_axis.log)
            axes.fill_between(x, low, curve.high, color=colours.get(method, MUTED), alpha=0.18, linewidth=0)
    if log:
        axes.set_ylim(bottom, top)
