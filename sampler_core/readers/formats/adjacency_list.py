"""A row for each node: its name, perhaps a colon, and its neighbours."""

from sampler_core.errors import InputError
from sampler_core.readers.build.draft import Draft, Edges
from sampler_core.readers.cells.block import Block, Row
from sampler_core.readers.cells.ids import IdTable
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import SPACES
from sampler_core.readers.preview import MOST_COLUMNS, Role
from sampler_core.readers.tables.column_names import heads_neighbours
from sampler_core.readers.tables.table import Table, direction_in_comments


def read(table: Table, context: Context) -> Draft:
    rows = table.plain_rows
    if any(row.cell(1).startswith("{") and row.cells[-1].endswith("}") for row in rows):
        raise InputError("The file is networkx's multiline adjacency list. Save it with write_edgelist or as GraphML.")
    if context.given("format") is None:
        context.note("Read as an adjacency list: each row is a node and its neighbours. If it is not one, set format.")
    has_header = bool(rows) and (context.given("header") is True or heads_neighbours(rows[0].cells))
    header_line = rows[0].line if context.settle("header", has_header and context.given("header") is not False) else 0
    context.tally("Skipped {} as the header.", "line", [header_line] if header_line else [])
    has_colons = all(":" in row.cells[0] or row.cell(1) == ":" for row in rows if row.line > header_line) and any(
        row.cells[0].endswith(":") or ": " in row.cells[0] or row.cell(1) == ":" for row in rows
    )
    return read_lists(table, context, first_neighbour=1, after_line=header_line, has_colons=has_colons)


def read_lists(
    table: Table, context: Context, *, first_neighbour: int, after_line: int = 0, has_colons: bool = False
) -> Draft:
    ids, edges = IdTable(context.limits), Edges(context)
    shown = [row for row in table.plain_rows if row.line > after_line]
    roles: dict[int, Role] = dict.fromkeys(range(first_neighbour, MOST_COLUMNS), "target")
    table.show(shown, roles=roles | {0: "source"})
    for whole in table.blocks_without_comments(after_line):
        block = Block.of([_without_colon(row) for row in whole.rows()]) if has_colons else whole
        nameless = block.column(0).lengths == 0
        context.tally("Skipped {} with an empty first cell.", "row", block.lines[nameless])
        block = block[~nameless]
        unfinished = (block.widths > 1) & (block.widths <= first_neighbour)
        if unfinished.any():
            raise InputError(f"Line {block.first_row(unfinished).line} has a node and an interaction, but no target.")
        cells, rows, columns = block.full_cells()
        named = (columns == 0) | (columns >= first_neighbour)
        cells, rows, starts_row = cells[named], rows[named], columns[named] == 0
        nodes = ids.number(cells)
        edges.add(nodes[starts_row][rows[~starts_row]], nodes[~starts_row], cells.lines[~starts_row])
    return Draft(ids.labels(), edges, direction_in_comments(table))


def _without_colon(row: Row) -> Row:
    """`a: b, c`, `a: b c` and `a : b c` all give the cells a, b and c."""
    name, _, neighbour = (row.cells[0] + " ").partition(": ")
    cells = [cell.strip(SPACES + ",") for cell in (name, neighbour, *row.cells[1:]) if cell != ":"]
    return row._replace(cells=cells)
