"""A row for each edge, in delimited text or a workbook. STRING's exports are such tables too."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sampler_core.arrays import Array, Floats
from sampler_core.errors import InputError
from sampler_core.readers.build.draft import Draft, Edges, way
from sampler_core.readers.cells.block import Block, Cells, Row
from sampler_core.readers.cells.ids import IdTable
from sampler_core.readers.cells.numbers import NumberReader, is_number
from sampler_core.readers.cells.splitting import MARKED
from sampler_core.readers.columns.id_checks import (
    doubt_dates,
    doubt_decimal_ids,
    doubt_first_row,
    doubt_gaps,
    doubt_lists,
)
from sampler_core.readers.columns.roles import ARROWS, Roles, assign_roles, third_as_weight
from sampler_core.readers.context import Context
from sampler_core.readers.formats.cytoscape_table import with_ends_apart
from sampler_core.readers.formats.networkx_attributes import AttributeDictionaries
from sampler_core.readers.tables.header import Top, find_top, is_full_row, promised_edges
from sampler_core.readers.tables.table import HEAD_ROWS, Table, direction_in_comments, tally_comments
from sampler_core.readers.tables.typed_table import TypedBlock, TypedTable
from sampler_core.wording import counted, quoted


def read(table: Table, context: Context) -> Draft:
    table = with_ends_apart(table, context)
    top = find_top(table, context)
    if not top.rows:
        raise InputError(
            "The file has a header and no edges."
            if top.header
            else "The file has no edges: every line starts with # or %, which marks a comment. If these are names, "
            "put a header such as source,target above them."
        )
    roles = assign_roles(table, top, context)
    ids, edges = IdTable(context.limits), Edges(context)
    numbers, dictionaries = NumberReader(context, table.separator), AttributeDictionaries(context)
    usual_width = _usual_width(top, roles)
    for whole in table.typed_blocks() if isinstance(table, TypedTable) else _blocks(table, top, edges, context):
        block = _with_both_ends(
            _data_rows(whole, top, roles, context) if isinstance(whole, Block) else whole, roles, context
        )
        if isinstance(block, Block):
            if len(roles.names) == 2 and not top.header and _brings_weights(block, context):
                roles, usual_width = replace(roles, names=[*roles.names, "3"], weight=2), 3
            _check_widths(block, usual_width, table, top, roles, context)
        weights: Floats | None = None
        if roles.weight is not None:
            typed = block.numbers(roles.weight, "if") if isinstance(block, TypedBlock) else None
            weights = numbers.weights(block.column(roles.weight)) if typed is None else typed.astype(np.float64)
        elif roles.attributes is not None:
            weights = dictionaries.weights(block.column(roles.attributes))
        ends = ids.number(block.pairs(roles.source, roles.target))
        ways: Array | int = way(ARROWS.get((table.separator or "").strip()))
        if roles.direction is not None:
            ways = _ways(block.column(roles.direction), roles.direction_words)
        edges.add(ends[::2], ends[1::2], block.lines, weights, ways)
    dictionaries.finish()
    if not edges.count:
        raise InputError("The file has no edges: no row has both a source and a target.")
    if top.header is None and context.given("header") is None:
        doubt_first_row(top.rows, roles, edges, context)
    doubt_decimal_ids(top.rows, roles, context)
    labels = ids.labels()
    doubt_gaps(labels, context)
    doubt_lists(top.rows, roles, context)
    if table.separator is None:
        doubt_dates(labels, context)
    return Draft(labels, edges, direction_in_comments(table))


def _blocks(table: Table, top: Top, edges: Edges, context: Context) -> Iterator[Block]:
    """A first row that may count the edges is held back until they have been counted."""
    promised, first = promised_edges(top, context), top.rows[0]
    for block in table.blocks(top.last_line):
        yield block if promised is None else block[block.lines != first.line]
    if promised == edges.count:
        context.note(f"Skipped line {first.line}, which counts the nodes and edges. To keep it, set skip_lines to 0.")
    elif promised is not None:
        yield Block.of([first])


def _brings_weights(block: Block, context: Context) -> bool:
    """Whether a third column starts here, below the rows that were sampled, and holds weights."""
    if not len(block) or block.widths.max() != 3 or context.given("weighted") is False:
        return False
    cells = block[block.widths == 3][:HEAD_ROWS].column(2).texts()
    if third_as_weight([""] * 3, ["1", "2", "3"], [[], [], cells], [2], context) is None:
        return False
    context.preview["choices"]["weight_column"] = ["1", "2", context.settle("weight_column", "3")]
    return True


def _data_rows(block: Block, top: Top, roles: Roles, context: Context) -> Block:
    """Without comments and repeats of the header."""
    if (marked := block.flagged(MARKED)).any():
        comments = marked.copy()
        if top.header:
            comments[marked] = [not _is_data(row, top.header, roles) for row in block[marked].rows()]
            context.tally("Read as data: {} starting with # or %.", "row", block.lines[marked & ~comments])
        tally_comments(context, block.lines[comments])
        block = block[~comments]
    if top.header and len(top.header.cells) == len(roles.names) > max(roles.source, roles.target):
        again = block.column(roles.target).equal(top.header.cells[roles.target])
        if again.any():
            again &= block.column(roles.source).equal(top.header.cells[roles.source])
            if roles.weight is not None:
                again &= block.column(roles.weight).equal(top.header.cells[roles.weight])
            context.tally("Skipped {} repeating the header.", "row", block.lines[again])
            block = block[~again]
    return block


def _with_both_ends(block: Block | TypedBlock, roles: Roles, context: Context) -> Block | TypedBlock:
    lacking = block.empty(roles.source) | block.empty(roles.target)
    if not lacking.any():
        return block
    context.tally("Skipped {} with an empty source or target.", "row", block.lines[lacking])
    return block[~lacking]


def _is_data(row: Row, header: Row, roles: Roles) -> bool:
    weight = "" if roles.weight is None else row.cell(roles.weight)
    return is_full_row(row, header) and (not weight or is_number(weight))


def _usual_width(top: Top, roles: Roles) -> int:
    used = max(column or 0 for column in (roles.source, roles.target, roles.weight, roles.attributes)) + 1
    if top.header:
        return len(roles.names)
    return max(Counter(len(row.cells) for row in top.rows).most_common(1)[0][0], used)


def _check_widths(block: Block, usual: int, table: Table, top: Top, roles: Roles, context: Context) -> None:
    """A cell too many most often means a separator within a name or a number, which would shift the columns."""
    wide = block.widths > usual
    if table.separator == " " and top.header is None and usual > 2 and roles.weight is None:
        wide |= (block.widths < usual) & (block.widths > 1) & (roles.attributes is None)
    if not wide.any():
        return
    told = context.given("source_column") is not None and context.given("target_column") is not None
    if table.separator is not None and not told:
        for row in block[wide].rows():
            is_spare_weight = context.given("weighted") is False and usual == 2 and is_number(row.cell(2))
            if not is_spare_weight and not row.cell(usual).startswith(("#", "%")):
                raise InputError(
                    f"Line {row.line} has {counted(len(row.cells), 'cell')} where {usual} are expected: "
                    f"{quoted(table.separator.join(row.cells))}. Put quotation marks around a name or number that "
                    "holds the separator, or set separator or format. To read it as it stands, set source_column and "
                    "target_column.",
                    parameter="separator",
                )
    context.tally("Cells past the last column were not used in {}.", "row", block.lines[block.widths > usual])


def _ways(cells: Cells, meanings: dict[str, bool]) -> Array:
    words = IdTable()
    codes = words.number(cells)
    return np.array([way(meanings.get(word.lower())) for word in words.labels()], np.uint8)[codes]
