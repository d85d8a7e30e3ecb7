"""Files in the data folder, which several machines may share."""

import os
import shutil
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from webapp.storage.data_folder import publish


class Disk:
    def __init__(self, root: Path) -> None:
        self._root = root

    def answers(self) -> bool:
        return os.access(self._root.parent, os.R_OK | os.W_OK)

    def exists(self, key: str) -> bool:
        return self.local(key).exists()

    def local(self, key: str) -> Path:
        return self._root / key

    def names(self, prefix: str) -> list[str]:
        try:
            return [path.name for path in self.local(prefix).iterdir()]
        except FileNotFoundError:
            return []

    def size(self, prefix: str) -> int:
        return bytes_under(self.local(prefix))

    def adopt(self, key: str, draft: Path, reserve: Callable[[int], None]) -> None:
        reserve(bytes_under(draft) if draft.is_dir() else draft.stat().st_size)
        publish(draft, self.local(key))

    def remove(self, prefix: str) -> None:
        folder = self.local(prefix)
        # First all that can go, while others may be removing it too. Then, if any is left, the reason.
        shutil.rmtree(folder, ignore_errors=True)
        with suppress(FileNotFoundError, NotADirectoryError):
            shutil.rmtree(folder)

    def release(self) -> None:
        """Nothing is ever evicted."""


def bytes_under(root: Path) -> int:
    """Others may be removing files meanwhile."""
    total = 0
    for folder, _, files in os.walk(root):
        for name in files:
            with suppress(FileNotFoundError):
                total += Path(folder, name).stat().st_size
    return total
