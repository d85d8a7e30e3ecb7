"""Selecting nodes by ranges, categories and a lasso, and the histograms that help to choose them."""

from typing import NotRequired, TypedDict

import msgspec
import numpy as np

from sampler_core.arrays import Array, Bools, Floats
from sampler_core.errors import InputError
from sampler_core.graph.columns import Categories
from sampler_core.scenes.legends import Ramp, ramp_of, shares_on
from sampler_core.scenes.map_columns import MapColumns
from sampler_core.scenes.maps import Box, NodeMap
from sampler_core.wording import quoted

_MOST_CONDITIONS = 32
_MOST_CORNERS = 1_000
_MOST_BARS = 30
_MOST_CATEGORIES = 200


class Condition(msgspec.Struct, forbid_unknown_fields=True):
    """Either a `column`, with a range (both ends included) or `categories`, or a `lasso`: x, y, x, y, …"""

    column: str | None = None
    low: float | None = None
    high: float | None = None
    # None among them stands for the nodes that have no value.
    categories: list[str | None] | None = None
    lasso: list[float] | None = None


class Bar(TypedDict):
    """A category (null for no value), or the least and the greatest number that the bar holds."""

    count: int
    category: NotRequired[str | None]
    # Which step of the scale it stands on, from 0.
    step: NotRequired[int]
    low: NotRequired[float]
    high: NotRequired[float]


class Histogram(TypedDict):
    """Categories come the largest first, and `left_out` counts those that have no bar."""

    bars: list[Bar]
    categorical: bool
    # Whether the bars are equally wide on a log scale.
    log: bool
    left_out: int


def read_conditions(where: str) -> list[Condition]:
    try:
        conditions = msgspec.json.decode(where, type=list[Condition])
    except msgspec.MsgspecError as error:
        raise _refusal(f"where must be a JSON list of conditions. {error}.") from None
    if len(conditions) > _MOST_CONDITIONS:
        raise _refusal(f"A selection can have {_MOST_CONDITIONS} conditions at most.")
    for each in conditions:
        ranged, listed = each.low is not None or each.high is not None, each.categories is not None
        if (each.column is None) == (each.lasso is None) or ranged + listed + (each.lasso is not None) > 1:
            raise _refusal("A condition is a column with low and high, a column with categories, or a lasso.")
        if each.lasso is not None and (len(each.lasso) % 2 or not 3 <= len(each.lasso) // 2 <= _MOST_CORNERS):
            raise _refusal(f"A lasso lists x and y of each of its corners, of which it has 3 to {_MOST_CORNERS:,}.")
    return conditions


def select(conditions: list[Condition], columns: MapColumns, node_map: NodeMap | None) -> Bools:
    """For each node, whether it meets every condition. Only a lasso needs the map."""
    chosen = np.ones(columns.graph.node_count, bool)
    for condition in conditions:
        if condition.column is not None:
            chosen &= _meets(condition, condition.column, columns)
        elif node_map is not None:
            chosen &= _within(node_map, np.reshape(condition.lasso or [], (-1, 2)))
    return chosen


def histogram(columns: MapColumns, name: str) -> Histogram:
    column = columns.grouped(name)
    if not isinstance(column, Categories):
        ramp = ramp_of(column)
        return Histogram(
            bars=_number_bars(column[np.isfinite(column)], ramp), categorical=False, log=ramp["log"], left_out=0
        )
    counts = np.bincount(column.codes + 1)
    used = int(np.count_nonzero(counts))
    largest = np.argsort(-counts, kind="stable")[: min(used, _MOST_CATEGORIES)].tolist()
    bars = [Bar(count=int(counts[code]), category=column.names[code - 1] if code else None) for code in largest]
    return Histogram(bars=bars, categorical=True, log=False, left_out=used - len(bars))


def _number_bars(values: Floats, ramp: Ramp) -> list[Bar]:
    """Steps of the column's colour scale. Those that hold no node are left out."""
    whole = not ramp["log"] and np.array_equal(values, np.rint(values))
    wanted = int(min(_MOST_BARS, ramp["high"] - ramp["low"] + 1)) if whole else _MOST_BARS
    steps = np.minimum(shares_on(ramp, values) * wanted, wanted - 1).astype(np.intp)
    counts, lows, highs = np.bincount(steps), np.full(_MOST_BARS, np.inf), np.full(_MOST_BARS, -np.inf)
    np.minimum.at(lows, steps, values)
    np.maximum.at(highs, steps, values)
    return [
        Bar(count=int(counts[step]), step=step, low=float(lows[step]), high=float(highs[step]))
        for step in np.flatnonzero(counts).tolist()
    ]


def _meets(condition: Condition, name: str, columns: MapColumns) -> Array:
    if condition.categories is not None:
        column = columns.grouped(name)
        if not isinstance(column, Categories):
            raise _refusal(f"{quoted(name)} holds numbers, so give it low and high instead of categories.")
        codes = column.names.find([category for category in condition.categories if category is not None])
        return np.isin(column.codes, [*codes[codes >= 0], *([-1] if None in condition.categories else [])])
    values, low, high = columns.values(name), condition.low, condition.high
    if low is None and high is None:
        return np.ones(len(values), bool)
    if isinstance(values, Categories):
        raise _refusal(f"{quoted(name)} holds text, so give it categories instead of low and high.")
    return (values >= (-np.inf if low is None else low)) & (values <= (np.inf if high is None else high))


def _within(node_map: NodeMap, corners: Floats) -> Bools:
    """By the even-odd rule. With the nodes in order of height, each side meets only those beside it."""
    corners = np.clip(corners, -1e6, 1e6)
    (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
    inside = node_map.inside(Box(left, right, bottom, top))
    nodes = np.flatnonzero(inside)
    nodes = nodes[np.argsort(node_map.places[nodes, 1])]
    x, y = np.ascontiguousarray(node_map.places[nodes].T)
    odd = np.zeros(len(nodes), bool)
    for (x0, y0), (x1, y1) in zip(corners, np.roll(corners, 1, axis=0), strict=True):
        beside = slice(*np.searchsorted(y, sorted((y0, y1))))
        odd[beside] ^= x[beside] < x0 + (x1 - x0) * ((y[beside] - y0) / (y1 - y0))
    inside[nodes] = odd
    return inside


def _refusal(message: str) -> InputError:
    return InputError(message, parameter="where")
