"""What a Parquet file says of its own size, in Thrift's compact protocol. arro3 does not pass it on."""

import io
from pathlib import Path
from typing import Any, NamedTuple

# The numbers of fields in FileMetaData, RowGroup and KeyValue.
_ROW_GROUPS, _KEYS_AND_VALUES = 4, 5
_TOTAL_BYTE_SIZE, _NUM_ROWS = 2, 3
_KEY, _VALUE = 1, 2
_TRUE, _FALSE, _BYTE, _SHORT, _INTEGER, _LONG, _DOUBLE, _BINARY, _LIST, _SET, _MAP, _STRUCT = range(1, 13)


class Footer(NamedTuple):
    rows: int
    unpacked_bytes: int
    metadata: dict[bytes, bytes]


def read_footer(path: Path) -> Footer:
    with path.open("rb") as file:
        file.seek(-8, io.SEEK_END)
        size, mark = int.from_bytes(file.read(4), "little"), file.read()
        if mark != b"PAR1":
            raise ValueError("The footer is missing.")
        file.seek(-8 - size, io.SEEK_END)
        fields = _value(io.BytesIO(file.read(size)), _STRUCT)
    groups = fields.get(_ROW_GROUPS, [])
    rows, unpacked = (sum(max(group[field], 0) for group in groups) for field in (_NUM_ROWS, _TOTAL_BYTE_SIZE))
    return Footer(rows, unpacked, {pair[_KEY]: pair.get(_VALUE) for pair in fields.get(_KEYS_AND_VALUES, [])})


def _value(stream: io.BytesIO, kind: int) -> Any:
    if kind == _STRUCT:
        fields, number = {}, 0
        while header := stream.read(1)[0]:
            step, kind = divmod(header, 16)
            number = number + step if step else _value(stream, _SHORT)
            fields[number] = kind == _TRUE if kind in (_TRUE, _FALSE) else _value(stream, kind)
        return fields
    if kind in (_LIST, _SET):
        size, kind = divmod(stream.read(1)[0], 16)
        return [_value(stream, kind) for _ in range(_unsigned(stream) if size == 15 else size)]
    if kind in (_SHORT, _INTEGER, _LONG):
        zigzag = _unsigned(stream)
        return (zigzag >> 1) ^ -(zigzag & 1)
    if kind == _BINARY:
        return stream.read(_unsigned(stream))
    return stream.read({_TRUE: 1, _FALSE: 1, _BYTE: 1, _DOUBLE: 8}[kind])[0]


def _unsigned(stream: io.BytesIO) -> int:
    number = 0
    for shift in range(0, 70, 7):
        more, bits = divmod(stream.read(1)[0], 128)
        number |= bits << shift
        if not more:
            break
    return number
