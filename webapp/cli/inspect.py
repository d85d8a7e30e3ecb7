"""`walkscope inspect`: show how a file is read."""

import json
import sys
from collections.abc import Iterator
from typing import Any

from sampler_core.graph.graph import Graph
from sampler_core.readers.preview import Preview, ReadingError
from sampler_core.reports.flags import reading_flags
from sampler_core.reports.shell import shell_word
from sampler_core.wording import counted, listed, printable, quoted
from webapp.cli.flags import Parser
from webapp.cli.printing import escape_what_the_terminal_lacks, tabulated, tell_notes
from webapp.cli.reading import add_reading_flags, in_flags, reading_from_flags, tell_doubts

_WIDEST_CELL = 24
_MOST_COLUMNS = 8


def main(arguments: list[str]) -> None:
    escape_what_the_terminal_lacks()
    parser = Parser("inspect", "Show how a file is read.")
    add_reading_flags(parser)
    parser.add_argument("--edges", action="store_true", help="List every edge.")
    parser.add_argument("--json", action="store_true", help="Print JSON.")
    flags = parser.parse_args(arguments)
    try:
        reading = reading_from_flags(flags)
    except ReadingError as error:
        if error.preview and error.preview["rows"] and sys.stderr.isatty():
            print(_first_rows(error.preview), end="\n\n", file=sys.stderr)
        raise
    graph = reading.graph
    if flags.json:
        document = {
            "nodes": graph.node_count,
            "edges": graph.edge_count,
            "directed": graph.directed,
            "weighted": graph.weighted,
            "notes": graph.notes,
            "doubts": graph.doubts,
            "name_column": graph.name_column,
            "format": reading.preview["format"],
            "options": reading.preview["options"],
            "columns": list(graph.columns),
        }
        print(json.dumps(document | ({"edge_list": list(_edges(graph))} if flags.edges else {})))
        return
    print(*_overview(graph, reading.preview), sep="\n")
    if flags.edges:
        print()
        for edge in _edges(graph):
            print(*(printable(str(item)) for item in edge), sep="\t")
    sys.stdout.flush()
    tell_notes(map(in_flags, graph.notes))
    tell_doubts(graph.doubts)


def _edges(graph: Graph) -> Iterator[tuple[Any, ...]]:
    sources, targets, weights = graph.edges()
    ends = [graph.labels.take(nodes.tolist()) for nodes in (sources, targets)]
    return zip(*ends, *([] if weights is None else [weights.tolist()]), strict=True)


def _overview(graph: Graph, preview: Preview) -> Iterator[str]:
    kind = f"{'directed' if graph.directed else 'undirected'}, {'weighted' if graph.weighted else 'unweighted'}"
    yield f"{counted(graph.node_count, 'node')}, {counted(graph.edge_count, 'edge')}, {kind}"
    if graph.columns:
        yield printable(f"Node columns: {listed(graph.columns, most=20)}")
    if graph.name_column:
        yield f"Nodes are shown by their names in the column {quoted(graph.name_column)}."
    yield printable(f"Options in effect: {' '.join(map(shell_word, reading_flags(preview['options'])))}")
    if preview["rows"]:
        yield ""
        yield _first_rows(preview)


def _first_rows(preview: Preview) -> str:
    """The columns in use, and as many of the others as fit."""
    columns = preview["columns"]
    shown = sorted(sorted(range(len(columns)), key=lambda at: columns[at]["role"] == "unused")[:_MOST_COLUMNS])
    headings = [["line", *(columns[at]["name"] for at in shown)], ["", *(f"({columns[at]['role']})" for at in shown)]]
    rows = [[str(row["line"] or ""), *("".join(row["cells"][at : at + 1]) for at in shown)] for row in preview["rows"]]
    return tabulated(headings, rows, [True, *[False] * len(shown)], _WIDEST_CELL)
