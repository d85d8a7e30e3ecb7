"""Whole numbers as text, compiled."""

import numpy as np

from sampler_core.arrays import Bytes, Indices, Longs
from sampler_core.compiled import compiled_in_place

_MINUS, _ZERO = b"-0"
_TEN = np.uint64(10)


@compiled_in_place
def write_digits(values: Longs, width: int, data: Bytes, starts: Indices) -> None:
    """Number i ends at byte `(i + 1) * width` of `data`."""
    for item in range(len(values)):
        position, rest = (item + 1) * width, np.uint64(abs(values[item]))
        while True:
            position -= 1
            data[position], rest = _ZERO + np.int64(rest % _TEN), rest // _TEN
            if not rest:
                break
        if values[item] < 0:
            position -= 1
            data[position] = _MINUS
        starts[item] = position
