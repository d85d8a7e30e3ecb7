"""Every stored file is reached through this module, by a key such as `<id>/result`.

What a key names, a file or a folder, appears whole or not at all and never changes afterwards.
"""

import errno
import json
import os
import shutil
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from django.conf import settings

from sampler_core.errors import InputError

# Of the data folder's layout. Graphs, results and tallies carry versions of their own.
FORMAT_VERSION = 1
_MARKER = "walkscope.json"


def prepare() -> None:
    """Make the data folder, or check the one that is there. A newer one is left untouched."""
    folder: Path = settings.DATA_DIR
    marker = folder / _MARKER
    if marker.exists() and (version := _stored_version(marker)) > FORMAT_VERSION:
        raise newer_folder(f"format {version}; this one reads up to {FORMAT_VERSION}")
    if not marker.exists() and any(path.is_dir() and any(path.iterdir()) for path in (_drafts(), _path(""))):
        raise InputError(f"The folder {folder} holds files that are not Walkscope's. Choose an empty or a new folder.")
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    if not marker.exists():
        draft = folder / f".{_MARKER}.{os.getpid()}"
        draft.write_text(json.dumps({"format": FORMAT_VERSION}))
        _publish(draft, marker)
    _drafts().mkdir(exist_ok=True)


def newer_folder(evidence: str) -> InputError:
    return InputError(
        f"The data folder {settings.DATA_DIR} was written by a newer Walkscope ({evidence}). "
        "Upgrade Walkscope, or choose another folder."
    )


def answers() -> bool:
    return True


def exists(key: str) -> bool:
    return _path(key).exists()


def local(key: str) -> Path:
    """Where to read a stored file or folder on this machine."""
    return _path(key)


def names(prefix: str) -> list[str]:
    """What lies directly under a prefix."""
    try:
        return [path.name for path in _path(prefix).iterdir()]
    except FileNotFoundError:
        return []


def size(prefix: str) -> int:
    total = 0
    for folder, _, files in os.walk(_path(prefix)):
        for name in files:
            with suppress(FileNotFoundError):
                total += Path(folder, name).stat().st_size
    return total


@contextmanager
def writing(key: str) -> Iterator[Path]:
    """A path at which to make a file or folder, which is stored if the block succeeds."""
    with tempfile.TemporaryDirectory(dir=_drafts(), ignore_cleanup_errors=True) as folder:
        draft = Path(folder, Path(key).name)
        yield draft
        _publish(draft, _path(key))


def adopt(key: str, file: Path) -> None:
    """Store an upload, which is moved and not copied."""
    _publish(file, _path(key))


def write_json(key: str, document: Any) -> None:
    with writing(key) as path:
        path.write_text(json.dumps(document, allow_nan=False, separators=(",", ":")), encoding="ascii")


def read_json(key: str) -> Any:
    return json.loads(local(key).read_bytes())


def remove(prefix: str) -> None:
    """Remove everything under a prefix."""
    shutil.rmtree(_path(prefix), ignore_errors=True)


def remove_drafts(older_than: float) -> None:
    """Remove what killed processes left half written, that many seconds ago or more."""
    for draft in _drafts().iterdir():
        with suppress(FileNotFoundError):
            if draft.stat().st_mtime <= time.time() - older_than:
                shutil.rmtree(draft) if draft.is_dir() else draft.unlink()


def _path(key: str) -> Path:
    return settings.DATA_DIR / "files" / key


def _drafts() -> Path:
    return settings.FILE_UPLOAD_TEMP_DIR


def _stored_version(marker: Path) -> int:
    try:
        return int(json.loads(marker.read_bytes())["format"])
    except (ValueError, KeyError, TypeError):
        raise InputError(f"The file {marker} is damaged. Restore it from a backup.") from None


def _publish(draft: Path, target: Path) -> None:
    _flush(draft)
    target.parent.mkdir(parents=True, exist_ok=True)
    try:
        draft.rename(target)
    except OSError as error:
        # Another attempt at the same job got there first, with the same content.
        if error.errno not in (errno.ENOTEMPTY, errno.EEXIST):
            raise
    _flush(target.parent)


def _flush(path: Path) -> None:
    """The database is about to say that this exists, and must still be right after a power cut."""
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
