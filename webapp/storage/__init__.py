"""Every stored file is reached through this package, by a key such as `<id>/result`.

What a key names, a file or a folder, appears whole or not at all and never changes afterwards.
"""

import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from functools import cache, partial
from pathlib import Path
from typing import Any, Protocol

from django.conf import settings

from sampler_core.errors import InputError
from webapp.storage.data_folder import drafting
from webapp.storage.disk import Disk

# Takes a key and the bytes that are about to be stored under it, and raises if there is no room for them.
Meter = Callable[[str, int], None]
_meter: ContextVar[Meter | None] = ContextVar("meter", default=None)


class Store(Protocol):
    """One that cannot be reached raises ConnectionError."""

    def answers(self) -> bool: ...
    def exists(self, key: str) -> bool: ...
    def local(self, key: str) -> Path: ...
    def names(self, prefix: str) -> list[str]: ...
    def size(self, prefix: str) -> int: ...
    def adopt(self, key: str, draft: Path, reserve: Callable[[int], None]) -> None: ...
    def remove(self, prefix: str) -> None: ...
    def release(self) -> None: ...


def answers() -> bool:
    return _store().answers()


def exists(key: str) -> bool:
    return _store().exists(key)


def local(key: str) -> Path:
    """Where to read a stored file or folder on this machine. Open it before asking for several more."""
    return _store().local(key)


def names(prefix: str) -> list[str]:
    """What lies directly under a prefix."""
    return _store().names(prefix)


def size(prefix: str) -> int:
    """The bytes of everything under a prefix."""
    return _store().size(prefix)


def adopt(key: str, draft: Path) -> None:
    """Store an upload or another draft, which may be moved."""
    _store().adopt(key, draft, partial(reserve, key))


def remove(prefix: str) -> None:
    """Remove everything under a prefix. Raises OSError if some is left: `jobs.removal` sees to that."""
    _store().remove(prefix)


def release(**signal: Any) -> None:
    """At the end of a request or a job: this thread has no more use for the paths that `local` gave it."""
    _store().release()


@contextmanager
def writing(key: str) -> Iterator[Path]:
    """A path at which to make a file or folder, which is stored if the block succeeds."""
    with drafting() as folder:
        draft = folder / Path(key).name
        try:
            yield draft
            adopt(key, draft)
        except BaseException:
            with suppress(Exception):  # the first fault is the one to tell
                reserve(key, 0)
            raise


@contextmanager
def metered(meter: Meter) -> Iterator[None]:
    """Ask the meter before this thread stores anything."""
    token = _meter.set(meter)
    try:
        yield
    finally:
        _meter.reset(token)


def reserve(key: str, size: int) -> None:
    """Take room for what is being written, in place of any that was taken for this key before."""
    if meter := _meter.get():
        meter(key, size)


def write_json(key: str, document: Any) -> None:
    with writing(key) as path:
        path.write_text(json.dumps(document, allow_nan=False, separators=(",", ":")), encoding="ascii")


def read_json(key: str) -> Any:
    return json.loads(local(key).read_bytes())


@cache
def _store() -> Store:
    if not settings.S3_BUCKET:
        return Disk(settings.DATA_DIR / "files")
    try:
        from webapp.storage.bucket import Bucket
    except ImportError:
        raise InputError("WALKSCOPE_S3_BUCKET needs the extra `team`: install Walkscope with it.") from None
    return Bucket()
