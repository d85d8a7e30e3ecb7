"""A graph as GraphML, whole: direction, weights, node columns, coordinates, and the recipe of a generated one."""

import json
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from sampler_core.arrays import Array
from sampler_core.errors import InputError
from sampler_core.graph.columns import Categories, Column
from sampler_core.graph.graph import Graph
from sampler_core.graph.labels import Labels
from sampler_core.graph.origin import recipe
from sampler_core.progress import Progress, stage, unwatched
from sampler_core.writers.lines import LINES_A_CHUNK, edge_blocks, joined, number_pieces, pieces

_SPECIAL = re.compile('[&<>"\x01-\x1f\ufffe\uffff]')
# XML cannot hold most control characters in any form. Unicode's pictures of them stand in.
_ESCAPES = (
    {chr(code): chr(0x2400 + code) for code in range(1, 32)}
    | dict.fromkeys("\ufffe\uffff", "\ufffd")
    | {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\t": "&#9;", "\n": "&#10;", "\r": "&#13;"}
)


def graphml_chunks(
    graph: Graph, extra_columns: Mapping[str, Column] | None = None, progress: Progress = unwatched
) -> Iterator[bytes]:
    """The labels are the node ids. An extra column replaces one of the graph's that has its name."""
    ids = _escaped_all(graph.labels)
    if len(set(ids)) < len(ids):
        raise InputError("Two node names differ only in control characters, which GraphML cannot hold.")
    columns = _node_columns(graph) | dict(extra_columns or {})
    attributes = [_Attribute.of(f"n{number}", *entry) for number, entry in enumerate(columns.items())]
    return _chunks(graph, pieces(ids), attributes, progress)


@dataclass(frozen=True)
class _Attribute:
    key: str
    name: str
    values: Array
    # For a column of text: the element for each code, and last an empty one for the gaps.
    elements: Array | None

    @classmethod
    def of(cls, key: str, name: str, column: Column) -> "_Attribute":
        if not isinstance(column, Categories):
            return cls(key, name, np.asarray(column, np.float64), None)
        elements = [f'<data key="{key}">{text}</data>' for text in _escaped_all(column.names)]
        return cls(key, name, column.codes, pieces([*elements, ""]))

    def declaration(self) -> str:
        return _key(self.key, "node", self.name, "double" if self.elements is None else "string")

    def data(self, nodes: slice) -> Array:
        if self.elements is None:
            return number_pieces(self.values[nodes], f'<data key="{self.key}">', "</data>")
        return self.elements[self.values[nodes]]


def _chunks(graph: Graph, ids: Array, attributes: list[_Attribute], progress: Progress) -> Iterator[bytes]:
    yield _opening(graph, attributes).encode()
    lines = graph.node_count + graph.edge_count
    for first in range(0, graph.node_count, LINES_A_CHUNK):
        progress(first / lines)
        nodes = slice(first, first + LINES_A_CHUNK)
        yield joined(['<node id="', ids[nodes], '">', *(column.data(nodes) for column in attributes), "</node>\n"])
    for sources, targets, weights in edge_blocks(graph, stage(progress, graph.node_count, lines, graph.edge_count)):
        ending = '"/>\n' if weights is None else number_pieces(weights, '"><data key="e0">', "</data></edge>\n")
        yield joined(['<edge source="', ids[sources], '" target="', ids[targets], ending])
    yield b"</graph>\n</graphml>\n"


def _opening(graph: Graph, attributes: list[_Attribute]) -> str:
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<graphml xmlns="http://graphml.graphdrawing.org/xmlns">',
        # Always declared, since it also tells our reader that the ids are the names.
        _key("g0", "graph", "walkscope.origin", "string"),
        *(attribute.declaration() for attribute in attributes),
        *([_key("e0", "edge", "weight", "double")] if graph.weighted else []),
        f'<graph edgedefault="{"directed" if graph.directed else "undirected"}">',
    ]
    if (made := recipe(graph)) is not None:
        lines.append(f'<data key="g0">{_escaped(json.dumps(made))}</data>')
    return "\n".join([*lines, ""])


def _node_columns(graph: Graph) -> dict[str, Column]:
    """The coordinates are x and y. A different column of either name steps aside."""
    columns = dict(graph.columns)
    for axis, name in enumerate("" if graph.positions is None else "xy"):
        coordinate, column = np.asarray(graph.positions)[:, axis], columns.get(name)
        if isinstance(column, Categories) or (column is not None and not np.array_equal(column, coordinate)):
            other_name = name
            while other_name in columns:
                other_name += "_column"
            columns[other_name] = column
        columns[name] = coordinate
    return columns


def _key(key: str, owner: str, name: str, kind: str) -> str:
    return f'<key id="{key}" for="{owner}" attr.name="{_escaped(name).replace(chr(0), "␀")}" attr.type="{kind}"/>'


def _escaped(text: str) -> str:
    return _SPECIAL.sub(lambda match: _ESCAPES[match[0]], text)


def _escaped_all(names: Labels) -> list[str]:
    return _escaped(names.block.tobytes().decode()).split("\0")[:-1]
