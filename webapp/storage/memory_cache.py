"""Graphs and results that a process keeps open, with the tables that were derived from them."""

import threading
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Generic, TypeVar

from webapp import storage

_Stored = TypeVar("_Stored")
_CHECK_SECONDS = 10


class MemoryCache(Generic[_Stored]):
    """The few most recently used, by storage key."""

    def __init__(self, open_folder: Callable[[Path], _Stored], most: int) -> None:
        self._open_folder = open_folder
        self._most = most
        self._kept: dict[str, _Stored] = {}
        self._lock = threading.Lock()
        self._watcher: threading.Thread | None = None

    def __call__(self, key: str) -> _Stored:
        stored = self._kept.get(key)
        if stored is None:
            # Outside the lock, since it may have to be downloaded.
            stored = self._open_folder(storage.local(key))
        with self._lock:
            self._kept[key] = stored = self._kept.pop(key, stored)
            if len(self._kept) > self._most:
                del self._kept[next(iter(self._kept))]
            if self._watcher is None:
                self._watcher = threading.Thread(target=self._drop_deleted, daemon=True)
                self._watcher.start()
            return stored

    def _drop_deleted(self) -> None:
        # A deleted file takes up its space for as long as it is mapped.
        while True:
            time.sleep(_CHECK_SECONDS)
            with suppress(OSError):
                for key in [key for key in self._kept.copy() if not storage.exists(key)]:
                    with self._lock:
                        self._kept.pop(key, None)
