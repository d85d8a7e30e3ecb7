"""An adjacency matrix in text or a workbook: entry (i, j) weighs the edge from row i to column j."""

import re
from dataclasses import dataclass

import numpy as np

from sampler_core.errors import InputError
from sampler_core.graph.labels import Labels
from sampler_core.readers.context import Context
from sampler_core.readers.draft import TWO_WAY, UNSTATED, Draft, Edges
from sampler_core.readers.tables.block import Row
from sampler_core.readers.tables.names import find_ends, find_weights
from sampler_core.readers.tables.numbers import GAPS, NumberReader, is_number, to_number
from sampler_core.readers.tables.table import Table
from sampler_core.readers.two_mode import two_mode_nodes
from sampler_core.wording import counted, quoted

# An edge list of numbers is seldom wider than this.
_WIDEST_EDGE_LIST = 4


@dataclass(frozen=True)
class Frame:
    """What stands around the numbers."""

    header: Row | None
    names: list[str]
    has_row_names: bool


def find_frame(table: Table) -> Frame | None:
    """The frame, if the table looks like a matrix and not like an edge list."""
    rows = _rows(table)
    if len(rows) < 2:
        return None
    first, below = rows[0], rows[1:]
    if names := _names_on_both_sides(first, below, table.short):
        return Frame(first, names, has_row_names=True)
    if _names_columns(first) and len(first.cells) == len(below[0].cells) and _is_square(below, 0, table.short):
        return Frame(first, first.cells, has_row_names=False)
    if _is_square(rows, 0, table.short):
        return Frame(None, [], has_row_names=False)
    if _is_square(rows, 1, table.short) and not any(is_number(row.cells[0]) for row in rows):
        return Frame(None, [], has_row_names=True)
    return None


def _names_on_both_sides(first: Row, below: list[Row], whole: bool) -> list[str] | None:
    """The columns' names, if the rows have names too."""
    firsts, width = [row.cells[0] for row in below], max(len(row.cells) for row in below)
    if not _all_numbers(below, 1) or len(set(firsts)) < len(firsts):
        return None
    cornerless = width == len(first.cells) + 1  # as R writes
    names = first.cells if cornerless else first.cells[1:]
    if not 1 < len(names) >= width - 1:
        return None
    square = len(below) == len(names) if whole else len(below) <= len(names)
    if not first.cells[0] and not find_ends(names, sure=True) and not find_weights(names):
        # Rows that are only numbered may be an edge list with the index that pandas writes.
        if not any(map(is_number, firsts)) or (square and len(names) > _WIDEST_EDGE_LIST):
            return names
        if firsts == names and len(names) == 3 and not _is_square(below, 1, whole):
            return None
    # `0 1 2` above rows that start with 1 and 2 is an edge list.
    has_corner = cornerless or not is_number(first.cells[0]) or len(names) > _WIDEST_EDGE_LIST
    return names if square and has_corner and set(firsts) <= set(names) else None


def _names_columns(row: Row) -> bool:
    if row.cells == [str(column) for column in range(len(row.cells))]:
        return True
    return not (any(map(is_number, row.cells)) or find_ends(row.cells, sure=True) or find_weights(row.cells))


def read(table: Table, context: Context) -> Draft:
    frame = _frame(table, context)
    start = int(frame.has_row_names)
    header_line = frame.header.line if frame.header else 0
    context.tally("Skipped {} above the matrix.", "line", [r.line for r in table.head if r.line < header_line])
    corner = ["(row)"] * start if frame.header else []
    table.show([row for row in _rows(table) if row.line > header_line], [*corner, *frame.names])
    numbers, row_names, entries = NumberReader(context, table.separator), [], []
    height = width = found = 0
    for block in table.blocks(header_line) if frame.header else table.blocks_without_comments():
        cells, rows, columns = block.full_cells(start)
        values = numbers.weights(cells)
        present = (values != 0) & ~np.isnan(values)
        found += int(present.sum())
        context.limits.check("edges", found)
        entries.append((rows[present] + height, columns[present] - start, cells.lines[present], values[present]))
        height, width = height + len(block), max(width, int(block.widths.max()) - start)
        row_names += block.column(0).texts() if start else []
        if frame.header and width > len(frame.names):
            line = block.first_row(block.widths - start > len(frame.names)).line
            raise InputError(f"Line {line} has more entries than the {len(frame.names):,} that the header names.")
    if not entries:
        raise InputError("The file has a header and no edges.")
    rows, columns, lines, values = map(np.concatenate, zip(*entries, strict=True))
    width, edges = len(frame.names) or width, Edges(context)
    for names in (row_names, frame.names):
        _check_names(names, context)
    if row_names and frame.names and _are_two_kinds(row_names, frame.names):
        edges.add(rows, columns + height, lines, values, TWO_WAY)
        ids, modes = two_mode_nodes(row_names, frame.names, context)
        return Draft(ids, edges, ones_are_unweighted=True, columns=modes)
    if height != width and not (row_names and frame.names) and not (width < height and not frame.names and start):
        raise InputError(
            f"An adjacency matrix must be square, and this one has {counted(height, 'row')} and "
            f"{counted(width, 'column')}. If it is an edge list, set format to edge-list.",
            parameter="format",
        )
    names = _node_names(row_names, frame.names, height)
    if row_names and frame.names and not _in_step(row_names, frame.names):
        position = {name: node for node, name in enumerate(names)}
        rows = np.array([position[name] for name in row_names])[rows]
        columns = np.array([position[name] for name in frame.names])[columns]
        if not len(row_names) == len(frame.names) == len(names):
            context.note(f"The matrix has {counted(height, 'row')} and {counted(width, 'column')}, matched by name.")
    if not frame.header and not start:
        context.note("Read as an adjacency matrix, with nodes numbered from 0. If it is not one, set format.")
    edges.add(rows, columns, lines, values, UNSTATED)
    one_sided = bool((rows <= columns).all() or (rows >= columns).all())
    hint = (True, "the matrix is not symmetric" + (". If it gives only one half, choose undirected" * one_sided))
    return Draft(Labels.of(names), edges, hint if (rows != columns).any() else None, ones_are_unweighted=True)


def _rows(table: Table) -> list[Row]:
    """Without titles."""
    rows = table.plain_rows
    return rows[next((at for at, row in enumerate(rows[:20]) if len(row.cells) > 1), 0) :]


def _frame(table: Table, context: Context) -> Frame:
    frame, wanted, rows = find_frame(table), context.given("header"), _rows(table)
    if not rows:
        raise InputError("The file has only comments.")
    if frame is None or wanted not in (None, frame.header is not None):
        has_header = not _all_numbers(rows[:1], 1) or not rows[0].cells[0] if wanted is None else wanted
        below = rows[int(has_header) :]
        has_row_names = not _all_numbers([Row(0, row.cells[:1], False) for row in below], 0) or not rows[0].cells[0]
        names = rows[0].cells if has_header else []
        if has_row_names and names and all(len(row.cells) <= len(names) for row in below):
            names = names[1:]
        frame = Frame(rows[0] if has_header else None, names, has_row_names)
    context.settle("header", frame.header is not None)
    return frame


def _all_numbers(rows: list[Row], start: int) -> bool:
    values = {cell for row in rows[:30] for cell in row.cells[start : start + 100]}
    return all(value.lower() in GAPS or is_number(value) for value in values)


def _is_square(rows: list[Row], start: int, whole: bool) -> bool:
    size = len(rows[0].cells) - start
    if any(len(row.cells) - start != size for row in rows) or (len(rows) != size if whole else len(rows) > size):
        return False
    if not _all_numbers(rows, start):
        return False
    if size > _WIDEST_EDGE_LIST:
        return True
    # So small a square could be an edge list, unless it has a matrix's empty diagonal or its symmetry.
    grid = np.array([[to_number(cell) or 0 for cell in row.cells[start:]] for row in rows])
    return (
        whole and size > 2 and bool(not grid.diagonal().any() or (grid == grid.T).all() or np.isin(grid, (0, 1)).all())
    )


def _check_names(names: list[str], context: Context) -> None:
    seen = set()
    for name in names:
        context.limits.check("id_bytes", len(name.encode()))
        if not name or name in seen:
            fault = f"two rows or two columns named {quoted(name)}" if name else "a row or column without a name"
            raise InputError(f"The matrix has {fault}. Give each its own name.")
        seen.add(name)


def _in_step(row_names: list[str], column_names: list[str]) -> bool:
    """Whether column i is row i. R turns `New York` into `New.York` and `1` into `X1` or `V1` in a header."""
    if len(row_names) != len(column_names) or set(row_names) == set(column_names):
        return row_names == column_names
    counting = [str(number + 1) for number in range(len(row_names))]
    return (
        row_names == counting
        or all(
            re.sub(r"\W", ".", row) in (column, column[1:]) for row, column in zip(row_names, column_names, strict=True)
        )
        or row_names == ["0", *counting[:-1]]
    )


def _are_two_kinds(row_names: list[str], column_names: list[str]) -> bool:
    return not _in_step(row_names, column_names) and set(row_names).isdisjoint(column_names)


def _node_names(row_names: list[str], column_names: list[str], height: int) -> list[str]:
    if row_names and column_names and _in_step(row_names, column_names):
        unnamed = all(name.isdigit() for name in row_names) and not re.fullmatch(r"[XV]\d+", column_names[0])
        return column_names if unnamed else row_names
    return list(dict.fromkeys(row_names + column_names)) or [str(node) for node in range(height)]
