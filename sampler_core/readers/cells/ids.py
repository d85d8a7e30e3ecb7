"""From text ids to node numbers, in the order of first appearance."""

import os

import numpy as np

from sampler_core.arrays import Array, Bytes, Indices
from sampler_core.graph.labels import Labels
from sampler_core.readers.cells.block import Cells
from sampler_core.readers.cells.id_kernels import WORD, look_up, make_keys, move_slots, read_values, recall
from sampler_core.readers.limits import Limits

_BATCH = 2**14
SHORTCUT_FROM = 200_000
_SHORTCUT_SIZE = 10**7


class IdTable:
    """A hash table with open addressing.

    A slot is two words. The key is the id itself if it fits, which spares a second wait for memory, and otherwise
    its hash. The other word holds where the id stands among the names, above the node's number plus one.

    Most large files have small whole numbers as ids. Once seen, these are also found by their value in a plain array,
    which is an eighth of the table's size and so more often in the processor's cache.
    """

    def __init__(self, limits: Limits | None = None) -> None:
        self.count = 0
        self._limits = limits
        self._slots = np.zeros(2 * 64, np.uint64)
        self._names, self._names_size = np.zeros(256, np.uint8), 0
        self._cells_seen = 0
        self._by_value: Indices | None = None
        # Unknown to a file's author, who could otherwise make every id collide. Node numbers do not depend on it.
        self._salt = np.frombuffer(os.urandom(WORD), np.uint64)[0]

    def number(self, cells: Cells | Array) -> Indices:
        """The node of each cell, or of each whole number as if it were written out. New ids become new nodes."""
        if not isinstance(cells, Cells):
            return self._number_integers(cells)
        self._cells_seen += len(cells)
        if self._cells_seen <= SHORTCUT_FROM:
            return self._hashed(cells, cells.chosen)
        if self._by_value is None:
            self._by_value = np.zeros(_SHORTCUT_SIZE, np.int32)  # only the pages in use take memory
        nodes, values, missed = (np.empty(len(cells), np.int32) for _ in range(3))
        read_values(_words(cells.data), cells.starts, cells.ends, cells.chosen, values)
        count = recall(values, self._by_value, nodes, missed)
        if count == len(cells) and not values.any():
            return self._hashed(cells, cells.chosen)
        missed = missed[:count]
        nodes[missed] = found = self._hashed(cells, cells.chosen[missed])
        self._by_value[values[missed]] = found + 1
        self._by_value[0] = 0
        return nodes

    def number_names(self, names: Labels) -> Indices:
        """The same for whole names, however many."""
        return np.concatenate([self.number(cells) for cells in Cells.in_pieces(names)])

    def _number_integers(self, values: Array) -> Indices:
        if self._by_value is None or values.min(initial=0) < 0 or values.max(initial=0) >= _SHORTCUT_SIZE:
            return self.number(Cells.of_integers(values))
        nodes, missed = np.empty(len(values), np.int32), np.empty(len(values), np.int32)
        missed = missed[: recall(values.astype(np.int32), self._by_value, nodes, missed)]
        nodes[missed] = self.number(Cells.of_integers(values[missed]))
        return nodes

    def _hashed(self, cells: Cells, wanted: Indices) -> Indices:
        nodes, keys = np.empty(len(wanted), np.int32), np.empty(min(len(wanted), _BATCH), np.uint64)
        words, starts, ends = _words(cells.data), cells.starts, cells.ends
        for first in range(0, len(wanted), _BATCH):
            chosen, found = wanted[first : first + _BATCH], nodes[first : first + _BATCH]
            total, longest = make_keys(words, starts, ends, chosen, self._salt, keys)
            if self._limits and longest > self._limits.id_bytes:
                self._limits.check("id_bytes", longest, int(cells.lines[cells.lengths == longest][0]))
            self._reserve(len(chosen), total)
            table = (self._slots, self._names, _words(self._names), self.count, self._names_size)
            self.count, self._names_size = look_up(words, starts, ends, chosen, self._salt, keys, found, *table)
            (self._limits or Limits()).check("nodes", self.count)
        return nodes

    def labels(self) -> Labels:
        return Labels(self._names[: self._names_size].copy())

    def _reserve(self, ids: int, text_bytes: int) -> None:
        capacity = len(self._slots) // 2
        if 2 * (self.count + ids) > capacity:
            grown = np.zeros(2 << (3 * (self.count + ids)).bit_length(), np.uint64)
            move_slots(self._slots, grown, self._salt)
            self._slots = grown
        needed = self._names_size + text_bytes + ids + 2 * WORD
        if needed > len(self._names):
            names = np.zeros(2 * needed, np.uint8)
            names[: self._names_size] = self._names[: self._names_size]
            self._names = names


def _words(data: Bytes) -> Array:
    """A view whose item i is the eight bytes from byte i on."""
    return np.ndarray((len(data) - WORD + 1,), "<u8", data, strides=(1,))
