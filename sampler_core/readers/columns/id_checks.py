"""Doubts about an edge list whose columns are right, but whose ids may not be what its author meant."""

import re

import numpy as np

from sampler_core.graph.labels import Labels
from sampler_core.readers.build.draft import Edges
from sampler_core.readers.cells.block import Row
from sampler_core.readers.columns.roles import Roles
from sampler_core.readers.context import Context
from sampler_core.readers.tables.cell_forms import Form
from sampler_core.wording import listed, quoted

_GAP_WORDS = ("-", "?", "NA", "N/A", "#N/A", "NaN", "nan", "NULL", "null", "None", "\\N")
_ERRORS = ("#REF!", "#DIV/0!", "#VALUE!", "#NAME?", "#NUM!", "#NULL!", "#SPILL!", "#CALC!")
# As Python, NumPy and JSON print a list or a set of several texts or numbers.
_PRINTED_LIST = re.compile(r"""[\[{] *['"\d].*[ ,].*['"\d] *[\]}]""")
_MOST_SEARCHED = 200_000


def doubt_first_row(rows: list[Row], roles: Roles, edges: Edges, context: Context) -> None:
    names = rows[0].cell(roles.source.at), rows[0].cell(roles.target.at)
    ids = [row.cell(end.at) for row in rows[1:] for end in (roles.source, roles.target)]
    is_highest = all(id_.isdigit() and (len(id_), id_) <= (len(names[0]), names[0]) for id_ in [names[0], *ids])
    is_highest &= all(map(str.isdigit, rows[0].cells))
    kept = f"Line {rows[0].line} was kept as an edge, but may be"
    if names[1] == str(edges.count - 1) and edges.count > 2 and is_highest and context.given("skip_lines") is None:
        advice = f"If so, set skip_lines to {rows[0].line}."
        context.doubt(f"{kept} the counts of nodes and edges. {advice}", {"skip_lines": rows[0].line})
    if all(re.fullmatch(r"\D{2,}", name) for name in names) and edges.count > 2 and _first_stands_apart(edges):
        context.doubt(
            f"{kept} a header: {quoted(names[0])} and {quoted(names[1])} occur nowhere else. "
            "If it is one, turn header on.",
            {"header": True},
        )


def _first_stands_apart(edges: Edges) -> bool:
    """Whether the first edge joins nodes 0 and 1 and they never recur, while most other nodes do."""
    later = [ends[1:] for ends in edges.ends()]
    if any(ends.min() < 2 for ends in later):
        return False
    return bool((np.bincount(np.concatenate(later))[2:] > 1).mean() > 0.5)


def doubt_ids(ids: Labels, roles: Roles, context: Context) -> None:
    _doubt_decimals(roles, context)
    _doubt_gaps(ids, roles, context)
    _doubt_lists(roles, context)
    _doubt_outline(roles, context)


def _doubt_decimals(roles: Roles, context: Context) -> None:
    """pandas turns a column of whole numbers into 1.0, 2.0, … as soon as it has a gap."""
    for whole, decimal in ((roles.source, roles.target), (roles.target, roles.source)):
        if whole.integers and decimal.counts and all(cell.endswith(".0") for cell in decimal.counts):
            example = min(decimal.counts)
            context.doubt(
                f"Ids are text, so {quoted(example)} in one column and {quoted(example[:-2])} in the other are two "
                "nodes. If they should be one, write both columns alike."
            )


def _doubt_gaps(ids: Labels, roles: Roles, context: Context) -> None:
    """One word for a missing value would join all the rows that lack an end. Several such words are just names."""
    nodes = [] if len(ids) > _MOST_SEARCHED else ids.find(_ERRORS + _GAP_WORDS).tolist()
    found = ids.take(node for node in nodes if node >= 0)
    if len(found) == 1 or (found and found[0] in _ERRORS):
        sentences = f"{quoted(found[0])} was read as a node. If it marks a missing value, remove its rows."
        # Among other capitals, NA is Namibia or North America.
        (context.note if found == ["NA"] and roles.target.form is Form.CAPITALS else context.doubt)(sentences)


def _doubt_lists(roles: Roles, context: Context) -> None:
    ids = roles.source.counts.keys() | roles.target.counts.keys()
    are_alike = any(map(_PRINTED_LIST.fullmatch, roles.source.counts))  # then a point may be called [3, 4]
    for cell in roles.target.counts:
        parts = re.split(r" *[,;|] *", cell)
        are_nodes = ids.issuperset(parts) or all(re.fullmatch(r"\S+@\S+", part) for part in parts)
        if (len(parts) > 1 and are_nodes) or (_PRINTED_LIST.fullmatch(cell) and not are_alike):
            context.doubt(
                f"{quoted(cell)} was read as one node, but may be a list of them. "
                "If so, give each edge a row of its own."
            )
            return


def _doubt_outline(roles: Roles, context: Context) -> None:
    """A pivot table, or merged cells, name a node only on the first of its rows."""
    for end, other in ((roles.source, roles.target), (roles.target, roles.source)):
        lacking = sum(not cell and bool(partner) for cell, partner in zip(end.cells, other.cells, strict=True))
        heads_groups = end.at < other.at and any(end.cells[:1]) and len(end.counts) == len(end.values)
        if heads_groups and lacking > max(1, len(end.cells) / 10):
            context.doubt(
                f"Many rows were skipped because {end.called} is empty. If an empty cell stands for the name above "
                "it, as in a pivot table, repeat that name in every row."
            )


def doubt_dates(ids: Labels, context: Context) -> None:
    dates = [name for name in ids if re.fullmatch(r"\d{4}-\d\d-\d\d", name)]
    if 0 < len(dates) < len(ids) / 2:
        context.doubt(
            f"Some ids are dates: {listed(map(quoted, dates), most=3)}. Spreadsheets turn names such as SEPT2 into "
            "dates. If that happened here, correct them in the file."
        )
