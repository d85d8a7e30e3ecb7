"""How well two columns would do as the ends of edges. Every reason gives or takes points.

Values can outweigh names: the best names earn 7, while shared values earn up to 6 and a flaw costs up to 6.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import NamedTuple

from sampler_core.readers.columns.samples import Sample
from sampler_core.readers.tables.cell_forms import ADDRESSES, Form
from sampler_core.readers.tables.column_names import (
    Pairing,
    kind_of_node,
    leaning,
    names_a_superior,
    pairings,
    plain,
    topic,
)
from sampler_core.wording import counted

# In fewer rows than this, small numbers repeat, rise and coincide by chance.
_ENOUGH_ROWS = 8
# A table with no loop, where chance would give this many, has none by design.
TELLING_LOOPS = 4
_MOST_COLUMNS = 40


class Reason(NamedTuple):
    points: float
    words: str


@dataclass(frozen=True)
class Candidate:
    source: Sample
    target: Sample
    by_names: Reason | None
    by_values: list[Reason]
    # The worst thing about either column.
    flaw: Reason | None
    by_place: float

    @property
    def names(self) -> float:
        return self.by_names.points if self.by_names else 0

    @property
    def values(self) -> float:
        return sum(reason.points for reason in [*self.by_values, self.flaw] if reason)

    @property
    def score(self) -> float:
        return self.names + self.values + self.by_place

    @property
    def ends(self) -> tuple[Sample, Sample]:
        return self.source, self.target


def weigh_pairs(columns: Sequence[Sample], titles: Sequence[str], given: Sample | None = None) -> list[Candidate]:
    """Every pair of these columns, or every pair with the given one, best first."""
    named = _named_pairs(titles)
    wanted = set().union(*named, [given.at] if given else [])
    columns = [column for place, column in enumerate(columns) if place < _MOST_COLUMNS or column.at in wanted]
    candidates = []
    for (place, left), (next_place, right) in combinations(enumerate(columns), 2):
        if given not in (None, left, right):
            continue
        pairing = named.get(frozenset((left.at, right.at)))
        is_reversed = pairing.source == right.at if pairing else leaning(left.title) > leaning(right.title)
        source, target = (right, left) if is_reversed else (left, right)
        by_place = _by_place(place, next_place, columns, has_names=bool(named))
        flaw = min((*_flaws(source, target), *_flaws(target, source)), default=None)
        by_values = list(_by_values(source, target))
        if form_a_hierarchy(left, right):  # whose ids may well count the rows
            flaw, by_values = None, [Reason(8, "one names another row of the table")]
        candidates.append(Candidate(source, target, _by_names(source, target, pairing), by_values, flaw, by_place))
    return sorted(candidates, key=lambda candidate: -candidate.score)


def form_a_hierarchy(one: Sample, other: Sample) -> bool:
    """Whether each row is a node, and one of the columns names the row above it, as `manager_id` does."""
    return any(
        key.is_unique
        and names_a_superior(above.title)
        and 2 * len(above.counts.keys() & key.counts) > len(above.counts)
        for key, above in ((one, other), (other, one))
    )


def _named_pairs(titles: Sequence[str]) -> dict[frozenset[int], Pairing]:
    found, spelled = list(pairings(titles)), [plain(title) for title in titles]
    # Too common as nodes to mark a header, but within one they are a pair.
    if {"a", "b"} <= set(spelled):
        found.append(Pairing(spelled.index("a"), spelled.index("b"), sure=False, bare=True))
    return {frozenset(pairing[:2]): pairing for pairing in reversed(found)}


def _by_place(place: int, next_place: int, columns: Sequence[Sample], *, has_names: bool) -> float:
    """By custom the ends stand side by side and come first, above all when a weight follows."""
    if next_place > 1:
        return 0.5 * (next_place == place + 1)
    are_alike = not columns[0].title or columns[0].form == columns[1].form
    return 4 if are_alike and not has_names and len(columns) > 2 and columns[2].is_numeric else 1


def _by_names(source: Sample, target: Sample, pairing: Pairing | None) -> Reason | None:
    titles = source.title, target.title
    others = [end for end in (source, target) if topic(end.title) not in (None, "ids")]
    if pairing:
        points = 4 + 2 * pairing.sure + pairing.bare
        # `source_type` and `target_type` are a pair too, but not of nodes.
        return Reason(points - 3 * bool(others), "their names are a pair")
    if others:
        return Reason(-3, f"the name of {others[0].called} suggests {topic(others[0].title)}")
    points = sum(bool(leaning(title)) + (kind_of_node(title) is not None or topic(title) == "ids") for title in titles)
    return Reason(min(points, 3), "their names suit nodes") if points else None


def _by_values(source: Sample, target: Sample) -> Iterator[Reason]:
    if source.form is not None and source.form == target.form:
        yield Reason(3 if source.form in ADDRESSES else 1, f"both hold {source.form}")
    elif source.values and target.values and source.is_numeric != target.is_numeric:
        yield Reason(-1, "one holds numbers and the other text")
    shared = source.counts.keys() & target.counts.keys()
    are_matched = source.repeats and 4 < len(source.counts) == len(target.counts)
    if source.title and not shared and are_matched and source.follows(target):
        yield Reason(-6, "one only renames the other")
    if not (points := _sharing(source, target)):
        return
    yield Reason(points, "they share values")
    loops = sum(left == right and left in shared for left, right in zip(source.cells, target.cells, strict=True))
    by_chance = sum(source.counts[value] * target.counts[value] for value in shared) / len(source.cells)
    if 2 * loops > len(source.cells):
        yield Reason(-6, "most rows have the same value in both")
    elif not loops and by_chance >= TELLING_LOOPS:
        yield Reason(2, "no row has the same value in both")
    elif loops >= by_chance / 3 and loops > 1 and source.is_numeric:
        yield Reason(-2, "their numbers coincide as if by chance")


def _sharing(source: Sample, target: Sample) -> int:
    """Text is not shared by chance, but small numbers are: those must be much the same set."""
    shared = source.counts.keys() & target.counts.keys()
    fewer, more = sorted((source, target), key=lambda column: len(column.counts))
    if not shared:
        return 0
    if not (source.is_numeric and target.is_numeric):
        return 6 if len(shared) >= len(fewer.counts) / 10 else 3
    if max(map(len, shared)) > 3:
        return 4
    if len(source.cells) < _ENOUGH_ROWS or len(fewer.counts) == 1:
        return 0
    # The top of a sorted table has only the first few sources.
    return 4 if len(shared) >= 0.4 * len((fewer if fewer.is_grouped else more).counts) else 1


def _flaws(column: Sample, partner: Sample) -> Iterator[Reason]:
    """What makes a column an unlikely end. Most flaws are excused if the partner holds the same values."""
    rows, called = len(column.cells), column.called
    shared = len(column.counts.keys() & partner.counts.keys())
    # A path uses nearly all of a counter's numbers again, and the top of a sorted table has only the first sources.
    needed = max(len(column.counts), 0 if column.is_grouped else len(partner.counts), 2)
    is_excused = shared >= needed * (0.75 if column.is_counter else 0.6)
    # Two columns of yes and no share their values too.
    is_excused &= max(len(column.counts), len(partner.counts)) > 2 or rows < _ENOUGH_ROWS
    is_telling = rows >= _ENOUGH_ROWS or not column.is_numeric or (rows > 4 and len(column.counts) == 1)
    if column.is_nearly_empty:
        # A database's export may list its nodes first, in rows that have neither end.
        together = len(column.values) == len(partner.values) and column.title and partner.title
        yield Reason(-1 if together else -6, f"{called} is nearly empty")
    elif column.tick and partner.integers and not any((n - column.integers[0]) % column.tick for n in partner.integers):
        return  # both have ids such as 10, 20 and 30
    elif column.is_clock:
        yield Reason(-2 if is_excused and column.form is not Form.TIME else -6, f"{called} looks like times")
    elif column.form is Form.FRACTION:
        yield Reason(-5, f"{called} holds fractions")
    elif column.is_signed:
        yield Reason(-5, f"{called} holds numbers on both sides of 0")
    elif is_excused:
        return
    elif column.is_counter:
        if rows > 4 or not partner.is_numeric:
            yield Reason(-5 if rows > 4 else -2, f"{called} counts the rows")
    elif column.form in ADDRESSES:
        return
    elif column.is_code and is_telling:
        may_be_sorted = column.is_grouped and column.is_numeric and len(column.counts) > 1
        yield Reason(-1.5 if may_be_sorted else -4, f"{called} has only {counted(len(column.counts), 'value')}")
    elif column.is_unique and rows >= _ENOUGH_ROWS and not shared:
        yield Reason(-2, f"{called} has a new value in every row")
