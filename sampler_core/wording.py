"""Numbers and small phrases, as answers, notes, errors, tables and reports all write them.

frontend/src/format.ts writes numbers by the same rules, and tests/support/number_cases.json holds both to them.
"""

import math
from collections.abc import Iterable
from decimal import ROUND_HALF_UP, Context, Decimal
from typing import SupportsFloat

GAP = "–"
_DIGITS = 3
_SMALLEST_IN_FULL, _LARGEST_IN_FULL = 1e-4, 1e15
# Numbers nearer than this, as a share of their size, differ only by rounding.
_ROUNDING = 1e-11
_LONGEST_QUOTE = 60


def number(value: SupportsFloat | None, digits: int = _DIGITS) -> str:
    """So many significant digits, and always all of the whole part: `0.0997`, `1,235`, `7`, `−1.5e−7`."""
    if value is None or not math.isfinite(value):
        return GAP
    size, sign = abs(float(value)), "−" if float(value) < 0 else ""
    in_full = _SMALLEST_IN_FULL <= size < _LARGEST_IN_FULL
    if not size or (in_full and size.is_integer()):
        return f"{sign}{int(size):,}"
    # Rounding the shortest decimal, halves upwards, is what a person would do, and what browsers do.
    decimal = Decimal(repr(size))
    digits = max(digits, decimal.adjusted() + 1) if in_full else digits
    rounding = Context(prec=digits, rounding=ROUND_HALF_UP)
    rounded = rounding.normalize(decimal)
    if in_full:
        return f"{sign}{rounded:,.{max(0, digits - 1 - rounded.adjusted())}f}"
    return sign + f"{rounded:e}".replace("+", "").replace("-", "−")


def digits_for(values: Iterable[float | None], spare: int = 1) -> int:
    """Enough significant digits to show how these differ. Values near a million may do so only in their decimals."""
    known = [value for value in values if value is not None and math.isfinite(value)]
    size, spread = max(map(abs, known), default=0), max(known, default=0) - min(known, default=0)
    if not _ROUNDING * size < spread < math.inf:
        return _DIGITS
    return max(_DIGITS, math.ceil(math.log10(size / spread)) + spare)


def interval(low: float | None, high: float | None) -> str:
    """`0.0981 to 0.101`, with the digits that tell its ends apart. Empty if there is none."""
    if low is None or high is None:
        return ""
    ends = [number(end, digits_for([low, high])) for end in (low, high)]
    return "no spread" if ends[0] == ends[1] else " to ".join(ends)


def percent(share: SupportsFloat, digits: int = 2) -> str:
    """`37%`, `8.3%`. What falls short of the whole is never rounded up to it: `99.96%`."""
    value = float(f"{100 * float(share):.12g}")  # 100 * 0.07 is not quite 7
    while value < 100 and number(value, digits).startswith("100"):
        digits += 1
    return f"{number(value, digits)}%"


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """`1 node`, `1,200 nodes`."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def quoted(value: object) -> str:
    """A user's text in quotation marks: shortened, with control characters made visible."""
    return f"“{printable(shortened(str(value), _LONGEST_QUOTE))}”"


def shortened(text: str, longest: int = 120) -> str:
    return text if len(text) <= longest else text[: longest - 1] + "…"


def printable(text: str) -> str:
    """Text that cannot move a terminal's cursor or break a line."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c in "\u00a0\u200c\u200d\u3000" else ascii(c)[1:-1] for c in text)


def listed(items: Iterable[str], *, most: int = 8, joiner: str = "and", total: int | None = None) -> str:
    """`a, b and c`, or `a, b and 7 more`. `total` counts the whole when `items` is only its start."""
    shown = list(items)
    hidden = (len(shown) if total is None else total) - min(len(shown), most)
    shown = shown[:most] + ([f"{hidden:,} more"] if hidden else [])
    return f"{', '.join(shown[:-1])} {joiner} {shown[-1]}" if len(shown) > 1 else "".join(shown)
