"""What openpyxl does not tell of a sheet that it streams: merged cells, and formulas that have no value yet."""

import re
from collections.abc import Iterator
from typing import IO, NamedTuple

from sampler_core.readers.context import Context

_CHUNK_BYTES = 2**20
_MERGE = re.compile(rb'mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
# A formula whose value is the empty text has the type str.
_UNCALCULATED = re.compile(rb'<c r="[A-Z]+(\d{1,7})"(?![^<>]*t="str")[^<>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')


class Merge(NamedTuple):
    """A cell that reaches down over later rows."""

    column: int
    last_line: int


def survey_sheet(xml: IO[bytes], context: Context) -> dict[int, list[Merge]]:
    """The merges that start on each line. Notes the formulas without a value."""
    from openpyxl.utils import column_index_from_string

    merges: dict[int, list[Merge]] = {}
    for piece in _whole_cells(xml):
        context.progress(0)
        context.tally(
            "Read as empty: {} never calculated. To use them, open the workbook in a spreadsheet program and save it.",
            "formula",
            [int(line) for line in _UNCALCULATED.findall(piece)] if b"<f" in piece else [],
        )
        for letters, first, last in _MERGE.findall(piece):
            if int(last) > int(first):
                merges.setdefault(int(first), []).append(
                    Merge(column_index_from_string(letters.decode()) - 1, int(last))
                )
    return merges


def _whole_cells(xml: IO[bytes]) -> Iterator[bytes]:
    """Pieces that end between two cells or two merges."""
    rest = b""
    while chunk := xml.read(_CHUNK_BYTES):
        pending = rest + chunk
        cut = max(pending.rfind(b"<c "), pending.rfind(b"<mergeCell "), len(pending) - _CHUNK_BYTES, 0)
        rest = pending[cut:]
        yield pending[:cut]
    yield rest
