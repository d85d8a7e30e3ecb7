"""Telling someone at a notebook why a cell is still running. Anywhere else, nothing here shows anything."""

import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from typing import Any

from sampler_core.progress import Progress, unwatched

_COMPILING = "Walkscope is compiling its code for this machine. That takes some seconds, on first use only."
# Quick work shows no bar, which would only flicker.
_SECONDS_BEFORE_A_BAR, _SECONDS_A_REDRAW = 1.0, 0.25


def _kernel_shell() -> Any:
    """IPython's shell, if this process is a notebook's kernel."""
    shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
    return shell if hasattr(shell, "kernel") else None


@cache
def announce_compiling() -> None:
    """From now on, a cell that has to wait for the compiler says so, once."""
    if (shell := _kernel_shell()) is None:
        return
    from IPython.display import display
    from numba.core import event

    from sampler_core.waiting import CompileListener

    told_cells = set()

    def tell() -> None:
        if shell.execution_count not in told_cells:
            told_cells.add(shell.execution_count)
            display({"text/plain": _COMPILING, "text/html": f"<em>{_COMPILING}</em>"}, raw=True)

    event.register(CompileListener.KIND, CompileListener(tell))


@contextmanager
def notebook_progress(doing: str) -> Iterator[Progress]:
    """A bar under the cell, which is wiped when the work ends or is interrupted. It needs no widgets."""
    if _kernel_shell() is None:
        yield unwatched
        return
    from IPython.display import DisplayHandle

    from sampler_core.waiting import TimeLeft, on_compiling

    bar, time_left, shown = DisplayHandle(), TimeLeft(), False
    due = time.monotonic() + _SECONDS_BEFORE_A_BAR

    def draw(share: float) -> None:
        nonlocal due, shown
        left = time_left.at(share)
        if time.monotonic() < due:
            return
        words = f"{share:.0%}, {left}".removesuffix(", ")
        forms = {
            "text/plain": f"{doing} {words}",
            "text/html": f'{doing} <progress value="{share:.3f}"></progress> {words}',
        }
        show = bar.update if shown else bar.display
        due, shown = time.monotonic() + _SECONDS_A_REDRAW, True  # first, as an interrupt may come while it is shown
        show(forms, raw=True)

    try:
        with on_compiling(time_left.restart):
            yield draw
    finally:
        if shown:
            bar.update({"text/plain": "", "text/html": ""}, raw=True)
