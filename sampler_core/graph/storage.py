"""Graphs on disk."""

from pathlib import Path

from sampler_core.folders import read_folder, write_folder
from sampler_core.graph.columns import pack_column, unpack_column
from sampler_core.graph.graph import Graph
from sampler_core.graph.labels import Labels

FORMAT_VERSION = 2
_SINCE_VERSION_2 = {"doubts": (), "name_column": None}


def save_graph(graph: Graph, folder: Path) -> None:
    content = {
        "offsets": graph.offsets,
        "targets": graph.targets,
        "weights": graph.weights,
        "labels": graph.labels.block,
        "directed": graph.directed,
        "loop_count": graph.loop_count,
        "columns": [[name, pack_column(column)] for name, column in graph.columns.items()],
        "positions": graph.positions,
        "notes": graph.notes,
        "origin": dict(graph.origin),
        "doubts": graph.doubts,
        "name_column": graph.name_column,
    }
    write_folder(folder, "graph", FORMAT_VERSION, content)


def open_graph(folder: Path) -> Graph:
    """A stored graph, memory-mapped: opening takes the same time whatever its size."""
    _, content = read_folder(folder, "graph", FORMAT_VERSION)
    content = _SINCE_VERSION_2 | content
    graph = Graph(
        offsets=content["offsets"],
        targets=content["targets"],
        weights=content["weights"],
        labels=Labels(content["labels"]),
        directed=content["directed"],
        columns={name: unpack_column(packed) for name, packed in content["columns"]},
        positions=content["positions"],
        notes=tuple(content["notes"]),
        origin=content["origin"],
        _sound=True,
        doubts=tuple(content["doubts"]),
        name_column=content["name_column"],
    )
    # Fills the cached property, so that counting edges needs no pass over them.
    vars(graph)["loop_count"] = content["loop_count"]
    return graph
