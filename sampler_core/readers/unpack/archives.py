"""Which file of a zip or tar archive holds the graph."""

import re
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from pathlib import Path, PurePosixPath
from typing import IO

from sampler_core.errors import InputError
from sampler_core.readers.context import Context
from sampler_core.readers.unread import refuse_zipped
from sampler_core.wording import listed, quoted

Opener = Callable[[IO[bytes]], AbstractContextManager[IO[bytes]]]

NAMES_EDGES = re.compile(r"edge|link|^arcs|^out\.|relation|interaction", re.IGNORECASE)
NAMES_NODES = re.compile(r"node|vertex|vertices|attribute", re.IGNORECASE)
_GRAPH_SUFFIX = re.compile(
    r"\.(graphml|gexf|gml|net|paj|mtx|sif|adjlist|cyjs|dot|gv|cx2?|xgmml|dl|nt|npz|mat)(\.|$)", re.IGNORECASE
)
_LITTER = re.compile(r"(^|/)(__MACOSX/|\.[^/.][^/]*$|Thumbs\.db$)")
NAMES_PAPERWORK = re.compile(
    r"^(read.?me|licen[cs]e|citation|description|meta\.)|^(meta(data)?|info|about|notes?|legend|contents)(\.txt)?$"
    r"|\.(md|html?|pdf|png|jpe?g|svg|docx?|py|r|m|sh|ipynb|bib)$",
    re.IGNORECASE,
)
_MOST_CHOICES = 500


def zipped_document(path: Path, context: Context) -> tuple[str | None, int]:
    """The kind of file that a zip archive is, unless it is a mere archive, and its size once unpacked."""
    import zipfile

    with zipfile.ZipFile(path) as archive:
        names, size = set(archive.namelist()), sum(entry.file_size for entry in archive.infolist())
        is_ods = False
        if {"mimetype", "content.xml"} <= names:
            with archive.open("mimetype") as kind:
                is_ods = b"spreadsheet" in kind.read(100)
    if is_ods or ("[Content_Types].xml" in names and any(name.startswith("xl/") for name in names)):
        for limit in ("unpacked_bytes", "document_bytes"):
            context.limits.check(limit, size)
        return "workbook", size
    if context.given("member") is None:
        refuse_zipped(names)
    return "numpy" if names and all(name.endswith(".npy") for name in names) else None, size


def open_member(path: Path, kind: str, context: Context, *, of_nodes: bool) -> tuple[str, Opener]:
    """The chosen file's name, and the way from the archive's bytes to its bytes."""
    import tarfile
    import zipfile

    if kind == "zip":
        with zipfile.ZipFile(path) as archive:
            entries = [entry for entry in archive.infolist() if not entry.filename.endswith("/")]
        if any(entry.flag_bits & 1 for entry in entries):
            raise InputError("The archive is locked with a password. Unpack it first.")
        sizes = {entry.filename: entry.file_size for entry in entries}
    else:
        with tarfile.open(path, "r:", errors="replace") as tape:
            sizes = {entry.name: entry.size for entry in tape if entry.isfile()}
    member = _choose([name for name in sizes if name and not _LITTER.search(name)], context, of_nodes)
    context.limits.check("unpacked_bytes", sizes[member])

    @contextmanager
    def opener(stream: IO[bytes]) -> Iterator[IO[bytes]]:
        if kind == "zip":
            with zipfile.ZipFile(stream) as archive, archive.open(member) as content:
                yield content
        else:
            with tarfile.open(fileobj=stream, mode="r:", errors="replace") as tape:
                entry = next(entry for entry in tape if entry.name == member and entry.isfile())
                yield tape.extractfile(entry) or stream

    return PurePosixPath(member).name, opener


def _choose(names: list[str], context: Context, of_nodes: bool) -> str:
    if not names:
        raise InputError("The archive holds no files.")
    if len(names) == 1 and context.given("member") is None:
        return names[0]
    context.preview["choices"]["member"] = names[:_MOST_CHOICES]
    if (wanted := context.given("member")) is not None:
        best = [name for name in names if name == wanted] or [n for n in names if PurePosixPath(n).name == wanted]
        problem = f"The archive has no single file {quoted(wanted)}"
    else:
        ranks = [_rank(PurePosixPath(name).name, of_nodes) for name in names]
        highest = max(ranks)
        best = [name for name, rank in zip(names, ranks, strict=True) if rank == highest]
        problem = "The archive holds several files that could be meant"
    if len(best) != 1:
        offered = listed(map(quoted, best or names), joiner="or")
        raise InputError(f"{problem}. Set member to {offered}.", parameter="member")
    if wanted is None:
        others = listed(quoted(name) for name in names if name != best[0])
        context.note(f"Read {quoted(best[0])} from the archive, and not {others}. Set member to read another.")
    return context.settle("member", best[0])


def _rank(name: str, of_nodes: bool) -> int:
    if NAMES_PAPERWORK.search(name):
        return -2
    if of_nodes:
        return bool(NAMES_NODES.search(name))
    if _GRAPH_SUFFIX.search(name) or NAMES_EDGES.search(name):
        return 1
    return -1 if NAMES_NODES.search(name) else 0
