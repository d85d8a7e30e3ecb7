"""A table with a row for each node, joined to a graph by its ids."""

import unicodedata
from collections.abc import Mapping

import numpy as np

from sampler_core.arrays import Indices, Longs
from sampler_core.errors import InputError
from sampler_core.graph.columns import Categories, Column
from sampler_core.graph.labels import Labels
from sampler_core.readers.build.typed_column import typed_column
from sampler_core.readers.cells.block import Row
from sampler_core.readers.cells.ids import IdTable
from sampler_core.readers.cells.numbers import is_number
from sampler_core.readers.cells.splitting import MARKED
from sampler_core.readers.context import Context, Lines
from sampler_core.readers.tables.column_names import counts_columns, find_named, kind_name, plain
from sampler_core.readers.tables.header import is_full_row
from sampler_core.readers.tables.table import Table, tally_comments
from sampler_core.spreadsheets import unguarded
from sampler_core.wording import counted, listed, quoted

_ID_NAMES = ("id", "node", "nodeid", "name", "nodename", "vertex", "key", "label", "sharedname")
_MOST_COLUMNS = 2_000
_MOST_TITLES = 20


def read_node_columns(table: Table, labels: Labels, known: Mapping[str, Column], context: Context) -> dict[str, Column]:
    """The table's columns, lined up with the graph's nodes. `known` are the columns that the graph has already."""
    keys = _keys(labels, known)
    header, names = _find_header(table, keys, context)
    context.settle("header", header is not None)
    distinct = [IdTable() for _ in names]
    batches: list[list[Indices]] = [[] for _ in names]
    line_batches = []
    for whole in table.blocks(header.line if header else 0):
        comments = whole.flagged(MARKED)
        if header:
            comments[comments] = [not is_full_row(row, header) for row in whole[comments].rows()]
        tally_comments(context, whole.lines[comments])
        block = whole[~comments]
        if (wide := block.widths > len(names)).any():
            row = block.first_row(wide)
            raise InputError(
                f"Line {row.line} has {len(row.cells)} cells for {counted(len(names), 'column')}. Put quotation marks "
                "around a value that holds the separator."
            )
        line_batches.append(block.lines.copy())
        for column, values in enumerate(distinct):
            batches[column].append(values.number(block.column(column)))
    if not sum(map(len, line_batches)):
        raise InputError("The file has a header and no rows.")
    texts = [
        Categories(np.concatenate(codes), values.labels()) for codes, values in zip(batches, distinct, strict=True)
    ]
    has_index = header is not None and plain(names[0]) in ("column1", "unnamed0") and plain(header.cell(0)) != "column1"
    key, nodes = _match(names, texts, keys, has_index, context)
    rows = _row_of_each_node(nodes, len(labels), texts[key], np.concatenate(line_batches), context)
    _doubt_match(rows, nodes, labels, texts[key], names[key], context)
    columns = {}
    for column, name in enumerate(names):
        if column != key and not (column == 0 and has_index) and any(texts[column].names):
            columns[name] = typed_column(name, texts[column], rows, context, table.separator)
    if not columns:
        raise InputError("The file has only ids, and no column to add.")
    return columns


def _keys(labels: Labels, known: Mapping[str, Column]) -> list[Labels]:
    """What a table may call the nodes. A graph whose nodes took their names from an attribute still has its ids."""
    keys = [labels]
    for column in (known.get("file id"), known.get("id")):
        if isinstance(column, Categories) and len(column.names) == len(labels) and (column.codes >= 0).all():
            keys.append(Labels.of(column.names.take(column.codes.tolist())))
    return keys


def _find_header(table: Table, keys: list[Labels], context: Context) -> tuple[Row | None, list[str]]:
    rows, wanted = table.plain_rows or table.head, context.given("header")
    width = max(len(row.cells) for row in rows)
    if width > _MOST_COLUMNS:
        raise InputError(f"The file has more columns than the limit of {_MOST_COLUMNS:,}.")
    first = next((row for row in rows if sum(map(bool, row.cells)) > 1), rows[0])
    if table.separator == " " and width == 2 and len(rows[0].cells) == 1:
        first = rows[0]  # R's write.table with one column
    header: Row | None = first
    is_named = any(plain(cell) in _ID_NAMES for cell in first.cells)
    has_value = len(first.cells) == 2 and bool(first.cells[0]) and is_number(first.cells[1])
    has_numbers = has_value or (
        is_number(first.cells[0]) and not (len(first.cells) > 2 and counts_columns(first.cells))
    )
    comments = [row for row in table.head if row.line < first.line and row.marked]
    if comments and table.separator != " " and len(comments[-1].cells) == width:
        has_numbers |= any(map(is_number, first.cells))
    if table.header or wanted is not None:
        header = table.header or (first if wanted else None)
    elif not is_named and (first.cells[0] in keys[0] or has_numbers):
        cells = [comments[-1].cells[0].lstrip("#% "), *comments[-1].cells[1:]] if comments else []
        cells = cells[1:] if len(cells) > width and not cells[0] else cells
        header = Row(comments[-1].line, cells, marked=True) if len(cells) == width else None
    elif not is_named or len(first.cells) < width:
        header = _header_below_titles(rows, first, keys) or first
    if header is None:
        context.note("It has no header, so its columns are named by their numbers.")
        return None, [f"column {column + 1}" for column in range(width)]
    context.tally("Skipped {} above the header.", "line", [row.line for row in table.head if row.line < header.line])
    titles = header.cells
    below = [row for row in rows if row.line > header.line]
    if not table.header and below and all(len(row.cells) == len(titles) + 1 for row in below):
        titles = ["", *titles]  # R's write.table gives the row names no title
    names: list[str] = []
    for column, title in enumerate(titles):
        names.append(f"{title or 'column'} {column + 1}" if not title or title in names else title)
    return header, names


def _header_below_titles(rows: list[Row], first: Row, keys: list[Labels]) -> Row | None:
    """The first row with a name such as `id`, if that is no mere value: the nodes must start below it."""
    for row in rows[:_MOST_TITLES]:
        columns = [column for column, cell in enumerate(row.cells) if plain(cell) in _ID_NAMES]
        if len(row.cells) > 1 and columns:
            above = [cell for each in rows if first.line <= each.line <= row.line for cell in each.cells]
            below = [each.cell(column) for each in rows if each.line > row.line for column in columns]
            # R's write.table leaves its header one cell short, so only a shorter line is surely a title.
            is_title = len(first.cells) < len(row.cells) - 1
            return row if is_title or (_names_a_node(below, keys) and not _names_a_node(above, keys)) else None
    return None


def _names_a_node(cells: list[str], keys: list[Labels]) -> bool:
    return any((_find(Labels.of(cells), ids) >= 0).any() for ids in keys) if cells else False


def _match(
    names: list[str], texts: list[Categories], keys: list[Labels], has_index: bool, context: Context
) -> tuple[int, Indices]:
    """The column that holds the ids, and each row's node or -1.

    A column called id or the like comes first, and otherwise the one that names the most nodes. Row numbers fit
    numbered nodes by chance, so they come after any column of distinct values.
    """
    context.preview["choices"]["id_column"] = names
    named = sorted((at for at, name in enumerate(names) if plain(name) in _ID_NAMES), key=lambda at: _rank(names[at]))
    others = [at for at in range(min(len(names), 5 + has_index)) if at not in named]
    distinct = [at for at in others if at >= has_index and len(texts[at].names) > 0.9 * len(texts[at])]
    groups = [named, distinct if has_index else [], others]
    if (wanted := context.given("id_column")) is not None:
        groups = [named := [find_named(wanted, names, "id_column", "column")]]
    for columns in groups:
        trials = [(at, _nodes_of(texts[at], names[at], ids)) for at in columns for ids in keys]
        counts = [len(np.unique(nodes[nodes >= 0])) for _, nodes in trials]
        is_enough = columns is not distinct or 2 * max(counts, default=0) > min(len(texts[0]), len(keys[0]))
        if any(counts) and is_enough:
            key, nodes = trials[counts.index(max(counts))]
            context.settle("id_column", names[key])
            return key, nodes
    likeliest = texts[named[0] if named else 0].names
    raise InputError(
        f"None of its ids is a node of the graph. It has {listed(map(quoted, likeliest[:3]))}, and the graph has "
        f"{listed(map(quoted, keys[0][:3]))}. If the ids are in another column, set id_column.",
        parameter="id_column",
    )


def _nodes_of(texts: Categories, title: str, ids: Labels) -> Indices:
    nodes = _find(texts.names, ids)
    if (nodes < 0).all() and ids[0].startswith(prefix := f"{kind_name(title)} ") | ids[-1].startswith(prefix):
        # Where two kinds of node are kept apart, 1 in a column `movieId` is `movie 1`.
        nodes = _find(Labels.of(prefix + name for name in texts.names), ids)
    elif (nodes < 0).all() and texts.names[0].endswith(".0"):
        nodes = _find(Labels.of(name.removesuffix(".0") for name in texts.names), ids)
    return nodes[texts.codes]


def _doubt_match(rows: Longs, nodes: Indices, labels: Labels, ids: Categories, title: str, context: Context) -> None:
    lacking, unmatched = np.flatnonzero(rows < 0), np.flatnonzero(nodes < 0)
    matched = len(rows) - len(lacking)
    if len(lacking) == len(unmatched) == 1 and {labels[lacking[0]], ids[int(unmatched[0])]} == {"0", str(len(rows))}:
        context.doubt(
            "One of the two files seems to count the nodes from 0 and the other from 1, so each node may have got its "
            "neighbour's row. If so, number them alike."
        )
    elif 4 * matched < min(len(rows), len(nodes)) and context.given("id_column") is None:
        context.doubt(
            f"The column {quoted(title)} was taken for the ids, but only {matched:,} of its {len(nodes):,} rows name a "
            "node. If the ids are in another column, set id_column."
        )


def _rank(name: str) -> int:
    return _ID_NAMES.index(plain(name))


def _find(wanted: Labels, ids: Labels) -> Indices:
    table = IdTable()
    table.number_names(ids)
    nodes = table.number_names(wanted)
    nodes[nodes >= len(ids)] = -1
    if (nodes < 0).any() and (max(wanted.block.max(), ids.block.max()) > 127 or ord("'") in wanted.block):
        # The same accent can be one character or two, and a report's CSV guards names that look like formulas.
        composed = {unicodedata.normalize("NFC", name): node for node, name in enumerate(ids)}
        missing = np.flatnonzero(nodes < 0)
        names = map(unguarded, wanted.take(missing))
        nodes[missing] = [composed.get(unicodedata.normalize("NFC", name), -1) for name in names]
    return nodes


def _row_of_each_node(nodes: Indices, node_count: int, ids: Categories, lines: Longs, context: Context) -> Longs:
    """The first row that names each node, or -1."""
    rows = np.full(node_count, -1)
    found, firsts = np.unique(nodes, return_index=True)
    rows[found[found >= 0]] = firsts[found >= 0]
    unmatched, repeated = Lines(), nodes >= 0
    unmatched.add(lines[nodes < 0])
    repeated[firsts] = False
    context.note(f"It has a row for {int((rows >= 0).sum()):,} of {counted(node_count, 'node')}.")
    if unmatched:
        examples = listed(map(quoted, ids[np.flatnonzero(nodes < 0)[:3]].tolist()), total=unmatched.count)
        verb = "matches" if unmatched.count == 1 else "match"
        context.note(f"{counted(unmatched.count, 'id')} {verb} no node{unmatched.place}: {examples}.")
    context.tally("Skipped {} for a node that has an earlier row.", "row", lines[repeated])
    return rows
