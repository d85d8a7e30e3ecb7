"""A pandas, polars or Arrow table in memory. None of these libraries is imported here."""

import sys
from typing import Any

import numpy as np

from sampler_core.arrays import Array
from sampler_core.readers.context import Context
from sampler_core.readers.tables.typed_table import TypedTable, converted_batches

_CLASSES = {"pandas": ("DataFrame", "Series"), "polars": ("DataFrame",), "pyarrow": ("Table", "RecordBatch")}


class FrameTable(TypedTable):
    def __init__(self, frame: Any, context: Context, *, of_nodes: bool = False) -> None:
        library = library_of(frame)
        if library == "pandas":
            self._named = _pandas_columns(frame, of_nodes)
        else:
            titles = frame.columns if library == "polars" else frame.column_names
            self._named = [(title, frame[title if library == "polars" else at]) for at, title in enumerate(titles)]
        self._convert = _from_pandas if library == "pandas" else _from_arrow
        batches = converted_batches([column for _, column in self._named], len(frame), self._convert, context)
        super().__init__([title for title, _ in self._named], batches, context)

    def holds_integers(self, title: str) -> bool:
        """pandas turns whole numbers into floats as soon as they have a gap, so those count too."""
        firsts = (self._convert(column, slice(0, 100)) for name, column in self._named if name.strip() == title)
        return any(
            all(isinstance(value, int | float) for value in np.ma.compressed(first).tolist()) for first in firsts
        )


def library_of(frame: object) -> str | None:
    """The library that made this table, or None if it is no table."""
    for library, names in _CLASSES.items():
        if isinstance(frame, tuple(getattr(sys.modules.get(library), name, ()) for name in names)):
            return library
    return None


def _pandas_columns(frame: Any, of_nodes: bool) -> list[tuple[str, Any]]:
    """The index comes first, as in `to_csv`, unless it only numbers the edges."""
    if frame.ndim == 1:
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    index = frame.index
    levels = [(name, index.get_level_values(level).to_series()) for level, name in enumerate(index.names)]
    if not of_nodes and index.names == [None] and index.dtype.kind in "iu":
        is_matrix = len(index) > 2 and index.equals(frame.columns)
        levels = levels if is_matrix else []
    levels = [(name, level) for name, level in levels if name is None or name not in frame.columns]
    named = [*levels, *((name, frame.iloc[:, at]) for at, name in enumerate(frame.columns))]
    if index.nlevels > 1:
        named = [(f"level {at}" if name is None else name, column) for at, (name, column) in enumerate(named)]
    return [("" if name is None else str(name), column) for name, column in named]


def _from_pandas(column: Any, rows: slice) -> Array:
    part = column.iloc[rows]
    if isinstance(part.dtype, np.dtype) and part.dtype.kind != "O":
        values: Array = part.to_numpy()
        return values
    gaps = part.isna().to_numpy()
    if part.dtype.kind in "iuf":
        values = (
            part.to_numpy(part.dtype.numpy_dtype, na_value=0) if hasattr(part.dtype, "numpy_dtype") else part.to_numpy()
        )
    else:
        values = part.astype(object).to_numpy()
    return np.ma.array(values, mask=gaps) if gaps.any() else values


def _from_arrow(column: Any, rows: slice) -> Array:
    """polars has the same methods."""
    part = column[rows]
    gaps = np.asarray(part.is_null(), np.bool_)
    kind = str(part.dtype if hasattr(part, "dtype") else part.type).lower()
    if kind.startswith(("int", "uint", "float", "double")):
        values = np.asarray(part.fill_null(0) if gaps.any() else part)
        return np.ma.array(values, mask=gaps) if gaps.any() else values
    return np.fromiter(part.to_list() if hasattr(part, "to_list") else part.to_pylist(), object, len(part))
