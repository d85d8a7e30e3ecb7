"""MATLAB's .mat files, up to version 7."""

import math
from contextlib import ExitStack
from functools import partial
from typing import Any

import numpy as np

from sampler_core.errors import InputError
from sampler_core.readers.build.draft import Draft
from sampler_core.readers.context import Context
from sampler_core.readers.formats.stored_arrays import Stored, read_stored, sparse_matrix
from sampler_core.readers.unpack.decoding import Decoder
from sampler_core.readers.unpack.source import Source

_SPARSE = ("sparse", "logical")


def read(source: Source, context: Context) -> Draft:
    with ExitStack() as cleanup:
        decoder = Decoder(source, context, cleanup)
        arrays = [
            # A logical matrix may be stored either way, and is never a list of edges.
            Stored(name, tuple(shape), kind in _SPARSE, partial(_load, decoder, name, tuple(shape), kind, context))
            for (name, shape, kind), _ in decoder.ask("matrices")
        ]
        return read_stored(arrays, 1, context)


def _load(decoder: Decoder, name: str, shape: tuple[int, ...], matlab_class: str, context: Context) -> Any:
    if matlab_class not in _SPARSE:
        context.limits.check("document_bytes", math.prod(shape) * np.dtype(matlab_class).itemsize)
    ((forms, buffers),) = decoder.ask("matrix", name)
    try:
        arrays = [
            np.frombuffer(buffer, kind).reshape(size) for (kind, size), buffer in zip(forms, buffers, strict=True)
        ]
        if len(arrays) == 1:
            return arrays[0].T.reshape(shape)
        return sparse_matrix("csc", dict(zip(("data", "indices", "indptr"), arrays, strict=True)), shape)
    except ValueError:
        raise InputError("The MATLAB file's matrix is damaged. Fetch or save it again.") from None
