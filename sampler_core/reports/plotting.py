"""What the picture and the charts share: colours, a matplotlib figure, and its SVG."""

import io
import math
import threading
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
from matplotlib.figure import Figure
from matplotlib.ticker import Formatter

from sampler_core.scenes.legends import PALETTES
from sampler_core.wording import printable, shortened

INK, MUTED, GRID, EDGE, NODE = (PALETTES["light"][name] for name in ("ink", "muted", "grid", "edge", "node"))
CATEGORIES = PALETTES["light"]["categories"]

_STYLE: dict[Any, Any] = {
    "svg.fonttype": "none",  # text stays text, in whichever font the reader has for its script
    "svg.hashsalt": "walkscope",
    "text.parse_math": False,
    "text.color": INK,
    "font.size": 8,
    "font.sans-serif": ["DejaVu Sans", "Verdana"],
    "axes.edgecolor": NODE,
    "axes.labelcolor": MUTED,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "grid.color": GRID,
    "xtick.color": NODE,
    "ytick.color": NODE,
    "xtick.labelcolor": MUTED,
    "ytick.labelcolor": MUTED,
    "legend.frameon": False,
}
# Styles and warning filters belong to the whole process.
_DRAWING = threading.Lock()


class PlainTicks(Formatter):
    """All with exponents or all without, and with no mathtext."""

    def __call__(self, x: float, pos: int | None = None) -> str:
        return self.format_ticks([x])[0]

    def format_ticks(self, values: list[float]) -> list[str]:
        low, high = sorted(self.axis.get_view_interval()) if self.axis else (-math.inf, math.inf)
        if not any(abs(value) >= 1e8 or 0 < abs(value) < 9e-5 for value in values if low <= value <= high):
            return [f"{value:,.10g}".replace("-", "−") for value in values]
        parts = (f"{value:.8e}".split("e") for value in values)
        return [
            f"{float(digits):.8g}e{int(power)}".replace("-", "−") if float(digits) else "0" for digits, power in parts
        ]


@contextmanager
def new_figure(width: float, height: float) -> Iterator[Figure]:
    """So many inches, in our style whatever the user's matplotlibrc says."""
    with _DRAWING, matplotlib.rc_context(), warnings.catch_warnings():
        matplotlib.rcdefaults()
        matplotlib.rcParams.update(_STYLE)
        warnings.filterwarnings("ignore", "Glyph .* missing from font|Matplotlib currently does not support")
        yield Figure((width, height), layout="constrained")


def svg_of(figure: Figure) -> str:
    text = io.StringIO()
    figure.savefig(text, format="svg", dpi=200, metadata=dict.fromkeys(("Creator", "Date", "Format", "Type")))
    return text.getvalue()[text.getvalue().index("<svg") :]


def label_text(text: str, longest: int = 28) -> str:
    """Short, and without the control characters that XML forbids."""
    return shortened(printable(text), longest)
