"""Being a good guest: a limit on the rate of requests, and patience when the source is in trouble."""

import threading
import time
from collections.abc import Callable
from typing import TypeVar

from sampler_core.crawling.failures import PassingError, as_passing
from sampler_core.errors import Cancelled, InputError
from sampler_core.wording import counted

_Reply = TypeVar("_Reply")

FIRST_BACKOFF_SECONDS = 0.5
_LONGEST_BACKOFF_SECONDS = 60
_LONGEST_WAIT_SECONDS = 3600
# Short naps let a crawl stop at once.
_NAP_SECONDS = 0.2


class Pacer:
    """Sends the requests of all threads. A failure of one holds back the others too."""

    def __init__(self, rate: float | None, retries: int) -> None:
        self._gap, self._retries = 1 / rate if rate else 0.0, retries
        self._lock, self._next_turn, self._stopped = threading.Lock(), 0.0, False
        self._trouble, self._trouble_ends = "", 0.0
        self.retried = 0

    def send(self, request: Callable[[], _Reply]) -> _Reply:
        failures = 0
        while True:
            self._await_turn()
            try:
                return request()
            except Exception as error:
                if (passing := as_passing(error)) is None:
                    raise
            failures += 1
            self._back_off(passing, failures)

    def waiting(self) -> tuple[str, float] | None:
        """What went wrong and how many seconds remain, while a failure is being waited out."""
        left = self._trouble_ends - time.monotonic()
        return (self._trouble, left) if left > 0 else None

    def stop(self) -> None:
        """Requests that have not been sent raise Cancelled."""
        self._stopped = True

    def _await_turn(self) -> None:
        while not self._stopped:
            with self._lock:
                now = time.monotonic()
                if (wait := self._next_turn - now) <= 0:
                    self._next_turn = now + self._gap
                    return
            time.sleep(min(wait, _NAP_SECONDS))
        raise Cancelled

    def _back_off(self, failure: PassingError, failures: int) -> None:
        if failure.wait > _LONGEST_WAIT_SECONDS:
            raise InputError(f"It asks to be left alone for {failure.wait / 3600:.1f} hours ({failure}).")
        if failures > self._retries:
            raise InputError(f"It failed {counted(failures, 'time')} in a row ({failure}).")
        backoff = min(_LONGEST_BACKOFF_SECONDS, FIRST_BACKOFF_SECONDS * 2 ** min(failures - 1, 30))
        with self._lock:
            self._next_turn = max(self._next_turn, time.monotonic() + max(failure.wait, backoff))
            self._trouble, self._trouble_ends = str(failure), self._next_turn
            self.retried += 1
