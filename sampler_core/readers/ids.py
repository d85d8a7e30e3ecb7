"""From text ids to node numbers, in the order of first appearance."""

import os

import numpy as np

from sampler_core.arrays import Array, Bytes, Indices
from sampler_core.compiled import inline, tight_kernel
from sampler_core.graph.labels import Labels
from sampler_core.prefetch import prefetch
from sampler_core.readers.limits import Limits
from sampler_core.readers.tables.block import Cells

_WORD = 8
_NODE_BITS = np.uint64(28)
_NODE_MASK = np.uint64(2**28 - 1)
_ALL_BITS = np.uint64(2**64 - 1)
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
# No UTF-8 text starts with this byte, so it tells the hash of a long id from a short id itself.
_HASHED = np.uint64(0xFF)
_LOOK_AHEAD = 16
_BATCH = 2**14


class IdTable:
    """A hash table with open addressing.

    A slot is two words. The key is the id itself if it fits, which spares a second wait for memory, and otherwise
    its hash. The other word holds where the id stands among the names, above the node's number plus one.
    """

    def __init__(self, limits: Limits | None = None) -> None:
        self.count = 0
        self._limits = limits
        self._slots = np.zeros(2 * 64, np.uint64)
        self._names, self._names_size = np.zeros(256, np.uint8), 0
        # Unknown to a file's author, who could otherwise make every id collide. Node numbers do not depend on it.
        self._salt = np.frombuffer(os.urandom(_WORD), np.uint64)[0]

    def number(self, cells: Cells) -> Indices:
        """The node of each cell. New ids become new nodes."""
        nodes, keys = np.empty(len(cells), np.int32), np.empty(min(len(cells), _BATCH), np.uint64)
        words, starts, ends = _words(cells.data), cells.starts, cells.ends
        for first in range(0, len(cells), _BATCH):
            batch = slice(first, first + _BATCH)
            chosen = cells.chosen[batch]
            total, longest = _make_keys(words, starts, ends, chosen, self._salt, keys)
            if self._limits and longest > self._limits.id_bytes:
                self._limits.check("id_bytes", longest, int(cells.lines[cells.lengths == longest][0]))
            self._reserve(len(chosen), total)
            table = (self._slots, self._names, _words(self._names), self.count, self._names_size)
            self.count, self._names_size = _look_up(words, starts, ends, chosen, self._salt, keys, nodes[batch], *table)
            (self._limits or Limits()).check("nodes", self.count)
        return nodes

    def labels(self) -> Labels:
        return Labels(self._names[: self._names_size].copy())

    def _reserve(self, ids: int, text_bytes: int) -> None:
        capacity = len(self._slots) // 2
        if 2 * (self.count + ids) > capacity:
            grown = np.zeros(2 << (3 * (self.count + ids)).bit_length(), np.uint64)
            _move_slots(self._slots, grown, self._salt)
            self._slots = grown
        needed = self._names_size + text_bytes + ids + 2 * _WORD
        if needed > len(self._names):
            names = np.zeros(2 * needed, np.uint8)
            names[: self._names_size] = self._names[: self._names_size]
            self._names = names


def _words(data: Bytes) -> Array:
    """A view whose item i is the eight bytes from byte i on."""
    return np.ndarray((len(data) - _WORD + 1,), "<u8", data, strides=(1,))


@inline
def _word(words: Array, start: int, end: int) -> np.uint64:
    """Up to eight bytes from `start`, with zeros from `end` on."""
    if end <= start:
        return np.uint64(0)
    return words[np.uint64(start)] & (_ALL_BITS >> np.uint64(64 - 8 * min(end - start, _WORD)))


@inline
def _mixed(value: np.uint64) -> np.uint64:
    value *= _MULTIPLIER
    value = (value ^ value >> np.uint64(32)) * _MULTIPLIER
    return value ^ value >> np.uint64(29)


@inline
def _home(slots: Array, key: np.uint64, salt: np.uint64) -> int:
    return int(np.int64(_mixed(key ^ salt) & np.uint64(len(slots) - 2)))


@tight_kernel
def _make_keys(
    words: Array, starts: Indices, ends: Indices, chosen: Indices, salt: np.uint64, keys: Array
) -> tuple[int, int]:
    """Gives the total and the greatest length of the ids."""
    total, longest = 0, 0
    for item in range(len(chosen)):
        start, end = starts[chosen[item]], ends[chosen[item]]
        key = _word(words, start, end)
        if end - start > _WORD:
            for position in range(start + _WORD, end, _WORD):
                key = _mixed(key ^ salt) + _word(words, position, end)
            key = _mixed(key ^ salt) | _HASHED
        keys[item] = key
        total, longest = total + end - start, max(longest, end - start)
    return total, longest


@tight_kernel
def _look_up(
    words: Array,
    starts: Indices,
    ends: Indices,
    chosen: Indices,
    salt: np.uint64,
    keys: Array,
    nodes: Indices,
    slots: Array,
    names: Bytes,
    name_words: Array,
    count: int,
    names_size: int,
) -> tuple[int, int]:
    last = len(chosen) - 1
    for item in range(len(chosen)):
        prefetch(slots, _home(slots, keys[min(item + 2 * _LOOK_AHEAD, last)], salt))
        coming = keys[min(item + _LOOK_AHEAD, last)]
        if coming & _HASHED == _HASHED:
            slot = _find(slots, _home(slots, coming, salt), coming)
            prefetch(names, int(np.int64(slots[slot + 1] >> _NODE_BITS)))
        key = keys[item]
        slot = _find(slots, _home(slots, key, salt), key)
        if key & _HASHED == _HASHED:
            start, end = starts[chosen[item]], ends[chosen[item]]
            while slots[slot + 1] and not _is_named(words, start, end, name_words, slots[slot + 1] >> _NODE_BITS):
                slot = _find(slots, (slot + 2) & (len(slots) - 2), key)
        if not slots[slot + 1]:
            start, end = starts[chosen[item]], ends[chosen[item]]
            count += 1
            slots[slot], slots[slot + 1] = key, np.uint64(names_size) << _NODE_BITS | np.uint64(count)
            for position in range(start, end, _WORD):
                name_words[names_size + position - start] = _word(words, position, end)
            names_size += end - start + 1
        nodes[item] = np.int64(slots[slot + 1] & _NODE_MASK) - 1
    return count, names_size


@inline
def _find(slots: Array, slot: int, key: np.uint64) -> int:
    """The first slot from here on that is empty or has this key."""
    while slots[np.uint64(slot)] != key and slots[np.uint64(slot + 1)]:
        slot = (slot + 2) & (len(slots) - 2)
    return slot


@inline
def _is_named(words: Array, start: int, end: int, name_words: Array, name_start: np.uint64) -> bool:
    shift = int(np.int64(name_start)) - start
    for position in range(start, end + 1, _WORD):
        # The name's closing zero byte is compared too.
        if _word(words, position, end) != _word(name_words, position + shift, end + shift + 1):
            return False
    return True


@tight_kernel
def _move_slots(slots: Array, grown: Array, salt: np.uint64) -> None:
    for old in range(0, len(slots), 2):
        if slots[old + 1]:
            slot = _home(grown, slots[old], salt)
            while grown[slot + 1]:
                slot = (slot + 2) & (len(grown) - 2)
            grown[slot], grown[slot + 1] = slots[old], slots[old + 1]
