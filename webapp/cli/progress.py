"""The progress of long work, in the terminal."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, Protocol

from sampler_core.waiting import COMPILING, TimeLeft, on_compiling
from sampler_core.wording import printable
from webapp.cli.printing import console_on


class ProgressLine(Protocol):
    def __call__(self, share: float, status: str = "", /) -> None:
        """Show the share done. A status stands on a line of its own, and takes the place of the time left."""


@contextmanager
def progress_line(doing: str) -> Iterator[ProgressLine]:
    """A bar on standard error, if that is a terminal, which is wiped when the work ends."""
    if not sys.stderr.isatty():
        yield lambda share, status="": None
        return
    from rich.progress import BarColumn, Progress, TaskProgressColumn, TextColumn

    class Bar(Progress):
        status = ""

        def get_renderables(self) -> Iterator[Any]:
            yield from super().get_renderables()
            if self.status:
                yield self.status

    columns = (
        TextColumn("{task.description}"),
        BarColumn(24),
        TaskProgressColumn(),
        TextColumn("{task.fields[status]}", markup=False),
    )
    bar = Bar(*columns, console=console_on(sys.stderr), transient=True, redirect_stdout=False)
    task, time_left = bar.add_task(doing, total=None, status=""), TimeLeft()

    def show(share: float, status: str = "") -> None:
        bar.status = printable(status)
        bar.update(task, total=1, completed=share, status="" if status else time_left.at(share))

    def compiling() -> None:
        time_left.restart()
        bar.update(task, status=COMPILING)

    with bar, on_compiling(compiling):
        yield show
