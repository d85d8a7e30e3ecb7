"""Where a table's titles end, and whether a header stands above its rows."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from sampler_core.readers.cells.block import Row
from sampler_core.readers.cells.numbers import GAPS, is_number
from sampler_core.readers.context import Context, Lines
from sampler_core.readers.tables.cell_forms import ADDRESSES, NUMBERS, Form, form_of, usual_form
from sampler_core.readers.tables.column_names import (
    are_column_words,
    counts_columns,
    find_ends,
    find_weights,
    is_column_word,
    words,
)
from sampler_core.readers.tables.table import HEAD_ROWS, Table, tally_comments
from sampler_core.wording import listed, quoted

_MOST_TITLES = 20
_DOUBTFUL_POINTS, _HEADER_POINTS, _CLEAR_POINTS = 2, 3, 4
_DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}")


@dataclass(frozen=True)
class Top:
    """The top of a table. Data starts after `last_line`, and `rows` is a sample of it."""

    header: Row | None
    rows: list[Row]
    last_line: int

    @cached_property
    def usual_width(self) -> int:
        return Counter(len(row.cells) for row in self.rows).most_common(1)[0][0]


def find_top(table: Table, context: Context) -> Top:
    """Also notes the titles and comments above the header."""
    if table.header is not None:
        return Top(table.header, [row for row in table.head if row.line], 0)
    wanted = context.given("header")
    header = None if wanted is False else _named_header(table, context)
    rows = table.plain_rows
    if header is None and rows:
        titles = 0 if context.given("skip_lines") is not None else _count_titles(rows, table.separator)
        if wanted or (wanted is None and _is_header(rows[titles], rows[titles + 1 :], context)):
            header = rows[titles]
        rows = rows[titles:]
    if header is None:
        last_line = table.plain_rows[titles - 1].line if rows and titles else 0
    else:
        last_line = header.line
        rows = [row for row in table.head if row.line > last_line and (not row.marked or is_full_row(row, header))]
        if rows and all(re.fullmatch(r"(:?[-=]{2}[-=+]*:?)?", cell) for cell in rows[0].cells):
            last_line = rows.pop(0).line
            context.note(f"Skipped line {last_line}, which underlines the header.")
    above = [row for row in table.head if row.line < (header.line if header else last_line + 1)]
    tally_comments(context, [row.line for row in above if row.marked])
    skipped = Lines()
    skipped.add(range(1, (context.given("skip_lines") or 0) + 1) or [row.line for row in above if not row.marked])
    if skipped:
        context.note(f"Skipped {skipped.described('line')} above the table.")
    context.settle("header", header is not None)
    context.settle("skip_lines", context.given("skip_lines") or max((r.line for r in above if not r.marked), default=0))
    return Top(header, rows, last_line)


def promised_edges(top: Top, context: Context) -> int | None:
    """The number of edges, if the first row may well count the nodes and edges: `34 78`, or `34 34 78`."""
    first, below = top.rows[0].cells, top.rows[1:]
    ids = [cell for row in below for cell in row.cells[:2]]
    if top.header or context.given("header") is not None or context.given("skip_lines") is not None:
        return None
    if len(below) < 3 or not 1 < len(first) < 4 or not all(re.fullmatch(r"[0-9]{1,12}", cell) for cell in first + ids):
        return None
    nodes, edges = int(first[0]), int(first[-1])
    # As an edge, the row would be a self-loop, or lead to a number above all others.
    is_odd = first[0] == first[1] if len(first) == 3 else edges > nodes
    is_enough = edges == len(below) or edges > len(below) >= HEAD_ROWS - 1
    return edges if is_odd and is_enough and max(map(int, ids)) <= nodes else None


def is_full_row(row: Row, header: Row) -> bool:
    """Whether a line below the header that starts with # or % is data, as a hashtag is."""
    if row.cells[0] in ("#", "%") and len(row.cells) != len(header.cells):
        return False
    if header.marked:
        # Where even the header is a comment, only a mark that touches its word starts data.
        return len(row.cells) == len(header.cells) and not re.match(r"[#%]+(\s|$)", row.cells[0])
    touching = not re.match(r"[#%]+(\s|$)", row.cells[0])
    return len(row.cells) == len(header.cells) or (touching and 1 < len(row.cells) < len(header.cells))


def _named_header(table: Table, context: Context) -> Row | None:
    """A row with known names for the ends, or the last comment if it has them."""
    rows = table.plain_rows
    comments = [row for row in table.head if row.marked and (not rows or row.line < rows[0].line)]
    first_names_ends = bool(rows) and names_ends(rows[0], rows[1:])
    if comments and not (first_names_ends and find_ends(rows[0].cells, sure=True)):
        cells = [comments[-1].cells[0].lstrip("#% \t"), *comments[-1].cells[1:]]
        if not cells[0] and (table.separator == " " or (rows and len(cells) > len(rows[0].cells))):
            del cells[0]
        if len(cells) == 1:
            cells = cells[0].split()
        fits = not rows or len(cells) == max(len(row.cells) for row in rows)
        if table.separator == " ":  # any sentence splits into cells
            is_known = find_ends(cells) in ((0, 1), (1, 0))
        else:
            is_known = bool(find_ends(cells) or find_weights(cells[2:]))
        if fits and is_known:
            return Row(comments[-1].line, cells, marked=True)
    if first_names_ends:
        return rows[0]
    if context.given("skip_lines") is None:
        for at, row in enumerate(rows[1:_MOST_TITLES], 1):
            # Below rows of its own width, only names beyond doubt make a header.
            alike = any(len(above.cells) == len(row.cells) for above in rows[:at])
            could_be_titles = not alike or (at <= 5 and at < len(rows) - at and not is_number(rows[0].cells[0]))
            if could_be_titles and find_ends(row.cells, sure=alike) and names_ends(row, rows[:at] + rows[at + 1 :]):
                return row
    return None


def names_ends(row: Row, others: Sequence[Row]) -> bool:
    """`node1 node2` is a header, unless the nodes are `node1`, `node2` and `node3`."""
    ends = find_ends(row.cells)
    if ends is None:
        return False
    source, target = (words(row.cells[end]) for end in ends)
    cells = {other.cell(end) for other in others if other.cells != row.cells for end in ends}
    shared = [word for word in source if word in target]
    numbered = (set(source) - set(shared)) <= {"1", "a"}
    recurs = any(row.cells[end] in cells for end in ends)
    # In a network of words, `from to` is an edge.
    among_data = any(map(is_number, row.cells)) or any(other.line < row.line for other in others)
    if not numbered and find_ends(row.cells, sure=True) and not (recurs and among_data):
        return True
    if find_weights(row.cells) or (_above_numbers(row, others) and not any(map(is_number, row.cells))):
        return True
    if any(map(is_number, row.cells)) or recurs:
        return False
    return not numbered or not any(
        [word for word in words(cell) if not (word.isdigit() or len(word) == 1) or word in shared] == shared
        for cell in cells
    )


def _count_titles(rows: Sequence[Row], separator: str | None) -> int:
    filled = [sum(map(bool, row.cells)) for row in rows]
    if _is_preamble(rows, separator):
        return 1
    usual = Counter(filled).most_common(1)[0][0]
    lone = next((at for at, count in enumerate(filled[:_MOST_TITLES]) if count > 1), 0)
    if separator == " " or usual > 2:
        # A title of several words, or with a comma in it, is known by the header below it.
        at = next((at for at, count in enumerate(filled[:_MOST_TITLES]) if count == usual), 0)
        below_title = at > lone and not _reads_as_header(rows[lone], rows[lone + 1 :], strict=True)
        if below_title and _reads_as_header(rows[at], rows[at + 1 :]):
            return at
    return lone


def _is_preamble(rows: Sequence[Row], separator: str | None) -> bool:
    """Whether, above even rows of numbers, the first row is a sentence or the counts of nodes and edges."""
    first, below = rows[0].cells, rows[1:]
    if len({len(row.cells) for row in below}) != 1 or len(below[0].cells) in (1, len(first)):
        return False
    if not all(is_number(cell) for row in below[:20] for cell in row.cells):
        return False
    if all(cell.isascii() and cell.isdigit() and len(cell) < 12 for cell in first):
        return int(first[-1]) == len(below) or int(first[-1]) > len(below) >= HEAD_ROWS - 1
    return separator == " " and len(first) > len(below[0].cells)


def _is_header(row: Row, below: Sequence[Row], context: Context) -> bool:
    if _reads_as_header(row, below):
        return True
    points = _unlikeness(row, below)
    cells = listed(map(quoted, filter(None, row.cells)), most=3)
    if _HEADER_POINTS <= points < _CLEAR_POINTS and not all(map(is_column_word, row.cells)):
        context.doubt(
            f"Line {row.line} was taken for a header, but {cells} may be an edge. If so, turn header off.",
            {"header": False},
        )
    elif _DOUBTFUL_POINTS <= points < _HEADER_POINTS:
        context.doubt(
            f"Line {row.line} was kept as an edge, but {cells} may be a header. If so, turn header on.",
            {"header": True},
        )
    return points >= _HEADER_POINTS


def _unlikeness(row: Row, below: Sequence[Row]) -> float:
    """Points for each cell that reads like a column's name or differs in form from all the cells below it."""
    ids = {cell for other in below for cell in other.cells[:2]}
    if len(below) < 2 or not ids.isdisjoint(row.cells[:2]):
        return 0
    points = 0.0
    for at, cell in enumerate(row.cells[:50]):
        values = [other.cell(at) for other in below if other.cell(at).lower() not in GAPS]
        form, own = usual_form(values, share=1), form_of(cell)
        if cell in values or own in (*NUMBERS, *ADDRESSES, Form.TIME):
            return 0
        points += 1.5 * is_column_word(cell) + 0.5 * (2 * len(set(values)) <= len(values) + 1)
        if form in (*ADDRESSES, Form.TIME):
            points += 3
        # Among codes such as TP53, one such as ATM is nothing odd.
        elif form not in (None, own) and cell and own not in (Form.CODE, Form.CAPITALS):
            points += 1.5 if len(values) > 10 else 1
    return points


def _reads_as_header(row: Row, below: Sequence[Row], *, strict: bool = False) -> bool:
    if not below:
        return len(row.cells) > 2 and are_column_words(row.cells)
    if not row.cells[0] and len(row.cells) > 2 and all(other.cells[0] for other in below):
        return True  # the index that pandas and R write has no name
    if strict and len(row.cells) != len(below[-1].cells):
        return False
    if any(map(is_number, row.cells)):
        has_words = not any(is_number(cell) for other in below for cell in other.cells[:2])
        return has_words and counts_columns(row.cells)
    if find_weights(row.cells[2:]) and not find_weights(below[0].cells):
        return True
    ids = {cell for other in below for cell in other.cells[:2]}
    return not any(cell in ids for cell in row.cells[:2]) and _above_numbers(row, below)


def _above_numbers(row: Row, below: Sequence[Row]) -> bool:
    for column, name in enumerate(row.cells[:50]):
        values = [other.cell(column) for other in below[:50] if other.cell(column).lower() not in GAPS]
        if name.lower() not in GAPS and not _is_value(name) and 3 * sum(map(_is_value, values)) > 2 * len(values):
            return True
    return False


def _is_value(cell: str) -> bool:
    return is_number(cell) or bool(_DATE.match(cell))
