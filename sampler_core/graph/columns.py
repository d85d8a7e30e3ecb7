"""Node columns: a number or a category for each node, with gaps."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from numbers import Real
from typing import Any, overload

import numpy as np

from sampler_core.arrays import Array, Floats, Indices, frozen
from sampler_core.graph.labels import Labels

_LARGEST_EXACT_INTEGER = 2**53
_FLOATS = (float, np.floating)
_PANDAS_GAPS = ("NAType", "NaTType")


@dataclass(frozen=True, eq=False, repr=False)
class Categories:
    """A column of text, which indexes and compares as an array does.

    Node i has the value `names[codes[i]]`, or None where its code is -1.
    """

    codes: Indices
    names: Labels

    @classmethod
    def of(cls, values: Iterable[str | None]) -> "Categories":
        code_of: dict[str, int] = {}
        codes = [-1 if value is None else code_of.setdefault(value, len(code_of)) for value in values]
        return cls(frozen(codes, np.int32), Labels.of(code_of))

    def __len__(self) -> int:
        return len(self.codes)

    @overload
    def __getitem__(self, nodes: int) -> str | None: ...
    @overload
    def __getitem__(self, nodes: Array | slice) -> "Categories": ...
    def __getitem__(self, nodes: int | Array | slice) -> "Categories | str | None":
        codes = self.codes[nodes]
        if codes.ndim:
            return Categories(codes, self.names)
        return None if codes < 0 else self.names[int(codes)]

    def __iter__(self) -> Iterator[str | None]:
        return iter(self.tolist())

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Array:
        return np.array(self.tolist(), dtype or object)

    def __eq__(self, other: object) -> Any:
        return np.asarray(self) == other

    def __ne__(self, other: object) -> Any:
        return np.asarray(self) != other

    def __repr__(self) -> str:
        return f"Categories({self[:5].tolist()}{', …' if len(self) > 5 else ''})"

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
    cells = [None if _is_gap(value) else value for value in values]
    if all(cell is None or _fits_a_float(cell) for cell in cells):
        return frozen([math.nan if cell is None else cell for cell in cells], np.float64)
    return Categories.of(None if cell is None else str(cell) for cell in cells)


def column_values(column: Column) -> list[Any]:
    """Plain values for JSON, with None for a gap."""
    if isinstance(column, Categories):
        return column.tolist()
    return [value if math.isfinite(value) else None for value in column.tolist()]


def column_texts(column: Column) -> list[str]:
    """Each value as a file would spell it, and "" for a gap."""
    if isinstance(column, Categories):
        return [text or "" for text in column.tolist()]
    return [repr(value).removesuffix(".0") if math.isfinite(value) else "" for value in column.tolist()]


def pack_column(column: Column) -> dict[str, Array]:
    """The stored form of a column."""
    if isinstance(column, Categories):
        return {"codes": column.codes, "names": column.names.block}
    return {"numbers": column}


def unpack_column(packed: dict[str, Array]) -> Column:
    return packed["numbers"] if "numbers" in packed else Categories(packed["codes"], Labels(packed["names"]))


def _is_gap(value: object) -> bool:
    return math.isnan(value) if isinstance(value, _FLOATS) else type(value).__name__ in _PANDAS_GAPS


def _fits_a_float(cell: Any) -> bool:
    if isinstance(cell, int | np.integer):
        return not isinstance(cell, bool) and abs(int(cell)) <= _LARGEST_EXACT_INTEGER
    return isinstance(cell, Real | Decimal)
