"""Whether a table is a matrix, and which names stand around its numbers."""

import math
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np

from sampler_core.arrays import Floats
from sampler_core.errors import InputError
from sampler_core.readers.cells.block import Row
from sampler_core.readers.cells.numbers import GAPS, is_number, to_number
from sampler_core.readers.context import Context
from sampler_core.readers.tables.column_names import are_column_words, counts_columns, find_ends, find_weights
from sampler_core.readers.tables.table import Table

# An edge list of numbers is seldom wider than this.
WIDEST_EDGE_LIST = 4
# What else may stand for 1 and 0.
TICKS = dict.fromkeys(["x", "X", "True", "TRUE", "true"], 1.0) | dict.fromkeys(["False", "FALSE", "false"], 0.0)


@dataclass(frozen=True)
class Layout:
    """What stands around the numbers."""

    header: Row | None
    names: list[str]
    has_row_names: bool


def find_layout(table: Table) -> Layout | None:
    """The layout, if the table looks like a matrix and not like an edge list."""
    rows = untitled_rows(table)
    if len(rows) < 2 or all(len(row.cells) < 2 for row in rows):
        return None
    first, below = rows[0], rows[1:]
    if names := _names_on_both_sides(first, below, table.short):
        return Layout(first, names, has_row_names=True)
    if _names_columns(first) and len(first.cells) == len(below[0].cells) and _is_square(below, 0, table.short):
        return Layout(first, first.cells, has_row_names=False)
    if _is_square(rows, 0, table.short):
        return Layout(None, [], has_row_names=False)
    firsts = [row.cells[0] for row in rows]
    numbered = len(first.cells) > WIDEST_EDGE_LIST + 1 and len(set(firsts)) == len(firsts)
    if _is_square(rows, 1, table.short) and (numbered or not any(map(is_number, firsts))):
        return Layout(None, [], has_row_names=True)
    if len(first.cells) > WIDEST_EDGE_LIST and all(set(row.cells) <= {"0", "1"} for row in rows):
        return Layout(None, [], has_row_names=False)  # though it is not square, it is no edge list
    return None


def choose_layout(table: Table, context: Context) -> Layout:
    layout, wanted, rows = find_layout(table), context.given("header"), untitled_rows(table)
    if not rows:
        raise InputError("The file has no row of a matrix, only titles or comments.")
    if layout is None or wanted not in (None, layout.header is not None):
        has_header = not _all_numbers(rows[:1], 1) or not rows[0].cells[0] if wanted is None else wanted
        below = rows[int(has_header) :]
        has_row_names = not _all_numbers([Row(0, row.cells[:1], False) for row in below], 0) or not rows[0].cells[0]
        names = rows[0].cells if has_header else []
        if has_row_names and names and all(len(row.cells) <= len(names) for row in below):
            names = names[1:]
        layout = Layout(rows[0] if has_header else None, names, has_row_names)
    context.settle("header", layout.header is not None)
    return layout


def _names_on_both_sides(first: Row, below: list[Row], whole: bool) -> list[str] | None:
    """The columns' names, if the rows have names too."""
    firsts, width = [row.cells[0] for row in below], max(len(row.cells) for row in below)
    if not _all_numbers(below, 1, TICKS) or len(set(firsts)) < len(firsts):
        return None
    cornerless = width == len(first.cells) + 1  # as R writes
    names = first.cells if cornerless else first.cells[1:]
    if not 1 < len(names) >= width - 1:
        return None
    square = len(below) == len(names) if whole else len(below) <= len(names)
    if not first.cells[0] and not _heads_edges(first, below):
        # Rows that are only numbered may be an edge list with the index that pandas writes.
        if not all(map(is_number, firsts)) or (square and len(names) > WIDEST_EDGE_LIST):
            return names
        if square and not cornerless and _is_square(below, 1, whole):
            return names
        if len(names) <= 3 and names[0] == "0" and not _is_square(below, 1, whole):
            return None
    if _is_cross_table(first, below) or _is_numbered_pivot(first, firsts):
        return names
    # `0 1 2` above rows that start with 1 and 2 is an edge list.
    has_corner = cornerless or not is_number(first.cells[0]) or len(names) > WIDEST_EDGE_LIST
    return names if square and has_corner and set(firsts) <= set(names) else None


def _is_cross_table(first: Row, below: list[Row]) -> bool:
    """Below a corner with a word in it, some rows are also columns, or many of the numbers are zeros."""
    names, firsts = first.cells[1:], {row.cells[0] for row in below}
    if any(map(is_number, first.cells)) or _heads_edges(first, below):
        return False
    values = [_value(row.cell(column)) for row in below[:30] for column in range(1, min(len(first.cells), 100))]
    is_sparse = len(names) > 2 and 3 * values.count(0) > len(values) and not any(map(is_number, firsts))
    return is_sparse or (not firsts.isdisjoint(names) and _all_numbers(below, 1))


def _is_numbered_pivot(first: Row, firsts: list[str]) -> bool:
    """A word in the corner, with a long row of rising ids beside it and ids below it, as of users by films."""
    corner, *names = first.cells
    if len(names) <= 2 * WIDEST_EDGE_LIST or not corner or is_number(corner):
        return False
    return all(map(str.isdecimal, names + firsts)) and names == sorted(set(names), key=lambda name: (len(name), name))


def _heads_edges(first: Row, below: list[Row]) -> bool:
    """Whether it names ends or weights. In a wide matrix, `gene1` or `count` may be just another column of zeros."""
    ends = find_ends(first.cells, sure=True) or ()
    named = [*ends, *map(first.cells.index, find_weights(first.cells[1:]))]
    if len(first.cells) <= 2 * WIDEST_EDGE_LIST:
        return bool(named)
    # The first column holds the names of the rows, whatever stands above it.
    columns = ([_value(row.cell(column)) for row in below[:30]] for column in named if column)
    return any(2 * values.count(0) <= len(values) for values in columns)


def _names_columns(row: Row) -> bool:
    if counts_columns(row.cells):
        return True
    is_header = find_ends(row.cells, sure=True) or find_weights(row.cells) or are_column_words(row.cells)
    return not (is_header or any(map(is_number, row.cells)))


def untitled_rows(table: Table) -> list[Row]:
    """Without titles and comments. A row that starts with a column's name is no comment, even if that is a hashtag."""
    plain = table.plain_rows
    if not plain:
        return []
    wide = [row for row in plain[:20] if len(row.cells) > 1] or plain
    gives_size = len(wide) > 2 and wide[0].cells == [str(len(wide[1].cells))] * 2 and len(wide[1].cells) > 2
    first = wide[gives_size]
    names = set(first.cells)
    rows = [row for row in table.head if row.line >= first.line and (not row.marked or row.cells[0] in names)]
    if len(rows) > 2 and first.cells[0] and len(rows[1].cells) == 1 and rows[1].cells[0] not in names:
        rows[:2] = [first._replace(line=rows[1].line)]  # pandas gives the title of the rows a line of its own
    indent = margin(table)
    return [row._replace(cells=row.cells[indent:]) for row in rows if len(row.cells) > indent]


def margin(table: Table) -> int:
    """The empty columns to the left of a table."""
    rows = [row.cells for row in table.head if sum(map(bool, row.cells)) > 1]
    return min((next(at for at, cell in enumerate(cells) if cell) for cells in rows), default=0)


def _all_numbers(rows: list[Row], start: int, words: Collection[str] = ()) -> bool:
    values = {cell for row in rows[:30] for cell in row.cells[start : start + 100]}
    return all(value.lower() in GAPS or value in words or is_number(value) for value in values)


def _is_square(rows: list[Row], start: int, whole: bool) -> bool:
    size = len(rows[0].cells) - start
    if any(len(row.cells) - start != size for row in rows) or (len(rows) != size if whole else len(rows) > size):
        return False
    if not _all_numbers(rows, start):
        return False
    if size > WIDEST_EDGE_LIST:
        return True
    return whole and is_like_a_matrix(grid_of(rows, start))


def grid_of(rows: list[Row], start: int) -> Floats:
    """The numbers from column `start` on, with 0 for any other cell."""
    width = max(len(row.cells) for row in rows)
    return np.array([[_value(row.cell(column)) for column in range(start, width)] for row in rows])


def is_like_a_matrix(grid: Floats) -> bool:
    """A small square of numbers could be an edge list, unless it has a matrix's diagonal or numbers unfit for ids."""
    hollow, ids = not grid.diagonal().any(), grid[:, :2]
    unfit = bool(((ids < 0) | (ids != np.floor(ids))).any())
    if len(grid) == 2:
        return hollow and unfit
    # Three edges such as 1 2 3, 2 3 4 and 3 4 5 are symmetric by chance.
    mirrored = (grid == grid.T).all() and (len(grid) > 3 or len(set(grid.diagonal())) == 1)
    return bool(len(grid) > WIDEST_EDGE_LIST or hollow or unfit or mirrored or np.isin(grid, (0, 1)).all())


def _value(cell: str) -> float:
    number = TICKS.get(cell) or to_number(cell) or to_number(cell, "comma") or 0
    return number if math.isfinite(number) else 0
