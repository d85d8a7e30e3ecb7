"""The formats of a report, and writing one to a file."""

import os
import secrets
from collections.abc import Iterable, Iterator
from pathlib import Path

from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import unknown
from sampler_core.progress import Progress, stage, unwatched
from sampler_core.results.result import Result
from sampler_core.scenes.types import Scene

FORMATS = {
    "html": "text/html; charset=utf-8",
    "pdf": "application/pdf",
    "csv": "text/csv; charset=utf-8",
    "json": "application/json",
    "zip": "application/zip",
}


def write_report(
    format: str, path: Path, graph: Graph, result: Result, scene: Scene | None = None, progress: Progress = unwatched
) -> None:
    """The file appears whole or not at all. `scene` is the run's, and is made if it is needed and not given."""
    if format not in FORMATS:
        raise InputError(unknown("report format", format, list(FORMATS)))
    write_whole(path, _chunks(format, graph, result, scene, progress))


def write_whole(path: Path, chunks: Iterable[bytes]) -> None:
    """Replace a file in one step, so that a failure leaves what was there."""
    draft = path.with_name(f".walkscope-{secrets.token_hex(6)}.draft")
    try:
        with draft.open("xb") as file:
            file.writelines(chunks)
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def _chunks(format: str, graph: Graph, result: Result, scene: Scene | None, progress: Progress) -> Iterator[bytes]:
    # Imported by need: matplotlib alone takes longer to load than a small run takes.
    from sampler_core.reports.csv_and_json import csv_chunks, json_bytes

    if format == "json":
        return iter([json_bytes(result)])
    if format == "csv":
        return csv_chunks(result, progress)

    from sampler_core.reports.archive import zip_chunks
    from sampler_core.reports.content import compose, shows_on_the_graph
    from sampler_core.reports.html import html_bytes
    from sampler_core.reports.pdf import pdf_bytes
    from sampler_core.scenes.building import run_scene

    scene = (scene or run_scene(graph, result, None, stage(progress, 0, 4))) if shows_on_the_graph(result) else None
    report = compose(graph, result, scene)
    progress(0.5)
    if format == "zip":
        return zip_chunks(graph, result, report, stage(progress, 1, 2))
    return iter([html_bytes(report) if format == "html" else pdf_bytes(report)])
