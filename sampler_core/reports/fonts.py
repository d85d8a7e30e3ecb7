"""Making names in any script legible in the PDF."""

import html
import re
from contextlib import suppress
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import matplotlib
import typst
from matplotlib.ft2font import FT2Font

# With matplotlib's DejaVu (Latin, Greek, Cyrillic, Arabic, Hebrew and more), these serve a machine that has no fonts.
_FONT_PACKAGES = ("noto_cjk_sans_jp_regular", "fontpkg_noto_sans_devanagari", "fontpkg_noto_sans_thai")
_LEVEL_TEXT = re.compile(
    r'<text style="(?P<style>[^"]*)" x="(?P<x>[^"]*)" y="(?P<y>[^"]*)" '
    r'transform="rotate\(-?0 [^"]*">(?P<text>[^<]*)</text>'
)


@cache
def load_fonts(system_fonts: bool) -> typst.Fonts:
    folders = [Path(matplotlib.get_data_path(), "fonts", "ttf"), *(Path(str(files(name))) for name in _FONT_PACKAGES)]
    return typst.Fonts(include_system_fonts=system_fonts, font_paths=folders)


def without_a_font(text: str, fonts: typst.Fonts) -> set[str]:
    missing = {character for character in set(text) if not character.isascii() and character.isprintable()}
    paths = {font.path: font.family for font in fonts.fonts() if font.path and "last resort" not in font.family.lower()}
    for path in sorted(paths, key=lambda path: paths[path] != "DejaVu Sans"):
        if not missing:
            break
        with suppress(OSError, RuntimeError):  # a font that FreeType cannot open
            face = FT2Font(path)
            missing = {character for character in missing if not face.get_char_index(ord(character))}
    return missing


def lift_labels(svg: str) -> dict[str, Any]:
    """One of matplotlib's SVGs with its non-ASCII labels taken out, for the template to set in their places.

    Inside an SVG, Typst piles up the letters of Indic scripts.
    """
    labels = []

    def lift(match: re.Match[str]) -> str:
        if match["text"].isascii():
            return match[0]
        style = dict(re.findall(r"([\w-]+): ([^;]+)", match["style"]))
        place = {"x": float(match["x"]), "y": float(match["y"]), "size": float(style["font-size"].removesuffix("px"))}
        labels.append({"text": html.unescape(match["text"]), "anchor": style.get("text-anchor", "start"), **place})
        return ""

    width = float(re.findall(r'viewBox="0 0 ([\d.]+)', svg)[0])
    return {"svg": _LEVEL_TEXT.sub(lift, svg), "width": width, "labels": labels}
