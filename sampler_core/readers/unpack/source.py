"""The bytes of a file, out of whatever compression and archives wrap them."""

import io
import os
import re
import shutil
import tempfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import IO

from sampler_core.errors import InputError
from sampler_core.readers.context import Context
from sampler_core.readers.unpack.archives import Opener, open_member, zipped_document
from sampler_core.readers.unread import refuse_by_magic

CHUNK_BYTES = 2**20
_DEEPEST = 4
_COMPRESSIONS = {"gzip": rb"\x1f\x8b", "bz2": rb"BZh[1-9](1AY&SY|\x17rE8P)", "lzma": rb"\xfd7zXZ\x00"}
_ARCHIVES = {"zip": rb"PK(\x03\x04|\x05\x06)", "tar": rb"(?s).{257}ustar(\x00|  \x00)"}
_BINARY_KINDS = {
    "workbook": rb"\xd0\xcf\x11\xe0",
    "parquet": rb"PAR1\x15",
    "numpy": rb"\x93NUMPY",
    # Version 4 has no mark, only five numbers in either byte order, of which the fourth is 0 or 1.
    "matlab": rb"(?s).{124}(\x00\x01IM|\x01\x00MI)|MATLAB 5\.0 MAT|"
    rb".\0\0\0...\0...\0[\0\1]\0\0\0[^\0]\0\0\0|\0\0[\3\4].\0...\0...\0\0\0[\0\1]\0\0\0[^\0]",
}
_PACKED_SUFFIX = re.compile(r"\.(gz|gzip|bz2|xz)$", re.IGNORECASE)
# Past this much, a file that swells fast is measured before more of it is parsed.
_TRUSTED_BYTES = 32 * 2**20
SUSPECT_RATIO = 200
_SIPS = 1_000


class Source:
    """`name` is that of the innermost file. Temporary files last as long as `cleanup`.

    `binary` is the kind of a file that is no text. It then lies unpacked at `path`, and holds `size` bytes.
    """

    def __init__(self, path: Path, name: str, context: Context, cleanup: ExitStack, *, of_nodes: bool = False) -> None:
        self.name, self.of_nodes, self.size = name, of_nodes, 0
        self.binary: str | None = None
        self.path, self._context, self._cleanup = path, context, cleanup
        self._layers: list[Opener] = []
        if not path.exists():
            raise InputError(f"There is no file {path}.")
        if path.is_dir():
            raise InputError(f"{path} is a folder, not a file.")
        if not path.is_file():
            with path.open("rb") as pipe:
                self._spool(self._limited(pipe, "upload_bytes"))
        context.limits.check("upload_bytes", self.path.stat().st_size)
        for _ in range(_DEEPEST + 1):
            if not self._unwrap():
                return
        raise InputError(f"The file is packed in more layers than the limit of {_DEEPEST}. Unpack it first.")

    @property
    def suffix(self) -> str:
        return Path(self.name).suffix.lower()

    def chunks(self) -> Iterator[bytes]:
        """The content from its start, with progress."""
        with self._opened() as (stream, share_read):
            unpacked, measured = 0, not self._layers
            for chunk in self._limited(stream, "unpacked_bytes"):
                unpacked += len(chunk)
                if not measured and unpacked > _TRUSTED_BYTES and any(self._alarms(unpacked, share_read())):
                    self._measure()
                    measured = True
                self._context.progress(share_read())
                yield chunk

    def _unwrap(self) -> bool:
        with self._opened() as (stream, _):
            self.start = stream.read(512)
        for module, magic in _COMPRESSIONS.items():
            if re.match(magic, self.start):
                self._layers.append(partial(_decompressed, module, max(16, self.path.stat().st_size // _SIPS)))
                self.name = _PACKED_SUFFIX.sub("", self.name)
                return True
        for kind, magic in _ARCHIVES.items():
            if re.match(magic, self.start):
                if self._layers:  # an archive is read by seeking
                    self._spool(self.chunks())
                with archive_errors():
                    if kind == "zip":
                        self.binary, self.size = zipped_document(self.path, self._context)
                    if not self.binary:
                        self.name, opener = open_member(self.path, kind, self._context, of_nodes=self.of_nodes)
                        self._layers.append(opener)
                return not self.binary
        refuse_by_magic(self.start)
        self.binary = next((kind for kind, magic in _BINARY_KINDS.items() if re.match(magic, self.start)), None)
        if self.binary:
            if self._layers:
                self._spool(self.chunks())
            self.size = self.path.stat().st_size
            if self.binary == "workbook":
                self._context.limits.check("document_bytes", self.size)
        return False

    @contextmanager
    def _opened(self) -> Iterator[tuple[IO[bytes], Callable[[], float]]]:
        with self.path.open("rb") as file, ExitStack() as stack:
            size = max(os.fstat(file.fileno()).st_size, 1)
            stream: IO[bytes] = file
            if self._layers:
                stack.enter_context(archive_errors())
            for layer in self._layers:
                stream = stack.enter_context(layer(stream))
            yield stream, lambda: min(max(file.tell(), 1) / size, 1)

    def _limited(self, stream: IO[bytes], limit: str) -> Iterator[bytes]:
        total = 0
        while chunk := stream.read(CHUNK_BYTES):
            total += len(chunk)
            self._context.limits.check(limit, total)
            yield chunk

    def _alarms(self, unpacked: int, share_read: float) -> tuple[bool, bool]:
        """Whether the whole would pass the limit at this rate, and whether the rate is beyond any real graph's."""
        whole = unpacked / share_read
        return whole > self._context.limits.unpacked_bytes, whole > SUSPECT_RATIO * self.path.stat().st_size

    def _measure(self) -> None:
        """Unpack without keeping anything, to refuse a bomb before it fills memory."""
        with self._opened() as (stream, share_read):
            share_parsed, unpacked = 0.0, 0
            for chunk in self._limited(stream, "unpacked_bytes"):
                unpacked += len(chunk)
                if unpacked <= _TRUSTED_BYTES + CHUNK_BYTES:
                    share_parsed = share_read()
                self._context.progress(share_parsed)
                if unpacked > 4 * _TRUSTED_BYTES and all(self._alarms(unpacked, share_read())):
                    self._context.limits.check("unpacked_bytes", unpacked / share_read())

    def _spool(self, chunks: Iterable[bytes]) -> None:
        folder = Path(tempfile.mkdtemp(prefix="walkscope-"))
        self._cleanup.callback(shutil.rmtree, folder)
        with (folder / "content").open("wb") as file:
            file.writelines(chunks)
        self.path, self._layers = folder / "content", []


class _Sips(io.BufferedIOBase):
    """Gives a decompressor little at a time. It would swallow a small bomb whole, and hide how far it has got."""

    def __init__(self, stream: IO[bytes], most: int) -> None:
        self._stream, self._most = stream, most

    def read(self, size: int | None = -1) -> bytes:
        return self._stream.read(self._most if size is None or size < 0 else min(size, self._most))


def _decompressed(module: str, sip: int, stream: IO[bytes]) -> IO[bytes]:
    content: IO[bytes] = import_module(module).open(_Sips(stream, sip))
    return content


@contextmanager
def archive_errors() -> Iterator[None]:
    import lzma
    import tarfile
    import zipfile

    try:
        yield
    except InputError:
        raise
    except EOFError:
        raise InputError("The archive ends early, as after a broken download. Fetch or copy it again.") from None
    except NotImplementedError:
        raise InputError("The archive is packed by a method that Walkscope lacks. Unpack it first.") from None
    except (OSError, ValueError, zlib.error, lzma.LZMAError, zipfile.BadZipFile, tarfile.TarError) as error:
        raise InputError(f"The archive is damaged or ends early ({error}). Fetch or copy it again.") from None
