"""Local copies of what a bucket holds, shared by the processes of one machine. The least recently used go first."""

import fcntl
import hashlib
import os
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from webapp.storage.data_folder import drafting, publish
from webapp.storage.disk import bytes_under

# A thread's latest copies are safe from eviction, since it may not have opened them yet. Reading a graph needs two.
_PINS_A_THREAD = 4
# So that the copies of a deleted graph do not stay for as long as there is room.
_LONGEST_IDLE_SECONDS = 86_400


class BucketCache:
    """A copy is a folder that holds `content`, and whoever needs it holds a shared lock on that folder."""

    def __init__(self, root: Path, most_bytes: int) -> None:
        self._root = root
        self._most_bytes = most_bytes
        self._thread = threading.local()
        self._sizes: dict[Path, int] = {}

    def get(self, key: str, fetch: Callable[[Path], None]) -> Path:
        """`fetch` makes `content` in the folder that it is given."""
        copy = self._root / f"{key.partition('/')[0]}.{hashlib.sha256(key.encode()).hexdigest()[:32]}"
        if not self._pin(copy):
            while not self._pin(copy):
                with drafting() as folder:
                    (folder / "copy").mkdir()
                    fetch(folder / "copy")
                    publish(folder / "copy", copy)
            self._trim()
        return copy / "content"

    def release(self) -> None:
        """This thread has opened all that it asked for."""
        self._pins().clear()

    def forget(self, owner: str) -> None:
        """Drop the copies of all keys under a top-level prefix, unless they are in use."""
        for copy in self._root.glob(f"{owner}.*"):
            _evict(copy)

    def _pins(self) -> deque["_Lock"]:
        return vars(self._thread).setdefault("pins", deque(maxlen=_PINS_A_THREAD))

    def _pin(self, copy: Path) -> bool:
        try:
            lock = _Lock(copy, fcntl.LOCK_SH)
            os.utime(copy)
        except FileNotFoundError:
            return False
        self._pins().append(lock)
        return True

    def _trim(self) -> None:
        used = {}
        for copy in self._root.iterdir():
            with suppress(FileNotFoundError):
                used[copy] = copy.stat().st_mtime
        self._sizes = sizes = {copy: self._sizes.get(copy) or bytes_under(copy) for copy in used}
        excess = sum(sizes.values()) - self._most_bytes
        for copy in sorted(used, key=used.__getitem__):
            if (excess > 0 or used[copy] < time.time() - _LONGEST_IDLE_SECONDS) and _evict(copy):
                excess -= sizes[copy]


class _Lock:
    """Held until it is dropped. Raises FileNotFoundError if the folder went before it was locked."""

    _descriptor = -1

    def __init__(self, folder: Path, mode: int) -> None:
        self._descriptor = os.open(folder, os.O_RDONLY)
        fcntl.flock(self._descriptor, mode)
        if not os.path.samestat(os.fstat(self._descriptor), folder.stat()):
            raise FileNotFoundError(folder)

    def __del__(self, close: Callable[[int], None] = os.close) -> None:
        if self._descriptor >= 0:
            close(self._descriptor)


def _evict(copy: Path) -> bool:
    """Whether it has gone. Whoever has mapped its files keeps them."""
    try:
        lock = _Lock(copy, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        return False
    except FileNotFoundError:
        return True
    with drafting() as folder:
        copy.rename(folder / "evicted")
    del lock
    return True
