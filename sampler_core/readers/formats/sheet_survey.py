"""What calamine does not tell of a sheet: which of its cells are errors or uncalculated, and the merges in an .ods."""

import re
import zipfile
from collections.abc import Callable, Iterator
from typing import IO, NamedTuple
from xml.parsers import expat

from sampler_core.errors import InputError
from sampler_core.readers.context import Context
from sampler_core.readers.formats.markup import guarded_parser
from sampler_core.readers.unpack.source import CHUNK_BYTES, Source, archive_errors

_READ_AS_EMPTY = {
    # A formula whose value is the empty text has the type str.
    re.compile(rb'<c r="[A-Z]+(\d{1,7})"(?![^<>]*t="str")[^<>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>'): (
        b"<f",
        "Read as empty: {} never calculated. To use them, open the workbook in a spreadsheet program and save it.",
        "formula",
    ),
    re.compile(rb'<c r="[A-Z]+(\d{1,7})"[^<>]* t="e"'): (
        b't="e"',
        "Read as empty: {} with an error such as #N/A.",
        "cell",
    ),
}
_TALL_CELL = re.compile(rb'number-rows-spanned="(?!1")')
_Handler = Callable[[str, dict[str, str]], None]


class Merge(NamedTuple):
    first_line: int
    last_line: int
    column: int


def survey_sheet(source: Source, title: str, context: Context) -> list[Merge]:
    """Notes the cells that were read as empty, and gives the merges that calamine lacks."""
    if not source.start.startswith(b"PK"):
        return []
    with archive_errors(), zipfile.ZipFile(source.path) as archive:
        if "content.xml" in archive.namelist():
            return _merges_in_ods(archive, title, context)
        if (part := _part_of_sheet(archive, title, context)) is not None:
            with archive.open(part) as xml:
                for piece in _whole_cells(xml, context):
                    for pattern, (sign, sentence, noun) in _READ_AS_EMPTY.items():
                        context.tally(sentence, noun, list(map(int, pattern.findall(piece))) if sign in piece else [])
    return []


def _part_of_sheet(archive: zipfile.ZipFile, title: str, context: Context) -> str | None:
    relations: dict[str | None, str | None] = {}
    targets: dict[str | None, str] = {}

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag == "sheet":
            relations[attributes.get("name")] = attributes.get("id")
        elif tag == "Relationship":
            targets[attributes.get("Id")] = attributes.get("Target", "")

    for name in {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"}.intersection(archive.namelist()):
        _parse(archive, name, start, context)
    target = targets.get(relations.get(title), "")
    part = target[1:] if target.startswith("/") else f"xl/{target}"
    return part if target and part in archive.namelist() else None


def _merges_in_ods(archive: zipfile.ZipFile, title: str, context: Context) -> list[Merge]:
    with archive.open("content.xml") as xml:
        if not any(map(_TALL_CELL.search, _whole_cells(xml, context))):
            return []
    merges: list[Merge] = []
    is_wanted, line, next_line, column = False, 0, 1, 0

    def start(tag: str, attributes: dict[str, str]) -> None:
        nonlocal is_wanted, line, next_line, column
        if tag == "table":
            is_wanted, next_line = attributes.get("name") == title, 1
        elif tag == "table-row":
            line, next_line, column = next_line, next_line + int(attributes.get("number-rows-repeated", 1)), 0
        elif tag in ("table-cell", "covered-table-cell"):
            if is_wanted and (height := int(attributes.get("number-rows-spanned", 1))) > 1:
                merges.append(Merge(line, line + height - 1, column))
            column += int(attributes.get("number-columns-repeated", 1))

    _parse(archive, "content.xml", start, context)
    return merges


def _parse(archive: zipfile.ZipFile, name: str, start: _Handler, context: Context) -> None:
    """Tags and attributes come without their namespace's prefix."""
    parser = guarded_parser(None)
    parser.StartElementHandler = lambda tag, attributes: start(
        tag.rpartition(":")[2], {key.rpartition(":")[2]: value for key, value in attributes.items()}
    )
    with archive.open(name) as xml:
        try:
            for piece in _whole_cells(xml, context):
                parser.Parse(piece)
        except expat.ExpatError:
            raise InputError("The workbook is damaged. Open it in a spreadsheet program and save it again.") from None


def _whole_cells(xml: IO[bytes], context: Context) -> Iterator[bytes]:
    """Pieces that end between two cells."""
    rest = b""
    while chunk := xml.read(CHUNK_BYTES):
        context.progress(0)
        pending = rest + chunk
        cut = max(pending.rfind(b"<c "), pending.rfind(b"<table:"), len(pending) - CHUNK_BYTES, 0)
        rest = pending[cut:]
        yield pending[:cut]
    yield rest
