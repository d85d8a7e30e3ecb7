"""A report as a PDF, set by Typst, which shapes every script and finds a font for it.

The report reaches the template as data, so no name is ever read as Typst's markup.
"""

import json
from dataclasses import fields, is_dataclass, replace
from typing import Any

import typst

from sampler_core.reports.blocks import Command, Drawing, Report
from sampler_core.reports.fonts import lift_labels, load_fonts, without_a_font
from sampler_core.reports.html import ASSETS
from sampler_core.wording import printable

_NO_FONT_WARNING = (
    "The machine that made this PDF has no font for some characters, so their Unicode numbers stand in for them. "
    "The HTML and CSV reports have the names as they are."
)


def pdf_bytes(report: Report, *, system_fonts: bool = True) -> bytes:
    fonts, data = load_fonts(system_fonts), _as_data(report, {})
    if missing := without_a_font(json.dumps(data, ensure_ascii=False), fonts):
        warned = replace(report, warnings=[*report.warnings, _NO_FONT_WARNING])
        data = _as_data(warned, {ord(c): f"[U+{ord(c):04X}]" for c in missing})
    return typst.compile(ASSETS / "report.typ", font_paths=fonts, sys_inputs={"report": json.dumps(data)}, format="pdf")


def _as_data(value: Any, stand_ins: dict[int, str]) -> Any:
    if isinstance(value, Command):
        return {"kind": "Command", "text": value.text}
    if isinstance(value, Drawing):
        return {"caption": _as_data(value.caption, stand_ins), **lift_labels(value.svg.translate(stand_ins))}
    if is_dataclass(value):
        names = [part.name for part in fields(value) if part.name != "replay"]
        return {"kind": type(value).__name__} | {name: _as_data(getattr(value, name), stand_ins) for name in names}
    if isinstance(value, list):
        return [_as_data(item, stand_ins) for item in value]
    return printable(value).translate(stand_ins) if isinstance(value, str) else value
