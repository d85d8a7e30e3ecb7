"""A graph as CSV, with a row for each edge."""

import re
from collections.abc import Iterator

from sampler_core.arrays import Array
from sampler_core.graph.graph import Graph
from sampler_core.progress import Progress, unwatched
from sampler_core.writers.lines import edge_blocks, joined, number_pieces, pieces

_PLAIN = re.compile(r"-?\d+(\.\d+)?|\w[\w.:/-]*")
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def edge_list_chunks(graph: Graph, progress: Progress = unwatched) -> Iterator[bytes]:
    """Columns source and target, then weight if there are weights, and Gephi's type if the graph is directed.

    Nodes without edges, node columns and coordinates have no place here: GraphML keeps them.
    """
    names = pieces([name_cell(label) for label in graph.labels])
    yield f"source,target{',weight' * graph.weighted}{',type' * graph.directed}\n".encode()
    for sources, targets, weights in edge_blocks(graph, progress):
        fields: list[Array | str] = [names[sources], ",", names[targets]]
        if weights is not None:
            fields.append(number_pieces(weights, ",", ""))
        yield joined([*fields, ",directed\n" if graph.directed else "\n"])


def name_cell(label: str) -> str:
    """A user's text as a cell of CSV."""
    if _PLAIN.fullmatch(label):
        return label
    # A space keeps a spreadsheet from running the name as a formula, and is trimmed when the file is read again.
    guard = " " if label.startswith(_FORMULA_STARTS) else ""
    return '"' + guard + label.replace('"', '""') + '"'
