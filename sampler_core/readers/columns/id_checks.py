"""Notes on an edge list that was read by the rules, but perhaps not as its author meant."""

import re

from sampler_core.graph.labels import Labels
from sampler_core.readers.build.draft import Edges
from sampler_core.readers.cells.block import Row
from sampler_core.readers.cells.numbers import is_number
from sampler_core.readers.columns.roles import Roles
from sampler_core.readers.context import Context
from sampler_core.wording import listed, quoted

_GAP_WORDS = ("-", "?", "NA", "N/A", "#N/A", "#REF!", "NaN", "nan", "NULL", "null", "None", "\\N")
_MOST_SEARCHED = 200_000


def doubt_first_row(rows: list[Row], roles: Roles, edges: Edges, context: Context) -> None:
    names = rows[0].cell(roles.source), rows[0].cell(roles.target)
    ids = [row.cell(column) for row in rows[1:] for column in (roles.source, roles.target)]
    is_highest = all(id_.isdigit() and (len(id_), id_) <= (len(names[0]), names[0]) for id_ in [names[0], *ids])
    if names[1] == str(edges.count - 1) and edges.count > 2 and is_highest:
        context.note(
            f"Line {rows[0].line} was kept as an edge, but may be the counts of nodes and edges. If so, set skip_lines."
        )
    if any(map(is_number, names)) or edges.count < 3:
        return
    if edges.first_stands_apart():
        context.note(
            f"Line {rows[0].line} was kept as an edge, but may be a header: {quoted(names[0])} and {quoted(names[1])} "
            "occur nowhere else. If it is one, turn header on."
        )


def doubt_decimal_ids(rows: list[Row], roles: Roles, context: Context) -> None:
    """pandas turns a column of whole numbers into 1.0, 2.0, … as soon as it has a gap."""
    ends = [{row.cell(column) for row in rows} - {""} for column in (roles.source, roles.target)]
    for whole, decimal in (ends, ends[::-1]):
        if whole and decimal and all(map(str.isdigit, whole)) and all(cell.endswith(".0") for cell in decimal):
            example = min(decimal)
            context.note(
                f"Ids are text, so {quoted(example)} in one column and {quoted(example[:-2])} in the other are two "
                "nodes. If they should be one, write both columns alike."
            )


def doubt_gaps(ids: Labels, context: Context) -> None:
    """One word for a missing value would join all the rows that lack an end. Several such words are just names."""
    found = [] if len(ids) > _MOST_SEARCHED else ids.take(node for node in ids.find(_GAP_WORDS).tolist() if node >= 0)
    if len(found) == 1:
        context.note(f"{quoted(found[0])} was read as a node. If it marks a missing value, remove its rows.")


def doubt_lists(rows: list[Row], roles: Roles, context: Context) -> None:
    ids = {row.cell(column) for row in rows for column in (roles.source, roles.target)} - {""}
    for row in rows:
        parts = re.split(r" *[,;|] *", row.cell(roles.target))
        if len(parts) > 1 and ids.issuperset(parts):
            context.note(
                f"{quoted(row.cell(roles.target))} on line {row.line} was read as one node, but may be a list of them. "
                "If so, give each edge a row of its own."
            )
            return


def doubt_dates(ids: Labels, context: Context) -> None:
    dates = [name for name in ids if re.fullmatch(r"\d{4}-\d\d-\d\d", name)]
    if 0 < len(dates) < len(ids) / 2:
        context.note(
            f"Some ids are dates: {listed(map(quoted, dates), most=3)}. Spreadsheets turn names such as SEPT2 into "
            "dates, so check them."
        )
