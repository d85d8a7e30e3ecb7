"""What passes between a reading and its decoder: a line of JSON, followed by any number of buffers."""

import json
from collections.abc import Sequence
from typing import IO, Any, NamedTuple


class Message(NamedTuple):
    value: Any
    buffers: Sequence[bytes | memoryview] = ()


def send(stream: IO[bytes], kind: str, message: Message) -> None:
    sizes = [memoryview(buffer).nbytes for buffer in message.buffers]
    stream.write(json.dumps([kind, message.value, sizes]).encode() + b"\n")
    stream.writelines(message.buffers)
    stream.flush()


def receive(stream: IO[bytes]) -> tuple[str, Message] | None:
    """None once the other side has gone."""
    line = stream.readline()
    if not line.endswith(b"\n"):
        return None
    kind, value, sizes = json.loads(line)
    buffers = [stream.read(size) for size in sizes]
    return (kind, Message(value, buffers)) if list(map(len, buffers)) == sizes else None
