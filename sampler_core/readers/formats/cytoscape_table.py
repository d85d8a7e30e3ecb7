"""The edge table that Cytoscape exports, which has both ends in one cell: `a (interacts with) b`."""

import re
from itertools import chain

from sampler_core.errors import InputError
from sampler_core.readers.cells.block import Block, Row
from sampler_core.readers.context import Context
from sampler_core.readers.tables.column_names import find_ends
from sampler_core.readers.tables.table import Table
from sampler_core.wording import quoted


def with_ends_apart(table: Table, context: Context) -> Table:
    """Such a table with two more columns, source and target. Any other table stays as it is."""
    header, *rows = table.head
    column = next((header.cells.index(name) for name in ("shared name", "name") if name in header.cells), None)
    if column is None or not rows or find_ends(header.cells, sure=True):
        return table
    kinds = header.cells.index("interaction") if "interaction" in header.cells else None

    def ends(row: Row) -> list[str]:
        """A name may hold brackets too, so the row's own interaction is tried first."""
        parts = [] if kinds is None else row.cell(column).split(f" ({row.cell(kinds)}) ")
        return parts if len(parts) == 2 else re.split(r" \([^()]*\) ", row.cell(column))

    def widened(row: Row) -> Row:
        found = ["source", "target"] if row.line == header.line else ends(row)
        if len(found) != 2:
            raise InputError(f"Line {row.line} has {quoted(row.cell(column))} where “a (interaction) b” should stand.")
        return Row(row.line, [*found, *row.cells], marked=False)

    if any(len(ends(row)) != 2 for row in rows):
        return table
    context.note(f"Each edge's source and target were taken from the column {quoted(header.cells[column])}.")
    blocks = (Block.of(list(map(widened, block.rows()))) for block in table.blocks(header.line))
    return Table(chain([Block.of([widened(header)])], blocks), context, table.separator)
