"""Which two columns of an edge list hold the nodes, and whether that is in doubt."""

from collections.abc import Sequence
from dataclasses import replace

from sampler_core.readers.columns.evidence import Candidate, form_a_hierarchy, weigh_pairs
from sampler_core.readers.columns.samples import Sample
from sampler_core.readers.context import Context
from sampler_core.readers.tables.cell_forms import Form
from sampler_core.readers.tables.column_names import kind_of_node, plain, topic
from sampler_core.wording import listed, quoted

# A choice is clear if it leads by this many points.
_CLEAR_LEAD = 2
# Names or values that earn this many points support a choice by themselves.
_SUPPORT = 4
_MOST_CONTENDERS = 30


def choose_ends(
    columns: Sequence[Sample], titles: Sequence[str], given: dict[str, Sample], context: Context
) -> tuple[Sample, Sample]:
    """`given` has the user's own source or target, if any."""
    side, fixed = next(iter(given.items()), ("", None))
    weighed = weigh_pairs(columns, titles, fixed)[:_MOST_CONTENDERS]
    if fixed:
        weighed = [
            each if getattr(each, side) is fixed else replace(each, source=each.target, target=each.source)
            for each in weighed
        ]
    distinct = [each for each in weighed if not any(_stands_for(other, each) for other in weighed if other is not each)]
    best, *others = distinct or weighed
    rival = next((other for other in others if _rivals(other, best)), None)
    if not _doubt(best, rival, columns, context) and len(columns) > 2:
        _explain(best, weighed, columns, context)
    return best.ends


def has_likely_ends(columns: Sequence[Sample]) -> bool:
    """Whether two or more columns are an edge list at all. Shared numbers do not show that, as codes share them too."""
    best = weigh_pairs(columns, [column.title for column in columns])[0]
    are_named = best.names >= _SUPPORT or all(kind_of_node(end.title) is not None for end in best.ends)
    share_text = best.values > _SUPPORT and not best.source.is_numeric
    return (are_named and best.values >= 0) or share_text or form_a_hierarchy(*best.ends)


def _stands_for(pair: Candidate, other: Candidate) -> bool:
    """Of pairs that give one graph, such as ids and symbols, the first stands for all, and for coarser ones."""
    is_sound = pair.names >= _SUPPORT or (not pair.flaw and pair.names + pair.values > 0)
    if not is_sound or pair.names < other.names or not _restates(other, pair):
        return False
    is_worse = pair.values + _SUPPORT < other.values
    if _restates(pair, other):
        comes_first = (pair.source.at, pair.target.at) < (other.source.at, other.target.at)
        return not is_worse and (pair.names > other.names or comes_first)
    return not is_worse or set(pair.ends).isdisjoint(other.ends)


def _restates(pair: Candidate, other: Candidate) -> bool:
    """Whether each end of the pair only describes an end of the other."""
    # Where values never recur, any column follows from them. Then only the names can tell.
    are_named = min(pair.names, other.names) > 0 and other.names >= _SUPPORT and not other.flaw

    def describes(column: Sample, end: Sample) -> bool:
        return column is end or ((end.repeats or are_named) and column.follows(end))

    return any(all(map(describes, pair.ends, ends)) for ends in (other.ends, other.ends[::-1]))


def _rivals(other: Candidate, best: Candidate) -> bool:
    """A pair is a rival if it is sound, and comes close or has the values on its side. Custom counts for more."""
    is_close = other.score > best.score - _CLEAR_LEAD
    if other.by_place > _CLEAR_LEAD:
        return is_close or not other.flaw or other.flaw.points >= -_CLEAR_LEAD
    if other.names < 0 and best.names >= _SUPPORT and other.source.is_numeric and not is_close:
        return False  # planned and actual times share their values, and their names say what they are
    return not other.flaw and other.values >= 0 and (is_close or other.values >= max(best.values, 0) + _SUPPORT)


def _doubt(best: Candidate, rival: Candidate | None, columns: Sequence[Sample], context: Context) -> bool:
    reading = f"Edges were read from {best.source.called} to {best.target.called}"
    is_supported = max(best.names, best.values) >= _SUPPORT and best.names + best.values >= _CLEAR_LEAD
    if not is_supported and _lists_nodes(best, columns):
        context.doubt(
            f"{reading}, but the file looks like a node table: {columns[0].called} has a new value in every row. If it "
            "is one, give it as the nodes, along with a file of edges. If not, set source_column and target_column."
        )
    elif rival:
        options = {"source_column": rival.source.name, "target_column": rival.target.name}
        but = f"{best.flaw.words}, so they" if best.flaw else "they"
        context.doubt(
            f"{reading}, but {but} may lead from {rival.source.called} to {rival.target.called} instead. If so, set "
            f"{listed(f'{option} to {quoted(name)}' for option, name in options.items())}.",
            options,
        )
    elif best.flaw and not is_supported and _is_suspect(best, len(columns)):
        context.doubt(
            f"{reading}, but {best.flaw.words}. If these are not the nodes, set source_column and target_column."
        )
    else:
        return False
    return True


def _lists_nodes(best: Candidate, columns: Sequence[Sample]) -> bool:
    first = columns[0]
    is_tree = best.names > 0 and not best.source.counts.keys().isdisjoint(best.target.counts)  # as in `id, parent`
    if not first.is_unique or len(first.cells) < 3 or best.names >= 2 or is_tree:
        return False
    if not first.title:
        return first.is_counter and first in best.ends and not columns[1].is_numeric
    return (
        topic(first.title) == "ids" or plain(first.title) in ("name", "node") or kind_of_node(first.title) is not None
    )


def _is_suspect(best: Candidate, width: int) -> bool:
    """Stars, trees and people's groups have flaws too. They pass if nothing else in the table could be meant."""
    if best.values <= 0 and any(end.is_nearly_empty or end.form in (Form.TIME, Form.FRACTION) for end in best.ends):
        return True
    return width > 2 and best.by_place < _CLEAR_LEAD and (best.names < 2 or not best.by_place)


def _explain(best: Candidate, weighed: Sequence[Candidate], columns: Sequence[Sample], context: Context) -> None:
    """A note, unless the ends are simply the first two columns or the ones with the plainest names."""
    passed = max(weighed, key=lambda each: (each.names, each.by_place))
    if set(passed.ends) == set(best.ends) and (best.names >= _SUPPORT or best.ends == tuple(columns[:2])):
        return
    reasons = [reason.words for reason in (best.by_names, *best.by_values) if reason and reason.points > 0]
    if passed.flaw and set(passed.ends) != set(best.ends):
        reasons.append(passed.flaw.words)
    because = f", because {listed(reasons)}" if reasons else ""
    context.note(f"Edges lead from {best.source.called} to {best.target.called}{because}.")
