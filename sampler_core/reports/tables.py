"""A result's answer, figures, ranking and tables, as text for the terminal and the reports alike."""

from collections.abc import Sequence

import numpy as np

from sampler_core.engine.study import EXACT
from sampler_core.reports.blocks import Grid
from sampler_core.results.parts import Cell, MethodResult, Table
from sampler_core.results.result import Result
from sampler_core.scenes.columns import method_for, term_of
from sampler_core.scenes.ranking import RankingCell, ranked_by, ranking_page, standings_of
from sampler_core.wording import GAP, counted, digits_for, interval, number, shortened

_INTERVAL = "95% interval"
_TOO_CLOSE = "≈"
_MOST_RANKING_COLUMNS = 4


def without_caveat(result: Result) -> str:
    return result.answer.removesuffix(result.caveat).rstrip()


def figures_grid(result: Result) -> Grid | None:
    """Each figure, with the methods that have it under each other."""
    methods = _leading_first(result)
    names = dict.fromkeys(name for found in methods.values() for name in found.summary)
    rows = []
    for name in names:
        figures = {method: found.summary[name] for method, found in methods.items() if name in found.summary}
        digits = digits_for(figure.value for figure in figures.values())
        for place, (method, figure) in enumerate(figures.items()):
            value = number(figure.value, max(digits, digits_for([figure.low, figure.high])))
            label = "" if place else term_of(result, name).label
            rows.append([label, method_label(result, method), value, interval(figure.low, figure.high)])
    if not rows:
        return None
    width = 4 if any(row[3] for row in rows) else 3
    header, numeric = ["Figure", "Method", "Value", _INTERVAL], [False, False, True, True]
    terms = [term_of(result, name) for name in names]
    remarks = [f"{term.label}: {term.help}" for term in terms if term.help]
    return Grid(header[:width], [row[:width] for row in rows], numeric[:width], remarks)


def ranking_grid(result: Result, most_rows: int) -> Grid | None:
    page = ranking_page(result, method=ranked_by(result), limit=most_rows)
    rows = [row for row in page["rows"] if row["rank"] is not None]
    if not rows:
        return None
    # Each is a heading, whether it holds numbers, and its cells.
    columns = [
        ("Rank", True, [f"{_TOO_CLOSE if row['too_close'] else ''} {row['rank']:,}".strip() for row in rows]),
        ("Node", False, [shortened(row["name"]) for row in rows]),
    ]
    if any(row["name"] != row["label"] for row in rows):
        columns.append(("Id", False, [shortened(row["label"]) for row in rows]))
    # Only the ranking's own estimate has room for its interval. An exact value may stand before it.
    estimated = next((place for place, column in enumerate(page["columns"][:2]) if column["interval"]), None)
    meanings: dict[str, str] = {}
    for place, column in enumerate(page["columns"][:_MOST_RANKING_COLUMNS]):
        cells = [row["cells"][place] for row in rows]
        digits = _column_digits([cell["value"] for cell in cells])
        # An exact value has as many digits as the estimate beside it, which has those of its interval.
        spans = [row["cells"][estimated if place < 2 and estimated is not None else place] for row in rows]
        if set(texts := [_ranking_text(*pair, digits) for pair in zip(cells, spans, strict=True)]) != {GAP}:
            columns.append((column["label"], column["kind"] == "number", texts))
            meanings.setdefault(column["help"], column["label"])
        if place == estimated and any(intervals := [interval(cell["low"], cell["high"]) for cell in cells]):
            columns.append((_INTERVAL, True, intervals))

    ranked = int(np.count_nonzero(standings_of(result, page["method"]).ranks))
    scope = "All" if len(rows) == ranked else f"The first {len(rows)} of"
    nodes = counted(ranked, "node" if ranked == page["total"] else "ranked node")
    remark = f"{scope} {nodes}{attribution(result, result.display.rank)}."
    if page["method"] == EXACT and any(heading.startswith("Estimated") for heading, _, _ in columns):
        remark += f" The estimates are by {method_label(result, result.display.method)}."
    if any(row["too_close"] for row in rows):
        remark += f" {_TOO_CLOSE} marks a rank too close to call: its interval overlaps a neighbour’s."
    header, numeric, by_column = map(list, zip(*columns, strict=True))
    remarks = [remark, *(f"{label}: {text}" for text, label in meanings.items() if text)]
    return Grid(header, [list(row) for row in zip(*by_column, strict=True)], numeric, remarks)


def attribution(result: Result, column: str | None) -> str:
    """`, by repelling`, if the column is the work of a method."""
    method = method_for(result, column)
    if column not in result.methods[method].columns:
        return ""
    return ", by the exact values" if method == EXACT else f", by {method_label(result, method)}"


def method_label(result: Result, method: str) -> str:
    """What to call a method. Its own name matters only where several with walkers are compared."""
    return "walkers" if [name for name, found in result.methods.items() if found.repeats] == [method] else method


def titled_grids(result: Result, most_rows: int) -> list[tuple[str, Grid]]:
    """The result's tables. Of one that several methods have, there is the exact one and one estimate."""
    tables = {(table.name, False): (table.title, table) for table in result.tables}
    for method, found in _leading_first(result).items():
        for table in found.tables:
            title = table.title + (f" ({method_label(result, method)})" if len(result.methods) > 1 else "")
            tables.setdefault((table.name, method == EXACT), (title, table))
    return [(title, _grid(table, most_rows)) for title, table in tables.values() if table.rows]


def _leading_first(result: Result) -> dict[str, MethodResult]:
    return {name: result.methods[name] for name in (result.leading, result.display.method, *result.methods)}


def _grid(table: Table, most_rows: int) -> Grid:
    """Without the columns that have no value at all."""
    filled = [at for at in range(len(table.header)) if any(_text(row[at], 1) != GAP for row in table.rows[:most_rows])]
    rows = [[row[at] for at in filled] for row in table.rows[:most_rows]]
    numeric = [not any(isinstance(cell, str) for cell in cells) for cells in zip(*rows, strict=True)]
    cut = [f"The first {len(rows)} of {len(table.rows):,} rows. The JSON report has them all."]
    digits = [_column_digits(cells) for cells in zip(*rows, strict=True)]
    texts = [list(map(_text, row, digits)) for row in rows]
    return Grid([table.header[at] for at in filled], texts, numeric, cut if len(rows) < len(table.rows) else [])


def _column_digits(cells: Sequence[Cell]) -> int:
    """Many values lie between a column's ends, so where those are close it takes one digit more."""
    return digits_for((cell for cell in cells if not isinstance(cell, str)), spare=2)


def _text(cell: Cell, digits: int) -> str:
    return shortened(cell) if isinstance(cell, str) else number(cell, digits)


def _ranking_text(cell: RankingCell, span: RankingCell, digits: int) -> str:
    if cell["value"] is None:
        return shortened(cell["text"] or GAP)
    needed = digits_for([span["low"], span["high"]])
    # Past the digits of its own interval, an estimate is noise.
    return number(cell["value"], needed if cell["low"] != cell["high"] else max(digits, needed))
