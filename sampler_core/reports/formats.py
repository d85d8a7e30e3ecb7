"""The formats of a report, and writing one to a file."""

import os
import secrets
from collections.abc import Iterable, Iterator
from pathlib import Path

from sampler_core.analyses.provenance import with_provenance
from sampler_core.analyses.registry import find_analysis
from sampler_core.disks import put_in_place
from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import unknown
from sampler_core.progress import Progress, stage, unwatched
from sampler_core.results.result import Result
from sampler_core.scenes.maps import NodeMap, map_of
from sampler_core.wording import listed, quoted

FORMATS = {
    "html": "text/html; charset=utf-8",
    "pdf": "application/pdf",
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "zip": "application/zip",
}
# These draw the map. The others hold only numbers, and need not wait for a layout.
PICTURED_FORMATS = ("html", "pdf", "zip")


def write_report(
    format: str,
    path: Path,
    graph: Graph,
    result: Result,
    node_map: NodeMap | None = None,
    progress: Progress = unwatched,
) -> None:
    """For a result that is kept apart from its graph. `node_map` is the graph's, and is made if it is needed."""
    if format not in FORMATS:
        raise InputError(unknown("report format", format, list(FORMATS)))
    write_whole(
        path, _chunks(format, with_provenance(result, find_analysis(result.analysis), graph), node_map, progress)
    )


def write_by_name(result: Result, path: object, progress: Progress = unwatched) -> None:
    """For a result that carries its provenance. The end of the file's name gives the format."""
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"path must be the name of a file, such as report.html, not a {type(path).__name__}.")
    file = Path(path).expanduser()
    format = format_of(file)
    check_writable(file)
    write_whole(file.resolve(), _chunks(format, result, None, progress))


def format_of(path: Path) -> str:
    extension = path.suffix.lower().removeprefix(".")
    if extension not in FORMATS:
        endings = listed((f".{name}" for name in FORMATS), joiner="or")
        raise InputError(f"A report's name must end in {endings}, and {quoted(path.name)} does not.")
    return extension


def check_writable(path: Path) -> None:
    """Refuse a path before the work that would fill it."""
    folder = Path(os.path.realpath(path)).parent
    if path.is_dir():
        cause = "it is a folder"
    elif (path.exists() and not path.is_file()) or (path.is_symlink() and not path.exists()):
        cause = "it is not a plain file"
    elif not folder.is_dir():
        cause = "its folder does not exist"
    elif not os.access(folder, os.W_OK | os.X_OK) or (path.exists() and not os.access(path, os.W_OK)):
        cause = "permission is denied"
    else:
        return
    raise InputError(f"Cannot write {path}: {cause}.")


def write_whole(path: Path, chunks: Iterable[bytes]) -> None:
    """Replace a file in one step, so that a failure leaves what was there."""
    draft = path.with_name(f".walkscope-{secrets.token_hex(6)}.draft")
    try:
        with draft.open("xb") as file:
            file.writelines(chunks)
        put_in_place(draft, path)
    finally:
        draft.unlink(missing_ok=True)


def _chunks(format: str, result: Result, node_map: NodeMap | None, progress: Progress) -> Iterator[bytes]:
    # Imported by need: matplotlib alone takes longer to load than a small run takes.
    from sampler_core.reports.csv_and_json import csv_chunks, json_bytes

    if format == "json":
        return iter([json_bytes(result)])
    if format == "csv":
        return csv_chunks(result, progress)

    from sampler_core.reports.archive import zip_chunks
    from sampler_core.reports.content import compose, provenance_of, shows_on_the_graph
    from sampler_core.reports.html import html_bytes
    from sampler_core.reports.pdf import pdf_bytes

    provenance = provenance_of(result)
    graph = provenance.graph
    node_map = (node_map or map_of(graph, stage(progress, 0, 2))) if shows_on_the_graph(result) else None
    report = compose(result, provenance, node_map)
    progress(0.5)
    if format == "zip":
        return zip_chunks(result, provenance, report, stage(progress, 1, 2))
    return iter([html_bytes(report) if format == "html" else pdf_bytes(report)])
