"""A hash set of edges for compiled functions, with linear probing. An edge is a key that holds both its ends."""

from typing import Any

import numpy as np

from sampler_core.arrays import Array, Indices, Longs
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.engine.walkers.streams import below, scramble
from sampler_core.prefetch import prefetch

# The key of the self-loop at node 0, which no generator makes.
_EMPTY = 0
_LOOK_AHEAD = 16


def make_edge_set(capacity: int) -> Longs:
    return np.zeros(2 * capacity + 8, np.int64)


def edge_keys(sources: Array, targets: Array, directed: bool = False) -> Longs:
    if not directed:
        sources, targets = np.minimum(sources, targets), np.maximum(sources, targets)
    return sources.astype(np.int64) << 32 | targets


def edge_ends(keys: Longs) -> tuple[Indices, Indices]:
    return (keys >> 32).astype(np.int32), keys.astype(np.int32)


@inline
def edge_key(one: int, other: int) -> Any:
    """The key of an undirected edge."""
    return np.int64(min(one, other)) << 32 | max(one, other)


@inline
def ends_of(key: int) -> tuple[int, int]:
    return key >> 32, key & 0xFFFFFFFF


@inline
def is_new(table: Longs, key: int) -> bool:
    """Whether an edge may be added: it is no self-loop, and not in the set."""
    one, other = ends_of(key)
    return one != other and table[_slot(table, key)] == _EMPTY


@inline
def add(table: Longs, key: int) -> None:
    table[_slot(table, key)] = key


@inline
def remove(table: Longs, key: int) -> None:
    slot = _slot(table, key)
    table[slot] = _EMPTY
    # The keys behind it may have probed past this slot, so they go in again.
    slot = _after(table, slot)
    while table[slot] != _EMPTY:
        moved = table[slot]
        table[slot] = _EMPTY
        add(table, moved)
        slot = _after(table, slot)


@compiled_in_place
def add_new(table: Longs, keys: Longs) -> int:
    """Add the keys that are new, move those to the front of `keys`, and count them."""
    kept = 0
    for position in range(len(keys)):
        prefetch(table, _home(table, keys[min(position + _LOOK_AHEAD, len(keys) - 1)]))
        key = keys[position]
        if is_new(table, key):
            add(table, key)
            keys[position], keys[kept] = keys[kept], key
            kept += 1
    return kept


@inline
def _home(table: Longs, key: int) -> int:
    return below(scramble(np.uint64(key)), len(table))


@inline
def _after(table: Longs, slot: int) -> int:
    return slot + 1 if slot + 1 < len(table) else 0


@inline
def _slot(table: Longs, key: int) -> int:
    slot = _home(table, key)
    while table[slot] != _EMPTY and table[slot] != key:
        slot = _after(table, slot)
    return slot
