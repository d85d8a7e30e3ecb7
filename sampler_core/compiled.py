"""The decorators that compile functions with Numba."""

import os
import warnings
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import platformdirs

_Function = TypeVar("_Function", bound=Callable[..., Any])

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
    compiler = numba.njit(**_OPTIONS, **options)
    dispatcher = compiler(function)
    # Someone's own analysis may have no file, and its cached code would outlive an upgrade of our helpers.
    is_ours = Path(function.__code__.co_filename).is_relative_to(Path(__file__).parent)
    if dispatcher is function or not is_ours:  # the first under NUMBA_DISABLE_JIT
        return cast(_Function, dispatcher)
    try:
        from sampler_core.compiled_cache import keep_on_disk

        keep_on_disk(dispatcher, cache_root())
    except Exception:  # it leans on Numba's internals, which any release may change
        # Numba's own cache is no way out: after an upgrade of a helper, it would go on running the old code.
        _warn_uncached()
        dispatcher = compiler(function)
    return cast(_Function, dispatcher)


@cache
def _warn_uncached() -> None:
    warnings.warn(
        f"Walkscope cannot keep compiled code with Numba {numba.__version__}, so every start compiles it again. "
        "Results are not affected. Upgrade Walkscope, or install the Numba that its requirements.txt names.",
        RuntimeWarning,
        stacklevel=1,
    )
