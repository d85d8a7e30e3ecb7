"""The reports for programs and spreadsheets: JSON, and CSV of all nodes."""

import codecs
import re
from collections.abc import Iterator, Mapping

import msgspec
import numpy as np

from sampler_core.arrays import Array
from sampler_core.graph.columns import Categories, Column
from sampler_core.graph.labels import Labels
from sampler_core.progress import Progress, unwatched
from sampler_core.results.parts import Cell
from sampler_core.results.result import Result
from sampler_core.scenes.map_columns import DEGREE, MapColumns
from sampler_core.scenes.ranking import leading_standings
from sampler_core.spreadsheets import text_cell

# Not `name`, which the table that a user joins it to is likely to have.
SHOWN_NAME = "shown_name"
_DOUBTS = "doubts_about_the_file"
_ROWS_A_CHUNK = 50_000
# JSON lets these control characters stand, and a terminal obeys them.
_LOOSE_CONTROLS = re.compile(rb"\xc2([\x80-\x9f])")


def json_bytes(result: Result) -> bytes:
    """`Result.to_dict`, as one line of UTF-8."""
    encoded = msgspec.json.encode(result.to_dict())
    return _LOOSE_CONTROLS.sub(lambda match: b"\\u%04x" % match[1][0], encoded) + b"\n"


def flat_columns(result: Result) -> dict[str, Column]:
    """Every column of a result: `exact.score` for a method's, and the plain name for the result's own."""
    by_method = {
        f"{method}.{name}": column for method, found in result.methods.items() for name, column in found.columns.items()
    }
    return by_method | result.columns


def stacked_tables(result: Result) -> list[list[Cell]]:
    """A header and rows, if the result has only tables of one shape, as a sweep has. Otherwise nothing."""
    if flat_columns(result) or len({tuple(table.header) for table in result.tables}) != 1:
        return []
    return [["figure", *result.tables[0].header], *([each.name, *row] for each in result.tables for row in each.rows)]


def csv_chunks(result: Result, progress: Progress = unwatched) -> Iterator[bytes]:
    """A row for each node, the best first, with every digit of every number. A sweep gives its figures instead."""
    if rows := stacked_tables(result):
        yield _table_bytes(rows, result.doubts)
        return
    columns, standings = flat_columns(result), leading_standings(result)
    everyone = np.arange(len(result.labels), dtype=np.int32)
    if result.shown_names is not None:
        # Not beside the label, where it would shift the columns of a program that reads them by position.
        columns[SHOWN_NAME] = Categories(everyone, result.shown_names)
    if result.doubts:
        # A comment line would trip up most programs that read CSV, so the doubts stand in the first row.
        in_first_row = np.where(everyone == standings.order[0], 0, -1).astype(np.int32)
        columns[_DOUBTS] = Categories(in_first_row, Labels.of([" ".join(result.doubts)]))
    ranks = standings.ranks if standings.ranks.any() else None
    yield from _node_rows(result.labels, ranks, columns, standings.order, progress)


def selection_chunks(columns: MapColumns, nodes: Array) -> Iterator[bytes]:
    """A row for each of these nodes, with the columns of the graph and of the run, if there is one."""
    graph, result = columns.graph, columns.result
    listed = {DEGREE: columns.values(DEGREE), **graph.columns, **(flat_columns(result) if result else {})}
    listed = {"column.label" if name == "label" else name: column for name, column in listed.items()}
    return _node_rows(graph.labels, None, listed, nodes, unwatched)


def _node_rows(
    labels: Labels, ranks: Array | None, columns: Mapping[str, Column], order: Array, progress: Progress
) -> Iterator[bytes]:
    header = b",".join(_text_cells(["label", *([] if ranks is None else ["rank"]), *columns]))
    listed = [Categories(np.arange(len(labels), dtype=np.int32), labels), *columns.values()]
    texts = {id(column): _category_cells(column) for column in listed if isinstance(column, Categories)}
    # Excel takes a file for UTF-8 only with this mark. Plain ASCII is spared it, since some programs trip over it.
    plain = header.isascii() and all(b"".join(cells).isascii() for cells in texts.values())
    yield (b"" if plain else codecs.BOM_UTF8) + header + b"\r\n"

    for first in range(0, len(order), _ROWS_A_CHUNK):
        progress(first / len(order))
        nodes = order[first : first + _ROWS_A_CHUNK]
        cells = [
            texts[id(column)][column.codes[nodes]].tolist()
            if isinstance(column, Categories)
            else _number_cells(column[nodes].tolist())
            for column in listed
        ]
        if ranks is not None:
            cells.insert(1, _number_cells([rank or None for rank in ranks[nodes].tolist()]))
        yield b"\r\n".join(map(b",".join, zip(*cells, strict=True))) + b"\r\n"


def _table_bytes(rows: list[list[Cell]], doubts: list[str]) -> bytes:
    if doubts:
        rows = [[*rows[0], _DOUBTS], [*rows[1], " ".join(doubts)], *([*row, ""] for row in rows[2:])]
    cells = ([text_cell(c).encode() if isinstance(c, str) else _number_cells([c])[0] for c in row] for row in rows)
    content = b"".join(b",".join(row) + b"\r\n" for row in cells)
    return content if content.isascii() else codecs.BOM_UTF8 + content


def _category_cells(column: Categories) -> np.ndarray:
    """The cell for each code. That for a gap, -1, comes last."""
    return np.array([*_text_cells(list(column.names)), b""], object)


def _text_cells(texts: list[str]) -> list[bytes]:
    return [text_cell(text).encode() for text in texts]


def _number_cells(numbers: list[float | None]) -> list[bytes]:
    # Ten times as fast as repr, with the same digits.
    return msgspec.json.encode(numbers)[1:-1].replace(b"null", b"").split(b",")
