"""A row for each edge, in delimited text or a workbook. STRING's exports are such tables too."""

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
from sampler_core.readers.columns.direction import ARROWS, is_directed, stated_by_header, suggested_by_nodes
from sampler_core.readers.columns.id_checks import doubt_dates, doubt_first_row, doubt_ids
from sampler_core.readers.columns.roles import Roles, assign_roles, show_roles
from sampler_core.readers.columns.samples import Sample
from sampler_core.readers.columns.two_kinds import keep_kinds_apart
from sampler_core.readers.columns.weights import check_weights, guess_weight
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
    stated = None if roles.direction else stated_by_header(roles.source, roles.target, roles.columns)
    usual_way = way(stated[0] if stated else ARROWS.get((table.separator or "").strip()))
    ids, edges = IdTable(context.limits), Edges(context)
    numbers, dictionaries = NumberReader(context, table.separator), AttributeDictionaries(context)
    for whole in table.typed_blocks() if isinstance(table, TypedTable) else _blocks(table, top, edges, context):
        block = _edge_rows(whole, top, roles, context)
        if isinstance(block, Block):
            roles = _with_late_weights(block, top, roles, context)
            _check_widths(block, table, top, roles, context)
        weights: Floats | None = None
        if roles.weight:
            typed = block.numbers(roles.weight.at, "if") if isinstance(block, TypedBlock) else None
            weights = numbers.weights(block.column(roles.weight.at)) if typed is None else typed.astype(np.float64)
        elif roles.attributes:
            weights = dictionaries.weights(block.column(roles.attributes.at))
        ends = ids.number(block.pairs(roles.source.at, roles.target.at))
        ways = _ways(block.column(roles.direction.at), roles.direction) if roles.direction else usual_way
        edges.add(ends[::2], ends[1::2], block.lines, weights, ways)
    if not edges.count:
        raise InputError("The file has no edges: no row has both a source and a target.")
    if roles.weight and not check_weights(roles.weight, edges, context):
        edges.drop_weights()
        roles = replace(roles, weight=None)
    if roles.weight and edges.weightless and table.hides_errors:
        context.doubt(
            f"The weight is empty in {edges.weightless.described('row')}, so it counts as 1. In this kind of workbook, "
            "an error such as #DIV/0! looks empty too. Fill in those cells, or save the workbook as .xlsx."
        )
    show_roles(roles, table, top, context)
    dictionaries.finish()
    if stated and context.given("directed") is None:
        context.note(f"Read as {'directed' if stated[0] else 'undirected'}, because {stated[1]}.")
    draft = Draft(ids.labels(), edges, direction_in_comments(table) or suggested_by_nodes(roles.source, roles.target))
    if top.header is None and context.given("header") is None:
        doubt_first_row(top.rows, roles, edges, context)
    doubt_ids(draft.ids, roles, context)
    if table.separator is None and not isinstance(table, TypedTable):
        doubt_dates(draft.ids, context)
    keep_kinds_apart(draft, roles, context)
    return draft


def _blocks(table: Table, top: Top, edges: Edges, context: Context) -> Iterator[Block]:
    """A first row that may count the edges is held back until they have been counted."""
    promised, first = promised_edges(top, context), top.rows[0]
    for block in table.blocks(top.last_line):
        yield block if promised is None else block[block.lines != first.line]
    if promised == edges.count:
        context.note(f"Skipped line {first.line}, which counts the nodes and edges. To keep it, set skip_lines to 0.")
    elif promised is not None:
        yield Block.of([first])


def _with_late_weights(block: Block, top: Top, roles: Roles, context: Context) -> Roles:
    """A third column may start below the rows at the top."""
    if len(roles.columns) > 2 or top.header or block.widths.max(initial=0) != 3 or context.given("weighted") is False:
        return roles
    third = Sample(2, "", "3", block[block.widths == 3][:HEAD_ROWS].column(2).texts())
    weight = guess_weight(third, [], [], context)
    return replace(roles, columns=[*roles.columns, weight], weight=weight) if weight else roles


def _edge_rows(block: Block | TypedBlock, top: Top, roles: Roles, context: Context) -> Block | TypedBlock:
    if isinstance(block, Block):
        block = _data_rows(block, top, roles, context)
    if roles.visibility:
        skipped = block.column(roles.visibility.at).equal("Skip")
        context.tally("Skipped {} whose Visibility is Skip, as NodeXL does.", "row", block.lines[skipped])
        block = block[~skipped]
    lacking = block.empty(roles.source.at) | block.empty(roles.target.at)
    if not lacking.any():
        return block
    context.tally("Skipped {} with an empty source or target.", "row", block.lines[lacking])
    return block[~lacking]


def _data_rows(block: Block, top: Top, roles: Roles, context: Context) -> Block:
    """Without comments and repeats of the header."""
    if (marked := block.flagged(MARKED)).any():
        comments = marked.copy()
        if top.header:
            comments[marked] = [not _is_data(row, top.header, roles) for row in block[marked].rows()]
            context.tally("Read as data: {} starting with # or %.", "row", block.lines[marked & ~comments])
        tally_comments(context, block.lines[comments])
        block = block[~comments]
    if top.header and len(top.header.cells) == len(roles.columns):
        again = block.column(roles.target.at).equal(roles.target.title)
        if again.any():
            for column in filter(None, (roles.source, roles.weight)):
                again &= block.column(column.at).equal(column.title)
            if roles.target.title.isdigit():  # below pandas' `,0,1`, the edge from 0 to 1 has a row number
                again &= block.column(0).equal("")
            context.tally("Skipped {} repeating the header.", "row", block.lines[again])
            block = block[~again]
    return block


def _is_data(row: Row, header: Row, roles: Roles) -> bool:
    weight = row.cell(roles.weight.at) if roles.weight else ""
    return is_full_row(row, header) and (not weight or is_number(weight))


def _usual_width(table: Table, top: Top, roles: Roles) -> int:
    if top.header:
        return len(roles.columns)
    used = max(column.at for column in (roles.source, roles.target, roles.weight, roles.attributes) if column) + 1
    ruled = 0 if table.separator == " " else table.usual_width
    return max(top.usual_width, used, ruled)


def _check_widths(block: Block, table: Table, top: Top, roles: Roles, context: Context) -> None:
    """A cell too many most often means a separator within a name or a number, which would shift the columns."""
    usual = _usual_width(table, top, roles)
    wide = block.widths > usual
    if table.separator == " " and top.header is None and usual > 2 and roles.weight is None:
        wide |= (block.widths < usual) & (block.widths > 1) & (roles.attributes is None)
    if not wide.any():
        return
    told = context.given("source_column") is not None and context.given("target_column") is not None
    if table.separator is not None and not told:
        for row in block[wide].rows():
            is_spare_weight = context.given("weighted") is False and usual == 2 and is_number(row.cell(2))
            if not (is_spare_weight or row.cell(usual).startswith(("#", "%"))):
                raise InputError(
                    f"Line {row.line} has {counted(len(row.cells), 'cell')} where {usual} are expected: "
                    f"{quoted(table.separator.join(row.cells))}. Put quotation marks around a name or number that "
                    "holds the separator, or set separator or format. To read it as it stands, set source_column and "
                    "target_column.",
                    parameter="separator",
                )
    context.tally("Cells past the last column were not used in {}.", "row", block.lines[block.widths > usual])


def _ways(cells: Cells, column: Sample) -> Array:
    words = IdTable()
    codes = words.number(cells)
    return np.array([way(is_directed(word, column)) for word in words.labels()], np.uint8)[codes]
