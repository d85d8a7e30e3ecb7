"""A node column from a table's cells: numbers if every value is one, and otherwise text."""

import re

import numpy as np

from sampler_core.arrays import Floats, Longs, frozen
from sampler_core.errors import InputError
from sampler_core.graph.columns import Categories, Column
from sampler_core.graph.labels import Labels
from sampler_core.readers.cells.block import Cells
from sampler_core.readers.cells.numbers import NumberReader, is_number
from sampler_core.readers.context import Context
from sampler_core.wording import quoted

# Postcodes and long identifiers would not survive as numbers.
_CODE = re.compile(rb"(?:^|\0)(?:0\d+|\d{16,})\0")


def typed_column(name: str, texts: Categories, rows: Longs, context: Context, separator: str | None) -> Column:
    """`texts` has a value for each row, and `rows` has each node's row or -1."""
    codes = np.where(rows >= 0, texts.codes[rows], -1)
    if (numbers := _as_numbers(name, texts.names, context, separator)) is not None:
        return frozen(np.append(numbers, np.nan)[codes], np.float64)
    used = np.zeros(len(texts.names) + 1, np.bool_)
    used[codes] = True
    used &= np.append(np.diff(np.flatnonzero(texts.names.block == 0), prepend=-1) > 1, False)
    renumbered = np.where(used, np.cumsum(used) - 1, -1)
    return Categories(frozen(renumbered[codes], np.int32), Labels.of(texts.names.take(np.flatnonzero(used).tolist())))


def _as_numbers(name: str, values: Labels, context: Context, separator: str | None) -> Floats | None:
    if not any(map(is_number, values[:20])) or _CODE.search(values.block.tobytes()):
        return None
    reader, faulty = NumberReader(context, separator), []
    pieces: list[Floats] = []
    try:
        for cells in Cells.in_pieces(values):
            numbers, faults = reader.read(cells)
            faulty += [sum(map(len, pieces)) + at for at in faults]
            pieces.append(numbers)
    except InputError:
        context.note(
            f"The column {quoted(name)} is text, because its commas could mark decimals or thousands. "
            "If it holds numbers, set decimal."
        )
        context.settle("decimal", None)
        return None
    if faulty and 2 * len(faulty) < len(values):
        context.note(f"The column {quoted(name)} is text, because {quoted(values[faulty[0]])} is no number.")
    return None if faulty else np.concatenate(pieces)
