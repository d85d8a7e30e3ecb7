"""Text for a terminal of any encoding. Nothing that a name holds can move the cursor."""

import io
import sys
import unicodedata
from collections.abc import Iterable, Sequence

from sampler_core.wording import printable


def escape_what_the_terminal_lacks() -> None:
    """Python does so for standard error, but fails on standard output."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def tell(sentences: Iterable[str]) -> None:
    for sentence in sentences:
        print(printable(sentence), file=sys.stderr)


def tell_notes(notes: Iterable[str]) -> None:
    tell(f"Note: {note}" for note in notes)


def tabulated(headings: list[list[str]], rows: list[list[str]], numeric: Sequence[bool], longest: int) -> str:
    """Numbers stand to the right."""
    texts = [[printable(cell) for cell in row] for row in (*headings, *rows)]
    texts = [[cell if len(cell) <= longest else cell[: longest - 1] + "…" for cell in row] for row in texts]
    widths = [max(map(_width, cells)) for cells in zip(*texts, strict=True)]
    rule = "─" if "utf" in (sys.stdout.encoding or "utf").lower() else "-"
    texts.insert(len(headings), [rule * width for width in widths])

    def padded(cell: str, width: int, to_the_right: bool) -> str:
        room = " " * (width - _width(cell))
        return room + cell if to_the_right else cell + room

    return "\n".join("  ".join(map(padded, row, widths, numeric)).rstrip() for row in texts)


def _width(text: str) -> int:
    """In cells of the terminal: Chinese takes two a character, and an accent none."""
    seen = (character for character in text if unicodedata.category(character) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in seen)
