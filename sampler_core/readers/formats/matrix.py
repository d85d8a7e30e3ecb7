"""An adjacency matrix in text or a workbook: entry (i, j) weighs the edge from row i to column j."""

import re

import numpy as np

from sampler_core.arrays import Floats
from sampler_core.errors import InputError
from sampler_core.graph.labels import Labels
from sampler_core.readers.build.draft import TWO_WAY, UNSTATED, Draft, Edges
from sampler_core.readers.build.two_mode import two_mode_nodes
from sampler_core.readers.cells.block import Cells
from sampler_core.readers.cells.numbers import GAPS, NumberReader
from sampler_core.readers.context import Context
from sampler_core.readers.tables.column_names import counts_rows, leaning
from sampler_core.readers.tables.matrix_layout import TICKS, Layout, choose_layout, margin, untitled_rows
from sampler_core.readers.tables.table import Table
from sampler_core.wording import counted, quoted


def read(table: Table, context: Context) -> Draft:
    layout = choose_layout(table, context)
    start, indent = int(layout.has_row_names), margin(table)
    top = untitled_rows(table)[0].line
    header_line = layout.header.line if layout.header else top - 1
    context.tally("Skipped {} above the matrix.", "line", [row.line for row in table.head if row.line < top])
    corner = ["(row)"] * start if layout.header else []
    table.show([row for row in untitled_rows(table) if row.line > header_line], [*corner, *layout.names])
    numbers, row_names, entries = NumberReader(context, table.separator), [], []
    height = width = found = 0
    has_ticks = any(cell in TICKS for row in untitled_rows(table)[1:] for cell in row.cells[start:])
    for whole in table.blocks_without_comments(header_line, names=set(layout.names)):
        beside = whole.widths <= indent
        if start:  # a row with neither a name nor an entry
            nameless = whole.empty(indent)
            beside[nameless] = [GAPS.issuperset(map(str.lower, row.cells[indent:])) for row in whole[nameless].rows()]
        context.tally("Skipped {} beside the matrix.", "line", whole.lines[beside])
        block = whole[~beside].from_column(indent)
        cells, rows, columns = block.full_cells(start)
        values = _with_ticks(cells, numbers) if has_ticks else numbers.weights(cells)
        present = (values != 0) & ~np.isnan(values)
        found += int(present.sum())
        context.limits.check("edges", found)
        entries.append((rows[present] + height, columns[present] - start, cells.lines[present], values[present]))
        height, width = height + len(block), max(width, int(block.widths.max(initial=0)) - start)
        row_names += block.column(0).texts() if start else []
        if layout.header and width > len(layout.names):
            line = block.first_row(block.widths - start > len(layout.names)).line
            raise InputError(f"Line {line} has more entries than the {len(layout.names):,} that the header names.")
    if not entries:
        raise InputError("The file has a header and no edges.")
    rows, columns, lines, values = map(np.concatenate, zip(*entries, strict=True))
    width, edges = len(layout.names) or width, Edges(context)
    for names in (row_names, layout.names):
        check_names(names, context)
        if names and names[-1].lower() in ("total", "totals", "grand total", "sum", "all"):
            context.note(f"{quoted(names[-1])} was read as a node. If it holds sums, remove its row and column.")
    if row_names and layout.names and _are_two_kinds(row_names, layout, context):
        edges.add(rows, columns + height, lines, values, TWO_WAY)
        if context.given("format") is None:
            context.note("Read as a matrix whose rows and columns are different nodes. If it is not one, set format.")
        ids, modes = two_mode_nodes(row_names, layout.names, context)
        return Draft(ids, edges, ones_are_unweighted=True, columns=modes)
    if height != width and not (row_names and layout.names) and not (width < height and not layout.names and start):
        raise InputError(
            f"An adjacency matrix must be square, and this one has {counted(height, 'row')} and "
            f"{counted(width, 'column')}. If it is an edge list, set format to edge-list.",
            parameter="format",
        )
    names = _node_names(row_names, layout.names, height)
    if row_names and layout.names and not _in_step(row_names, layout.names):
        position = {name: node for node, name in enumerate(names)}
        rows = np.array([position[name] for name in row_names])[rows]
        columns = np.array([position[name] for name in layout.names])[columns]
        if not len(row_names) == len(layout.names) == len(names):
            context.note(f"The matrix has {counted(height, 'row')} and {counted(width, 'column')}, matched by name.")
    if context.given("format") is None:
        naming = "" if layout.header or start else ", with nodes numbered from 0"
        context.note(f"Read as an adjacency matrix{naming}. If it is not one, set format.")
    edges.add(rows, columns, lines, values, UNSTATED)
    one_sided = bool((rows <= columns).all() or (rows >= columns).all())
    hint = (True, "the matrix is not symmetric" + (". If it gives only one half, choose undirected" * one_sided))
    return Draft(Labels.of(names), edges, hint if (rows != columns).any() else None, ones_are_unweighted=True)


def _with_ticks(cells: Cells, numbers: NumberReader) -> Floats:
    values = np.full(len(cells), np.nan)
    for word, value in TICKS.items():
        values[cells.equal(word)] = value
    values[np.isnan(values)] = numbers.weights(cells[np.isnan(values)])
    return values


def check_names(names: list[str], context: Context) -> None:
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
    if counts_rows(row_names):
        return True
    spelled_by_r = (re.sub(r"\W", ".", name) for name in row_names)
    return all(row in (column, column[1:]) for row, column in zip(spelled_by_r, column_names, strict=True))


def _are_two_kinds(row_names: list[str], layout: Layout, context: Context) -> bool:
    if (wanted := context.given("two_mode")) is not None:
        return bool(context.settle("two_mode", wanted))
    if set(row_names) == set(layout.names):
        return False
    are_apart = set(row_names).isdisjoint(layout.names)
    if are_apart or not all(map(str.isdigit, row_names + layout.names)):
        return are_apart and not _in_step(row_names, layout.names)
    # User 1 is not film 1, but sender 1 is recipient 1.
    are_two = layout.header is None or not leaning(layout.header.cells[0])
    read_as, advice = ("two kinds of node, such as users and films", "off") if are_two else ("the same nodes", "on")
    context.doubt(
        f"Equal numbers on the rows and the columns were read as {read_as}. If they are not, turn two_mode {advice}.",
        {"two_mode": not are_two},
    )
    return context.settle("two_mode", are_two)


def _node_names(row_names: list[str], column_names: list[str], height: int) -> list[str]:
    if row_names and column_names and _in_step(row_names, column_names):
        unnamed = all(name.isdigit() for name in row_names) and not re.fullmatch(r"[XV]\d+", column_names[0])
        return column_names if unnamed else row_names
    return list(dict.fromkeys(row_names + column_names)) or [str(node) for node in range(height)]
