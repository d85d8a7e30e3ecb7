"""What it takes for a file to be safe on a disk, on each system."""

import os
import sys
from collections.abc import Iterable
from contextlib import suppress
from itertools import takewhile
from pathlib import Path


def put_in_place(draft: Path, target: Path) -> None:
    """Rename a file or a folder. Even after a power cut, the target is either whole or as it was before."""
    _flush([*draft.rglob("*"), draft] if draft.is_dir() else [draft])
    new_folders = list(takewhile(lambda folder: not folder.exists(), target.parents))
    target.parent.mkdir(parents=True, exist_ok=True)
    draft.replace(target)
    _flush([path.parent for path in (target, *new_folders)])


def _flush(paths: Iterable[Path]) -> None:
    # Windows cannot open a folder, and flushes only a file that is open for writing.
    windows = sys.platform == "win32"
    wanted = [path for path in paths if not (windows and path.is_dir())]
    for path in wanted:
        with suppress(PermissionError):  # such as a folder that may be written but not listed
            descriptor = os.open(path, os.O_RDWR if windows else os.O_RDONLY)
            try:
                _flush_descriptor(descriptor, is_folder=path.is_dir(), is_last=path is wanted[-1])
            finally:
                os.close(descriptor)


def _flush_descriptor(descriptor: int, *, is_folder: bool, is_last: bool) -> None:
    try:
        os.fsync(descriptor)
    except OSError:
        if not is_folder:  # some network file systems cannot flush a folder
            raise
    if sys.platform == "darwin" and is_last:
        import fcntl

        # There fsync only reaches the drive's own cache. This empties all of that, and is slow, so once is enough.
        with suppress(OSError):  # not every file system has it
            fcntl.fcntl(descriptor, fcntl.F_FULLFSYNC)
