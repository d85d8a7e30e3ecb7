"""Which colour stands for which value. The page, the replay, the video and the PDF all draw from these legends."""

import colorsys
import json
from pathlib import Path
from typing import Any, Literal, TypedDict

import numpy as np

from sampler_core.arrays import Floats
from sampler_core.graph.columns import Categories, Column
from sampler_core.scenes.columns import finite_range

# By theme. The page is built with the same file, and frontend/src/player/palette.ts says what each colour is for.
# Categories begin with Okabe and Ito's colour-blind-safe set and go on with Paul Tol's. `landscape` is viridis.
PALETTES: dict[str, dict[str, Any]] = json.loads(Path(__file__).with_name("palettes.json").read_text("utf-8"))

# Values whose top is this far above their middle would nearly all share one colour on a linear scale.
_SKEW_FOR_LOG = 6
_WIDEST_LOG_RANGE = 1e5
_MOST_NAMED = 12
_MOST_COLOURS = 120
_GOLDEN_SHARE = 0.381966
_LIGHTNESSES = {"light": (0.42, 0.56, 0.33), "dark": (0.62, 0.74, 0.52)}


class NamedCategory(TypedDict):
    code: int
    name: str


class Ramp(TypedDict):
    """The colours of a theme run evenly from `low` to `high`, or from the logarithm of one to that of the other."""

    kind: Literal["ramp"]
    colours: dict[str, list[str]]
    low: float
    high: float
    log: bool
    # Whether some nodes have no value.
    gaps: bool


class Swatches(TypedDict):
    """Category c has the colour c of a theme, counting round again past the last. The largest are `named`."""

    kind: Literal["swatches"]
    colours: dict[str, list[str]]
    named: list[NamedCategory]
    unnamed: int
    gaps: bool


Legend = Ramp | Swatches


def legend_of(column: Column, *, landscape: bool = False) -> Legend:
    """A `landscape` is what walkers move over, and has a ramp of its own so that it is not taken for their visits."""
    return _swatches(column) if isinstance(column, Categories) else ramp_of(column, landscape=landscape)


def ramp_of(values: Floats, *, landscape: bool = False) -> Ramp:
    low, high = finite_range(values) or (0.0, 0.0)
    known = np.isfinite(values)
    positive = known & (values > 0)
    log = bool(low >= 0 and 2 * np.count_nonzero(positive & (values < high / _SKEW_FOR_LOG)) > positive.sum())
    return Ramp(
        kind="ramp",
        colours={theme: palette["landscape" if landscape else "ramp"] for theme, palette in PALETTES.items()},
        low=max(float(values[positive].min()), high / _WIDEST_LOG_RANGE) if log else low,
        high=high,
        log=log,
        gaps=not known.all(),
    )


def shares_on(ramp: Ramp, values: Floats) -> Floats:
    """How far along the ramp each value lies, from 0 to 1."""
    # Halved, so that no difference overflows.
    low, high, scaled = (
        np.log(each) if ramp["log"] else each / 2
        for each in (ramp["low"], ramp["high"], np.clip(values, ramp["low"], ramp["high"]))
    )
    return np.asarray((scaled - low) / (high - low) if low < high else scaled * 0 + 0.5)


def _swatches(column: Categories) -> Swatches:
    counts = np.bincount(column.codes[column.codes >= 0])
    used = int(np.count_nonzero(counts))
    largest = np.sort(np.argsort(-counts, kind="stable")[: min(used, _MOST_NAMED)]).tolist()
    codes = range(min(max(len(column.names), 1), _MOST_COLOURS))
    return Swatches(
        kind="swatches",
        colours={theme: [_category_colour(theme, code) for code in codes] for theme in PALETTES},
        named=[NamedCategory(code=code, name=column.names[code]) for code in largest],
        unnamed=used - len(largest),
        gaps=bool(counts.sum() < len(column)),
    )


def _category_colour(theme: str, code: int) -> str:
    """Past the palette's own colours, hues go round by the golden angle, which keeps near codes far apart."""
    own: list[str] = PALETTES[theme]["categories"]
    if code < len(own):
        return own[code]
    channels = colorsys.hls_to_rgb(code * _GOLDEN_SHARE % 1, _LIGHTNESSES[theme][code // 7 % 3], 0.62)
    return "#" + bytes(round(255 * channel) for channel in channels).hex()
