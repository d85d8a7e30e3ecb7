"""A report as a PDF, set by Typst, which shapes every script and finds a font for it.

The report reaches the template as data, so no name is ever read as Typst's markup.
"""

import json
from contextlib import suppress
from dataclasses import fields, is_dataclass, replace
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

from sampler_core.wording import printable
from webapp.reports.blocks import Command, Drawing, Report
from webapp.reports.page import ASSETS

# With matplotlib's DejaVu (Latin, Greek, Cyrillic, Arabic, Hebrew and more), these serve a machine that has no fonts.
_FONT_PACKAGES = ("noto_cjk_sans_jp_regular", "fontpkg_noto_sans_devanagari", "fontpkg_noto_sans_thai")
_NO_FONT_WARNING = (
    "The machine that made this PDF has no font for some characters, so their Unicode numbers stand in for them. "
    "The HTML and CSV reports have the names as they are."
)


def pdf_bytes(report: Report, *, system_fonts: bool = True) -> bytes:
    fonts, data = _fonts(system_fonts), _as_data(report, {})
    if missing := _without_a_font(json.dumps(data, ensure_ascii=False), fonts):
        warning = f"{report.warning or ''} {_NO_FONT_WARNING}".strip()
        data = _as_data(replace(report, warning=warning), {ord(c): f"[U+{ord(c):04X}]" for c in missing})
    return typst.compile(ASSETS / "report.typ", font_paths=fonts, sys_inputs={"report": json.dumps(data)}, format="pdf")


@cache
def _fonts(system_fonts: bool) -> typst.Fonts:
    folders = [Path(matplotlib.get_data_path(), "fonts", "ttf"), *(Path(str(files(name))) for name in _FONT_PACKAGES)]
    return typst.Fonts(include_system_fonts=system_fonts, font_paths=folders)


def _without_a_font(text: str, fonts: typst.Fonts) -> set[str]:
    missing = {character for character in set(text) if not character.isascii() and character.isprintable()}
    paths = {font.path: font.family for font in fonts.fonts() if font.path and "last resort" not in font.family.lower()}
    for path in sorted(paths, key=lambda path: paths[path] != "DejaVu Sans"):
        if not missing:
            break
        with suppress(OSError, RuntimeError):  # a font that FreeType cannot open
            face = FT2Font(path)
            missing = {character for character in missing if not face.get_char_index(ord(character))}
    return missing


def _as_data(value: Any, stand_ins: dict[int, str]) -> Any:
    if isinstance(value, Command):
        return {"kind": "Command", "text": value.text}
    if isinstance(value, Drawing):
        return {"caption": _as_data(value.caption, stand_ins), "svg": value.svg.translate(stand_ins)}
    if is_dataclass(value):
        names = [part.name for part in fields(value) if part.name != "replay"]
        return {"kind": type(value).__name__} | {name: _as_data(getattr(value, name), stand_ins) for name in names}
    if isinstance(value, list):
        return [_as_data(item, stand_ins) for item in value]
    return printable(value).translate(stand_ins) if isinstance(value, str) else value
