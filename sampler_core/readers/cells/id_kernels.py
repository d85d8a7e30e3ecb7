"""The kernels of `IdTable`. `words[i]` is the eight bytes of text from byte i on."""

import numpy as np

from sampler_core.arrays import Array, Bytes, Indices
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.prefetch import prefetch

WORD = 8
_NODE_BITS = np.uint64(28)
_NODE_MASK = np.uint64(2**28 - 1)
_ALL_BITS = np.uint64(2**64 - 1)
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)
# No UTF-8 text starts with this byte, so it tells the hash of a long id from a short id itself.
_HASHED = np.uint64(0xFF)
_LOOK_AHEAD = 16
_EACH_BYTE = np.uint64(0x0101010101010101)


@inline
def _word(words: Array, start: int, end: int) -> np.uint64:
    """Up to eight bytes from `start`, with zeros from `end` on."""
    if end <= start:
        return np.uint64(0)
    return words[np.uint64(start)] & (_ALL_BITS >> np.uint64(64 - 8 * min(end - start, WORD)))


@inline
def _mixed(value: np.uint64) -> np.uint64:
    value *= _MULTIPLIER
    value = (value ^ value >> np.uint64(32)) * _MULTIPLIER
    return value ^ value >> np.uint64(29)


@inline
def _home(slots: Array, key: np.uint64, salt: np.uint64) -> int:
    return int(np.int64(_mixed(key ^ salt) & np.uint64(len(slots) - 2)))


@compiled_in_place
def make_keys(
    words: Array, starts: Indices, ends: Indices, chosen: Indices, salt: np.uint64, keys: Array
) -> tuple[int, int]:
    """Gives the total and the greatest length of the ids."""
    total, longest = 0, 0
    for item in range(len(chosen)):
        start, end = starts[chosen[item]], ends[chosen[item]]
        key = _word(words, start, end)
        if end - start > WORD:
            for position in range(start + WORD, end, WORD):
                key = _mixed(key ^ salt) + _word(words, position, end)
            key = _mixed(key ^ salt) | _HASHED
        keys[item] = key
        total, longest = total + end - start, max(longest, end - start)
    return total, longest


@compiled_in_place
def look_up(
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
        # A search, like a name, may run over into the next cache line.
        home = _home(slots, keys[min(item + 2 * _LOOK_AHEAD, last)], salt)
        prefetch(slots, home)
        prefetch(slots, home + 4)
        coming = keys[min(item + _LOOK_AHEAD, last)]
        if coming & _HASHED == _HASHED:
            slot = _find(slots, _home(slots, coming, salt), coming)
            name_start = int(np.int64(slots[slot + 1] >> _NODE_BITS))
            prefetch(names, name_start)
            prefetch(names, name_start + 3 * WORD)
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
            for position in range(start, end, WORD):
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
    for position in range(start, end + 1, WORD):
        # The name's closing zero byte is compared too.
        if _word(words, position, end) != _word(name_words, position + shift, end + shift + 1):
            return False
    return True


@compiled_in_place
def move_slots(slots: Array, grown: Array, salt: np.uint64) -> None:
    for old in range(0, len(slots), 2):
        if slots[old + 1]:
            slot = _home(grown, slots[old], salt)
            while grown[slot + 1]:
                slot = (slot + 2) & (len(grown) - 2)
            grown[slot], grown[slot + 1] = slots[old], slots[old + 1]


@compiled_in_place
def read_values(words: Array, starts: Indices, ends: Indices, chosen: Indices, values: Indices) -> None:
    for item in range(len(chosen)):
        cell = np.uint64(chosen[item])
        values[item] = _small_number(words, starts[cell], ends[cell])


@compiled_in_place
def recall(values: Indices, by_value: Indices, nodes: Indices, missed: Indices) -> int:
    """Find ids by value in `by_value`, which holds nodes plus one. Lists the items not found, and gives their count."""
    count, last = 0, len(values) - 1
    for item in range(len(values)):
        prefetch(by_value, values[min(item + 2 * _LOOK_AHEAD, last)])
        nodes[item] = by_value[np.uint64(values[item])] - 1
        missed[np.uint64(count)] = item
        count += nodes[item] < 0
    return count


@inline
def _small_number(words: Array, start: int, end: int) -> int:
    """The value of up to seven digits that do not start with 0, and otherwise 0. All digits are taken at once."""
    if not 0 < end - start < WORD:
        return 0
    digits = words[np.uint64(start)] ^ _EACH_BYTE * np.uint64(0x30)
    if not digits & np.uint64(0xFF):
        return 0
    digits <<= np.uint64(64 - 8 * (end - start))
    if (digits | digits + _EACH_BYTE * np.uint64(6)) & _EACH_BYTE * np.uint64(0xF0):
        return 0
    twos = (digits * np.uint64(10) + (digits >> np.uint64(8))) & np.uint64(0x00FF00FF00FF00FF)
    fours = (twos * np.uint64(100) + (twos >> np.uint64(16))) & np.uint64(0x0000FFFF0000FFFF)
    return int(np.int64((fours * np.uint64(10_000) + (fours >> np.uint64(32))) & np.uint64(0xFFFFFFFF)))
