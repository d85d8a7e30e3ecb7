"""A copy of an .xlsx in which far cells stand near the others.

calamine takes memory for every cell up to the farthest, so one stray cell can make a small sheet too large.
"""

import re
import shutil
import zipfile
from collections.abc import Iterable
from functools import partial
from itertools import pairwise
from pathlib import Path

from sampler_core.readers.context import Context
from sampler_core.readers.formats.sheet_survey import column_number, parts_of_sheets, whole_cells
from sampler_core.readers.unpack.source import archive_errors

_FILLED_CELL = re.compile(rb'(<(?:\w+:)?c\s(?:[^<>]*?\s)?r=")([A-Z]{1,3})(\d{1,7})(?="[^<>]*(?<!/)>)')
_WIDEST_GAP = 50


def close_gaps(original: Path, copy: Path, context: Context) -> dict[str, dict[int, int]]:
    """Gives, for each sheet in which a cell has moved, the true number of each line that has."""
    true_lines: dict[str, dict[int, int]] = {}
    with archive_errors(), zipfile.ZipFile(original) as archive:
        titles = {part: title for title, part in parts_of_sheets(archive, context).items()}
        with zipfile.ZipFile(copy, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as closed:
            for part in dict.fromkeys(archive.namelist()):
                lines, columns = _moves(archive, part, context) if part in titles else ({}, {})
                with archive.open(part) as old, closed.open(part, "w", force_zip64=True) as new:
                    if lines or columns:
                        true_lines[titles[part]] = {moved: line for line, moved in lines.items()}
                        for piece in whole_cells(old, context):
                            new.write(_FILLED_CELL.sub(partial(_moved, lines, columns), piece))
                    else:
                        shutil.copyfileobj(old, new)
    return true_lines


def _moves(archive: zipfile.ZipFile, part: str, context: Context) -> tuple[dict[int, int], dict[int, int]]:
    lines, letters = set(), set()
    with archive.open(part) as xml:
        for piece in whole_cells(xml, context):
            for _, column, line in _FILLED_CELL.findall(piece):
                lines.add(int(line))
                letters.add(column)
    return _closer(lines), _closer(map(column_number, letters))


def _closer(numbers: Iterable[int]) -> dict[int, int]:
    """The new place of each number that lies past a wide gap. One empty place is left of the gap."""
    moves, shift = {}, 0
    for before, number in pairwise([0, *sorted(numbers)]):
        shift += number - before - 2 if number - before > _WIDEST_GAP else 0
        if shift:
            moves[number] = number - shift
    return moves


def _moved(lines: dict[int, int], columns: dict[int, int], cell: re.Match[bytes]) -> bytes:
    line, column, letters = int(cell[3]), column_number(cell[2]), b""
    column = columns.get(column, column)
    while column:
        column, last = divmod(column - 1, 26)
        letters = bytes([ord("A") + last]) + letters
    return b"%s%s%d" % (cell[1], letters, lines.get(line, line))
