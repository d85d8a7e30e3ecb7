"""What a program can hand over to be read: a path, an open file or a data frame."""

import codecs
import os
import re
import tempfile
from contextlib import ExitStack
from pathlib import Path
from typing import Any

from sampler_core.errors import InputError
from sampler_core.readers.context import Context
from sampler_core.readers.formats.data_frame import FrameTable, library_of
from sampler_core.readers.unpack.source import CHUNK_BYTES, Source

# What to do with the things that are most often passed by mistake.
_ADVICE = {
    "is_multigraph": "For a networkx graph, use Graph.from_networkx.",
    "get_edgelist": "For an igraph graph, use Graph.from_igraph.",
    "tocsr": "For an adjacency matrix, use Graph.from_scipy.",
    "collect": "Call its collect() first.",
    "read_all": "Call its read_all() first.",
    "decode": "For a file's content, wrap it in io.BytesIO.",
    "__getitem__": "To make a table of it, use pandas.DataFrame.",
}


def file_name(given: object) -> str | None:
    """The name of the file that a path stands for. Nothing else can be read again by its name."""
    return Path(os.fsdecode(given)).name if isinstance(given, str | os.PathLike) else None


def open_input(
    given: Any, name: str | None, context: Context, cleanup: ExitStack, *, of_nodes: bool = False
) -> Source | FrameTable:
    if isinstance(given, str | os.PathLike):
        _refuse_what_is_no_path(os.fsdecode(given))
        return Source(Path(os.fsdecode(given)), name or "", context, cleanup, of_nodes=of_nodes)
    if library_of(given):
        return FrameTable(given, context, of_nodes=of_nodes)
    if callable(getattr(given, "read", None)):
        copy = Path(cleanup.enter_context(tempfile.TemporaryDirectory(prefix="walkscope-")), "content")
        _copy(given, copy, context)
        name = name or file_name(getattr(given, "name", None))
        return Source(copy, name or "", context, cleanup, of_nodes=of_nodes)
    advice = next((advice for method, advice in _ADVICE.items() if hasattr(given, method)), "")
    raise InputError(
        f"Walkscope reads a path, an open file, or a pandas, polars or Arrow table, and this is a "
        f"{type(given).__name__}. {advice}".strip()
    )


def _refuse_what_is_no_path(text: str) -> None:
    if os.path.lexists(text):  # unlike Path.exists, it takes text of any length
        return
    if re.match(r"(https?|ftp|s3|gs):[/\\]", text):
        raise InputError("This is an address, and Walkscope downloads nothing. Save the file first, and give its path.")
    if "\n" in text:
        raise InputError("This is text, and not the path of a file. For a file's content, wrap it in io.StringIO.")


def _copy(file: Any, path: Path, context: Context) -> None:
    """Text is stored with a mark that says how it was encoded, whatever its own declaration says."""
    encode = codecs.getincrementalencoder(context.given("encoding") or "utf-8-sig")().encode
    try:
        with path.open("wb") as copy:
            while chunk := file.read(CHUNK_BYTES):
                copy.write(
                    encode(chunk if copy.tell() else chunk.lstrip("\ufeff")) if isinstance(chunk, str) else chunk
                )
                context.limits.check("upload_bytes", copy.tell())
    except InputError:
        raise
    except UnicodeError:
        raise InputError('The file was opened with the wrong encoding. Open it with "rb" instead.') from None
    except (ValueError, OSError) as error:
        raise InputError(f"The open file cannot be read: {error}.".replace("..", ".")) from None
