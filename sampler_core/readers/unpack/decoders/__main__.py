"""The decoder's process. It opens the file, and answers each request with the messages of the method that it names."""

import sys
from importlib import import_module
from pathlib import Path

from sampler_core.readers.unpack.decoders.messages import Message, receive, send


def main(kind: str, path: str, allowance: int) -> None:
    module, replies = import_module(f"{__package__}.{kind}"), sys.stdout.buffer
    if sys.platform == "linux":
        _cap_memory(allowance)
    try:
        opened = module.Opened(path)
        while request := receive(sys.stdin.buffer):
            for message in getattr(opened, request[0])(*request[1].value):
                send(replies, "part", message)
            send(replies, "end", Message(None))
    except BaseException as error:  # a panic in Rust is no Exception
        print(f"{type(error).__name__}: {error}"[:500], file=sys.stderr)


def _cap_memory(allowance: int) -> None:
    import resource

    cap = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize() + allowance
    present, highest = resource.getrlimit(resource.RLIMIT_AS)
    resource.setrlimit(resource.RLIMIT_AS, (cap if present == resource.RLIM_INFINITY else min(cap, present), highest))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))


if __name__ == "__main__":
    main(sys.argv[1], sys.argv[2], int(sys.argv[3]))
