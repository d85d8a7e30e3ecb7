"""A table whose columns have names and types of their own, such as a Parquet file or a data frame."""

import datetime
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain
from typing import Any

import numpy as np

from sampler_core.arrays import Array, Bools, Longs
from sampler_core.graph.labels import Labels
from sampler_core.readers.cells.block import Block, Cells, Row
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import SPACES
from sampler_core.readers.tables.table import Table, sample_size

# Text, or an array of any type. A gap is an empty text, a masked value, NaN, NaT or None.
Values = Cells | Array
_BATCH_ROWS = 2**16


@dataclass(frozen=True)
class TypedBlock:
    """Some rows of a batch. It answers as a Block does, but turns a column into text only when asked to."""

    batch: Sequence[Values]
    lines: Longs
    # The rows of the batch that it holds, if not all.
    kept: Array | None = None

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, kept: Array | slice) -> "TypedBlock":
        rows = np.arange(len(self)) if self.kept is None else self.kept
        return TypedBlock(self.batch, self.lines[kept], rows[kept])

    def column(self, column: int) -> Cells:
        values = self._values(column)
        return replace(values if isinstance(values, Cells) else _as_cells(values), lines=self.lines)

    def empty(self, column: int) -> Bools:
        return (
            np.zeros(len(self), np.bool_) if self.numbers(column, "i") is not None else self.column(column).lengths == 0
        )

    def numbers(self, column: int, kinds: str) -> Array | None:
        """The column as it is, if it has one of these NumPy kinds and its gaps can be NaN."""
        values = self._values(column)
        if isinstance(values, np.ma.MaskedArray) and "f" in kinds:
            return np.ma.filled(values.astype(np.float64), np.nan)
        return values if type(values) is np.ndarray and values.dtype.kind in kinds else None

    def pairs(self, left: int, right: int) -> Cells | Array:
        """Two columns, row by row. Whole numbers stay numbers."""
        sources, targets = self.numbers(left, "i"), self.numbers(right, "i")
        if sources is None or targets is None:
            return Block.of_columns([self.column(left), self.column(right)]).pairs(0, 1)
        both = np.empty(2 * len(self), np.int64)
        both[::2], both[1::2] = sources, targets
        return both

    def as_text(self) -> Block:
        block = Block.of_columns([self.column(column) for column in range(len(self.batch))])
        return block[block.widths > 0]

    def _values(self, column: int) -> Values:
        values = self.batch[column]
        if not isinstance(values, Cells) and values.dtype.kind == "u" and values.max(initial=0) < 2**63:
            values = values.astype(np.int64)
        return values if self.kept is None else values[self.kept]


class TypedTable(Table):
    """A batch has an item for each title, and may fetch it only when asked. Rows are numbered from 1."""

    def __init__(self, titles: Sequence[str], batches: Iterable[Sequence[Values]], context: Context) -> None:
        header = Row(0, [title.strip(SPACES) for title in titles], marked=False)
        blocks, wanted = _numbered(batches if titles else ()), sample_size(len(titles))
        first: list[TypedBlock] = []
        while sum(map(len, first)) < wanted and (block := next(blocks, None)) is not None:
            first.append(block)
        rows = [row for block in first for row in block[block.lines <= wanted].as_text().rows()]
        super().__init__(iter([Block.of([header, *rows])] if titles else []), context)
        self.header = header
        self._typed = chain(first, blocks)

    def typed_blocks(self) -> Iterator[TypedBlock]:
        """Either these or `blocks` can be gone through, once."""
        skipped = self._context.given("skip_lines")
        return filter(len, (block[block.lines > skipped] if skipped else block for block in self._typed))

    def blocks(self, after_line: int = 0) -> Iterator[Block]:
        return filter(len, (block[block.lines > after_line].as_text() for block in self.typed_blocks()))


def converted_batches(
    columns: Sequence[Any], height: int, convert: Callable[[Any, slice], Array], context: Context
) -> Iterator[Sequence[Array]]:
    """Batches of a table in memory. `convert` gives some rows of a column, and is called only for those in use."""
    for start in range(0, height, _BATCH_ROWS):
        context.progress(start / height)
        yield _Converted(columns, slice(start, start + _BATCH_ROWS), convert)


class _Converted(Sequence[Array]):
    def __init__(self, columns: Sequence[Any], rows: slice, convert: Callable[[Any, slice], Array]) -> None:
        self._columns, self._rows, self._convert = columns, rows, convert

    def __len__(self) -> int:
        return len(self._columns)

    def __getitem__(self, at: int) -> Array:  # type: ignore[override]
        return self._convert(self._columns[at], self._rows)


class _Fetched(Sequence[Values]):
    """A batch that fetches each of its columns once, and has it as numbers or as text."""

    def __init__(self, batch: Sequence[Values]) -> None:
        self._batch = batch
        self._columns: dict[int, Values] = {}

    def __len__(self) -> int:
        return len(self._batch)

    def __getitem__(self, column: int) -> Values:  # type: ignore[override]
        if column not in self._columns:
            values = self._batch[column]
            self._columns[column] = (
                values if isinstance(values, Cells) or values.dtype.kind in "iuf" else _as_cells(values)
            )
        return self._columns[column]


def _numbered(batches: Iterable[Sequence[Values]]) -> Iterator[TypedBlock]:
    line = 1
    for batch in map(_Fetched, batches):
        size = len(batch[0])
        yield TypedBlock(batch, np.arange(line, line + size))
        line += size


def _as_cells(values: Array) -> Cells:
    gaps, plain = np.ma.getmaskarray(values), np.ma.getdata(values)
    if plain.dtype.kind == "f":
        gaps = gaps | np.isnan(plain)
        plain = np.where(gaps, 0, plain)
        # pandas turns a column of whole numbers into 1.0, 2.0, … as soon as it has a gap.
        if (np.abs(plain) <= np.float64(2**53)).all() and (plain == np.floor(plain)).all():
            plain = plain.astype(np.int64)
    if plain.dtype.kind == "i":
        cells = Cells.of_integers(plain)
    else:
        cells = Cells.of(
            Labels.of(map(_as_text, plain.astype("M8[us]").tolist() if plain.dtype.kind == "M" else plain))
        )
    return replace(cells, ends=np.where(gaps, cells.starts, cells.ends))


def _as_text(value: object) -> str:
    if isinstance(value, str):
        return value.strip(SPACES)
    if value is None or (isinstance(value, float | np.floating) and np.isnan(value)):
        return ""
    if isinstance(value, float | np.floating):
        return str(value).removesuffix(".0")
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return value.decode(errors="backslashreplace") if isinstance(value, bytes) else str(value)
