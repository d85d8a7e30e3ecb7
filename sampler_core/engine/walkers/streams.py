"""Counter-based random streams (SplitMix64; Steele, Lea and Flood 2014).

A stream follows from (seed, method, repeat, walker) alone, so no result depends on who computes it, or when.
"""

import hashlib
from typing import Any

import numpy as np

from sampler_core.compiled import inline

# np.uint64, which NumPy's stubs cannot follow through arithmetic.
Bits = Any
# One row of a structured array. Compiled functions receive it by reference.
Record = Any

_STRIDE = np.uint64(0x9E3779B97F4A7C15)
_LOW_HALF = np.uint64(0xFFFFFFFF)
_HALF = np.uint64(32)


def stream_key(seed: int, *purpose: str | int) -> np.uint64:
    """The key of a family of streams, such as `stream_key(seed, method, repeat)`."""
    text = "\0".join(map(str, (seed, *purpose)))
    return np.uint64(int.from_bytes(hashlib.blake2b(text.encode(), digest_size=8).digest(), "little"))


@inline
def scramble(bits: Bits) -> Bits:
    bits = (bits ^ (bits >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    bits = (bits ^ (bits >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return bits ^ (bits >> np.uint64(31))


@inline
def substream(key: Bits, index: int) -> Bits:
    """Output number `index` of the stream `key`: random bits, and the key of a stream of their own."""
    return scramble(np.uint64(key) + (np.uint64(index) + np.uint64(1)) * _STRIDE)


@inline
def draw(owner: Record) -> Bits:
    """The next 64 random bits of a record that has the field `stream`."""
    owner.stream += _STRIDE
    return scramble(owner.stream)


@inline
def uniform(bits: Bits) -> float:
    """A number in [0, 1)."""
    return np.float64(np.int64(bits >> np.uint64(11))) * 2.0**-53


@inline
def below(bits: Bits, count: int) -> Any:
    """A whole number in [0, count), for a count under 2³²: the top word of the product, with no division."""
    size = np.uint64(np.uint32(count))
    return np.int64(((bits >> _HALF) * size + (((bits & _LOW_HALF) * size) >> _HALF)) >> _HALF)
