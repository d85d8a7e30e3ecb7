"""Numbers for people to read."""

import math

GAP = "–"
_DIGITS = 4
_MOST_DIGITS = 12
_LARGEST_IN_FULL = 1e15


def number(value: float | None, digits: int = _DIGITS) -> str:
    """So many significant digits, or all of a whole number."""
    if value is None or not math.isfinite(value):
        return GAP
    if abs(value) < _LARGEST_IN_FULL and (value == int(value) or round(abs(value)) >= 10 ** (digits - 1)):
        return f"{round(value):,}"
    return f"{value:#,.{digits}g}".replace("e-0", "e-")


def interval(low: float | None, high: float | None) -> str:
    return "" if low is None or high is None else " to ".join(number(end, digits_for(low, high)) for end in (low, high))


def digits_for(low: float | None, high: float | None) -> int:
    """Enough digits to tell the two ends of a range apart."""
    if low is None or high is None or not 0 < high - low < math.inf:
        return _DIGITS
    return min(_MOST_DIGITS, max(_DIGITS, math.ceil(math.log10(max(abs(low), abs(high)) / (high - low))) + 1))
