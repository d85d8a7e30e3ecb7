"""Which column of an edge list holds what."""

import re
from dataclasses import dataclass

from sampler_core.errors import InputError
from sampler_core.readers.cells.numbers import GAPS, is_number, kind_of_time
from sampler_core.readers.columns.ends import choose_ends, column_titles, likeliest_first, without_index
from sampler_core.readers.context import Context
from sampler_core.readers.preview import Role
from sampler_core.readers.tables.column_names import find_ends, find_named, find_weights, plain, rules_out_weight
from sampler_core.readers.tables.header import Top
from sampler_core.readers.tables.table import Table
from sampler_core.wording import listed, quoted

_DIRECTION_WORDS = {"directed": True, "undirected": False, "mutual": False}
_SWITCH_WORDS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
ARROWS = {"->": True, "-->": True, "→": True, "=>": True, "--": False, "<->": False, "-": False}
_DICTIONARY = re.compile(r"""\{['"}]""")
_MOST_NAMES = 1_000


@dataclass(frozen=True)
class Roles:
    # A name for each column: the header's, or its number.
    names: list[str]
    source: int
    target: int
    weight: int | None
    direction: int | None
    # What the direction column's words mean.
    direction_words: dict[str, bool]
    # The column of networkx's dictionaries.
    attributes: int | None


def assign_roles(table: Table, top: Top, context: Context) -> Roles:
    titles = column_titles(table, top, context)
    names = [
        title if title and titles.count(title) == 1 and not title.isdigit() else str(column + 1)
        for column, title in enumerate(titles[:_MOST_NAMES])
    ]
    table.show(top.rows, names)
    values = [[row.cell(column) for row in top.rows] for column in range(len(names))]
    given = {
        role: find_named(wanted, names, f"{role}_column", "column")
        for role in ("source", "target")
        if (wanted := context.given(f"{role}_column")) is not None
    }
    if not given and not find_ends(titles) and _describes_nodes(titles):
        raise InputError(
            f"The file looks like a node table, with the columns {listed(map(quoted, titles), most=4)}. Give it along "
            "with an edge list. If it does hold edges, set source_column and target_column.",
            parameter="source_column",
        )
    free = [column for column in range(len(names)) if titles[column] or any(values[column])]
    free = without_index(top, titles, values, free, context)
    direction, words = _direction_column(titles, values)
    has_dictionaries = not top.header and len(names) > 2 and all(_DICTIONARY.match(cell) for cell in values[2])
    attributes = 2 if has_dictionaries else None
    free = [column for column in free if column not in (direction, attributes)]
    ordered = free if given or find_ends(titles) else likeliest_first(titles, values, free, context)
    source, target = choose_ends(titles, ordered, given, table)
    for end, at in (("source", source), ("target", target)):
        if end not in given and find_weights([titles[at]]):
            raise InputError(
                f"The file has no column of {end}s: {quoted(titles[at])} holds weights. If it does hold nodes, set "
                f"{end}_column to it.",
                parameter=f"{end}_column",
            )
    rest = [column for column in ordered if column not in (source, target)]
    if top.header and not find_ends(titles, sure=True) and len(given) < 2:
        context.note(
            f"Line {top.header.line} was taken for a header, and edges lead from the column {_called(names[source])} "
            f"to {_called(names[target])}."
        )
    weight = None
    if attributes is None and context.given("weighted") is not False:
        weight = _weight_column(titles, names, values, rest, context)
    if weight in (source, target):
        raise InputError(f"The column {quoted(names[weight])} holds nodes, so not weights.", parameter="weight_column")
    if unused := [_called(names[column]) for column in sorted(rest) if column != weight and any(values[column])]:
        context.note(f"Not used: {'column' if len(unused) == 1 else 'columns'} {listed(unused)}.")
    assigned: dict[Role, int | None] = {"source": source, "target": target, "weight": weight, "direction": direction}
    table.show(top.rows, names, {column: role for role, column in assigned.items() if column is not None})
    for role in ("source", "target", "weight"):
        context.preview["choices"][f"{role}_column"] = names
        context.settle(f"{role}_column", None if (column := assigned[role]) is None else names[column])
    return Roles(names, source, target, weight, direction, words, attributes)


def _describes_nodes(titles: list[str]) -> bool:
    first, second = (plain(title) for title in [*titles, ""][:2])
    return first in ("id", "node", "nodeid", "name") and second in ("label", "name", "x", "group")


def _direction_column(titles: list[str], values: list[list[str]]) -> tuple[int | None, dict[str, bool]]:
    for column, cells in enumerate(values):
        found, title = {cell.lower() for cell in cells if cell}, plain(titles[column])
        if found and title in ("type", "edgetype", "direction") and found & set(_DIRECTION_WORDS) - {"mutual"}:
            return column, _DIRECTION_WORDS
        if found and title in ("directed", "isdirected") and found <= set(_SWITCH_WORDS):
            return column, _SWITCH_WORDS
        if found and column == 1 and len(values) > 2 and found <= set(ARROWS):
            return column, ARROWS
    return None, {}


def _weight_column(
    titles: list[str], names: list[str], values: list[list[str]], rest: list[int], context: Context
) -> int | None:
    if (wanted := context.given("weight_column")) is not None:
        return find_named(wanted, names, "weight_column", "column")
    for title in find_weights(titles[column] for column in rest):
        cells = [cell for cell in values[titles.index(title)] if cell.lower() not in GAPS]
        if not cells or any(map(is_number, cells)) or plain(title) == "weight":
            return titles.index(title)
    if not rest:
        return None
    return third_as_weight(titles, names, values, rest, context)


def third_as_weight(
    titles: list[str], names: list[str], values: list[list[str]], rest: list[int], context: Context
) -> int | None:
    """The first column of `rest`, if it holds numbers. One of times is noted, and leaves `rest`."""
    third = rest[0]
    cells = [cell for cell in values[third] if cell.lower() not in GAPS]
    if sum(map(is_number, cells)) * 2 <= len(cells):
        return None
    called = f"The third column ({quoted(titles[third])})" if titles[third] else "The third column"
    called = called if third == 2 else f"Column {_called(names[third])}"
    if kind := kind_of_time(cells):
        context.note(f"{called} looks like {kind}, so it is unused. To use it as weights, set weight_column.")
        del rest[0]
    elif not rules_out_weight(titles[third]):
        context.note(f"{called} holds numbers, and was taken for weights. If it is not, read the file as unweighted.")
        return third
    return None


def _called(name: str) -> str:
    return name if name.isdigit() else quoted(name)
