"""How long work reports progress and learns of a cancel."""

from collections.abc import Callable

# Called between slices of about 100 ms with the share done, from 0 to 1. It may raise Cancelled.
Progress = Callable[[float], None]


def unwatched(share: float) -> None:
    """The progress callback of work that nobody watches."""


def stage(progress: Progress, index: float, count: float, width: float = 1) -> Progress:
    """Progress for the stretch from `index` to `index + width` of a whole that is `count` long."""
    return lambda share: progress((index + share * width) / count)
