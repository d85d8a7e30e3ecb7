"""What the explorer and the reports need of a finished run on a million nodes."""

import json
import tempfile
from functools import partial
from pathlib import Path

import sampler_core
from benchmarks.harness import report, seconds, standard_graph
from sampler_core.reports import write_report
from sampler_core.results.storage import open_result, save_result
from sampler_core.scenes.maps import map_of
from sampler_core.scenes.ranking import ranking_page

_QUERIES = {
    "first page": {},
    "a page half way down": {"offset": 500_000},
    "search": {"search": "123"},
    "sorted by exact value": {"sort": "exact.score"},
    "sorted by name": {"sort": "label"},
}


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        _million_nodes(Path(folder))


def _million_nodes(folder: Path) -> None:
    graph = standard_graph()
    result = sampler_core.run("pagerank", graph, methods=["exact", "repelling"], repeats=2, restart=0.3)
    save_result(result, folder / "result")

    def page(query: dict) -> str:
        return json.dumps(ranking_page(open_result(folder / "result"), **query))

    for name, query in _QUERIES.items():
        report(f"ranking of 1M nodes, from disk: {name}", seconds(partial(page, query), 2), "s", at_most=1)
    node_map = map_of(graph)
    for format in ("json", "csv", "html", "pdf"):
        write = partial(write_report, format, folder / f"report.{format}", graph, result, node_map)
        report(f"{format} report of 1M nodes", seconds(write, 1), "s")
    for name, shown in {"graph": graph, "result": result}.items():
        report(f"{name} of 1M nodes in a notebook", len(shown._repr_html_().encode()) / 1e6, "MB", at_most=3)


if __name__ == "__main__":
    main()
