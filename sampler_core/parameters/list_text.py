"""A list of nodes as people type or paste it. Of the ways to read it, the one that the graph explains best wins."""

import csv
import io
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain

import numpy as np

from sampler_core.graph.graph import Graph
from sampler_core.graph.matching import MISSING, Directory

_NUMBER = re.compile(r"[-+−]?(\d+([.,]\d*)?|[.,]\d+)([eE][-+]?\d+)?|[-+]?(inf|nan)", re.IGNORECASE)
_GAPS = ("", "na", "n/a", "null", "none")
_HEADING = re.compile(
    r"#?((node|gene|protein)s?)?[ _.]?((name|id|label|symbol|source|seed|member)s?)?|x|v1", re.IGNORECASE
)
_WEIGHT_HEADING = re.compile(r"weight|score", re.IGNORECASE)
_COMMENT = re.compile(r"^#[# ].*", re.MULTILINE)
_MOST_COLUMNS_TRIED = 4


@dataclass(frozen=True)
class Reading:
    """`weights`, if any, has a cell for each name."""

    names: list[str]
    weights: list[str] | None = None


def read_list(graph: Graph, text: str) -> Reading:
    readings = [reading for reading in _readings(_COMMENT.sub("", text.removeprefix("\ufeff"))) if reading.names]
    directory = Directory(graph, chain.from_iterable(chain(each.names, each.weights or []) for each in readings))

    def known(names: list[str]) -> list[bool]:
        return (directory.match(names).nodes != MISSING).tolist()

    def explained(reading: Reading) -> int:
        """The characters that name a node or give it a weight."""
        if reading.weights and _name_the_same_nodes(directory, reading.names, reading.weights):
            return -1
        weights = reading.weights or [""] * len(reading.names)
        rows = list(zip(reading.names, weights, known(reading.names), strict=True))
        return any(found for *_, found in rows) * sum(found * len(name) + len(weight) for name, weight, found in rows)

    best = max(readings, key=explained, default=Reading([]))
    first = best.names[0] if len(best.names) > 1 and not best.weights else None
    if first and (first in graph.columns or _HEADING.fullmatch(first)) and not known(best.names)[0]:
        return Reading(best.names[1:])
    return best


def as_weight(cell: str) -> float | None:
    return float(cell.replace(",", ".").replace("−", "-")) if _NUMBER.fullmatch(cell) else None


def _readings(text: str) -> Iterator[Reading]:
    """The earlier wins a tie."""
    lines = [line for line in re.split(r"[\r\n]", text) if line.strip()]
    tables = [_cells(text, separator) for separator in "\t;,"]
    yield Reading([_unquoted(line) for line in lines])
    yield from _table_readings([[part.strip() for part in cell.rsplit("=", 1)] for cell in _flat(tables[-1])])
    if len(lines) > 1:  # on one line, `0, 99` is two names
        for rows in (*tables, [[*map(_unquoted, line.rsplit(None, 1))] for line in lines]):
            yield from _table_readings(rows)
    yield from (Reading(_flat(table)) for table in tables)
    yield Reading(re.findall(r"[^\s,;|]+", text))


def _table_readings(rows: list[list[str]]) -> Iterator[Reading]:
    """Any of the first columns may hold the names. The weights stand beside them, or under a heading that says so."""
    width = max(map(len, rows), default=0)
    rows = [row for row in rows if any(row)]
    for place in range(min(width, _MOST_COLUMNS_TRIED) if rows and width > 1 else 0):
        headed = [column for column, cell in enumerate(rows[0]) if column != place and _WEIGHT_HEADING.search(cell)]
        beside = headed[0] if headed else place + 1
        named = [row for row in rows if place < len(row) and row[place]]
        names, cells = [row[place] for row in named], [row[beside] if beside < len(row) else "" for row in named]
        has_heading = len(cells) > 1 and cells[0] != "" and as_weight(cells[0]) is None
        filled = [cell for cell in cells[has_heading:] if cell.lower() not in _GAPS]
        if 2 * sum(as_weight(cell) is not None for cell in filled) > len(filled):
            yield Reading(names[has_heading:], cells[has_heading:])
        yield Reading(names)


def _name_the_same_nodes(directory: Directory, names: list[str], numbers: list[str]) -> bool:
    """As do a gene's symbol and its number, which is then no weight."""
    first, second = directory.match(names), directory.match(numbers)
    return first.column != second.column and 2 * np.sum((first.nodes == second.nodes) & (first.nodes >= 0)) > len(names)


def _cells(text: str, separator: str) -> list[list[str]]:
    with suppress(csv.Error):
        rows = csv.reader(io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True)
        return [[cell.strip() for cell in row] for row in rows]
    return []


def _flat(rows: list[list[str]]) -> list[str]:
    return [cell for row in rows for cell in row if cell]


def _unquoted(cell: str) -> str:
    cell = cell.strip()
    return cell[1:-1].replace('""', '"') if re.fullmatch(r'"([^"]|"")*"', cell) else cell
