"""PyTorch Geometric's edge_index in a table: a row of sources above a row of targets."""

import numpy as np

from sampler_core.errors import InputError
from sampler_core.graph.labels import Labels
from sampler_core.readers.build.draft import Draft, Edges
from sampler_core.readers.cells.block import Row
from sampler_core.readers.cells.ids import IdTable
from sampler_core.readers.context import Context
from sampler_core.readers.tables.column_names import counts_columns, find_ends
from sampler_core.readers.tables.table import Table

# An undirected graph has each edge both ways in an edge_index, and such a graph never needs the hint.
ONE_WAY_HINT = (True, "an edge_index lists an undirected edge both ways")
# Two rows of up to so many numbers can as well be two edges, with weights and times.
_WIDEST_EDGE = 4


def read(table: Table, context: Context) -> Draft:
    rows = _two_rows(table)
    if rows is None:
        raise InputError("An edge_index must be two rows of the same length.", parameter="format")
    table.show(rows)
    note_edge_index(context)
    if len(rows[0].cells) <= _WIDEST_EDGE and context.given("format") is None:
        context.doubt("The two rows were read as an edge_index. They may be two edges.", other={"format": "edge-list"})
    names = (_whole(cell) or cell for pair in zip(rows[0].cells, rows[1].cells, strict=True) for cell in pair)
    ids, edges = IdTable(context.limits), Edges(context)
    ends = ids.number_names(Labels.of(names))
    edges.add(ends[::2], ends[1::2], np.zeros(len(ends) // 2, np.int64))
    return Draft(ids.labels(), edges, ONE_WAY_HINT)


def is_edge_index(table: Table) -> bool:
    rows = _two_rows(table)
    if rows is None or len(rows[0].cells) < _WIDEST_EDGE or not all(_whole(cell) for row in rows for cell in row.cells):
        return False
    numbers = {int(_whole(cell)) for row in rows for cell in row.cells}
    return len(numbers) > 2 and (len(rows[0].cells) > _WIDEST_EDGE or max(numbers) < 2 * _WIDEST_EDGE)


def note_edge_index(context: Context) -> None:
    context.note("Read as an edge_index: each column is an edge, from the node in the first row to that in the second.")


def _two_rows(table: Table) -> list[Row] | None:
    """Without the header and index that pandas adds, or the words source and target before the rows."""
    rows = table.plain_rows
    if not table.short or len(rows) not in (2, 3) or len({len(row.cells) for row in rows}) > 1:
        return None
    has_titles = find_ends([row.cells[0] for row in rows[-2:]], sure=True) == (0, 1) or not rows[0].cells[0]
    rows = [row._replace(cells=row.cells[has_titles:]) for row in rows]
    if not rows[0].cells or any("" in row.cells for row in rows):
        return None
    return (
        rows[-2:] if len(rows) == 2 or (counts_columns(rows[0].cells) and len(rows[0].cells) > _WIDEST_EDGE) else None
    )


def _whole(cell: str) -> str:
    """The digits of a whole number, which NumPy writes as 3.000000000000000000e+00, or nothing."""
    if cell.isascii() and cell.isdigit():
        return cell if len(cell) < 20 else ""
    try:
        return str(int(number)) if (number := float(cell)).is_integer() and 0 <= number < 2**53 else ""
    except ValueError:
        return ""
