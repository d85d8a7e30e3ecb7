"""A Parquet file as a table."""

from collections.abc import Iterator
from contextlib import ExitStack
from typing import Any

import numpy as np

from sampler_core.errors import InputError
from sampler_core.readers.cells.block import Cells
from sampler_core.readers.context import Context
from sampler_core.readers.tables.typed_table import TypedTable, Values
from sampler_core.readers.unpack.decoding import Decoder
from sampler_core.readers.unpack.source import SUSPECT_RATIO, Source
from sampler_core.wording import listed, quoted


def open_parquet(source: Source, context: Context, cleanup: ExitStack) -> TypedTable:
    decoder = Decoder(source, context, cleanup)
    (summary,) = decoder.ask("summary")
    titles, nested, rows, unpacked = summary.value
    context.limits.check("nodes" if source.of_nodes else "edges", rows)
    context.limits.check("unpacked_bytes", unpacked)
    if nested:
        sentence = f"A cell must hold one value, and those of {listed(map(quoted, nested))} hold lists or records"
        if len(titles) < 2 and not source.of_nodes:
            raise InputError(f"{sentence}. Save the table with a row for each edge, as pandas's explode makes it.")
        context.note(f"{sentence}, so they are unused.")
    return TypedTable(titles, _batches(decoder, rows, source.size, context), context)


def _batches(decoder: Decoder, promised: int, stored_bytes: int, context: Context) -> Iterator[list[Values]]:
    rows = unpacked = 0
    for (height, kinds), buffers in decoder.ask("batches"):
        rows, unpacked = rows + height, unpacked + sum(map(len, buffers))
        # The stated size counts a repeated text once, so the rate at which the first rows swell is the better guide.
        whole = unpacked * promised / max(rows, 1)
        context.limits.check("unpacked_bytes", max(unpacked, whole * (whole > SUSPECT_RATIO * stored_bytes)))
        if rows > promised:
            break
        context.progress(rows / promised)
        yield [_column(kind, *buffers[3 * at : 3 * at + 3]) for at, kind in enumerate(kinds)]
    if rows != promised:
        raise InputError(f"The Parquet file is damaged: it promises {promised:,} rows. Fetch or export it again.")


def _column(kind: str, validity: Any, values: Any, text: Any) -> Values:
    if kind == "text":
        return Cells.of_offsets(np.frombuffer(text, np.uint8), np.frombuffer(values, np.int32))
    column = np.frombuffer(values, kind)
    if not validity:
        return column
    gaps = np.unpackbits(np.frombuffer(validity, np.uint8), count=len(column), bitorder="little") == 0
    return np.where(gaps, np.nan, column) if column.dtype.kind == "f" else np.ma.array(column, mask=gaps)
