"""Node columns: a number or a category for each node, with gaps."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from numbers import Real
from typing import Any

import numpy as np

from sampler_core.arrays import Array, Floats, Indices, frozen
from sampler_core.graph.labels import Labels

_LARGEST_EXACT_INTEGER = 2**53


@dataclass(frozen=True, eq=False)
class Categories:
    """A column of text. Node i has the value `names[codes[i]]`, or none where its code is -1."""

    codes: Indices
    names: Labels

    @classmethod
    def of(cls, values: Iterable[str | None]) -> "Categories":
        code_of: dict[str, int] = {}
        codes = [-1 if value is None else code_of.setdefault(value, len(code_of)) for value in values]
        return cls(frozen(codes, np.int32), Labels.of(code_of))

    def __len__(self) -> int:
        return len(self.codes)

    def __getitem__(self, nodes: Array | slice) -> "Categories":
        return Categories(self.codes[nodes], self.names)

    def tolist(self) -> list[str | None]:
        used, positions = np.unique(self.codes, return_inverse=True)
        names: list[str | None] = [None] * int((used < 0).sum())
        names += self.names.take(used[used >= 0].tolist())
        return [names[position] for position in positions.tolist()]


# A numeric column marks its gaps with NaN.
Column = Floats | Categories


def column_of(values: Iterable[object]) -> Column:
    """A numeric column if every value is a number or a gap (None or NaN), and otherwise a column of text."""
    if isinstance(values, np.ndarray) and values.dtype.kind == "f":
        return frozen(values, np.float64)
    cells = [None if isinstance(value, float) and math.isnan(value) else value for value in values]
    if all(cell is None or _fits_a_float(cell) for cell in cells):
        return frozen([math.nan if cell is None else cell for cell in cells], np.float64)
    return Categories.of(None if cell is None else str(cell) for cell in cells)


def column_values(column: Column) -> list[Any]:
    """Plain values for JSON, with None for a gap."""
    if isinstance(column, Categories):
        return column.tolist()
    return [value if math.isfinite(value) else None for value in column.tolist()]


def pack_column(column: Column) -> dict[str, Array]:
    """The stored form of a column."""
    if isinstance(column, Categories):
        return {"codes": column.codes, "names": column.names.block}
    return {"numbers": column}


def unpack_column(packed: dict[str, Array]) -> Column:
    return packed["numbers"] if "numbers" in packed else Categories(packed["codes"], Labels(packed["names"]))


def _fits_a_float(cell: Any) -> bool:
    if isinstance(cell, int | np.integer):
        return not isinstance(cell, bool) and abs(int(cell)) <= _LARGEST_EXACT_INTEGER
    return isinstance(cell, Real)
