"""Every report of a run in one zip, with the figures, and the graph for other tools."""

import tempfile
import zipfile
from collections.abc import Iterable, Iterator

from sampler_core.progress import Progress
from sampler_core.reports.blocks import Report
from sampler_core.reports.command import GRAPH_FILE, list_files
from sampler_core.reports.csv_and_json import csv_chunks, flat_columns, json_bytes
from sampler_core.reports.html import html_bytes
from sampler_core.reports.pdf import pdf_bytes
from sampler_core.results.provenance import Provenance
from sampler_core.results.result import Result
from sampler_core.writers.graphml import graphml_chunks

_CHUNK_BYTES = 1 << 20


def zip_chunks(result: Result, provenance: Provenance, report: Report, progress: Progress) -> Iterator[bytes]:
    members: dict[str, Iterable[bytes]] = {
        "report.html": [html_bytes(report)],
        "report.pdf": [pdf_bytes(report)],
        **{f"figures/{drawing.name}.svg": [drawing.svg.encode()] for drawing in report.drawings},
        "report.json": [json_bytes(result)],
        "report.csv": csv_chunks(result),
        GRAPH_FILE: graphml_chunks(provenance.graph, flat_columns(result)),
        **{file: [text.encode()] for file, text in list_files(result, provenance).values()},
    }
    # Through a file that can seek, since some unzippers cannot read what zipfile writes to a stream.
    with tempfile.TemporaryFile() as file:
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            for place, (name, chunks) in enumerate(members.items()):
                with archive.open(name, "w", force_zip64=not isinstance(chunks, list)) as member:
                    for chunk in chunks:
                        progress(place / len(members))
                        member.write(chunk)
        file.seek(0)
        yield from iter(lambda: file.read(_CHUNK_BYTES), b"")
