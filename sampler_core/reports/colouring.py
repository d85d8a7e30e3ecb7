"""A column's legend on the still picture: the colour of each node, and the key to them."""

from typing import Any

import numpy as np
from matplotlib import ticker
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.colors import Colormap, LinearSegmentedColormap, LogNorm, Normalize, to_rgba, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from sampler_core.arrays import Floats
from sampler_core.reports.plotting import NODE, PlainTicks, label_text
from sampler_core.scenes.legends import Ramp, shares_on
from sampler_core.scenes.map_columns import MapColumn

_THEME = "light"


def node_colours(column: MapColumn | None, node_count: int) -> Floats:
    """A row of red, green, blue and alpha for each node."""
    colours = np.tile(to_rgba(NODE), (node_count, 1))
    if column is None:
        return colours
    values, legend = column["values"], column["legend"]
    if legend["kind"] == "swatches":
        key = to_rgba_array(legend["colours"][_THEME])
        colours[values >= 0] = key[values[values >= 0].astype(int) % len(key)]
    else:
        known = np.isfinite(values)
        colours[known] = _colour_map(legend)(shares_on(legend, values[known].astype(float)))
    return colours


def add_key(figure: Figure, axes: Axes, column: MapColumn | None, marks: dict[str, Any]) -> None:
    swatches, title = [], None
    if column is not None:
        legend = column["legend"]
        if legend["kind"] == "ramp":
            _add_bar(figure, axes, legend, column["label"])
        else:
            key, title = legend["colours"][_THEME], label_text(column["label"])
            swatches = [(each["name"], key[each["code"] % len(key)]) for each in legend["named"]]
            swatches += [(f"and {legend['unnamed']:,} more", "none")] if legend["unnamed"] else []
        swatches += [("no value" if legend["kind"] == "ramp" else "none", NODE)] if legend["gaps"] else []
    dots = [(name, Line2D([], [], color=colour, marker="o", linestyle="")) for name, colour in swatches]
    if entries := [*dots, *marks.items()]:
        names, handles = [label_text(name) for name, _ in entries], [handle for _, handle in entries]
        if title is None:
            figure.legend(handles, names, loc="outside lower center", ncols=4)
        else:
            figure.legend(handles, names, loc="outside right center", title=title, alignment="left")


def _add_bar(figure: Figure, axes: Axes, ramp: Ramp, label: str) -> None:
    low, high = ramp["low"], ramp["high"]
    margin = 0 if high - low > 1e-9 * abs(high) else abs(high) / 2 or 1
    scale = ScalarMappable((LogNorm if ramp["log"] else Normalize)(low - margin, high + margin), _colour_map(ramp))
    bar = figure.colorbar(scale, ax=axes, shrink=0.45, aspect=22, fraction=0.04, pad=0.01)
    bar.formatter = PlainTicks()
    if ramp["log"]:
        bar.locator = ticker.LogLocator(subs=(1, 3), numticks=12)
    bar.minorticks_off()
    bar.set_label(label_text(label, 40) + (" (log scale)" if ramp["log"] else ""))
    bar.ax.spines[:].set_visible(False)


def _colour_map(ramp: Ramp) -> Colormap:
    return LinearSegmentedColormap.from_list("ramp", ramp["colours"][_THEME])
