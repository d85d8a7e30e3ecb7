"""The names of nodes on the still picture."""

from itertools import product

import numpy as np
from matplotlib.axes import Axes
from matplotlib.transforms import Bbox

from sampler_core.arrays import Floats
from sampler_core.reports.plotting import label_text
from sampler_core.scenes.map_columns import MapColumns

_MOST_NAMES = 12
# In a graph this small, every node that has room is named.
_FEW_NODES = 80
_SIDES = ((1, 0), (-1, 0), (0, 1), (0, -1))
_GAP_POINTS, _RING_POINTS = 2.5, 3.5
_PLATE = {"boxstyle": "round,pad=0.12", "facecolor": "white", "alpha": 0.8, "linewidth": 0}


def draw_names(axes: Axes, columns: MapColumns, places: Floats, radii: Floats) -> None:
    """Marked nodes first, then the best. No name covers another, nor a named node if it can help it."""
    marks = columns.result.display.marks if columns.result else []
    marked = [node for mark in marks for node in mark.nodes[:_MOST_NAMES].tolist()]
    nodes = list(dict.fromkeys(marked + _leaders(columns)))
    radii = radii + _RING_POINTS * np.isin(np.arange(len(radii)), marked)
    point = axes.figure.dpi / 72
    centres = axes.transData.transform(places)
    discs = [Bbox([centres[node] - radii[node] * point, centres[node] + radii[node] * point]) for node in nodes]
    taken: list[Bbox] = []
    for node in nodes:
        text = label_text(columns.graph.names[node])
        name = axes.annotate(text, tuple(places[node]), (0, 0), textcoords="offset points", bbox=_PLATE)
        name.set(ha="center", va="center", fontsize=7.5, zorder=6, in_layout=False)
        centred = name.get_window_extent()
        for obstacles, side in product((discs, []), _SIDES):
            shift = np.array(side) * (np.array(centred.size) / 2 / point + radii[node] + _GAP_POINTS)
            box = centred.translated(*shift * point).padded(1)
            if axes.bbox.x0 <= box.x0 and box.x1 <= axes.bbox.x1 and not box.count_overlaps([*taken, *obstacles]):
                # Anchored at the node's side, since the reader's font may be wider or narrower than ours.
                shift[0] = side[0] * (radii[node] + _GAP_POINTS)
                name.set(position=tuple(shift), ha=("center", "left", "right")[side[0]])
                taken.append(box)
                break
        else:
            name.remove()


def _leaders(columns: MapColumns) -> list[int]:
    few = columns.graph.node_count <= _FEW_NODES
    ranked = columns.result is not None and columns.result.display.rank is not None
    # Where coordinates came with a large graph, the degree says little.
    if not (few or ranked or columns.graph.positions is None):
        return []
    return [int(node) for node in columns.foremost(_FEW_NODES if few else _MOST_NAMES)]
