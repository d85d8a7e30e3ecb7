"""Running compiled functions side by side. They release the GIL, so plain threads do."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from threading import Event
from typing import TypeVar

from sampler_core.parameters.scalars import Integer

_Item = TypeVar("_Item")
_Output = TypeVar("_Output")

THREADS = Integer(
    name="threads",
    label="Threads",
    help="Threads to compute on. The result does not depend on it.",
    minimum=1,
    maximum=1024,
    automatic="one for each core",
)


def thread_count(threads: int | None) -> int:
    if threads is not None:
        return THREADS.parse(threads)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def map_in_order(
    work: Callable[[_Item], _Output], items: Iterable[_Item], threads: int, stop: Event | None = None
) -> Generator[_Output, None, None]:
    """Like `map`, with only a few outputs waiting in memory. `stop` is set if the caller fails or is interrupted."""
    if threads == 1:
        yield from map(work, items)
        return
    waiting: deque[Future[_Output]] = deque()
    with ThreadPoolExecutor(threads) as executor:
        try:
            for item in items:
                waiting.append(executor.submit(work, item))
                if len(waiting) >= 2 * threads:
                    yield waiting.popleft().result()
            while waiting:
                yield waiting.popleft().result()
        except BaseException:
            if stop is not None:
                stop.set()
            executor.shutdown(cancel_futures=True)
            raise
