"""The stored form of graphs, results and tallies: a folder with `manifest.json` and `.npy` arrays. No pickle."""

import json
import mmap
import shutil
import tempfile
from contextlib import suppress
from pathlib import Path
from typing import Any

import numpy as np

from sampler_core.arrays import Array
from sampler_core.disks import put_in_place
from sampler_core.errors import InputError

_MANIFEST = "manifest.json"
_ARRAY_KEY = "$array"
# Smaller arrays are read whole: every mapping holds a file descriptor.
_MAP_FROM_BYTES = 1 << 20


def write_folder(folder: Path, kind: str, version: int, content: Any) -> None:
    """Store JSON-like `content` that may hold arrays. The folder must be new; it appears whole or not at all."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    draft = Path(tempfile.mkdtemp(dir=folder.parent, prefix=f".{folder.name}.draft-"))
    names: list[str] = []

    def store(value: object) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        if not isinstance(value, np.ndarray):
            raise TypeError(f"A {type(value).__name__} cannot be stored.")
        names.append(f"{len(names)}.npy")
        np.save(draft / names[-1], value, allow_pickle=False)
        return {_ARRAY_KEY: [names[-1]]}

    try:
        with (draft / _MANIFEST).open("w", encoding="ascii") as file:
            json.dump({"kind": kind, "version": version, "content": content}, file, default=store)
        draft.chmod(0o755)
        put_in_place(draft, folder)
    except BaseException:
        shutil.rmtree(draft, ignore_errors=True)
        raise


def read_folder(folder: Path, kind: str, newest_version: int) -> tuple[int, Any]:
    """The format version and the content of a stored folder, with large arrays memory-mapped."""
    text = (folder / _MANIFEST).read_text(encoding="ascii")
    header = json.loads(text)
    if header["kind"] != kind:
        raise InputError(f"The folder {folder} holds a {header['kind']}, not a {kind}.")
    if header["version"] > newest_version:
        raise InputError(
            f"This {kind} was stored by a newer Walkscope (format {header['version']}; this one reads up to "
            f"{newest_version}). Upgrade Walkscope to open it."
        )

    def restore(entry: dict[str, Any]) -> Any:
        is_array = list(entry) == [_ARRAY_KEY] and isinstance(entry[_ARRAY_KEY], list)
        return _load_array(folder / Path(entry[_ARRAY_KEY][0]).name) if is_array else entry

    return header["version"], json.loads(text, object_hook=restore)["content"]


def _load_array(path: Path) -> Array:
    large = path.stat().st_size >= _MAP_FROM_BYTES
    array = np.load(path, mmap_mode="r" if large else None, allow_pickle=False)
    if isinstance(array.base, mmap.mmap) and hasattr(mmap, "MADV_HUGEPAGE"):
        # Read from disk into small pages, a graph would take nearly twice as long to walk on.
        with suppress(OSError):
            array.base.madvise(mmap.MADV_HUGEPAGE)
    array = array.view(np.ndarray)
    array.flags.writeable = False
    return array
