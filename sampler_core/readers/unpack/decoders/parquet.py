"""The columns of a Parquet file as buffers, through arro3, which wraps Apache Arrow's reader."""

import ctypes
import json
from collections.abc import Iterator
from contextlib import suppress
from itertools import accumulate
from pathlib import Path

from arro3.core import Array, DataType
from arro3.io import read_parquet

from sampler_core.readers.unpack.decoders.messages import Message
from sampler_core.readers.unpack.decoders.parquet_footer import read_footer

_BATCH_BYTES = 2**22
_BATCH_ROWS = 2**16
_Buffers = list[bytes | memoryview]


class _Exported(ctypes.Structure):
    """The start of `ArrowArray`, in Arrow's C data interface. arro3 has no other way to the buffers of text."""

    _fields_ = [
        *((name, ctypes.c_int64) for name in ("length", "null_count", "offset", "buffer_count", "child_count")),
        ("buffers", ctypes.POINTER(ctypes.c_void_p)),
    ]


_address_in = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)


class Opened:
    def __init__(self, path: str) -> None:
        self._footer = read_footer(Path(path))
        width = len(read_parquet(path).schema)
        row_bytes = max(self._footer.unpacked_bytes // max(self._footer.rows, 1), 8 * width, 1)
        self._reader = read_parquet(path, batch_size=min(_BATCH_BYTES // row_bytes + 1, _BATCH_ROWS))
        fields = [self._reader.schema.field(at) for at in range(width)]
        self._nested = [field.name for field in fields if DataType.is_nested(field.type)]
        index = []
        with suppress(KeyError, ValueError, TypeError):
            index = json.loads(self._footer.metadata[b"pandas"])["index_columns"]
        # pandas stores its index last. In a CSV it stands first, and has no title unless it was given a name.
        flat = [at for at, field in enumerate(fields) if not DataType.is_nested(field.type)]
        self._columns = sorted(flat, key=lambda at: fields[at].name not in index)
        self._titles = ["" if fields[at].name.startswith("__index_level_") else fields[at].name for at in self._columns]

    def summary(self) -> Iterator[Message]:
        """The titles of the columns, those of the ones that hold lists or records, the rows, and the bytes."""
        yield Message((self._titles, self._nested, self._footer.rows, self._footer.unpacked_bytes))

    def batches(self) -> Iterator[Message]:
        """The number of rows, and each column's NumPy type. A column's buffers are its validity, values and text."""
        for batch in self._reader:
            alive: list[object] = []
            columns = [_column(batch.column(at), alive) for at in self._columns]
            buffers = [buffer for _, own in columns for buffer in own]
            yield Message((batch.num_rows, [kind for kind, _ in columns]), buffers)


def _column(array: Array, alive: list[object]) -> tuple[str, _Buffers]:
    """The buffers last as long as `alive`."""
    if DataType.is_dictionary(array.type) and (values := array.type.value_type) is not None:
        array = array.cast(values)
    kind = array.type
    if DataType.is_binary(kind) or DataType.is_large_binary(kind) or DataType.is_fixed_size_binary(kind):
        texts = [_as_text(value or b"") for value in array.to_pylist()]
        offsets = (ctypes.c_int32 * (len(texts) + 1))(0, *accumulate(map(len, texts)))
        return "text", [b"", bytes(offsets), b"".join(texts)]
    if DataType.is_timestamp(kind):
        name, width = f"M8[{kind.time_unit}]", 8
    elif DataType.is_integer(kind) or DataType.is_floating(kind):
        letter = "f" if DataType.is_floating(kind) else "i" if DataType.is_signed_integer(kind) else "u"
        width = (kind.bit_width or 0) // 8
        name = f"{letter}{width}"
    else:
        array, name, width = array.cast(DataType.string()), "text", 4
    capsule = array.__arrow_c_array__()[1]
    alive.append(capsule)
    exported = _Exported.from_address(_address_in(capsule, b"arrow_array"))
    if exported.offset:
        raise ValueError("A column starts in the middle of its buffers.")

    def view(buffer: int, size: int) -> memoryview:
        return memoryview((ctypes.c_ubyte * size).from_address(exported.buffers[buffer]) if size else b"").cast("B")

    validity = view(0, (len(array) + 7) // 8 if array.null_count and exported.buffers[0] else 0)
    values_or_offsets = view(1, width * (len(array) + (name == "text")))
    return name, [validity, values_or_offsets, view(2, values_or_offsets.cast("i")[-1] if name == "text" else 0)]


def _as_text(value: bytes) -> bytes:
    """Older programs store text as bytes. Other bytes, such as a UUID's, are spelled in hexadecimal."""
    with suppress(UnicodeError):
        if value.decode().isprintable():
            return value
    return value.hex().encode()
