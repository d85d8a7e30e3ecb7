"""Numbers for people to read."""

import math
from collections.abc import Iterable

GAP = "–"
_DIGITS = 4
# Numbers nearer than this, as a share of their size, differ only by rounding.
_ROUNDING = 1e-11
_LARGEST_IN_FULL = 1e15


def number(value: float | None, digits: int = _DIGITS) -> str:
    """So many significant digits, or all of a whole number."""
    if value is None or not math.isfinite(value):
        return GAP
    if abs(value) < _LARGEST_IN_FULL and (value == int(value) or round(abs(value)) >= 10 ** (digits - 1)):
        return f"{round(value):,}"
    return f"{value:#,.{digits}g}".replace("e-0", "e-")


def interval(low: float | None, high: float | None) -> str:
    if low is None or high is None:
        return ""
    ends = [number(end, digits_for([low, high])) for end in (low, high)]
    return "no spread" if ends[0] == ends[1] else " to ".join(ends)


def digits_for(values: Iterable[float | None], spare: int = 1) -> int:
    """Enough to show how these differ. Values near a million may do so only in their decimals."""
    known = [value for value in values if value is not None and math.isfinite(value)]
    size, spread = max(map(abs, known), default=0), max(known, default=0) - min(known, default=0)
    if not _ROUNDING * size < spread < math.inf:
        return _DIGITS
    return max(_DIGITS, math.ceil(math.log10(size / spread)) + spare)
