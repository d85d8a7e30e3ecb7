"""Which column of an edge list holds the weights, if any does."""

from collections.abc import Sequence

from sampler_core.readers.build.draft import Edges
from sampler_core.readers.cells.numbers import is_number
from sampler_core.readers.columns.evidence import form_a_hierarchy
from sampler_core.readers.columns.samples import Sample
from sampler_core.readers.context import Context
from sampler_core.readers.tables.cell_forms import Form
from sampler_core.readers.tables.column_names import (
    find_weights,
    is_sure_weight,
    kind_of_node,
    leaning,
    measures_ties,
    plain,
    topic,
    words,
)
from sampler_core.wording import counted, quoted

_MANY_ZEROS = 0.1
# Whole numbers from 1 to 5 are a usual scale. Fewer values than that, in this many rows, are as likely to be kinds.
_SHORTEST_SCALE, _ENOUGH_ROWS = 5, 20
_MOST_NAMELESS = 3
_UNWEIGHTED = {"weighted": False}


def choose_weight(rest: Sequence[Sample], ends: tuple[Sample, Sample], context: Context) -> Sample | None:
    """A column that is named as weights are, or else the first of `rest` if it holds amounts, or a later one."""
    for title in find_weights(column.title for column in rest):
        column = next(column for column in rest if column.title == title)
        if not column.values or any(map(is_number, column.counts)):
            if misfit := _misfit(column):
                (_doubt_used if is_sure_weight(title) else _doubt_unused)(column, f"it {misfit}", context)
            return column if is_sure_weight(title) or not misfit else None
        if is_sure_weight(title):
            if not (column.is_code or column.is_nearly_empty or column.is_clock):
                return column  # its first value will be refused
            context.doubt(f"{_subject(column)} holds no numbers. If the weights are elsewhere, set weight_column.")
    if form_a_hierarchy(*ends):  # the other columns describe the row's own node
        return None
    columns = [column for column in rest if not _may_precede(column, ends)]
    weight = guess_weight(columns[0], ends, columns[1:], context) if columns else None
    weight = weight or _later_amount(columns[1:], ends, context)
    if weight is None:
        _doubt_nameless_amounts(columns, ends, context)
    return weight


def guess_weight(column: Sample, ends: Sequence[Sample], others: Sequence[Sample], context: Context) -> Sample | None:
    """Whether a column that no name marks as the weights holds them all the same."""
    first = column.values[:200]
    about = topic(column.title)
    if 2 * sum(map(is_number, first)) <= len(first) or about not in (None, "amounts"):
        return None
    if _misfit(column) or (column.is_clock and about is None):
        return None
    if about == "amounts" or (len(column.title) > 3 and plain(column.title).endswith("s")):
        # `Domain rating` and `followers` are amounts, but of one node.
        if kind_of_node(column.title) is not None or _describes_an_end(column, ends):
            return None
    elif column.form is Form.WHOLE:
        if _describes_an_end(column, ends) or any(column.at < end.at for end in ends):
            return None
        if _are_codes(column):
            _doubt_unused(column, "its few values look like codes", context)
            return None
        may_be_kinds = len(column.integers) >= _ENOUGH_ROWS and len(column.counts) < _SHORTEST_SCALE
        is_usual = len(column.title) < 3 and all(other.is_clock for other in others) and not may_be_kinds
        if column.is_code and len(column.counts) > 1 and not is_usual and not _are_counts(column):
            _doubt_used(column, "its few values may be codes", context)
    context.note(
        f"{_subject(column)} holds numbers, and was taken for weights. If it is not, read the file as unweighted."
    )
    return column


def _later_amount(columns: Sequence[Sample], ends: Sequence[Sample], context: Context) -> Sample | None:
    """Dates and codes may stand before the amount. A longer name, or one of several, may measure something else."""
    amounts = [
        column
        for column in columns
        if measures_ties(column.title) and column.is_numeric and len(column.counts) > 1 and not column.is_nearly_empty
        if not find_weights([column.title]) and not leaning(column.title) and kind_of_node(column.title) is None
        if not _misfit(column) and not _describes_an_end(column, ends)
    ]
    if len(amounts) == 1 and len(words(amounts[0].title)) == 1:
        return guess_weight(amounts[0], ends, [], context)
    if amounts:
        _doubt_unused(amounts[0], "its name does not say whether it measures the edges", context)
    return None


def _doubt_nameless_amounts(columns: Sequence[Sample], ends: Sequence[Sample], context: Context) -> None:
    """A letter says no more than no name. Many such columns are features, and one that follows an end is its place."""
    nameless = [column for column in columns if len(column.title) < 2]
    nameless = [column for column in nameless if column.form is Form.FRACTION or _precedes_as_count(column, ends)]
    amounts = [
        column
        for column in nameless
        if len(nameless) <= _MOST_NAMELESS and not column.is_clock
        if not any(end.repeats and column.follows(end) for end in ends)
    ]
    if amounts:
        _doubt_unused(amounts[0], "it does not follow the two ends, and no name says what it holds", context)


def _precedes_as_count(column: Sample, ends: Sequence[Sample]) -> bool:
    """As `uniq -c` writes it. Times and layers stand there too, but rise."""
    if column.at or column.title or not column.integers or column.rises:
        return False
    return _are_counts(column) or not ends[0].is_numeric


def check_weights(column: Sample, edges: Edges, context: Context) -> bool:
    """Whether to keep the weights, now that all their gaps and zeros have been counted."""
    if _are_settled(edges, context):
        return True
    is_kept = is_sure_weight(column.title)
    if 2 * edges.weightless.count > edges.count:
        fault = f"it is empty in {edges.weightless.count:,} of {counted(edges.count, 'row')}"
        if edges.weightless.count == edges.count or (column.title and not is_kept):
            context.note(f"{_subject(column)} is unused, because {fault}. To use it as weights, set weight_column.")
            return False
        _doubt_used(column, fault, context)
    elif has_many_zeros(edges):
        fault = f"its zeros {'delete' if is_kept else 'would delete'} {edges.zero.count:,} of {edges.count:,} rows"
        (_doubt_used if is_kept else _doubt_unused)(column, fault, context)
        return is_kept
    return True


def has_many_zeros(edges: Edges) -> bool:
    return edges.zero.count > max(1, _MANY_ZEROS * edges.count)


def doubt_zero_weights(edges: Edges, context: Context) -> None:
    """For a format that names its edges' attributes, where the weights stay in use."""
    if edges.zero and not _are_settled(edges, context):
        context.doubt(
            f"The weights were used, but their zeros delete {edges.zero.count:,} of {counted(edges.count, 'edge')}. "
            "To keep those edges, read the file as unweighted.",
            _UNWEIGHTED,
        )


def note_times(rest: Sequence[Sample], weight: Sample | None, context: Context) -> list[Sample]:
    """Among the first three columns, one would expect an end or a weight. Gives the columns that hold times instead."""
    clocks = [column for column in rest if column.at < 3 and column is not weight and column.is_clock]
    for column in clocks:
        advice = " To use it as weights, set weight_column." if column.is_numeric and column.at == 2 else ""
        context.note(f"{_subject(column)} looks like times, so it is unused.{advice}")
    return clocks


def _are_settled(edges: Edges, context: Context) -> bool:
    """Whether the user asked for the weights, or some are negative, which has a rule of its own."""
    return context.given("weight_column") is not None or bool(context.given("weighted") or edges.negative)


def _may_precede(column: Sample, ends: Sequence[Sample]) -> bool:
    """A row's number or time may stand before its ends, and the kind of an edge between them."""
    first, last = sorted(end.at for end in ends)
    if column.at > first:
        return column.at < last and not column.is_numeric
    if column.title:
        return column.is_unique and (column.is_counter or topic(column.title) == "ids")
    return column.is_unique or column.is_clock


def _misfit(column: Sample) -> str:
    """Why numbers are no weights, whatever their name. Large amounts look like times too, but vary far more."""
    numbers = column.integers
    if len(numbers) < 10:
        return ""
    if column.is_counter:
        return "counts the rows"
    if column.is_clock and (column.rises or max(numbers) < 1.2 * min(numbers)):
        return "looks like times"
    return "looks like codes" if min(numbers) >= 100 and column.is_code and _are_codes(column) else ""


def _describes_an_end(column: Sample, ends: Sequence[Sample]) -> bool:
    """One value for each node is an attribute of the node. A probability such as 1/degree is a weight all the same."""
    is_varied = (
        column.form is Form.WHOLE and len(column.values) >= 20 and 2 * max(column.counts.values()) < len(column.values)
    )
    return is_varied and any(2 * len(end.counts) < len(end.values) and column.follows(end) for end in ends)


def _are_codes(column: Sample) -> bool:
    """A few numbers that are far apart and not round, such as 200, 301 and 404, or that start with zeros."""
    distinct = sorted(set(column.integers))
    if any(len(cell) > 1 and cell.isdigit() and cell[0] == "0" for cell in column.counts):
        return True
    is_few = len(distinct) > 1 and distinct[0] >= 10 and column.is_code and len(column.values) >= 4 * len(distinct)
    if column.title:
        is_few = 1 < len(distinct) < len(column.values) and len(distinct) <= 12
    is_scale = is_few and (distinct[-1] <= 3 * len(distinct) or not any(value % 5 for value in distinct[1:]))
    return is_few and not is_scale and not _are_counts(column)


def _are_counts(column: Sample) -> bool:
    """Whether 1 is the commonest value, and either 2 is the next or a long tail follows."""
    once, twice = column.counts["1"], column.counts["2"]
    next_most = max((n for cell, n in column.counts.items() if cell != "1"), default=0)
    has_tail = len(column.counts) > _SHORTEST_SCALE and once >= 2 * next_most
    return has_tail or (once >= 1.5 * twice > 0 and twice >= 0.7 * next_most)


def _doubt_used(column: Sample, fault: str, context: Context) -> None:
    if not context.given("weighted"):
        advice = "If it holds no weights, read the file as unweighted."
        context.doubt(f"{_subject(column)} was taken for weights, but {fault}. {advice}", _UNWEIGHTED)


def _doubt_unused(column: Sample, fault: str, context: Context) -> None:
    context.doubt(
        f"{_subject(column)} is unused, because {fault}. If it does hold weights, set weight_column to "
        f"{quoted(column.name)}.",
        {"weight_column": column.name},
    )


def _subject(column: Sample) -> str:
    if column.title:
        return f"The column {column.called}" if column.name == column.title else column.called.capitalize()
    return f"The {('first', 'second', 'third')[column.at]} column" if column.at < 3 else column.called.capitalize()
