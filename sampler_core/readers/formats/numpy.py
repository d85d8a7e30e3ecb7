"""NumPy's .npy and .npz, with SciPy's sparse matrices. An array of objects needs pickle, and is never loaded."""

import math
import re
import tokenize
import zipfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import IO, Any

import numpy as np

from sampler_core.arrays import Array
from sampler_core.errors import InputError
from sampler_core.readers.build.draft import Draft
from sampler_core.readers.context import Context
from sampler_core.readers.formats.stored_arrays import Stored, read_stored, sparse_matrix
from sampler_core.readers.unpack.source import Source, archive_errors

# The arrays of one sparse matrix may share a prefix, as adj_data and adj_shape do.
_SPARSE_PARTS = ("data", "shape", "indices", "indptr", "row", "col", "offsets", "format")
_MOST_ARRAYS = 500


def read(source: Source, context: Context) -> Draft:
    with ExitStack() as cleanup:
        openers: dict[str, Callable[[], IO[bytes]]] = {"array": lambda: source.path.open("rb")}
        if source.start.startswith(b"PK"):
            archive = cleanup.enter_context(zipfile.ZipFile(source.path))
            names = archive.namelist()[:_MOST_ARRAYS]
            openers = {name.removesuffix(".npy"): partial(archive.open, name) for name in names}
        return read_stored(_Arrays(openers, context).stored(), 0, context)


class _Arrays:
    def __init__(self, openers: dict[str, Callable[[], IO[bytes]]], context: Context) -> None:
        self._openers, self._context, self._loaded_bytes = openers, context, 0
        self._headers = {name: self._header(name) for name in openers}

    def stored(self) -> list[Stored]:
        plain = {name: shape for name, (shape, kind) in self._headers.items() if kind.kind in "biufc"}
        if not plain and any(kind.hasobject for _, kind in self._headers.values()):
            raise InputError(
                "The file holds Python objects, which only pickle could load, and a pickle can run any code. Save the "
                "matrix with scipy.sparse.save_npz."
            )
        found = []
        for prefix in [name.removesuffix("shape") for name in plain if name.endswith("shape")]:
            parts = [part for part in _SPARSE_PARTS if prefix + part in plain]
            if "data" in parts and len(parts) > 2:
                with _damage():
                    shape = tuple(map(int, self._load(prefix + "shape")[:3]))
                load = partial(self._sparse, prefix, parts, shape)
                found.append(Stored(re.sub(r"[._]$", "", prefix) or "matrix", shape, True, load))
                plain = {name: size for name, size in plain.items() if name not in [prefix + part for part in parts]}
        return found + [Stored(name, shape, False, partial(self._load, name)) for name, shape in plain.items()]

    def _sparse(self, prefix: str, parts: list[str], shape: tuple[int, ...]) -> Any:
        with _damage():
            layout = "csr" if "indptr" in parts else "coo"
            if prefix + "format" in self._headers:
                layout = str(self._load(prefix + "format").astype(str).item())
            return sparse_matrix(layout, {part: self._load(prefix + part) for part in parts}, shape)

    def _header(self, name: str) -> tuple[tuple[int, ...], np.dtype[Any]]:
        with _damage(), self._openers[name]() as file:
            is_first = np.lib.format.read_magic(file) == (1, 0)
            read_header = np.lib.format.read_array_header_1_0 if is_first else np.lib.format.read_array_header_2_0
            shape, _, kind = read_header(file)
            if min(shape, default=0) < 0:
                raise ValueError("an array's size is negative")
            return shape, kind

    def _load(self, name: str) -> Array:
        shape, kind = self._headers[name]
        self._loaded_bytes += math.prod(shape) * kind.itemsize
        for limit in ("unpacked_bytes", "document_bytes"):
            self._context.limits.check(limit, self._loaded_bytes)
        with _damage(), self._openers[name]() as file:
            return np.lib.format.read_array(file, allow_pickle=False)


@contextmanager
def _damage() -> Iterator[None]:
    with archive_errors():
        try:
            yield
        except InputError:
            raise
        except (ValueError, TypeError, LookupError, ArithmeticError, SyntaxError, RuntimeError, tokenize.TokenError):
            raise InputError("The NumPy file is damaged or ends early. Fetch or save it again.") from None
