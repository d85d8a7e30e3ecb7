"""A JSON document with NumPy arrays in it, as bytes that a browser can use without parsing the arrays.

The first four bytes give the length of the JSON that follows. In it, an array stands as
`{"array": its type, "offset": ..., "length": ...}`, where `offset` counts bytes from the end of the JSON.
Everything is little-endian, and every array starts at a multiple of eight bytes.
"""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np

from sampler_core.arrays import Array

MEDIA_TYPE = "application/octet-stream"
# Longer arrays are sent in single precision, if their numbers fit in it.
_MOST_IN_FULL_PRECISION = 50_000


def pack(document: Mapping[str, Any]) -> bytes:
    blocks: list[bytes] = []

    def set_aside(array: Array) -> dict[str, Any]:
        offset, block = sum(map(len, blocks)), array.astype(array.dtype.newbyteorder("<")).tobytes()
        blocks.append(block + bytes(-len(block) % 8))
        return {"array": array.dtype.name, "offset": offset, "length": len(array)}

    text = json.dumps(document, default=set_aside, allow_nan=False, separators=(",", ":")).encode()
    text += b" " * (-(4 + len(text)) % 8)
    return b"".join([len(text).to_bytes(4, "little"), text, *blocks])


def narrowed(values: Array) -> Array:
    """The numbers in the smallest type that will do for drawing them."""
    sizes = np.abs(values[np.isfinite(values)])
    largest = sizes.max(initial=0)
    if largest < 2**31 and np.array_equal(values, np.rint(values)):
        signed = values.min(initial=0) < 0
        return values.astype(np.min_scalar_type(-int(largest) - 1 if signed else int(largest)))
    fits = 1e-20 < largest < 1e30 and np.ptp(sizes) > 1e-3 * largest
    return values.astype(np.float32 if fits and len(values) > _MOST_IN_FULL_PRECISION else np.float64)
