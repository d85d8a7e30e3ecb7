"""The decorators that compile functions with Numba, and the cache that keeps the machine code."""

import hashlib
import os
import re
import warnings
from collections.abc import Callable
from contextlib import ExitStack, suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs
from filelock import FileLock
from numba.core import caching
from numba.core.compiler_lock import global_compiler_lock

_Function = TypeVar("_Function", bound=Callable[..., Any])

_PACKAGE = Path(__file__).parent
_IMPORT = re.compile(rb"^from sampler_core\.([\w.]+) import", re.MULTILINE)
_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


def compiled(function: _Function) -> _Function:
    """Compile a serial function that releases the GIL, and keep its machine code on disk."""
    return _cached(function)


def compiled_in_place(function: _Function) -> _Function:
    """Like `compiled`, for a function that neither allocates nor returns arrays. It is spared reference counting."""
    return _cached(function, _nrt=False)


def inline(function: _Function) -> _Function:
    """A helper that melts into the compiled functions that call it. It must not allocate or return arrays."""
    return cast(_Function, numba.njit(forceinline=True, _nrt=False, **_OPTIONS)(function))


def cache_root() -> Path:
    """The folder that holds the machine code."""
    return Path(os.environ.get("NUMBA_CACHE_DIR") or platformdirs.user_cache_dir("walkscope")) / "kernels"


def _cached(function: _Function, **options: bool) -> _Function:
    dispatcher = numba.njit(**_OPTIONS, **options)(function)
    if dispatcher is function:  # NUMBA_DISABLE_JIT
        return function
    if not Path(function.__code__.co_filename).is_relative_to(_PACKAGE):
        # Someone's own analysis may have no file, and its cached code would outlive an upgrade of our helpers.
        return cast(_Function, dispatcher)
    dispatcher._cache = _ForgivingCache(function)
    compile_signature = dispatcher.compile

    def compile_alone(signature: Any) -> Any:
        # Numba's cache index is not safe between processes. Waiting also spares the second one the compilation.
        with global_compiler_lock, ExitStack() as held:
            with suppress(OSError):  # where nothing can be written, there is nothing to guard
                held.enter_context(FileLock(Path(dispatcher.stats.cache_path, f"{function.__name__}.lock")))
            return compile_signature(signature)

    dispatcher.compile = compile_alone
    return cast(_Function, dispatcher)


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
    """A folder that is read-only, full or damaged costs a compilation, and never a run."""

    def load_overload(self, signature: Any, context: Any) -> Any:
        try:
            return super().load_overload(signature, context)
        except Exception:  # unpickling a damaged file can raise anything
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, signature: Any, code: Any) -> None:
        try:
            super().save_overload(signature, code)
        except OSError as error:
            _warn_unsaved(error.strerror)


@cache
def _warn_unsaved(reason: str) -> None:
    warnings.warn(
        f"Compiled code cannot be kept in {cache_root()} ({reason}), so every start compiles it again. "
        "Set NUMBA_CACHE_DIR to a folder that you can write to.",
        RuntimeWarning,
        stacklevel=1,
    )


class _SourceHashLocator(caching.UserWideCacheLocator):  # type: ignore[misc]
    """Numba alone would miss an edit to a helper in another file, and go on running the old code."""

    def __init__(self, py_func: Any, py_file: str) -> None:
        super().__init__(py_func, py_file)
        self._stamp = _fingerprint(Path(py_file))
        self._cache_path = str(cache_root() / f"{py_func.__module__}-{self._stamp}")

    def get_source_stamp(self) -> str:
        return self._stamp

    @classmethod
    def from_function(cls, py_func: Any, py_file: str) -> Any:
        return cls(py_func, py_file) if Path(py_file).is_relative_to(_PACKAGE) else None


caching.CacheImpl._locator_classes.insert(0, _SourceHashLocator)
