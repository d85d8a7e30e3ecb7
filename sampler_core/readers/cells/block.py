"""A stretch of a table, as spans of one array of bytes."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, cast

import numpy as np

from sampler_core.arrays import Array, Bools, Bytes, Indices, Longs
from sampler_core.errors import InputError
from sampler_core.graph.labels import Labels
from sampler_core.readers.cells.digits import write_digits
from sampler_core.readers.cells.splitting import GAPPED, MARKED, match_cells, split_rows, trim_cells

# Kernels read eight bytes at a time, so the data runs on past its last cell.
_PADDING = bytes(8)
# Cells count their bytes in 32 bits, and all the texts of a column may not fit.
_PIECE_BYTES = 2**28


class Row(NamedTuple):
    line: int
    cells: list[str]
    marked: bool

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class Cells:
    """Some cells of a block. Cell i is `data[starts[chosen[i]]:ends[chosen[i]]]`, and stands on `lines[i]`."""

    data: Bytes
    starts: Indices
    ends: Indices
    chosen: Indices
    lines: Array

    @classmethod
    def of(cls, texts: Labels) -> "Cells":
        ends = np.flatnonzero(texts.block == 0).astype(np.int32)
        starts = np.concatenate(([0], ends + 1))[:-1].astype(np.int32)
        data = np.concatenate((texts.block, np.frombuffer(_PADDING, np.uint8)))
        return cls._unplaced(data, starts, ends)

    @classmethod
    def in_pieces(cls, texts: Labels) -> Iterator["Cells"]:
        """For any amount of text."""
        ends = np.flatnonzero(texts.block == 0) + 1
        cuts = ends[np.searchsorted(ends, np.arange(_PIECE_BYTES, len(texts.block), _PIECE_BYTES))]
        return (cls.of(Labels(piece)) for piece in np.split(texts.block, cuts))

    @classmethod
    def of_offsets(cls, text: Bytes, offsets: Array) -> "Cells":
        """Text as Arrow holds it: cell i runs from `offsets[i]` to `offsets[i + 1]`. Cells are trimmed."""
        data = np.concatenate((text[offsets[0] : offsets[-1]], np.frombuffer(_PADDING, np.uint8)))
        if len(data) >= 2**31 or not data[: -len(_PADDING)].all():
            raise InputError("A column has a zero byte or gigabytes of text in it, so it is damaged or binary.")
        starts, ends = ((side - offsets[0]).astype(np.int32) for side in (offsets[:-1], offsets[1:]))
        trim_cells(data, starts, ends)
        return cls._unplaced(data, starts, ends)

    @classmethod
    def of_integers(cls, values: Array) -> "Cells":
        width = max(len(str(values.min(initial=0))), len(str(values.max(initial=0))))
        data, starts = np.zeros(width * len(values) + len(_PADDING), np.uint8), np.empty(len(values), np.int32)
        write_digits(np.array(values, np.int64), width, data, starts)
        return cls._unplaced(data, starts, np.arange(1, len(values) + 1, dtype=np.int32) * np.int32(width))

    @classmethod
    def _unplaced(cls, data: Bytes, starts: Indices, ends: Indices) -> "Cells":
        return cls(data, starts, ends, np.arange(len(ends), dtype=np.int32), np.zeros(len(ends), np.int64))

    def __len__(self) -> int:
        return len(self.chosen)

    def __getitem__(self, kept: Array) -> "Cells":
        return replace(self, chosen=self.chosen[kept], lines=self.lines[kept])

    @property
    def lengths(self) -> Indices:
        return self.ends[self.chosen] - self.starts[self.chosen]

    def texts(self) -> list[str]:
        content = self.data.data
        spans = zip(self.starts[self.chosen].tolist(), self.ends[self.chosen].tolist(), strict=True)
        return [str(content[start:end], "utf-8") for start, end in spans]

    @property
    def quoted(self) -> Bools:
        found: Bools = self.data[self.starts[self.chosen] - 1] == ord('"')
        return found

    def equal(self, text: str) -> Bools:
        found = np.empty(len(self), np.bool_)
        match_cells(self.data, self.starts, self.ends, self.chosen, np.frombuffer(text.encode(), np.uint8), found)
        return found


@dataclass(frozen=True)
class Block:
    """Row i has `widths[i]` cells, from cell `firsts[i]` on. See `split_rows`."""

    data: Bytes
    starts: Indices
    ends: Indices
    firsts: Indices
    widths: Indices
    flags: Bytes
    lines: Longs

    @classmethod
    def split(cls, text: bytes, size: int, separator: str, line: int) -> tuple["Block", int, int]:
        """The rows of `text[:size]`, the bytes that they take, and the next line's number."""
        data = np.zeros(size + len(_PADDING), np.uint8)
        data[:size] = np.frombuffer(text, np.uint8, size)
        most_rows = np.count_nonzero(data == ord("\n"))
        most_cells = 1 + most_rows + np.count_nonzero(data <= ord(" ") if separator == " " else data == ord(separator))
        starts, ends = np.empty(most_cells, np.int32), np.empty(most_cells, np.int32)
        by_row: list[Array] = [np.empty(most_rows, kind) for kind in (np.int32, np.int32, np.uint8, np.int64)]
        rows, cells, used, line = split_rows(data, size, ord(separator), line, starts, ends, *by_row)
        return cls(data, starts[:cells], ends[:cells], *by_row)[:rows], used, line

    @classmethod
    def of(cls, rows: Sequence[Row]) -> "Block":
        cells = Cells.of(Labels.of(["", *(cell for row in rows for cell in row.cells)]))
        widths = np.array([len(row.cells) for row in rows], np.int32)
        firsts = (np.cumsum(widths) - widths + 1).astype(np.int32)
        flags = np.array([MARKED * row.marked | GAPPED * ("" in row.cells) for row in rows], np.uint8)
        return cls(cells.data, cells.starts, cells.ends, firsts, widths, flags, np.array([r.line for r in rows], int))

    @classmethod
    def of_columns(cls, columns: Sequence[Cells]) -> "Block":
        """The rows have the first column's lines, and none is a comment."""
        height, shift = len(columns[0]), 0
        starts, ends = np.zeros((2, 1 + height * len(columns)), np.int32)
        widths = np.zeros(height, np.int32)
        for at, cells in enumerate(columns, 1):
            starts[at :: len(columns)] = cells.starts[cells.chosen] + shift
            ends[at :: len(columns)] = cells.ends[cells.chosen] + shift
            widths[starts[at :: len(columns)] < ends[at :: len(columns)]] = at
            shift += len(cells.data)
        data = np.concatenate([cells.data for cells in columns])
        firsts = np.arange(1, len(starts), len(columns), dtype=np.int32)
        return cls(data, starts, ends, firsts, widths, np.full(height, GAPPED, np.uint8), columns[0].lines)

    def __len__(self) -> int:
        return len(self.firsts)

    def __getitem__(self, kept: Array | slice) -> "Block":
        by_row: tuple[Array, ...] = (self.firsts, self.widths, self.flags, self.lines)
        return Block(self.data, self.starts, self.ends, *(each[kept] for each in by_row))

    def from_column(self, first: int | Array) -> "Block":
        """Without the cells before this column, which may differ from row to row."""
        return replace(self, firsts=self.firsts + first, widths=self.widths - first)

    def flagged(self, flag: int) -> Bools:
        return self.flags & flag > 0

    def column(self, column: int) -> Cells:
        """A cell for each row, empty where the row is too short."""
        return Cells(self.data, self.starts, self.ends, self._cell_numbers(column), self.lines)

    def empty(self, column: int) -> Bools:
        return self.column(column).lengths == 0 if self.flagged(GAPPED).any() else self.widths <= column

    def pairs(self, left: int, right: int) -> Cells:
        """Two columns, row by row."""
        chosen = np.empty(2 * len(self), np.int32)
        chosen[::2], chosen[1::2] = self._cell_numbers(left), self._cell_numbers(right)
        # Lines are looked up only for an error, so they are not copied.
        lines = cast(Array, np.broadcast_to(self.lines[:, None], (len(self), 2)).flat)
        return Cells(self.data, self.starts, self.ends, chosen, lines)

    def full_cells(self, first_column: int = 0) -> tuple[Cells, Longs, Longs]:
        """Every cell that is not empty, from a column on, with the row and the column of each."""
        counts = np.maximum(self.widths - first_column, 0)
        rows = np.repeat(np.arange(len(self)), counts)
        columns = np.arange(len(rows)) - (np.cumsum(counts) - counts)[rows] + first_column
        chosen = (self.firsts[rows] + columns).astype(np.int32)
        cells = Cells(self.data, self.starts, self.ends, chosen, self.lines[rows])
        full = cells.lengths > 0
        return cells[full], rows[full], columns[full]

    def rows(self) -> Iterator[Row]:
        content = self.data.data
        by_row = (self.firsts, self.widths, self.lines, self.flagged(MARKED))
        for first, width, line, marked in zip(*by_row, strict=True):
            spans = zip(*(each[first : first + width].tolist() for each in (self.starts, self.ends)), strict=True)
            yield Row(int(line), [str(content[start:end], "utf-8") for start, end in spans], bool(marked))

    def first_row(self, among: Bools) -> Row:
        return next(self[among].rows())

    def _cell_numbers(self, column: int) -> Indices:
        numbers = self.firsts + np.int32(column)
        if len(self) and self.widths.min() <= column:
            numbers[self.widths <= column] = 0
        return numbers
