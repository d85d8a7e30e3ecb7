"""A kernel that reads decimal numbers to the same double as Python's `float`, or leaves them to it.

Short numbers take one exact multiplication or division (Clinger 1990). Longer ones take a product with a 128-bit power
of ten, which either settles the rounding or shows that it cannot (Eisel and Lemire; Lemire 2021).
"""

import math
from functools import cache

import numpy as np

from sampler_core.arrays import Array, Bytes, Floats, Indices, frozen
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.readers.cells.block import Cells

_PLUS, _MINUS, _ZERO, _NINE, _SMALL_E, _CAPITAL_E = b"+-09eE"
_MOST_DIGITS = 19
_EXACT_POWERS = np.array([float(10**power) for power in range(23)])
# Within this range of exponents, every result is a normal double.
_REACH = 280
_TEN, _ONE, _HALF_WORD = np.uint64(10), np.uint64(1), np.uint64(32)
_LOW_HALF, _SPARE_BITS = np.uint64(2**32 - 1), np.uint64(2**9 - 1)


def parse_floats(cells: Cells, mark: str) -> Floats:
    """NaN stands for an empty cell, and for whatever the kernel leaves to slower hands."""
    values = np.empty(len(cells))
    _parse(cells.data, cells.starts, cells.ends, cells.chosen, ord(mark), _powers(), values)
    return values


@cache
def _powers() -> Array:
    """For each power of ten, its top 64 bits, its next 64 (both rounded down), and its binary exponent plus 1024."""
    table = []
    for power in range(-_REACH, _REACH + 1):
        scaled = (10**power << 1200) if power >= 0 else (1 << 1200) // 10**-power
        top = scaled >> (scaled.bit_length() - 128)
        table.append((top >> 64, top & (2**64 - 1), scaled.bit_length() - 1200 + 1024))
    return frozen(table, np.uint64)


@compiled_in_place
def _parse(
    data: Bytes, starts: Indices, ends: Indices, chosen: Indices, mark: int, powers: Array, values: Floats
) -> None:
    for item in range(len(chosen)):
        values[item] = _number(data, starts[chosen[item]], ends[chosen[item]], mark, powers)


@inline
def _number(data: Bytes, start: int, end: int, mark: int, powers: Array) -> float:
    position = start + int(data[start] == _MINUS or data[start] == _PLUS)
    first, mark_at, digits, mantissa = position, -1, 0, np.uint64(0)
    while position < end:
        byte = data[np.uint64(position)]
        if _ZERO <= byte <= _NINE:
            mantissa = mantissa * _TEN + np.uint64(byte - _ZERO)
            digits += int(digits > 0 or byte != _ZERO)
        elif byte == mark and mark_at < 0:
            mark_at = position
        else:
            break
        position += 1
    if position - first <= int(mark_at >= 0) or digits > _MOST_DIGITS:
        return math.nan
    exponent = 0 if mark_at < 0 else mark_at + 1 - position
    if position < end:
        if data[position] != _SMALL_E and data[position] != _CAPITAL_E:
            return math.nan
        exponent += _exponent(data, position + 1, end)
    if abs(exponent) > _REACH - _MOST_DIGITS:
        return math.nan
    value = _scaled(mantissa, exponent, powers)
    return -value if data[start] == _MINUS else value


@inline
def _exponent(data: Bytes, start: int, end: int) -> int:
    """Far out of reach where the text is no exponent."""
    first = start + int(data[start] == _MINUS or data[start] == _PLUS)
    if not 0 < end - first <= 4:
        return 2**40
    size = 0
    for position in range(first, end):
        if not _ZERO <= data[position] <= _NINE:
            return 2**40
        size = 10 * size + data[position] - _ZERO
    return -size if data[start] == _MINUS else size


@inline
def _scaled(mantissa: np.uint64, exponent: int, powers: Array) -> float:
    while mantissa >> np.uint64(53) and not mantissa % _TEN:
        mantissa, exponent = mantissa // _TEN, exponent + 1
    if not mantissa:
        return 0.0
    if not mantissa >> np.uint64(53) and abs(exponent) < len(_EXACT_POWERS):
        whole = float(mantissa)
        return whole * _EXACT_POWERS[exponent] if exponent >= 0 else whole / _EXACT_POWERS[-exponent]
    shift = 0
    for step in (32, 16, 8, 4, 2, 1):
        if not mantissa >> np.uint64(64 - step):
            mantissa, shift = mantissa << np.uint64(step), shift + step
    row = exponent + _REACH
    high, low = _product(mantissa, powers[row, 0])
    carried, _ = _product(mantissa, powers[row, 1])
    low += carried
    high += np.uint64(low < carried)
    # The true product is up to two units of `low` greater. Give up where that could cross or touch a tie.
    spare = high & _SPARE_BITS
    if (spare == _SPARE_BITS and ~low <= _ONE) or not (spare or low):
        return math.nan
    dropped = 9 + np.int64(high >> np.uint64(63))
    rounded = ((high >> np.uint64(dropped)) + _ONE) >> _ONE
    return math.ldexp(float(rounded), int(dropped + 1 - shift + np.int64(powers[row, 2]) - 1024))


@inline
def _product(left: np.uint64, right: np.uint64) -> tuple[np.uint64, np.uint64]:
    """The high and low words of a 128-bit product."""
    left_high, left_low = left >> _HALF_WORD, left & _LOW_HALF
    right_high, right_low = right >> _HALF_WORD, right & _LOW_HALF
    middle = left_high * right_low + (left_low * right_low >> _HALF_WORD)
    crossed = left_low * right_high + (middle & _LOW_HALF)
    return left_high * right_high + (middle >> _HALF_WORD) + (crossed >> _HALF_WORD), left * right
