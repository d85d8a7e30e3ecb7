"""A reading's side of a decoder, which works in a process of its own. `decoders` says why."""

import os
import queue
import re
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterator
from contextlib import ExitStack, suppress
from pathlib import Path
from typing import IO, Any, cast

from sampler_core.errors import InputError
from sampler_core.readers.context import Context
from sampler_core.readers.unpack import decoders
from sampler_core.readers.unpack.decoders.messages import Message, receive, send
from sampler_core.readers.unpack.source import Source

# A decoder may take the limit for documents, and this many times the file's own size.
_SWELLING = 16
_LEAST_MEMORY = 64 * 2**20
# Elsewhere the process is watched, and ended once it has taken too much.
_CAN_CAP_MEMORY = sys.platform == "linux"
_OUT_OF_MEMORY = re.compile(r"MemoryError|memory allocation|Cell limit|capacity overflow|[aA]llocation error")
_DAMAGED = {
    "workbook": "The workbook is damaged. Open it in a spreadsheet program and save it again.",
    "parquet": "The Parquet file is damaged or ends early. Fetch or export it again.",
    "matlab": "The MATLAB file is damaged or ends early. Fetch or save it again.",
}


class TooLargeError(InputError):
    """The decoder ran out of the memory that it may take."""


class Decoder:
    """The process lasts as long as `cleanup`."""

    def __init__(self, source: Source, context: Context, cleanup: ExitStack, path: Path | None = None) -> None:
        """`path` is the file under another name."""
        self._kind, self._context = str(source.binary), context
        self._allowance = max(context.limits.document_bytes, _LEAST_MEMORY) + _SWELLING * source.size
        self._complaints = cleanup.enter_context(tempfile.TemporaryFile())  # noqa: SIM115
        self._process = subprocess.Popen(
            [sys.executable, "-P", "-m", decoders.__name__, self._kind, path or source.path, str(self._allowance)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self._complaints,
            env=os.environ
            | {"PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path)), "OPENBLAS_NUM_THREADS": "1"},
        )
        self._requests, self._output = cast(IO[bytes], self._process.stdin), cast(IO[bytes], self._process.stdout)
        _widen(self._output)
        self._replies: queue.Queue[tuple[str, Message] | None] = queue.Queue(4)
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()
        cleanup.callback(self._close)

    def ask(self, method: str, *arguments: Any, advice: str = "") -> Iterator[Message]:
        """Go through one answer before asking again. `advice` is for a file that takes too much memory."""
        with suppress(OSError):  # if the process has ended, its complaints say why
            send(self._requests, method, Message(arguments))
        while True:
            try:
                reply = self._replies.get(timeout=0.02)
            except queue.Empty:
                self._context.progress(0)  # a chance to cancel
                if not _CAN_CAP_MEMORY and self._memory() > self._allowance + _LEAST_MEMORY:
                    self._process.kill()
                    raise self._too_large(advice) from None
                continue
            if reply is None:
                raise self._failure(advice)
            if reply[0] == "end":
                return
            yield reply[1]

    def _listen(self) -> None:
        """In a thread, so that the next batch arrives while this one is read."""
        try:
            while reply := receive(self._output):
                self._replies.put(reply)
        finally:
            self._replies.put(None)

    def _failure(self, advice: str) -> Exception:
        self._process.kill()
        self._process.wait()
        self._complaints.seek(0)
        complaint = self._complaints.read(10_000).decode(errors="replace")
        if "ImportError" in complaint or "ModuleNotFoundError" in complaint:
            return RuntimeError(f"The decoder for {self._kind} files could not start:\n{complaint}")
        if _OUT_OF_MEMORY.search(complaint):
            return self._too_large(advice)
        if "PasswordError" in complaint:
            return InputError("The workbook is locked with a password. Save it without one.")
        return InputError(_DAMAGED[self._kind])

    def _too_large(self, advice: str) -> TooLargeError:
        return TooLargeError(f"{self._context.limits.refusal('document_bytes')} {advice}".strip())

    def _memory(self) -> int:
        import psutil

        with suppress(psutil.Error):
            process = psutil.Process(self._process.pid)  # on Windows, a launcher whose child does the work
            return sum(each.memory_info().rss for each in (process, *process.children()))
        return 0

    def _close(self) -> None:
        self._process.kill()
        while self._listener.is_alive():
            with suppress(queue.Empty):
                self._replies.get_nowait()
            self._listener.join(0.001)
        self._process.wait()
        self._output.close()
        with suppress(OSError):
            self._requests.close()


def _widen(pipe: IO[bytes]) -> None:
    """The usual 64 KiB would make the two processes take turns."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETPIPE_SZ, 2**20)
