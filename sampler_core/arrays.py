"""Names for the array types that the library passes around."""

from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Bools = NDArray[np.bool_]
Bytes = NDArray[np.uint8]
Floats = NDArray[np.float64]
Indices = NDArray[np.int32]
Longs = NDArray[np.int64]

_Scalar = TypeVar("_Scalar", bound=np.generic)


def frozen(values: Any, dtype: type[_Scalar]) -> NDArray[_Scalar]:
    """A contiguous read-only view, copied only if it must be.

    Numba compiles a function again for read-only arrays, and memory-mapped ones are read-only. Freezing every shared
    array leaves one compiled form.
    """
    view = np.ascontiguousarray(values, dtype=dtype).view(np.ndarray)
    view.flags.writeable = False
    return view
