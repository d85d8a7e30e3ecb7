"""A file's text as a stream of UTF-8, with one kind of line end."""

import codecs
import re
from collections.abc import Iterator
from itertools import chain

from sampler_core.errors import InputError
from sampler_core.readers.context import Context
from sampler_core.readers.decode.encodings import is_binary, legacy_encoding, marked_encoding
from sampler_core.readers.unpack.source import Source
from sampler_core.readers.unread import refuse_binary
from sampler_core.wording import quoted

# What is trimmed from ids and cells: Unicode's white space, and two marks without width.
SPACES = " \t\n\v\f\r\x85\xa0\u1680\u2028\u2029\u202f\u205f\u3000\ufeff" + "".join(map(chr, range(0x2000, 0x200C)))
_HEAD_BYTES = 2**18


class Text:
    """`head` is the start of the text, to look at. The whole can be gone through once.

    `code_page` takes the place of a guess, if the text turns out not to be Unicode.
    """

    def __init__(self, source: Source, context: Context, code_page: str | None = None) -> None:
        self.source, self._context = source, context
        self._code_page = None if not code_page or codecs.lookup(code_page).name.startswith("utf") else code_page
        self._encoding: str | None = context.given("encoding") or marked_encoding(source.start)
        rest = self._with_plain_line_ends(self._decoded())
        first = next(rest, b"").removeprefix(codecs.BOM_UTF8)
        if is_binary(first):
            refuse_binary(source.suffix)
        self.head = first[:_HEAD_BYTES].decode(errors="ignore")
        self._chunks = chain([first], rest)

    def chunks(self) -> Iterator[bytes]:
        """Pieces that end anywhere between two characters."""
        offset = 0
        for chunk in self._chunks:
            if b"\0" in chunk:
                line = self._line_at(offset + chunk.index(b"\0"))
                raise InputError(f"The file has a zero byte near line {line}, so it is damaged or binary.")
            offset += len(chunk)
            yield chunk

    def whole_lines(self) -> Iterator[tuple[int, str]]:
        """Pieces that end with a line, each with the number of its first line."""
        line, rest = 1, b""
        for chunk in self.chunks():
            whole, end, rest = (rest + chunk).rpartition(b"\n")
            if end:
                yield line, (whole + end).decode()
                line += whole.count(b"\n") + 1
            self._context.limits.check("line_bytes", len(rest), line)
        yield line, rest.decode()

    def whole(self) -> str:
        content = bytearray()
        for chunk in self.chunks():
            content += chunk
            self._context.limits.check("document_bytes", len(content))
        return content.decode()

    def _decoded(self) -> Iterator[bytes]:
        """While the bytes are ASCII, the choice of an encoding can wait."""
        decoder, offset = None, 0
        self._context.settle("encoding", self._encoding or "utf-8")
        for chunk in chain(self.source.chunks(), [b""]):
            if decoder is None and self._encoding is None and chunk.isascii():
                yield chunk
            else:
                if decoder is None:
                    self._encoding = self._context.settle("encoding", self._encoding or self._guess(chunk, offset))
                    decoder = codecs.getincrementaldecoder(self._encoding)()
                try:
                    yield decoder.decode(chunk, final=not chunk).encode()
                except UnicodeError as error:
                    line = self._line_at(offset + getattr(error, "start", 0))
                    raise InputError(
                        f"Line {line} is not valid {self._encoding}. Set encoding to the file's own, or save the "
                        "whole file as UTF-8.",
                        parameter="encoding",
                    ) from None
            offset += len(chunk)

    def _guess(self, chunk: bytes, offset: int) -> str:
        sound = codecs.getincrementaldecoder("utf-8")("replace").decode(chunk, final=len(chunk) < _HEAD_BYTES)
        faults = sound.count("\ufffd") - chunk.count("\ufffd".encode())
        # Mostly sound UTF-8 with a fault is a damaged or mixed file, which no code page would mend.
        if not faults or len(sound) - len(sound.encode("ascii", "ignore")) > 2 * faults:
            return "utf-8"
        if is_binary(chunk):
            refuse_binary(self.source.suffix)
        name = self._code_page or legacy_encoding(chunk)
        at = next(re.finditer(rb"[\x80-\xff]", chunk)).start()
        before = re.split(rb"[^A-Za-z]", chunk[max(at - 20, 0) : at])[-1]
        word = re.split(r"[\s,;\"<]", (before + chunk[at : at + 40]).decode(name, "ignore"))[0]
        self._context.note(
            f"The file is not UTF-8, so it was read as {name}, which gives {quoted(word)} on line "
            f"{self._line_at(offset + at)}. If that looks wrong, set encoding."
        )
        return name

    def _line_at(self, offset: int) -> int:
        """Found by reading again, so that sound files pay nothing for counting lines."""
        decoder = codecs.getincrementaldecoder(self._encoding or "latin-1")("ignore")
        feeds = returns = 0
        for chunk in self.source.chunks():
            try:
                text = decoder.decode(chunk[:offset])
            except UnicodeError:  # UTF-16 without its mark
                break
            feeds, returns, offset = feeds + text.count("\n"), returns + text.count("\r"), offset - len(chunk)
            if offset <= 0:
                break
        return 1 + (feeds or returns)

    @staticmethod
    def _with_plain_line_ends(chunks: Iterator[bytes]) -> Iterator[bytes]:
        after_return = False
        for chunk in filter(None, chunks):
            plain = chunk.removeprefix(b"\n") if after_return else chunk
            after_return = chunk.endswith(b"\r")
            if plain.endswith(b"\n\x1a"):  # how DOS marks a file's end
                plain = plain[:-1]
            yield plain.replace(b"\r\n", b"\n").replace(b"\r", b"\n") if b"\r" in plain else plain
