"""Which two columns of an edge list hold the nodes."""

from sampler_core.errors import InputError
from sampler_core.readers.cells.numbers import is_number, kind_of_time
from sampler_core.readers.context import Context
from sampler_core.readers.tables.column_names import (
    INDEX_NAMES,
    counts_rows,
    find_ends,
    find_weights,
    is_time,
    plain,
    words,
)
from sampler_core.readers.tables.header import Top
from sampler_core.readers.tables.table import Table
from sampler_core.wording import quoted

INTERACTIONS = frozenset(
    ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp", "interacts", "interacts with", "interacts_with"]
)


def column_titles(table: Table, top: Top, context: Context) -> list[str]:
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


def without_index(top: Top, titles: list[str], values: list[list[str]], free: list[int], context: Context) -> list[int]:
    """`free` without a first column that only tells the rows apart."""
    if len(free) < 3:
        return free
    if top.header:
        first, second, third = (titles[column] for column in free[:3])
        is_distinct = len(set(values[free[0]])) == len(top.rows)
        # In `id, parent_id, name` and `id, friend, weight`, the id is a node's.
        refers = words(second)[-1:] == ["id"] != words(third)[-1:] or find_weights([third]) or is_time(third)
        is_index = plain(first) in INDEX_NAMES and is_distinct and (find_ends(titles) or not refers)
        return free[1:] if not first or is_index else free
    if context.given("source_column") is None and context.given("target_column") is None:
        ids = values[1] + values[2]
        if len(top.rows) > 2 and counts_rows(values[0]) and not any(map(is_number, ids)):
            context.note("The first column counts the rows, and is unused. If it holds nodes, set source_column to 1.")
            return free[1:]
        if all(map(str.isdigit, ids)) and len(top.rows) > 10 and counts_rows(values[0]) and len(set(values[2])) > 1:
            context.note("The first column was taken for sources, but may count the rows. If so, set source_column.")
        elif all(map(str.isdigit, ids)) and kind_of_time(values[0]) and not kind_of_time(values[1]):
            context.note("The first column was taken for sources, but may hold times. If so, set source_column.")
    return free


def likeliest_first(titles: list[str], values: list[list[str]], free: list[int], context: Context) -> list[int]:
    """Where no names say which columns are the ends, times, weights and kinds of edge are tried last."""
    ordered = sorted(free, key=lambda column: is_time(titles[column]) or bool(find_weights([titles[column]])))
    # With more columns, the rows could be names of two words each.
    is_triple = len(ordered) == 3 or (len(ordered) > 3 and not any(map(str.isalpha, values[ordered[3]])))
    if is_triple and names_relations(*(values[column] for column in ordered[:3])):
        ordered[1:] = [*ordered[2:], ordered[1]]
        if not any(titles):
            context.note("The second column looks like kinds of edge. If it holds nodes, set target_column to 2.")
    return ordered


def names_relations(first: list[str], second: list[str], third: list[str]) -> bool:
    """Whether the second column holds a few kinds of edge, and the third holds nodes, as in `a likes b`."""
    sources, kinds, targets = set(first), set(second), set(third)
    if kinds & (sources | targets) or any(map(is_number, kinds)):
        return False
    are_few = len(kinds) <= len(targets) and (2 * len(kinds) <= len(second) or not any(map(is_number, targets)))
    return kinds <= INTERACTIONS or (are_few and bool(sources & targets))


def choose_ends(titles: list[str], free: list[int], given: dict[str, int], table: Table) -> tuple[int, int]:
    usual = [column for column in (*(find_ends(titles) or ()), *free) if column not in given.values()]
    usual = list(dict.fromkeys(usual))
    if "source" in given and len(usual) > 1:  # the column after the source is the likeliest target
        usual.sort(key=lambda column: column < given["source"])
    if len(usual) + len(given) < 2:
        first = table.plain_rows[0] if table.plain_rows else table.head[0]
        raise InputError(
            f"An edge needs two columns, and line {first.line} has only {quoted(first.cells[-1])}."
            + (
                " If a mark stands between its nodes, set separator to it."
                if table.separator
                else " Put each node in a column of its own."
            ),
            parameter="separator" if table.separator else None,
        )
    named = find_ends(titles)
    source = given["source"] if "source" in given else usual.pop(0)
    target = given.get("target", named[1] if named and named[1] != source else usual[0] if usual else source)
    if source == target:
        raise InputError("source_column and target_column must differ.", parameter="target_column")
    return source, target


def _are_row_names(first: list[str], second: list[str], third: list[str], table: Table) -> bool:
    """The alternative is that the last column lacks its title, as in `source,target` above `1,2,0.5`."""
    if len(set(first)) < len(first):
        return False
    if all(map(str.isdigit, first)):
        is_counted = counts_rows(first) and table.separator in (" ", "\t") and all(map(str.isdigit, third))
        return table.starts_quoted or is_counted or not any(map(is_number, second + third))
    return len(set(first) & set(second)) < len(set(second) & set(third))
