"""A list of nodes as people type or paste it. Of the ways to read it, the one that the graph explains best wins."""

import csv
import io
import re
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from itertools import chain

import numpy as np

from sampler_core.graph.graph import Graph
from sampler_core.graph.matching import MISSING, Directory, match_names

_NUMBER = re.compile(r"[-+−]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?|[-+]?(inf|nan)", re.IGNORECASE)
_GAPS = ("", "na", "n/a", "null", "none")
_HEADING = re.compile(
    r"#?((node|gene|protein)s?)?[ _.]?((name|id|label|symbol|source|seed|member)s?)?|x|v1", re.IGNORECASE
)
_WEIGHT_HEADING = re.compile(r"weight|score", re.IGNORECASE)
_COMMENT = re.compile(r"^#[# ].*", re.MULTILINE)
_MOST_COLUMNS_TRIED = 4
# In characters.
_EXCERPT = 30_000


@dataclass(frozen=True)
class Reading:
    """`weights`, if any, has a cell for each name."""

    names: list[str]
    weights: list[str] | None = None


_Rows = list[list[str]]
_Split = Callable[[str], _Rows]
# One way to read a text. It gives no names where it does not apply.
_Layout = Callable[[str], Reading]


def read_list(graph: Graph, text: str) -> Reading:
    text = _COMMENT.sub("", text.removeprefix("\ufeff"))
    best = _best_layout(graph, _excerpt(text))(text)
    first = best.names[0] if len(best.names) > 1 and not best.weights else None
    is_like_a_heading = first and (first in graph.columns or _HEADING.fullmatch(first))
    if is_like_a_heading and match_names(graph, best.names).nodes[0] == MISSING:
        return Reading(best.names[1:])
    return best


def as_weight(cell: str) -> float | None:
    return float(cell.replace(",", ".").replace("−", "-")) if _NUMBER.fullmatch(cell) else None


def _excerpt(text: str) -> str:
    """Lines from all over a long text, or items from all over one line. Every layout is tried on these alone."""
    if len(text) <= _EXCERPT:
        return text
    joiner, parts = ("\n", lines) if len(lines := _lines(text)) > 1 else (",", text.split(","))
    stride = min(len(text) // _EXCERPT + 1, len(parts) // 2 or 1)
    return joiner.join(part[:_EXCERPT] for part in parts[::stride])


def _best_layout(graph: Graph, text: str) -> _Layout:
    readings = {layout: reading for layout in _layouts(text) if (reading := layout(text)).names}
    cells = chain.from_iterable(chain(each.names, each.weights or []) for each in readings.values())
    directory = Directory(graph, cells)

    def explained(layout: _Layout) -> int:
        """The characters that name a node or give it a weight."""
        reading = readings[layout]
        if reading.weights and _name_the_same_nodes(directory, reading.names, reading.weights):
            return -1
        weights = reading.weights or [""] * len(reading.names)
        rows = list(
            zip(reading.names, weights, (directory.match(reading.names).nodes != MISSING).tolist(), strict=True)
        )
        return any(found for *_, found in rows) * sum(found * len(name) + len(weight) for name, weight, found in rows)

    return max(readings, key=explained, default=_whole_lines)


def _layouts(text: str) -> Iterator[_Layout]:
    """The earlier wins a tie."""
    yield _whole_lines
    tables: list[_Split] = [partial(_cells, separator=separator) for separator in "\t;,"]
    # On one line, `0, 99` is two names.
    of_lines = [*tables, _at_last_spaces] if len(_lines(text)) > 1 else []
    for split in [_at_equals_signs, *of_lines]:
        width = max(map(len, rows := split(text)), default=0)
        for place in range(min(width, _MOST_COLUMNS_TRIED) if width > 1 and any(map(any, rows)) else 0):
            if _are_weights(_column(rows, place)[1]):
                yield partial(_table, split, place, True)
            yield partial(_table, split, place, False)
    yield from (partial(_every_cell, split) for split in tables)
    yield lambda text: Reading(re.findall(r"[^\s,;|]+", text))


def _whole_lines(text: str) -> Reading:
    return Reading([_unquoted(line) for line in _lines(text)])


def _every_cell(split: _Split, text: str) -> Reading:
    return Reading(_flat(split(text)))


def _table(split: _Split, place: int, weighted: bool, text: str) -> Reading:
    names, cells = _column(split(text), place)
    skipped = _has_heading(cells)
    return Reading(names[skipped:], cells[skipped:]) if weighted else Reading(names)


def _column(rows: _Rows, place: int) -> tuple[list[str], list[str]]:
    """The names in one column, and what may be their weights: beside them, or under a heading that says so."""
    first = next(filter(any, rows), [])
    headed = [column for column, cell in enumerate(first) if column != place and _WEIGHT_HEADING.search(cell)]
    beside = headed[0] if headed else place + 1
    named = [row for row in rows if place < len(row) and row[place]]
    return [row[place] for row in named], [row[beside] if beside < len(row) else "" for row in named]


def _has_heading(cells: list[str]) -> bool:
    return len(cells) > 1 and cells[0] != "" and as_weight(cells[0]) is None


def _are_weights(cells: list[str]) -> bool:
    filled = [cell for cell in cells[_has_heading(cells) :] if cell.lower() not in _GAPS]
    return 2 * sum(as_weight(cell) is not None for cell in filled) > len(filled)


def _name_the_same_nodes(directory: Directory, names: list[str], numbers: list[str]) -> bool:
    """As do a gene's symbol and its number, which is then no weight."""
    first, second = directory.match(names), directory.match(numbers)
    return first.column != second.column and 2 * np.sum((first.nodes == second.nodes) & (first.nodes >= 0)) > len(names)


def _lines(text: str) -> list[str]:
    return [line for line in re.split(r"[\r\n]", text) if line.strip()]


def _at_equals_signs(text: str) -> _Rows:
    return [[part.strip() for part in cell.rsplit("=", 1)] for cell in _flat(_cells(text, ","))]


def _at_last_spaces(text: str) -> _Rows:
    return [[*map(_unquoted, line.rsplit(None, 1))] for line in _lines(text)]


def _cells(text: str, separator: str) -> _Rows:
    with suppress(csv.Error):
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
        return [[cell.strip() for cell in row] for row in rows]
    return []


def _flat(rows: _Rows) -> list[str]:
    return [cell for row in rows for cell in row if cell]


def _unquoted(cell: str) -> str:
    cell = cell.strip()
    return cell[1:-1].replace('""', '"') if cell.startswith('"') and re.fullmatch(r'"([^"]|"")*"', cell) else cell
