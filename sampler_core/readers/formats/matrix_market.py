"""Matrix Market: coordinates or a dense array, as SciPy, SuiteSparse and the Network Repository write them."""

import numpy as np

from sampler_core.arrays import Array, Floats, Longs
from sampler_core.errors import InputError
from sampler_core.readers.build.draft import TWO_WAY, UNSTATED, Draft, Edges
from sampler_core.readers.cells.block import Row
from sampler_core.readers.cells.numbers import NumberReader
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats.numbered import claimed_count, finished_matrix, node_numbers, numbered_ids
from sampler_core.readers.tables.table import Table


def read(text: Text, context: Context) -> Draft:
    banner = text.head.lstrip().partition("\n")[0].lower().split()
    if "complex" in banner and context.given("weighted") is not False:
        raise InputError("The matrix is complex, and a walk needs real weights. Read it as unweighted.")
    table = Table.of_text(text, context, " ")
    dense, skew = "array" in banner, "skew-symmetric" in banner
    symmetric = skew or "symmetric" in banner or "hermitian" in banner
    size = _size_line(table, dense)
    height, width = (claimed_count(cell, size.line, context) for cell in size.cells[:2])
    if symmetric and height != width:
        raise InputError(f"The matrix is called symmetric, but has {height:,} rows and {width:,} columns.")
    expected = height * width if not symmetric else height * (height + (-1 if skew else 1)) // 2
    expected = expected if dense else int(size.cells[2])
    has_values = dense or ("pattern" not in banner and context.given("weighted") is not False)
    shown = [row for row in table.plain_rows if row.line > size.line]
    table.show(shown, roles={0: "weight"} if dense else {0: "source", 1: "target", 2: "weight"})
    if not dense:
        context.limits.check("edges", expected)
    # A symmetric matrix stands for both its halves, also when it is read as directed.
    mirrored = skew or (symmetric and bool(context.given("directed")))
    way = TWO_WAY if (symmetric and not mirrored) or height != width else UNSTATED
    edges, numbers, found = Edges(context), NumberReader(context), 0
    rows: Array
    columns: Array
    weights: Floats | None
    for block in table.blocks_without_comments(size.line):
        if dense:
            cells = block.full_cells()[0]
            values = numbers.weights(cells)
            places = np.flatnonzero(values[: max(expected - found, 0)])
            rows, columns = _dense_places(places + found, height, symmetric, skew)
            found, lines, weights = found + len(cells), cells.lines[places], values[places]
        else:
            rows, columns = node_numbers(block.column(0), height), node_numbers(block.column(1), width)
            found, lines = found + len(block), block.lines
            weights = numbers.weights(block.column(2)) if has_values else None
        edges.add(rows, columns + (height if height != width else 0), lines, weights, way)
        if mirrored:
            off = rows != columns
            opposite = None if weights is None else weights[off] * (-1 if skew else 1)
            edges.add(columns[off], rows[off], lines[off], opposite, way)
    if found != expected:
        fault = "It ends early: fetch it again." if found < expected else "Correct that line."
        raise InputError(f"Line {size.line} promises {expected:,} entries, and the file has {found:,}. {fault}")
    sizes = [height] if height == width else [height, width]
    return finished_matrix(edges, [numbered_ids(size, edges.count) for size in sizes], context)


def _size_line(table: Table, dense: bool) -> Row:
    """The first line that is no comment, unless the entries refute it. The Network Repository makes a comment of it."""
    needed, rows = 2 if dense else 3, table.plain_rows
    comments = [row for row in table.head if row.marked and (not rows or row.line < rows[0].line)]
    last_comment = [row._replace(cells=" ".join(row.cells).lstrip("% ").split()) for row in comments[-1:]]
    candidates = [row for row in (*rows[:1], *last_comment) if len(row.cells) == needed and _are_counts(row.cells)]
    if not candidates:
        raise InputError("The Matrix Market file lacks the line that gives its numbers of rows, columns and entries.")
    return next((row for row in candidates if dense or _fits_entries(row, table)), candidates[0])


def _fits_entries(size: Row, table: Table) -> bool:
    height, width, count = map(int, size.cells)
    places = [row.cells[:2] for row in table.plain_rows if row.line > size.line]
    is_within = all(_are_counts(place) and int(place[0]) <= height and int(place[-1]) <= width for place in places)
    return is_within and (count == len(places) if table.short else count >= len(places))


def _are_counts(cells: list[str]) -> bool:
    return all(cell.isascii() and cell.isdigit() and len(cell) < 30 for cell in cells)


def _dense_places(places: Longs, height: int, symmetric: bool, skew: bool) -> tuple[Longs, Longs]:
    """Entries run down the columns, and in a symmetric matrix from the diagonal on."""
    if not symmetric:
        return places % max(height, 1), places // max(height, 1)
    side = height - skew
    # Column c starts at place c·side − c(c − 1)/2.
    columns = np.floor(side + 0.5 - np.sqrt((side + 0.5) ** 2 - 2 * places)).astype(np.int64)
    return places - (columns * side - columns * (columns - 1) // 2) + columns + skew, columns
