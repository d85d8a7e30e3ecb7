"""Keeps Numba's machine code on disk. All that leans on the internals of Numba's cache is here."""

import hashlib
import re
import warnings
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any

import numba
from filelock import FileLock
from numba.core import caching
from numba.core.compiler_lock import global_compiler_lock

_PACKAGE = Path(__file__).parent
_IMPORT = re.compile(rb"^from sampler_core\.([\w.]+) import", re.MULTILINE)
# Where the code of each function belongs.
_folders: dict[Any, Path] = {}


def keep_on_disk(dispatcher: Any, root: Path) -> None:
    """If this raises, Numba has changed, and the dispatcher must not be used."""
    function = dispatcher.py_func
    folder = _folders[function] = root / f"{function.__module__}-{_fingerprint(Path(function.__code__.co_filename))}"
    dispatcher._cache = _ForgivingCache(function)
    if dispatcher.stats.cache_path != str(folder):
        raise RuntimeError("Numba did not take the folder that it was given.")
    compile_signature = dispatcher.compile

    def compile_alone(*arguments: Any, **options: Any) -> Any:
        # Numba's cache index is not safe between processes. Waiting also spares the second one the compilation.
        with global_compiler_lock, ExitStack() as held:
            with suppress(OSError):  # where nothing can be written, there is nothing to guard
                held.enter_context(FileLock(folder / f"{function.__name__}.lock"))
            return compile_signature(*arguments, **options)

    dispatcher.compile = compile_alone


@cache
def _source(path: Path) -> bytes:
    return path.read_bytes()


@cache
def _fingerprint(path: Path) -> str:
    """A hash of a module and of every module of this package that it imports, directly or not."""
    found, waiting = {path}, [path]
    while waiting:
        for name in _IMPORT.findall(_source(waiting.pop())):
            stem = _PACKAGE.joinpath(*name.decode().split("."))
            imported = stem / "__init__.py" if stem.is_dir() else stem.with_suffix(".py")
            if imported not in found:
                found.add(imported)
                waiting.append(imported)
    digest = hashlib.sha256(f"{numba.__version__} {numba.config.BOUNDSCHECK}".encode())
    for module in sorted(found):
        digest.update(_source(module))
    return digest.hexdigest()[:16]


class _ForgivingCache(caching.FunctionCache):  # type: ignore[misc]
    """A folder that is read-only, full or damaged, or a change in Numba, costs a compilation and never a run."""

    def load_overload(self, *arguments: Any, **options: Any) -> Any:
        try:
            return super().load_overload(*arguments, **options)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(Exception):
                self.flush()
            return None

    def save_overload(self, *arguments: Any, **options: Any) -> None:
        try:
            super().save_overload(*arguments, **options)
        except OSError as error:
            place = f"in {Path(self.cache_path).parent} ({error.strerror})"
            _warn_unsaved(place, "Set NUMBA_CACHE_DIR to a folder that you can write to.")
        except Exception:
            _warn_unsaved(f"with Numba {numba.__version__}", "Upgrade Walkscope.")


@cache
def _warn_unsaved(cause: str, advice: str) -> None:
    warnings.warn(
        f"Compiled code cannot be kept {cause}, so every start compiles it again. {advice}",
        RuntimeWarning,
        stacklevel=1,
    )


class _SourceHashLocator(caching.UserWideCacheLocator):  # type: ignore[misc]
    """Numba alone would miss an edit to a helper in another file, and go on running the old code."""

    def __init__(self, py_func: Any, py_file: str) -> None:
        super().__init__(py_func, py_file)
        self._folder = _folders[py_func]

    def get_cache_path(self) -> str:
        return str(self._folder)

    def get_source_stamp(self) -> str:
        return self._folder.name

    @classmethod
    def from_function(cls, py_func: Any, py_file: str) -> Any:
        return cls(py_func, py_file) if py_func in _folders else None


caching.CacheImpl._locator_classes.insert(0, _SourceHashLocator)
