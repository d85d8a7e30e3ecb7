"""A sheet of a workbook as a table: .xlsx, strict or not, .xlsm, .xlsb, .xls or .ods."""

import shutil
import tempfile
import zipfile
from collections.abc import Iterator
from contextlib import ExitStack
from pathlib import Path

from sampler_core.errors import InputError
from sampler_core.readers.cells.block import Block, Row
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import SPACES
from sampler_core.readers.formats.sheet_gaps import close_gaps
from sampler_core.readers.formats.sheet_survey import Merge, survey_sheet
from sampler_core.readers.tables.column_names import find_ends, find_named
from sampler_core.readers.tables.table import Table
from sampler_core.readers.unpack.archives import NAMES_EDGES, NAMES_NODES, NAMES_PAPERWORK
from sampler_core.readers.unpack.decoding import Decoder, TooLargeError
from sampler_core.readers.unpack.source import Source
from sampler_core.wording import listed, quoted

_FIRST_ROWS = 20


def open_sheet(source: Source, context: Context, cleanup: ExitStack) -> Table:
    path = _under_true_suffix(source, cleanup)
    try:
        return _open_in(_Book(Decoder(source, context, cleanup, path), context, {}), source, context)
    except TooLargeError:
        copy = _scratch(".xlsx", cleanup)
        is_xlsx = path.suffix == ".xlsx" and source.start.startswith(b"PK")
        if not is_xlsx or not (true_lines := close_gaps(path, copy, context)):
            raise
    return _open_in(_Book(Decoder(source, context, cleanup, copy), context, true_lines), source, context)


def _open_in(book: "_Book", source: Source, context: Context) -> Table:
    title = context.settle("sheet", _choose(book, context, source.of_nodes))
    merges, survey = book.merges(title), survey_sheet(source, title, context)
    table = Table(_unmerged(_with_errors(book.rows(title), survey.errors), merges + survey.merges, context), context)
    table.hides_errors = survey.hides_errors
    return table


def _under_true_suffix(source: Source, cleanup: ExitStack) -> Path:
    """calamine goes by the suffix. Without one it tries every kind, and then cannot say what is wrong with the file."""
    if source.start.startswith(b"PK"):
        with zipfile.ZipFile(source.path) as archive:
            names = archive.namelist()
        suffix = ".ods" if "content.xml" in names else ".xlsb" if "xl/workbook.bin" in names else ".xlsx"
    else:  # a locked .xlsx is wrapped as an .xls is
        suffix = ".xlsx" if "EncryptedPackage".encode("utf-16-le") in source.path.read_bytes() else ".xls"
    if source.path.suffix == suffix:
        return source.path
    return shutil.copyfile(source.path, _scratch(suffix, cleanup))


def _scratch(suffix: str, cleanup: ExitStack) -> Path:
    return Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="walkscope-")), f"book{suffix}")


class _Book:
    def __init__(self, decoder: Decoder, context: Context, true_lines: dict[str, dict[int, int]]) -> None:
        self._decoder, self._context, self._true_lines = decoder, context, true_lines
        self.visible: dict[str, bool] = dict(message.value for message in decoder.ask("sheets", advice=_advice(None)))

    def merges(self, title: str) -> list[Merge]:
        ((found, _),) = self._decoder.ask("merges", title, advice=_advice(title))
        return [Merge(*merge) for merge in found]

    def rows(self, title: str, most: int | None = None) -> Iterator[list[Row]]:
        """In batches, without the empty ones."""
        decimal_comma, lines = self._context.given("decimal") == "comma", self._true_lines.get(title, {})
        for (share, batch), _ in self._decoder.ask("rows", title, most, decimal_comma, advice=_advice(title)):
            self._context.progress(0 if most else min(share, 1))
            yield [row for line, texts in batch if (row := _row(lines.get(line, line), texts)).cells]


def _advice(title: str | None) -> str:
    sheet = "A sheet" if title is None else f"The sheet {quoted(title)}"
    return f"{sheet} counts in full, up to its farthest row and column. Delete any stray cells, or save it as CSV."


def _row(line: int, texts: list[str]) -> Row:
    cells = [text.strip(SPACES) for text in texts]
    while cells and not cells[-1]:
        cells.pop()
    return Row(line, cells, bool(cells) and cells[0].startswith(("#", "%")))


def _choose(book: _Book, context: Context, of_nodes: bool) -> str:
    titles = context.preview["choices"]["sheet"] = list(book.visible)
    if (wanted := context.given("sheet")) is not None:
        return titles[find_named(wanted, titles, "sheet", "sheet")]
    starts = {title: [row for batch in book.rows(title, _FIRST_ROWS) for row in batch] for title in titles}
    starts = {title: rows for title, rows in starts.items() if rows}
    if not starts:
        raise InputError("The workbook is empty.")

    def rank(title: str) -> tuple[bool, ...]:
        has_ends = any(find_ends(row.cells) for row in starts[title])
        named = bool((NAMES_NODES if of_nodes else NAMES_EDGES).search(title))
        wide = any(len(row.cells) > 1 for row in starts[title])
        other_kind = bool((NAMES_EDGES if of_nodes else NAMES_NODES).search(title))
        is_data = not NAMES_PAPERWORK.search(title)
        return book.visible[title], wide, is_data, named, has_ends != of_nodes, not other_kind

    chosen = max(starts, key=rank)
    if others := [quoted(title) for title in starts if title != chosen]:
        context.note(f"Read the sheet {quoted(chosen)}, and not {listed(others)}. Set sheet to read another.")
    return chosen


def _with_errors(batches: Iterator[list[Row]], errors: dict[int, dict[int, str]]) -> Iterator[list[Row]]:
    """An error stands as its text, as in a CSV file, so that it cannot pass for a missing weight."""
    for rows in batches:
        for row in rows if errors else ():
            for column, text in errors.get(row.line, {}).items():
                _put(row, column, text)
        yield rows


def _put(row: Row, column: int, text: str) -> None:
    row.cells.extend([""] * (column + 1 - len(row.cells)))
    row.cells[column] = text


def _unmerged(batches: Iterator[list[Row]], merges: list[Merge], context: Context) -> Iterator[Block]:
    """A merged cell's value stands in each row that it covers."""
    starting: dict[int, list[Merge]] = {}
    for merge in merges:
        starting.setdefault(merge.first_line, []).append(merge)
    reaching: dict[int, tuple[int, str]] = {}
    size = 0
    for rows in batches:
        for row in rows if merges else ():
            reaching = {column: merged for column, merged in reaching.items() if row.line <= merged[0]}
            for column, (_, value) in reaching.items():
                _put(row, column, value)
            for _, last_line, column in starting.get(row.line, ()):
                if row.cell(column):
                    reaching[column] = last_line, row.cell(column)
        # One long text can stand in a million cells, and be stored once.
        size += sum(len(cell) for row in rows for cell in row.cells)
        context.limits.check("document_bytes", size)
        yield Block.of(rows)
