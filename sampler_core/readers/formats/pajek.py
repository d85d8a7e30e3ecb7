"""Pajek networks and projects: vertices, then arcs, edges, their lists or a matrix, with one mode or two."""

import html
import math
import re
from itertools import pairwise, takewhile
from typing import Any

import numpy as np

from sampler_core.arrays import Floats, Indices
from sampler_core.errors import InputError
from sampler_core.graph.columns import Column, column_of
from sampler_core.readers import unread
from sampler_core.readers.build.draft import ONE_WAY, TWO_WAY, UNSTATED, Draft, Edges
from sampler_core.readers.build.two_mode import mode_column
from sampler_core.readers.cells.block import Block, Cells, Row
from sampler_core.readers.cells.floats import parse_floats
from sampler_core.readers.cells.numbers import NumberReader, is_number, not_a_weight, to_number
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.formats.numbered import claimed_count, node_numbers, numbered_ids
from sampler_core.readers.preview import MOST_ROWS, Role
from sampler_core.readers.tables.table import Table

_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")
_STYLES = frozenset(
    ["s_size", "x_fact", "y_fact", "phi", "r", "q", "ic", "bc", "bw", "lc", "la", "lr", "lphi", "fos", "font"]
)
_EDGE_SECTIONS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix", "*links", "*bipartite")
# Infomap's own sections, whose links join states or layers and not the vertices.
_BEYOND_VERTICES = ("*states", "*multilayer", "*multiplex", "*intra", "*inter")
_MOST_ATTRIBUTES = 200
_RELATIONS = "The file has several relations, which were read as one graph."


def read(text: Text, context: Context) -> Draft:
    reader = _Reader(Table.of_text(text, context, " "), context)
    for block in reader.table.blocks_without_comments():
        headings = np.flatnonzero(block.data[block.starts[block.firsts]] == ord("*")).tolist()
        for start, end in pairwise([-1, *headings, len(block)]):
            if start >= 0:
                reader.begin(next(block[start : start + 1].rows()))
            if start + 1 < end:
                reader.take(block[start + 1 : end])
    return reader.draft()


class _Reader:
    def __init__(self, table: Table, context: Context) -> None:
        self.table, self._context = table, context
        self._edges, self._numbers = Edges(context), NumberReader(context)
        self._count, self._first_mode = -1, 0
        self._is_counted = True
        self._section, self._networks = "", 0
        self._values: dict[str, dict[int, Any]] = {}
        # The *Vertices line and the values of each partition and vector. They may stand before their network.
        self._lists: dict[str, tuple[Row, list[float]]] = {}
        # The one of them that is being filled, and the entries of a matrix so far.
        self._column, self._entries = "", 0
        self._has_matrix = False
        # Pajek counts from 1, but not every program that writes its format does.
        self._first = 1

    def begin(self, row: Row) -> None:
        self._check_matrix()
        section, self._entries = row.cells[0].lower(), 0
        if section in _BEYOND_VERTICES:
            unread.refuse(unread.INFOMAP)
        if section in ("*partition", "*vector") and self._networks < 2:
            self._column = " ".join(row.cells[1:]) or section[1:]
        elif section == "*vertices" and self._section in ("*partition", "*vector"):
            section = "values"
            self._lists[self._column] = row, []
        elif section == "*vertices" and self._section != "skipped":
            self._networks += 1
            if self._networks == 1:
                self._is_counted = bool(row.cell(1))
                self._count = claimed_count(row.cell(1) or "0", row.line, self._context)
                self._first_mode = int(row.cell(2)) if re.fullmatch(r"[0-9]{1,10}", row.cell(2)) else 0
                self._first_mode *= self._first_mode < self._count
        elif section in _EDGE_SECTIONS:
            if self._count < 0:
                raise InputError(f"Line {row.line} starts {row.cells[0]} before any *Vertices.")
            if row.cell(1).startswith(":"):
                self._context.note(_RELATIONS)
            if section == "*bipartite":  # Infomap's edges, under the first node of the second kind
                section = "*edges"
                self._first_mode = int(self._nodes(Block.of([row]).column(1))[0])
        elif section != "*network":
            section = "skipped"
        self._section = "skipped" if self._networks > 1 else section

    def take(self, block: Block) -> None:
        way = ONE_WAY if "arcs" in self._section else UNSTATED if self._section == "*links" else TWO_WAY
        if self._section in _EDGE_SECTIONS:
            block = self._without_relations(block)
        if self._section in _EDGE_SECTIONS and not self._edges.count:
            roles: dict[int, Role] = {0: "source", 1: "target", 2: "target" if "list" in self._section else "weight"}
            self.table.show(list(block[:MOST_ROWS].rows()), roles={} if self._section == "*matrix" else roles)
        if self._section in ("*arcs", "*edges", "*links"):
            ends = self._nodes(block.pairs(0, 1))
            self._edges.add(ends[::2], ends[1::2], block.lines, self._weights(block), way)
        elif self._section in ("*arcslist", "*edgeslist"):
            cells, rows, _ = block.full_cells(1)
            sources = self._nodes(block.column(0))[rows]
            self._edges.add(sources, self._nodes(cells), cells.lines, None, way)
        elif self._section == "*matrix":
            self._take_matrix(block)
        elif self._section == "*vertices":
            if not self._values and block.column(0).equal("0")[0]:
                self._first = 0
            if not self._is_counted:
                self._count += len(block)
                self._context.limits.check("nodes", self._count)
            nodes, quoted = self._nodes(block.column(0)).tolist(), block.column(1).quoted.tolist()
            for node, row, is_quoted in zip(nodes, block.rows(), quoted, strict=True):
                for name, value in _vertex(row.cells, is_quoted).items():
                    if name in self._values or len(self._values) < _MOST_ATTRIBUTES:
                        self._values.setdefault(name, {})[node] = value
        elif self._section == "values":
            self._lists[self._column][1].extend(parse_floats(block.full_cells()[0], ".").tolist())
        else:
            self._context.tally("Skipped {} outside the first network's vertices and edges.", "line", block.lines)

    def draft(self) -> Draft:
        self._check_matrix()
        if self._count < 0:
            raise InputError("The file is not Pajek's: it has no *Vertices.", parameter="format")
        ids = numbered_ids(self._count, self._edges.count, len(self._values.get("label", ())), self._first)
        columns: dict[str, Column] = {}
        for name, (heading, values) in self._lists.items():
            if heading.cell(1) == str(self._count):
                self._values[name] = dict(enumerate(values))
            else:
                self._context.tally("Left out {} for another number of nodes.", "list", [heading.line])
        for name, known in self._values.items():
            if name != "z" or len(set(known.values())) > 1:
                columns[name] = column_of(map(known.get, range(self._count)))
        if self._first_mode:
            columns |= mode_column(self._first_mode, self._count - self._first_mode, self._context)
        hint = (True, "the matrix is not symmetric") if self._has_matrix else None
        return Draft(ids, self._edges, hint, self._has_matrix, columns, y_downwards=True)

    def _nodes(self, cells: Cells) -> Indices:
        return node_numbers(cells, self._count, self._first)

    def _without_relations(self, block: Block) -> Block:
        """A line may start with the number of its relation and a colon."""
        numbered = (block.data[block.ends[block.firsts] - 1] == ord(":")) & (block.widths > 1)
        if numbered.any():
            self._context.note(_RELATIONS)
        return block.from_column(numbered)

    def _weights(self, block: Block) -> Floats | None:
        if self._context.given("weighted") is False:
            return None
        cells = block.column(2)
        weights, faulty = self._numbers.read(cells)
        # Where the weight is left out, a word on how to draw the edge may follow the nodes.
        for at, text in zip(faulty, cells[np.array(faulty, int)].texts(), strict=True):
            if not re.fullmatch(r"[A-Za-z]\w*|\[.*", text):
                raise not_a_weight(text, int(cells.lines[at]))
        return weights

    def _shape(self) -> tuple[int, int]:
        return (self._first_mode, self._count - self._first_mode) if self._first_mode else (self._count, self._count)

    def _take_matrix(self, block: Block) -> None:
        cells, (height, width) = block.full_cells()[0], self._shape()
        values = self._numbers.weights(cells)
        places = np.flatnonzero(values[: max(height * width - self._entries, 0)])
        rows, columns = np.divmod(places + self._entries, max(width, 1))
        way = TWO_WAY if self._first_mode else UNSTATED
        self._edges.add(rows, columns + self._first_mode, cells.lines[places], values[places], way)
        self._entries, self._has_matrix = self._entries + len(cells), True

    def _check_matrix(self) -> None:
        if self._section == "*matrix" and self._entries != math.prod(self._shape()):
            raise InputError(f"The matrix has {self._entries:,} entries, not {math.prod(self._shape()):,}.")


def _is_word(cell: str) -> bool:
    return not is_number(cell) and cell.lower() not in (*_SHAPES, *_STYLES)


def _vertex(cells: list[str], is_quoted: bool) -> dict[str, Any]:
    """A vertex's line: number, label, up to three coordinates, a shape, and pairs of a name and a value."""
    values: dict[str, Any] = {}
    rest = [cell for cell in cells[2:] if not cell.startswith("[")]
    # A label of several words should be quoted, and is not always.
    words = [] if is_quoted else list(takewhile(_is_word, rest))
    del rest[: len(words)]
    if len(cells) > 1:
        values["label"] = re.sub(r"&#\d{1,7};", lambda entity: html.unescape(entity[0]), " ".join([cells[1], *words]))
    for axis in "xyz":
        if rest and is_number(rest[0]):
            values[axis] = to_number(rest[0]) if "," not in rest[0] else to_number(rest[0], "comma")
            del rest[0]
    if rest and (rest[0].lower() in _SHAPES or len(rest) % 2):
        del rest[0]
    for name, value in zip(rest[::2], rest[1::2], strict=False):
        if name.lower() not in _STYLES:
            values.setdefault(name, to_number(value) if is_number(value) and "," not in value else value)
    return values
