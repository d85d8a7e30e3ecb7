"""What a terminal or a notebook tells someone who is waiting: that code is being compiled, and how long is left."""

import time
from collections.abc import Callable
from contextlib import AbstractContextManager
from typing import Any

from numba.core import event

COMPILING = "compiling, on first use only"
# Any sooner, a guess at the time left would be wild.
_SECONDS_BEFORE_A_GUESS = 2


class CompileListener(event.Listener):  # type: ignore[misc]
    """Calls back when one of this package's functions is not in the cache, and Numba starts to compile it."""

    KIND = "numba:compile"

    def __init__(self, callback: Callable[[], None]) -> None:
        self._callback = callback

    def on_start(self, started: Any) -> None:
        dispatcher = started.data["dispatcher"]
        if dispatcher.py_func.__module__.startswith("sampler_core.") and dispatcher.stats.cache_path:
            self._callback()

    def on_end(self, ended: Any) -> None:
        pass


def on_compiling(callback: Callable[[], None]) -> AbstractContextManager[Any]:
    return event.install_listener(CompileListener.KIND, CompileListener(callback))


class TimeLeft:
    """Judges by the pace since its first reading, so time spent before the work began does not count."""

    def __init__(self) -> None:
        self.restart()

    def restart(self) -> None:
        self._first: tuple[float, float] | None = None

    def at(self, share: float) -> str:
        """`about 40 s left`, or nothing while it is too soon to say."""
        since, share_then = self._first = self._first or (time.monotonic(), share)
        if (spent := time.monotonic() - since) < _SECONDS_BEFORE_A_GUESS or share <= share_then:
            return ""
        seconds = spent * (1 - share) / (share - share_then)
        if seconds < 100:
            return f"about {seconds:.0f} s left"
        return f"about {seconds / 60:.0f} min left" if seconds < 6000 else f"about {seconds / 3600:.1f} h left"
