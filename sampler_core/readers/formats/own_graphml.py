"""A quick way through GraphML that stands exactly as Walkscope wrote it, a node or an edge to a line.

Whatever else it meets, even an escaped character in a name, it leaves to the XML parser.
"""

import html
import json
import re
from contextlib import suppress
from typing import Any

import numpy as np

from sampler_core.arrays import Array, Indices
from sampler_core.graph.columns import Categories, Column
from sampler_core.graph.labels import Labels
from sampler_core.readers.build.draft import Draft, Edges, way
from sampler_core.readers.cells.ids import IdTable
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats.network import show_edges
from sampler_core.readers.preview import MOST_ROWS

# The key by which Walkscope's own files say how their graph was generated.
ORIGIN = "walkscope.origin"
_KEY = r'<key id="(n\d+)" for="node" attr.name="([^"&<\n\t]+)" attr.type="(double|string)"/>\n'
_OPENING = re.compile(
    r'<\?xml version="1.0" encoding="UTF-8"\?>\n<graphml xmlns="http://graphml.graphdrawing.org/xmlns">\n'
    rf'<key id="g0" for="graph" attr.name="{ORIGIN}" attr.type="string"/>\n'
    rf"(?P<keys>(?:{_KEY}){{0,100}})"
    r'(?P<weighted><key id="e0" for="edge" attr.name="weight" attr.type="double"/>\n)?'
    r'<graph edgedefault="(?P<direction>directed|undirected)">\n(?:<data key="g0">(?P<origin>[^<\n]*)</data>\n)?'
)
_CLOSING = "</graph>\n</graphml>\n"
_WORDS = r'([^"&<\x00-\x20]++(?: [^"&<\x00-\x20]++)*)'
_NUMBER = r"(-?[0-9]++(?:\.[0-9]++)?(?:e[-+][0-9]++)?)"
_VALUES = {"double": _NUMBER, "string": _WORDS}


def read_own(text: Text, context: Context) -> Draft | None:
    opening = _OPENING.match(text.head)
    if opening is None or context.given("weight_column") is not None:
        return None
    reader, rest = _Reader(opening, context), ""
    for line, piece in text.whole_lines():
        if line == 1:
            line, piece = 1 + opening[0].count("\n"), piece[opening.end() :]
        body, mark, after = (rest + piece).partition("</graph>")
        rest = mark + after
        if not _CLOSING.startswith(rest) or not reader.take(body, line):
            return None
    return reader.draft(opening["origin"]) if rest == _CLOSING else None


def recipe_of(text: str) -> dict[str, Any] | None:
    """How the graph was generated, if the text is a short JSON object."""
    with suppress(ValueError, RecursionError):
        value = json.loads(text)
        json.dumps(value, allow_nan=False)  # it will be stored as strict JSON
        return value if isinstance(value, dict) and len(text) < 10_000 else None
    return None


class _Reader:
    def __init__(self, opening: re.Match[str], context: Context) -> None:
        self._context, self._keys = context, re.findall(_KEY, opening["keys"])
        self._weighted, self._way = bool(opening["weighted"]), way(opening["direction"] == "directed")
        data = "".join(f'(?:<data key="{key}">{_VALUES[kind]}</data>)?' for key, _, kind in self._keys)
        ending = f'><data key="e0">{_NUMBER}</data></edge>' if self._weighted else "/>"
        self._node = re.compile(f'<node id="{_WORDS}">{data}</node>\n')
        self._edge = re.compile(f'<edge source="{_WORDS}" target="{_WORDS}"{ending}\n')
        self._ids, self._edges, self._declared = IdTable(context.limits), Edges(context), 0
        self._texts = {key: IdTable() for key, _, kind in self._keys if kind == "string"}
        self._values: dict[str, list[Array]] = {key: [] for key, _, _ in self._keys}
        for texts in self._texts.values():
            _numbered(texts, [""])  # a gap is text 0

    def take(self, lines: str, first_line: int) -> bool:
        """Whether the lines were all as expected."""
        nodes_text, mark, edges_text = lines.partition("<edge ")
        nodes, edges = _fields(self._node, nodes_text), _fields(self._edge, mark + edges_text)
        if nodes is None or edges is None:
            return False
        self._declared += len(_numbered(self._ids, nodes[0]))
        for (key, _, _), cells in zip(self._keys, nodes[1:], strict=True):
            self._values[key].append(_numbered(self._texts[key], cells) if key in self._texts else _floats(cells))
        first_line += len(nodes[0])
        if edges[0] and not self._edges.count:
            self._show(edges, first_line)
        sources, targets = (_numbered(self._ids, names) for names in edges[:2])
        weights = _floats(edges[2]) if self._weighted else None
        self._edges.add(sources, targets, first_line + np.arange(len(sources)), weights, self._way)
        return self._ids.count == self._declared

    def draft(self, origin: str | None) -> Draft:
        columns: dict[str, Column] = {}
        for key, name, _ in self._keys:
            values = np.concatenate(self._values[key])
            if key in self._texts and values.any():
                columns[name] = Categories(values - np.int32(1), Labels(self._texts[key].labels().block[1:]))
            elif key not in self._texts and not np.isnan(values).all():
                columns[name] = values
        generated = recipe_of(html.unescape(origin or ""))
        return Draft(self._ids.labels(), self._edges, columns=columns, ids_are_names=True, generated=generated)

    def _show(self, edges: list[list[str]], first_line: int) -> None:
        rows = enumerate(zip(*(cells[:MOST_ROWS] for cells in edges), strict=True), first_line)
        if self._weighted:
            self._context.preview["choices"]["weight_column"] = ["weight"]
        used = self._weighted and self._context.given("weighted") is not False
        shown = [(line, source, target, {"weight": rest[0]} if rest else {}) for line, (source, target, *rest) in rows]
        show_edges(shown, self._context.settle("weight_column", "weight") if used else None, self._context)


def _fields(pattern: re.Pattern[str], lines: str) -> list[list[str]] | None:
    """Each group's text on every line, or None if anything stands between the matches."""
    parts, step = pattern.split(lines), pattern.groups + 1
    return None if any(parts[::step]) else [parts[group::step] for group in range(1, step)]


def _numbered(table: IdTable, names: list[str]) -> Indices:
    return table.number_names(Labels.of(names if all(names) else [name or "" for name in names]))


def _floats(cells: list[str]) -> Array:
    return np.array([float(cell or "nan") for cell in cells])
