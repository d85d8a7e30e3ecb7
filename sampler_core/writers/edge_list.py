"""A graph as CSV, with a row for each edge."""

from collections.abc import Iterator

from sampler_core.arrays import Array
from sampler_core.graph.graph import Graph
from sampler_core.progress import Progress, unwatched
from sampler_core.spreadsheets import GUARDED_HEADER, needs_guard, text_cell
from sampler_core.writers.lines import edge_blocks, joined, number_pieces, pieces


def edge_list_chunks(graph: Graph, progress: Progress = unwatched) -> Iterator[bytes]:
    """Columns source and target, then weight if there are weights, and Gephi's type if the graph is directed.

    Nodes without edges, node columns and coordinates have no place here: GraphML keeps them.
    """
    names = pieces([text_cell(label) for label in graph.labels])
    ends = GUARDED_HEADER if any(map(needs_guard, graph.labels)) else "source,target"
    yield f"{ends}{',weight' * graph.weighted}{',type' * graph.directed}\n".encode()
    for sources, targets, weights in edge_blocks(graph, progress):
        fields: list[Array | str] = [names[sources], ",", names[targets]]
        if weights is not None:
            fields.append(number_pieces(weights, ",", ""))
        yield joined([*fields, ",directed\n" if graph.directed else "\n"])
