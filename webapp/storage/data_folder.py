"""The data folder: its format, and the drafts in it."""

import errno
import json
import os
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from django.conf import settings

from sampler_core.disks import put_in_place
from sampler_core.errors import InputError

# Of the data folder's layout. Graphs, results and tallies carry versions of their own.
FORMAT_VERSION = 1
_MARKER = "walkscope.json"
_RESERVE_BYTES = 4 * 2**20


def prepare() -> None:
    """Make the data folder, or check the one that is there. A newer one is left untouched."""
    folder: Path = settings.DATA_DIR
    marker = folder / _MARKER
    if marker.exists() and (version := _stored_version(marker)) > FORMAT_VERSION:
        raise InputError(
            f"The data folder {folder} was written by a newer Walkscope (format {version}; this one reads up to "
            f"{FORMAT_VERSION}). Upgrade Walkscope, or choose another folder."
        )
    if not marker.exists() and any(path.is_dir() and any(path.iterdir()) for path in (_drafts(), folder / "files")):
        raise InputError(f"The folder {folder} holds files that are not Walkscope's. Choose an empty or a new folder.")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not marker.exists():
        draft = folder / f".{_MARKER}.{os.getpid()}"
        draft.write_text(json.dumps({"format": FORMAT_VERSION}))
        publish(draft, marker)
    _drafts().mkdir(exist_ok=True)


@contextmanager
def drafting() -> Iterator[Path]:
    """An empty folder from which `publish` can move things."""
    with tempfile.TemporaryDirectory(dir=_drafts(), ignore_cleanup_errors=True) as folder:
        yield Path(folder)


def remove_drafts(older_than: float = 86_400) -> None:
    """Remove what killed processes left half written, that many seconds ago or more."""
    for draft in _drafts().iterdir():
        with suppress(FileNotFoundError):
            if draft.stat().st_mtime <= time.time() - older_than:
                shutil.rmtree(draft) if draft.is_dir() else draft.unlink()


def keep_reserve() -> None:
    """Hold some room back. Deleting is the way out of a full disk, and SQLite must write in order to delete."""
    if not _reserve().exists() and _free_bytes() > 2 * _RESERVE_BYTES:
        # Random, or a file system that compresses would hold nothing back.
        _reserve().write_bytes(os.urandom(_RESERVE_BYTES))


def spend_reserve_if_full() -> None:
    if _free_bytes() < _RESERVE_BYTES:
        _reserve().unlink(missing_ok=True)


def _reserve() -> Path:
    return settings.DATA_DIR / "reserve"


def _free_bytes() -> int:
    return shutil.disk_usage(settings.DATA_DIR).free


def _drafts() -> Path:
    return settings.FILE_UPLOAD_TEMP_DIR


def _stored_version(marker: Path) -> int:
    try:
        return int(json.loads(marker.read_bytes())["format"])
    except (ValueError, KeyError, TypeError):
        raise InputError(f"The file {marker} is damaged. Restore it from a backup.") from None


def publish(draft: Path, target: Path) -> None:
    """The database is about to say that this exists, and must still be right after a power cut."""
    try:
        put_in_place(draft, target)
    except OSError as error:
        # Another attempt at the same job got there first, with the same content.
        if error.errno not in (errno.ENOTEMPTY, errno.EEXIST):
            raise
