"""Sorting a million rows by a column or by name."""

import numpy as np

from sampler_core.arrays import Array, Floats, Longs
from sampler_core.graph.columns import Categories, Column
from sampler_core.graph.labels import Labels

# Names up to this many bytes are sorted as machine words.
_LONGEST_PACKED = 32


def order_by(keys: Array, *, descending: bool) -> Longs:
    """Stable either way, with gaps last."""
    return np.argsort(-keys if descending else keys, kind="stable")


def sort_keys(column: Column) -> Floats:
    if not isinstance(column, Categories):
        return column
    return np.append(alphabetical_places(column.names), np.nan)[column.codes]


def alphabetical_places(labels: Labels) -> Longs:
    """Each name's place in order, whatever its case. If all are whole numbers, 9 comes before 10."""
    text = labels.block.tobytes().decode().casefold().encode()
    names = text.split(b"\0")[:-1]
    numbers = text.replace(b"\0", b"").isdigit()
    longest = max(map(len, names), default=0)
    if 0 < longest <= _LONGEST_PACKED:
        width = -(-longest // 8) * 8
        packed = np.array(names, f"S{width}")
        packed = np.strings.zfill(packed, width) if numbers else packed
        order = np.lexsort(packed.view(">u8").reshape(len(names), -1).astype(np.uint64).T[::-1])
    else:
        keys = [name.zfill(longest) for name in names] if numbers else names
        order = np.array(sorted(range(len(keys)), key=keys.__getitem__), np.int64)
    places = np.empty(len(names), np.int64)
    places[order] = np.arange(len(names))
    return places
