"""A sheet of an .xlsx workbook as a table."""

import datetime
import warnings
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from itertools import islice
from typing import Any

from sampler_core.errors import Cancelled, InputError
from sampler_core.readers.cells.block import Block, Row
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import SPACES
from sampler_core.readers.formats.sheet_parts import Merge, survey_sheet
from sampler_core.readers.tables.column_names import find_ends, find_named
from sampler_core.readers.tables.table import Table
from sampler_core.readers.unpack.archives import NAMES_EDGES, NAMES_NODES, NAMES_PAPERWORK
from sampler_core.readers.unpack.source import Source
from sampler_core.wording import listed, quoted

_BLOCK_ROWS = 2_000
_LAST_ROW = 2**20


def open_sheet(source: Source, context: Context, cleanup: ExitStack) -> Table:
    import openpyxl

    file = cleanup.enter_context(source.path.open("rb"))
    with _workbook_errors():
        book = openpyxl.load_workbook(file, read_only=True, data_only=True, keep_links=False)
        cleanup.callback(book.close)
        heights = {sheet.title: sheet.max_row for sheet in book.worksheets}
        sheet = _choose(book.worksheets, context, source.of_nodes)
        with sheet._get_source() as xml:  # openpyxl has no public way to a sheet's XML
            merges = survey_sheet(xml, context)
    return Table(_blocks(_unmerged(_rows(sheet), merges), heights[sheet.title] or _LAST_ROW, context), context)


def _choose(sheets: list[Any], context: Context, of_nodes: bool) -> Any:
    titles = context.preview["choices"]["sheet"] = [sheet.title for sheet in sheets]
    if (wanted := context.given("sheet")) is not None:
        chosen = sheets[find_named(wanted, titles, "sheet", "sheet")]
    else:
        starts = {sheet: rows for sheet in sheets if (rows := list(islice(_rows(sheet), 20)))}
        if not starts:
            raise InputError("The workbook is empty.")

        def rank(sheet: Any) -> tuple[bool, ...]:
            has_ends = any(find_ends(row.cells) for row in starts[sheet])
            named = bool((NAMES_NODES if of_nodes else NAMES_EDGES).search(sheet.title))
            wide = any(len(row.cells) > 1 for row in starts[sheet])
            other_kind = bool((NAMES_EDGES if of_nodes else NAMES_NODES).search(sheet.title))
            is_data = not NAMES_PAPERWORK.search(sheet.title)
            return sheet.sheet_state == "visible", wide, is_data, named, has_ends != of_nodes, not other_kind

        chosen = max(starts, key=rank)
        if others := [quoted(sheet.title) for sheet in starts if sheet is not chosen]:
            advice = "" if of_nodes else " Set sheet to read another."
            context.note(f"Read the sheet {quoted(chosen.title)}, and not {listed(others)}.{advice}")
    context.settle("sheet", chosen.title)
    return chosen


def _blocks(rows: Iterator[Row], height: int, context: Context) -> Iterator[Block]:
    while True:
        with _workbook_errors():
            some = list(islice(rows, _BLOCK_ROWS))
        if not some:
            return
        context.progress(min(some[-1].line / height, 1))
        yield Block.of(some)


def _rows(sheet: Any) -> Iterator[Row]:
    sheet.reset_dimensions()  # some programs state a size that cuts the sheet short
    for line, values in enumerate(sheet.iter_rows(values_only=True), 1):
        if line > _LAST_ROW:
            raise InputError(f"The sheet runs past row {_LAST_ROW:,}, which is the limit of a workbook.")
        cells = [_as_text(value) for value in values]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            yield Row(line, cells, cells[0].startswith(("#", "%")))


def _unmerged(rows: Iterator[Row], merges: dict[int, list[Merge]]) -> Iterator[Row]:
    """A merged cell's value stands in each row that it covers."""
    reaching: dict[int, tuple[int, str]] = {}
    for row in rows:
        reaching = {column: merged for column, merged in reaching.items() if row.line <= merged[0]}
        for column, (_, value) in reaching.items():
            row.cells.extend([""] * (column + 1 - len(row.cells)))
            row.cells[column] = value
        for column, last_line in merges.get(row.line, ()):
            if row.cell(column):
                reaching[column] = last_line, row.cell(column)
        yield row


def _as_text(value: object) -> str:
    if value is None:
        return ""
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e21:
        return str(int(value))
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value).strip(SPACES)


@contextmanager
def _workbook_errors() -> Iterator[None]:
    from defusedxml import DefusedXmlException

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which do not matter here
            yield
    except (InputError, Cancelled, MemoryError):
        raise
    except Exception as error:  # openpyxl passes on whatever a damaged part makes its parsers raise
        if isinstance(error, DefusedXmlException) or isinstance(error.__cause__, DefusedXmlException):
            raise InputError("The workbook declares XML entities, which are refused for safety.") from None
        raise InputError("The workbook is damaged. Open it in a spreadsheet program and save it again.") from None
