"""Which column of an edge list holds what."""

import re
from dataclasses import dataclass

from sampler_core.errors import InputError
from sampler_core.readers.cells.numbers import is_number
from sampler_core.readers.columns.direction import direction_column
from sampler_core.readers.columns.ends import choose_ends
from sampler_core.readers.columns.evidence import form_a_hierarchy
from sampler_core.readers.columns.samples import Sample
from sampler_core.readers.columns.weights import choose_weight, note_times
from sampler_core.readers.context import Context
from sampler_core.readers.preview import Role
from sampler_core.readers.tables.column_names import (
    counts_rows,
    find_ends,
    find_named,
    find_weights,
    lead_one_way,
    pairings,
    plain,
)
from sampler_core.readers.tables.header import Top
from sampler_core.readers.tables.table import Table
from sampler_core.wording import listed, quoted

_DICTIONARY = re.compile(r"""\{['"}]""")
_MOST_NAMES = 1_000


@dataclass(frozen=True)
class Roles:
    columns: list[Sample]
    source: Sample
    target: Sample
    weight: Sample | None
    direction: Sample | None
    # The column of networkx's dictionaries.
    attributes: Sample | None
    # NodeXL's column, in which `Skip` leaves a row out.
    visibility: Sample | None


def assign_roles(table: Table, top: Top, context: Context) -> Roles:
    titles = _titles(table, top, context)[:_MOST_NAMES]
    # A number as a title would be taken for a column's place, unless the table's own names are numbers.
    names = [
        title if title and titles.count(title) == 1 and (table.header or not title.isdigit()) else str(at + 1)
        for at, title in enumerate(titles)
    ]
    table.show(top.rows, names)
    cells = table.sample(top.last_line, len(names))
    columns = [Sample(at, *described) for at, described in enumerate(zip(titles, names, cells, strict=True))]
    direction = direction_column(columns)
    has_dictionaries = not top.header and len(columns) > 2 and all(map(_DICTIONARY.match, columns[2].cells))
    attributes = columns[2] if has_dictionaries else None
    visibility = next((column for column in columns if column.title == "Visibility" and "Vertex 1" in titles), None)
    free = [column for column in columns if column.title or any(column.cells)]
    free = [column for column in free if column not in (direction, attributes, visibility)]
    source, target = _ends(table, top, columns, free, context)
    rest = [column for column in free if column not in (source, target)]
    weight = None
    if attributes is None and context.given("weighted") is not False:
        weight = _given("weight", columns, context) or choose_weight(rest, (source, target), context)
    if weight in (source, target):
        raise InputError(f"The column {quoted(weight.name)} holds nodes, so not weights.", parameter="weight_column")
    noted = [weight, *note_times(rest, weight, context)]
    if unused := [column for column in rest if column not in noted and any(column.cells)]:
        called = listed(column.called.removeprefix("column ") for column in unused)
        context.note(f"Not used: {'column' if len(unused) == 1 else 'columns'} {called}.")
    roles = Roles(columns, source, target, weight, direction, attributes, visibility)
    show_roles(roles, table, top, context)
    return roles


def show_roles(roles: Roles, table: Table, top: Top, context: Context) -> None:
    names = [column.name for column in roles.columns]
    assigned: dict[Role, Sample | None] = {"source": roles.source, "target": roles.target, "weight": roles.weight}
    for role, column in assigned.items():
        context.preview["choices"][f"{role}_column"] = names
        context.settle(f"{role}_column", column.name if column else None)
    assigned["direction"] = roles.direction
    table.show(top.rows, names, {column.at: role for role, column in assigned.items() if column})


def _given(role: str, columns: list[Sample], context: Context) -> Sample | None:
    option = f"{role}_column"
    wanted = context.given(option)
    return None if wanted is None else columns[find_named(wanted, [each.name for each in columns], option, "column")]


def _ends(table: Table, top: Top, columns: list[Sample], free: list[Sample], context: Context) -> tuple[Sample, Sample]:
    given = {role: column for role in ("source", "target") if (column := _given(role, columns, context))}
    if len(given) == 2:
        if given["source"] is given["target"]:
            raise InputError("source_column and target_column must differ.", parameter="target_column")
        return given["source"], given["target"]
    titles = [column.title for column in columns]
    has_ends = given or find_ends(titles) or any(form_a_hierarchy(columns[0], other) for other in columns[1:])
    if not has_ends and _describes_nodes(titles):
        raise InputError(
            f"The file looks like a node table, with the columns {listed(map(quoted, titles), most=4)}. Give it along "
            "with an edge list. If it does hold edges, set source_column and target_column.",
            parameter="source_column",
        )
    free = [column for column in columns if column in free or column in given.values()]
    if len(free) < 2:
        raise _one_column(table)
    if top.header and top.header.line and not find_ends(titles, sure=True):
        context.note(f"Line {top.header.line} was taken for a header.")
    if top.header and not free[0].title and len(free) > 2 and not given:
        del free[0]  # the index that pandas and R write
    ends = choose_ends(free, titles, given, context)
    for role, column in zip(("source", "target"), ends, strict=True):
        if role not in given and find_weights([column.title]) and column.is_numeric:
            raise InputError(
                f"The file has no column of {role}s: {column.called} holds weights. If it does hold nodes, set "
                f"{role}_column to it.",
                parameter=f"{role}_column",
            )
    return ends


def _describes_nodes(titles: list[str]) -> bool:
    first, second = (plain(title) for title in [*titles, ""][:2])
    # A graph database lists nodes and edges in one table.
    has_edges = any(lead_one_way(titles[pair.source], titles[pair.target]) for pair in pairings(titles))
    return not has_edges and first in ("id", "node", "nodeid", "name") and second in ("label", "name", "x", "group")


def _one_column(table: Table) -> InputError:
    if table.header:
        return InputError(f"An edge needs two columns, and the table has only {quoted(table.header.cells[0])}.")
    first = table.plain_rows[0] if table.plain_rows else table.head[0]
    fault = f"An edge needs two columns, and line {first.line} has only {quoted(first.cells[-1])}."
    if table.separator:
        return InputError(f"{fault} If a mark stands between its nodes, set separator to it.", parameter="separator")
    return InputError(f"{fault} Put each node in a column of its own.")


def _titles(table: Table, top: Top, context: Context) -> list[str]:
    """A title for each column, which is empty where it has none."""
    widths = [len(row.cells) for row in top.rows]
    if top.header is None:
        return [""] * max(widths)
    titles = top.header.cells
    if set(widths) == {len(titles) + 1} and len(titles) > 1:
        first, second, third = ([row.cells[column] for row in top.rows] for column in range(3))
        if _are_row_names(first, second, third, table):
            context.note("The header is a cell short, so the first column was taken for row names, as R writes them.")
            return ["", *titles]
    return titles + [""] * (min(widths) - len(titles))


def _are_row_names(first: list[str], second: list[str], third: list[str], table: Table) -> bool:
    """The alternative is that the last column lacks its title, as in `source,target` above `1,2,0.5`."""
    if len(set(first)) < len(first):
        return False
    if all(map(str.isdigit, first)):
        is_counted = counts_rows(first) and table.separator in (" ", "\t") and all(map(str.isdigit, third))
        return table.starts_quoted or is_counted or not any(map(is_number, second + third))
    return len(set(first) & set(second)) < len(set(second) & set(third))
