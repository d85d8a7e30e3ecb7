"""Text for a terminal of any encoding. A user's text is never markup, and nothing in it can move the cursor.

rich is imported by need, so that a command that prints no table does not wait for it.
"""

import io
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, TextIO

from sampler_core.wording import printable, shortened

if TYPE_CHECKING:
    from rich.console import Console, RenderableType

_WIDEST_TEXT = 100
# A program may be reading a pipe, so there no line is broken.
_WIDTH_OF_A_PIPE = 1_000_000


def escape_what_the_terminal_lacks() -> None:
    """Python does so for standard error, but fails on standard output."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")


def tell(sentences: Iterable[str]) -> None:
    for sentence in sentences:
        print(printable(sentence), file=sys.stderr)


def tell_notes(notes: Iterable[str]) -> None:
    tell(f"Note: {note}" for note in notes)


def warn(heading: str, sentences: Iterable[str], stream: TextIO | None = None) -> None:
    """What must not be overlooked. On a terminal it stands in a coloured frame."""
    stream = stream or sys.stderr
    for sentence in map(printable, sentences):
        if not stream.isatty():
            print(f"{heading}: {sentence}", file=stream)
            continue
        from rich.panel import Panel

        frame = Panel(sentence, title=heading, title_align="left", border_style="bold yellow", width=_WIDEST_TEXT)
        print(_rendered(frame, stream), file=stream)


def paragraph(*pieces: tuple[str, str]) -> str:
    """Pieces of text, each with its style, for standard output."""
    from rich.constrain import Constrain
    from rich.text import Text

    text = Text(" ").join(Text(printable(words), style) for words, style in pieces if words)
    return _rendered(Constrain(text, _WIDEST_TEXT if sys.stdout.isatty() else None), sys.stdout)


def tabulated(headings: list[list[str]], rows: list[list[str]], numeric: Sequence[bool], longest: int) -> str:
    """For standard output. Numbers stand to the right, with a minus sign that other programs can read."""
    from rich import box
    from rich.table import Table

    def cell(text: str, is_number: bool = False) -> str:
        return text.replace("−", "-") if is_number else shortened(printable(text), longest)

    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for lines, is_number in zip(zip(*headings, strict=True), numeric, strict=True):
        table.add_column("\n".join(map(cell, lines)), justify="right" if is_number else "left", overflow="fold")
    for row in rows:
        table.add_row(*map(cell, row, numeric))
    return _rendered(table, sys.stdout)


def console_on(stream: TextIO) -> "Console":
    from rich.console import Console

    width = None if stream.isatty() else _WIDTH_OF_A_PIPE
    return Console(file=stream, width=width, markup=False, emoji=False, highlight=False, force_jupyter=False)


def _rendered(drawing: "RenderableType", stream: TextIO) -> str:
    """As text, since rich would end the process in its own way if it wrote to a closed pipe."""
    console = console_on(stream)
    with console.capture() as capture:
        console.print(drawing)
    return "\n".join(line.rstrip() for line in capture.get().splitlines())
