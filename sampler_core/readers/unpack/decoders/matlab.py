"""The matrices in a .mat file, through SciPy."""

import re
from collections.abc import Iterator
from typing import Any, cast

import numpy as np
from scipy import io, sparse

from sampler_core.readers.unpack.decoders.messages import Message

_MOST_MATRICES = 500


class Opened:
    def __init__(self, path: str) -> None:
        self._path = path
        self._inner: dict[str, Any] = {}

    def matrices(self) -> Iterator[Message]:
        """The name, shape and class of each. Only structures and cells are loaded for this."""
        for name, shape, kind in io.whosmat(self._path, appendmat=False)[:_MOST_MATRICES]:
            if kind in ("struct", "cell"):
                self._collect(name, self._load(name))
            elif re.fullmatch(r"sparse|logical|double|single|u?int\d+", kind):
                yield Message((name, list(map(int, shape)), kind))
        for name, value in self._inner.items():
            yield Message((name, value.shape, "sparse" if sparse.issparse(value) else value.dtype.name))

    def matrix(self, name: str) -> Iterator[Message]:
        """The type and shape of each array: one for a dense matrix, and values, rows and offsets for a sparse one."""
        value = self._inner[name] if name in self._inner else self._load(name)
        if sparse.issparse(value):
            columns = sparse.csc_array(cast(Any, value))
            arrays = [columns.data, columns.indices, columns.indptr]
        else:
            arrays = [value.T]  # MATLAB's order, so that nothing is copied
        buffers = [np.ascontiguousarray(array).reshape(-1).view(np.uint8).data for array in arrays]
        yield Message([(array.dtype.str, array.shape) for array in arrays], buffers)

    def _load(self, name: str) -> Any:
        return io.loadmat(self._path, appendmat=False, variable_names=[name], spmatrix=False)[name]

    def _collect(self, name: str, value: Any) -> None:
        if len(self._inner) == _MOST_MATRICES or not hasattr(value, "dtype"):
            return
        if value.dtype.kind in "biufc":
            self._inner[name] = value
        elif value.dtype.names or value.dtype.kind == "O":
            for number, item in enumerate(value.ravel("F")[:_MOST_MATRICES], 1):
                for field in value.dtype.names or ():
                    self._collect(f"{name}{f'({number})' * (value.size > 1)}.{field}", item[field])
                if not value.dtype.names:
                    self._collect(f"{name}{{{number}}}", item)
