"""The cells of a workbook as text, through calamine."""

import datetime
import re
from collections.abc import Iterator
from functools import cache, partial
from itertools import islice
from typing import Any

from python_calamine import CalamineSheet, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

from sampler_core.readers.unpack.decoders.messages import Message

_BATCH_CELLS = 20_000
_WITH_A_COMMA = re.compile(r"\W{0,3}[\d. \xa0]*,\d+\W{0,3}")
_LIKE_THOUSANDS = re.compile(r"-?[1-9]\d{0,2}\.\d{3}")


class Opened:
    def __init__(self, path: str) -> None:
        self._book = CalamineWorkbook.from_path(path)
        self._latest: dict[str, CalamineSheet] = {}

    def sheets(self) -> Iterator[Message]:
        """The title of each, and whether it is visible."""
        for sheet in self._book.sheets_metadata:
            if sheet.typ == SheetTypeEnum.WorkSheet:
                yield Message((sheet.name, sheet.visible == SheetVisibleEnum.Visible))

    def merges(self, title: str) -> Iterator[Message]:
        """The first line, last line and column of each merged cell."""
        ranges = self._sheet(title).merged_cell_ranges or ()
        yield Message([(top + 1, bottom + 1, left) for (top, left), (bottom, _) in ranges])

    def rows(self, title: str, most: int | None, decimal_comma: bool) -> Iterator[Message]:
        """In batches, each with the share of the sheet that is done. A row is its line and its cells."""
        sheet = self._sheet(title)
        if sheet.start is None or sheet.end is None:
            return
        has_commas = cache(partial(_has_commas, sheet))

        def as_text(value: Any) -> str:
            text = _as_text(value)
            # Among typed numbers such as 2,5, the text 1.250 is 1250. A true number must not look like it.
            is_unclear = type(value) is float and _LIKE_THOUSANDS.fullmatch(text) and (decimal_comma or has_commas())
            return text + "0" if is_unclear else text

        margin, lines = [""] * sheet.start[1], enumerate(sheet.iter_rows(), 1)
        filled = ((line, values) for line, values in lines if values.count("") < len(values))
        rows = islice(((line, margin + list(map(as_text, values))) for line, values in filled), most)
        while batch := list(islice(rows, _BATCH_CELLS // (sheet.end[1] + 1) + 1)):
            yield Message((batch[-1][0] / (sheet.end[0] + 1), batch))

    def _sheet(self, title: str) -> CalamineSheet:
        if title not in self._latest:
            self._latest.clear()
            self._latest[title] = self._book.get_sheet_by_name(title)
        return self._latest[title]


def _has_commas(sheet: CalamineSheet) -> bool:
    return any(
        type(cell) is str and "," in cell and _WITH_A_COMMA.fullmatch(cell) for row in sheet.iter_rows() for cell in row
    )


def _as_text(value: object) -> str:
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, float) and value.is_integer() and abs(value) < 1e21:
        return str(int(value))
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    return str(value)
