"""What calamine does not tell of a sheet: which of its cells are errors or uncalculated, and the merges in an .ods."""

import re
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from typing import IO, NamedTuple
from xml.parsers import expat

from sampler_core.errors import InputError
from sampler_core.readers.context import Context
from sampler_core.readers.formats.markup import guarded_parser
from sampler_core.readers.unpack.source import CHUNK_BYTES, Source, archive_errors

# A formula whose value is the empty text has the type str.
_UNCALCULATED = re.compile(rb'<c r="[A-Z]+(\d{1,7})"(?![^<>]*t="str")[^<>]*><f[^<]*(?:</f>)?(?:<v ?/>|<v></v>)?</c>')
_ERROR = re.compile(
    rb'<(?:\w+:)?c (?=[^<>]*\bt="e")[^<>]*?\br="([A-Z]{1,3})(\d{1,7})"[^<>]*>'
    rb"(?:\s*<(?:\w+:)?f[^<]*(?:</(?:\w+:)?f>)?)?\s*<(?:\w+:)?v>([^<]{1,30})<"
)
_TALL_CELL = re.compile(rb'number-rows-spanned="(?!1")')
_Handler = Callable[[str, dict[str, str]], None]


class Merge(NamedTuple):
    first_line: int
    last_line: int
    column: int


@dataclass
class Survey:
    merges: list[Merge] = field(default_factory=list)
    # The text of each error, such as #DIV/0!, by line and column.
    errors: dict[int, dict[int, str]] = field(default_factory=dict)
    # Whether there may be errors besides those, which look like empty cells.
    hides_errors: bool = False


def survey_sheet(source: Source, title: str, context: Context) -> Survey:
    """Also notes the cells that are read as empty."""
    if not source.start.startswith(b"PK"):
        return Survey(hides_errors=True)
    with archive_errors(), zipfile.ZipFile(source.path) as archive:
        if "content.xml" in archive.namelist():
            with archive.open("content.xml") as xml:
                has_errors = any(b'value-type="error"' in piece for piece in whole_cells(xml, context))
            return Survey(_merges_in_ods(archive, title, context), hides_errors=has_errors)
        if (part := parts_of_sheets(archive, context).get(title)) is None:
            return Survey(hides_errors=True)
        with archive.open(part) as xml:
            return Survey(errors=_errors_in_xlsx(xml, context))


def _errors_in_xlsx(xml: IO[bytes], context: Context) -> dict[int, dict[int, str]]:
    errors: dict[int, dict[int, str]] = {}
    for piece in whole_cells(xml, context):
        context.tally(
            "Read as empty: {} never calculated. To use them, open the workbook in a spreadsheet program and save it.",
            "formula",
            list(map(int, _UNCALCULATED.findall(piece))) if b"<f" in piece else [],
        )
        for letters, line, text in _ERROR.findall(piece) if b't="e"' in piece else ():
            if text == b"#N/A":
                context.tally("Read as empty: {} with #N/A.", "cell", [int(line)])
            else:
                errors.setdefault(int(line), {})[column_number(letters) - 1] = text.decode(errors="replace")
    return errors


def column_number(letters: bytes) -> int:
    """1 for A, and 27 for AA."""
    return sum((letter - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters)))


def parts_of_sheets(archive: zipfile.ZipFile, context: Context) -> dict[str, str]:
    """The file within an .xlsx that holds each sheet."""
    relations: dict[str, str | None] = {}
    targets: dict[str | None, str] = {}

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag == "sheet":
            relations[attributes.get("name", "")] = attributes.get("id")
        elif tag == "Relationship":
            targets[attributes.get("Id")] = attributes.get("Target", "")

    for name in {"xl/workbook.xml", "xl/_rels/workbook.xml.rels"}.intersection(archive.namelist()):
        _parse(archive, name, start, context)
    found = {title: target for title, relation in relations.items() if (target := targets.get(relation))}
    parts = {title: target[1:] if target.startswith("/") else f"xl/{target}" for title, target in found.items()}
    present = set(archive.namelist())
    return {title: part for title, part in parts.items() if part in present}


def _merges_in_ods(archive: zipfile.ZipFile, title: str, context: Context) -> list[Merge]:
    with archive.open("content.xml") as xml:
        if not any(map(_TALL_CELL.search, whole_cells(xml, context))):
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
            for piece in whole_cells(xml, context):
                parser.Parse(piece)
        except expat.ExpatError:
            raise InputError("The workbook is damaged. Open it in a spreadsheet program and save it again.") from None


def whole_cells(xml: IO[bytes], context: Context) -> Iterator[bytes]:
    """Pieces that end between two cells."""
    rest = b""
    while chunk := xml.read(CHUNK_BYTES):
        context.progress(0)
        pending = rest + chunk
        cut = max(pending.rfind(b"<c "), pending.rfind(b"<table:"), len(pending) - CHUNK_BYTES, 0)
        rest = pending[cut:]
        yield pending[:cut]
    yield rest
