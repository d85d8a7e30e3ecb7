"""A result and a run's progress in the terminal. Nothing that a name holds can move the cursor."""

import shutil
import sys
import textwrap
import time
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from sampler_core.progress import Progress, unwatched
from sampler_core.results.result import Result
from sampler_core.wording import printable
from webapp.reports.blocks import Grid
from webapp.reports.tables import figures_grid, ranking_grid, shortened, titled_grids

_RANKING_ROWS, _TABLE_ROWS = 10, 30
_WIDEST_TEXT = 100
_LONGEST_CELL = 48
_BAR_CELLS = 24
_SECONDS_A_REDRAW = 0.1
_WIPE_LINE = "\r\x1b[K"


def print_summary(result: Result) -> None:
    """The answer, the top of the ranking, the figures and the tables."""
    parts = [_wrapped(result.answer)]
    if ranking := ranking_grid(result, _RANKING_ROWS):
        parts.append(f"{_table(ranking)}\n{_wrapped(ranking.remarks[0])}")
    if figures := figures_grid(result):
        parts.append(_table(figures))
    for title, grid in titled_grids(result, _TABLE_ROWS):
        parts.append("\n".join([_wrapped(title), _table(grid), *map(_wrapped, grid.remarks)]))
    encoding = sys.stdout.encoding or "utf-8"
    print("\n\n".join(parts).encode(encoding, "backslashreplace").decode(encoding))


def tell(sentences: Iterable[str]) -> None:
    for sentence in sentences:
        print(printable(sentence), file=sys.stderr)


@contextmanager
def progress_line(doing: str) -> Iterator[Progress]:
    """A bar on standard error, if that is a terminal, which is wiped when the work ends."""
    if not sys.stderr.isatty():
        yield unwatched
        return
    started = drawn = time.monotonic()

    def draw(share: float) -> None:
        nonlocal drawn
        if (now := time.monotonic()) - drawn < _SECONDS_A_REDRAW:
            return
        drawn, full = now, int(share * _BAR_CELLS)
        left = f", about {_duration((now - started) * (1 - share) / share)} left" if now - started > 2 and share else ""
        _show(f"{doing} {'━' * full}{'·' * (_BAR_CELLS - full)} {share:.0%}{left}")

    _show(f"{doing}…")
    try:
        yield draw
    finally:
        _show("")


def _show(text: str) -> None:
    print(_WIPE_LINE + text[: shutil.get_terminal_size().columns - 1], end="", file=sys.stderr, flush=True)


def _duration(seconds: float) -> str:
    if seconds < 100:
        return f"{seconds:.0f} s"
    return f"{seconds / 60:.0f} min" if seconds < 6000 else f"{seconds / 3600:.1f} h"


def _wrapped(text: str) -> str:
    """Left on one line for a pipe, where a program may be looking for it."""
    if not sys.stdout.isatty():
        return printable(text)
    return textwrap.fill(printable(text), min(_WIDEST_TEXT, shutil.get_terminal_size().columns))


def _table(grid: Grid) -> str:
    rows = [[shortened(printable(cell), _LONGEST_CELL) for cell in row] for row in [grid.header, *grid.rows]]
    widths = [max(map(_width, cells)) for cells in zip(*rows, strict=True)]
    rows.insert(1, ["─" * width for width in widths])

    def padded(cell: str, width: int, numeric: bool) -> str:
        room = " " * (width - _width(cell))
        return room + cell if numeric else cell + room

    return "\n".join("  ".join(map(padded, row, widths, grid.numeric)).rstrip() for row in rows)


def _width(text: str) -> int:
    """In cells of the terminal: Chinese takes two a character, and an accent none."""
    seen = (character for character in text if unicodedata.category(character) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(character) in "WF" else 1 for character in seen)
