"""A result and a run's progress in the terminal."""

import shutil
import sys
import textwrap
import time
from collections.abc import Iterator
from contextlib import contextmanager

from sampler_core.progress import Progress, unwatched
from sampler_core.reports.blocks import Grid
from sampler_core.reports.tables import figures_grid, ranking_grid, titled_grids
from sampler_core.results.result import Result
from sampler_core.wording import printable
from webapp.cli.printing import tabulated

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
    print("\n\n".join(parts))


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
    return tabulated([grid.header], grid.rows, grid.numeric, _LONGEST_CELL)
