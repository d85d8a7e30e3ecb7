"""A report as a PDF, set by Typst, which shapes every script and finds a font for it.

The report reaches the template as data, so no name is ever read as Typst's markup.
"""

import json
from dataclasses import fields, is_dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import matplotlib
import typst

from sampler_core.wording import printable
from webapp.reports.blocks import Command, Drawing, Report
from webapp.reports.page import ASSETS

# With matplotlib's DejaVu (Latin, Greek, Cyrillic, Arabic, Hebrew and more), these serve a machine that has no fonts.
_FONT_PACKAGES = ("noto_cjk_sans_jp_regular", "fontpkg_noto_sans_devanagari", "fontpkg_noto_sans_thai")


def pdf_bytes(report: Report, *, system_fonts: bool = True) -> bytes:
    inputs = {"report": json.dumps(_as_data(report))}
    return typst.compile(ASSETS / "report.typ", font_paths=_fonts(system_fonts), sys_inputs=inputs, format="pdf")


@cache
def _fonts(system_fonts: bool) -> typst.Fonts:
    folders = [Path(matplotlib.get_data_path(), "fonts", "ttf"), *(Path(str(files(name))) for name in _FONT_PACKAGES)]
    return typst.Fonts(include_system_fonts=system_fonts, font_paths=folders)


def _as_data(value: Any) -> Any:
    if isinstance(value, Command):
        return {"kind": "Command", "text": value.text}
    if isinstance(value, Drawing):
        return {"caption": printable(value.caption), "svg": value.svg}
    if is_dataclass(value):
        parts = {part.name: _as_data(getattr(value, part.name)) for part in fields(value) if part.name != "replay"}
        return {"kind": type(value).__name__, **parts}
    if isinstance(value, list):
        return [_as_data(item) for item in value]
    return printable(value) if isinstance(value, str) else value
