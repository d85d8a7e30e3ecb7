"""A result's nodes as rows: ranked, sorted, searched and paged."""

import math
from dataclasses import dataclass
from typing import Literal, TypedDict
from weakref import WeakKeyDictionary

import numpy as np

from sampler_core.arrays import Array, Bools, Floats, Longs
from sampler_core.engine.statistics import too_close
from sampler_core.engine.study import EXACT
from sampler_core.errors import InputError
from sampler_core.graph.columns import Categories, Column
from sampler_core.parameters.base import unknown
from sampler_core.results.parts import Term
from sampler_core.results.result import Result
from sampler_core.scenes.columns import as_shown, find_column, interval_of, main_names, method_for, term_of
from sampler_core.scenes.sorting import alphabetical_places, order_by, sort_keys

# Exact values that differ by no more than rounding share a rank.
_TIE = 1e-12


class RankingColumn(TypedDict):
    # What to pass as `sort`: `score` for the method's own column, `exact.score` for another method's beside it.
    key: str
    label: str
    help: str
    kind: Literal["number", "category"]
    # Whether its cells have intervals.
    interval: bool


class RankingCell(TypedDict):
    """A number with its 95% interval, or a category's text. Null where there is none."""

    value: float | None
    low: float | None
    high: float | None
    text: str | None


class RankingRow(TypedDict):
    # The node's position in the graph.
    node: int
    label: str
    # What to call it: its shown name, or else its label.
    name: str
    # From 1, by the result's ranking column, whatever the page is sorted by. Equal values share a rank.
    rank: int | None
    # Whether no interval sets it apart from the node ranked just above or below.
    too_close: bool
    # One for each of the page's columns.
    cells: list[RankingCell]


class RankingPage(TypedDict):
    method: str
    columns: list[RankingColumn]
    rows: list[RankingRow]
    # `rank`, `label` or a column's key.
    sort: str
    descending: bool
    offset: int
    # How many rows match the search.
    total: int


@dataclass(frozen=True, eq=False)
class _Listed:
    term: Term
    values: Column
    interval: tuple[Floats, Floats] | None

    def cell(self, node: int) -> RankingCell:
        if isinstance(self.values, Categories):
            code = int(self.values.codes[node])
            return RankingCell(value=None, low=None, high=None, text=None if code < 0 else self.values.names[code])
        low, high = (None, None) if self.interval is None else (_finite(end[node]) for end in self.interval)
        return RankingCell(value=_finite(self.values[node]), low=low, high=high, text=None)

    def heading(self, key: str) -> RankingColumn:
        return RankingColumn(
            key=key,
            label=self.term.label,
            help=self.term.help,
            kind="category" if isinstance(self.values, Categories) else "number",
            interval=self.interval is not None,
        )


class Standings:
    """The nodes of one method in the order of the result's ranking column. Those without a value come last."""

    def __init__(self, result: Result, method: str) -> None:
        self.order = rank_order(result, method)
        self.ranks = np.zeros(len(self.order), np.int64)  # 0 where there is none
        self.too_close = np.zeros(len(self.order), bool)
        column = find_column(result, method, result.display.rank)
        if not isinstance(column, np.ndarray):
            return
        ranked = self.order[: np.count_nonzero(~np.isnan(column))]
        values = column[ranked]
        leads = np.ones(len(ranked), bool)
        leads[1:] = ~np.isclose(values[1:], values[:-1], rtol=_TIE, atol=0)
        self.ranks[ranked] = np.maximum.accumulate(np.where(leads, np.arange(1, len(ranked) + 1), 0))
        if interval := interval_of(result.methods[method].columns, result.display.rank or ""):
            low, high = (end[ranked] for end in interval)
            overlaps = too_close(high[1:], low[:-1]) & too_close(high[:-1], low[1:])
            self.too_close[ranked[:-1][overlaps]] = self.too_close[ranked[1:][overlaps]] = True


_standings: WeakKeyDictionary[Result, dict[str, Standings]] = WeakKeyDictionary()


def standings_of(result: Result, method: str) -> Standings:
    """Kept as long as the result, since every page and search would otherwise sort all its nodes again."""
    known = _standings.setdefault(result, {})
    if method not in known:
        known[method] = Standings(result, method)
    return known[method]


def leading_standings(result: Result) -> Standings:
    """The order that the answer follows."""
    return standings_of(result, ranked_by(result))


def ranked_by(result: Result) -> str:
    """The method whose order the answer follows."""
    return method_for(result, result.display.rank)


def rank_order(result: Result, method: str) -> Longs:
    """Every node, the best first. The graph's own order if nothing ranks them."""
    column = find_column(result, method, result.display.rank)
    if column is None:
        return np.arange(len(result.labels))
    return order_by(sort_keys(column), descending=not result.display.ascending)


def ranking_page(
    result: Result,
    *,
    method: str | None = None,
    sort: str | None = None,
    descending: bool | None = None,
    search: str = "",
    offset: int = 0,
    limit: int = 50,
    node: int | None = None,
    among: Bools | None = None,
    gaps: bool = True,
) -> RankingPage:
    """One page of the nodes with `search` in their label or name. Given `node`, it is the page that holds that node.

    Without `method`, the order is the answer's, and the columns are those of both its method and the one on the stage.
    Left alone, `descending` puts the first rank, the first name or the largest number on top. `among` says for
    each node whether to list it; ranks stay those of the whole graph. Without `gaps`, the nodes that have no number
    to sort by are left out, unless none has one.
    """
    staged = {} if method else _listed_columns(result, result.display.method)
    method = method or ranked_by(result)
    if method not in result.methods:
        raise InputError(unknown("method", method, list(result.methods)), parameter="method")
    if offset < 0 or limit < 1:
        raise InputError("A page needs an offset of 0 or more and a limit of 1 or more.")
    listed, sort = staged | _listed_columns(result, method), sort or "rank"
    if sort not in (sorts := ["rank", "label", *listed]):
        raise InputError(unknown("column", sort, sorts), parameter="sort")
    if descending is None:
        descending = sort in listed and not isinstance(listed[sort].values, Categories)

    standings = standings_of(result, method)
    order = standings.order if among is None else standings.order[among[standings.order]]
    if not gaps and sort != "label":
        numbers = standings.ranks if sort == "rank" else listed[sort].values
        if isinstance(numbers, np.ndarray) and (filled := numbers > 0 if sort == "rank" else ~np.isnan(numbers)).any():
            order = order[filled[order]]
    spellings = [result.labels] if result.shown_names is None else [result.labels, result.shown_names]
    if search := search.strip():
        matching = np.zeros(len(standings.order), bool)
        for names in spellings:
            matching[names.search(search)] = True
        order = order[matching[order]]
    if sort != "rank":
        keys = alphabetical_places(result.names) if sort == "label" else sort_keys(listed[sort].values)
        order = order[order_by(keys[order], descending=descending)]
    elif descending:
        ranked = np.count_nonzero(standings.ranks[order]) or len(order)
        order = np.concatenate((order[:ranked][::-1], order[ranked:]))
    elif search:
        for names in spellings:
            order = _exact_match_first(order, names.find([search])[0])
    if node is not None and len(places := np.flatnonzero(order == node)):
        offset = int(places[0]) // limit * limit

    rows = [
        RankingRow(
            node=index,
            label=result.labels[index],
            name=result.names[index],
            rank=int(standings.ranks[index]) or None,
            too_close=bool(standings.too_close[index]),
            cells=[column.cell(index) for column in listed.values()],
        )
        for index in order[offset : offset + limit].tolist()
    ]
    columns = [column.heading(key) for key, column in listed.items()]
    return RankingPage(
        method=method, columns=columns, rows=rows, sort=sort, descending=descending, offset=offset, total=len(order)
    )


def _listed_columns(result: Result, method: str) -> dict[str, _Listed]:
    """The method's columns and the result's, the ranking one first.

    An estimate has the exact value beside it, and an exact value has the estimate of the walkers on the stage.
    """
    columns = as_shown(result, result.methods[method].columns)
    columns |= {name: column for name, column in result.columns.items() if name not in columns}
    other = result.display.method if method == EXACT else EXACT
    beside = as_shown(result, result.methods[other].columns) if other in result.methods and other != method else {}
    names = dict.fromkeys(main_names(columns) + main_names(beside))
    listed = {}
    for name in sorted(names, key=lambda name: name != result.display.rank):
        term = term_of(result, name)
        paired = name in columns and name in beside
        if name in columns:
            # A user's column may be called anything, and must not pass for one of the two fixed orders.
            key = f"column.{name}" if name in ("rank", "label") else name
            own = _qualified(term, method) if paired and method == EXACT else term
            listed[key] = _Listed(own, columns[name], interval_of(columns, name))
        if name in beside:
            others = _qualified(term, other) if paired else term
            listed[f"{other}.{name}"] = _Listed(others, beside[name], interval_of(beside, name))
    return listed


def _qualified(term: Term, method: str) -> Term:
    return Term(f"{'Exact' if method == EXACT else 'Estimated'} {term.label[:1].lower()}{term.label[1:]}", term.help)


def _exact_match_first(order: Array, node: int) -> Array:
    """Whoever searches for `7` wants that node before the thousands with a 7 in their names."""
    return order if node < 0 else np.concatenate(([node], order[order != node]))


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
