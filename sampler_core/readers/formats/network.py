"""Gathers the nodes and edges of a format that lists them one by one, each with named attributes."""

import math
from array import array
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from sampler_core.arrays import Array, Floats
from sampler_core.errors import InputError
from sampler_core.graph.columns import column_of
from sampler_core.graph.labels import Labels
from sampler_core.readers.build.draft import Draft, Edges, way
from sampler_core.readers.cells.numbers import is_number, not_a_weight, to_number
from sampler_core.readers.columns.weights import doubt_zero_weights, has_many_zeros
from sampler_core.readers.context import Context, on_line
from sampler_core.readers.decode.text import SPACES
from sampler_core.readers.formats.networkx_attributes import note_unused_attributes
from sampler_core.readers.preview import MOST_COLUMNS, MOST_ROWS, PreviewColumn, preview_row
from sampler_core.readers.tables.column_names import find_weights, measures_ties, no_such, weight_rank
from sampler_core.wording import listed, quoted

_MOST_ATTRIBUTES = 1_000
# A column costs memory for every node, however few have a value.
_MOST_CELLS_A_VALUE = 50
_FEW_CELLS = 10_000_000
# An edge's line, source, target and attributes.
_Shown = tuple[int, str, str, Mapping[str, Any]]


class _Candidate:
    """The values of an edge attribute that may be the weight."""

    def __init__(self) -> None:
        self.edges, self.values = array("q"), array("d")
        self.fault: InputError | None = None

    def add(self, edge: int, value: Any, line: int) -> None:
        number = value if type(value) is float else to_number("" if value is None else str(value).strip())
        if number is None:
            self.fault = self.fault or not_a_weight(value, line)
        else:
            self.edges.append(edge)
            self.values.append(number)


class Network:
    def __init__(self, context: Context) -> None:
        self._context = context
        self._node_of: dict[str, int] = {}
        self._declared = bytearray()
        self._columns: dict[str, dict[int, Any]] = {}
        self._ends, self._lines, self._ways = array("i"), array("q"), array("B")
        self._edge_attributes: dict[str, _Candidate | None] = {}
        self._first_edges: list[_Shown] = []

    def add_node(self, id_: object, attributes: Mapping[str, Any], line: int = 0) -> None:
        """Attributes are text, numbers or None."""
        node = self._node(id_, "A node", "id", line)
        if self._declared[node]:
            self._context.tally("Merged {} into an earlier one with the same id.", "node", [line])
        self._declared[node] = True
        for name, value in attributes.items():
            if value is not None and value != "":
                self._columns.setdefault(name, {}).setdefault(node, value)
        self._check_attributes(self._columns)

    def mention(self, id_: str, line: int) -> None:
        """Give a node its place in the order, before it is added."""
        self._node(id_, "A node", "name", line)

    def add_edge(
        self, source: object, target: object, attributes: Mapping[str, Any], directed: bool | None, line: int = 0
    ) -> None:
        edge = len(self._lines)
        self._ends.extend(
            (self._node(source, "An edge", "source", line), self._node(target, "An edge", "target", line))
        )
        self._lines.append(line)
        self._ways.append(way(directed))
        self._context.limits.check("edges", edge + 1)
        for name, value in attributes.items():
            if name not in self._edge_attributes:
                wanted = self._context.given("weight_column")
                may_weigh = weight_rank(name) is not None if wanted is None else name == wanted
                self._edge_attributes[name] = _Candidate() if may_weigh else None
                self._check_attributes(self._edge_attributes)
            if candidate := self._edge_attributes[name]:
                candidate.add(edge, value, line)
        if edge < MOST_ROWS:
            self._first_edges.append((line, str(source), str(target), attributes))
            show_edges(self._first_edges, None, self._context)

    def draft(self, directed: bool | None = None, *, y_downwards: bool = False) -> Draft:
        """`directed` holds for the edges that did not say."""
        context, ids = self._context, Labels.of(self._node_of)
        undeclared = np.flatnonzero(np.frombuffer(self._declared, np.uint8) == 0)
        if 0 < len(undeclared) < len(ids):
            examples = listed(map(quoted, ids.take(undeclared[:3])), total=len(undeclared))
            context.note(f"Edges name nodes that the file does not declare, and these were added: {examples}.")
        ends, ways = np.frombuffer(self._ends, np.int32), np.frombuffer(self._ways, np.uint8)
        edges = Edges(context)
        stated = np.where(ways == way(None), np.uint8(way(directed)), ways)
        edges.add(ends[::2], ends[1::2], np.frombuffer(self._lines, np.int64), self._weights(), stated)
        if has_many_zeros(edges):
            doubt_zero_weights(edges, context)
        values = sum(map(len, self._columns.values()))
        if len(self._columns) * len(ids) > _FEW_CELLS + _MOST_CELLS_A_VALUE * values:
            raise InputError(f"The nodes have {len(self._columns):,} attributes, too many for so few values.")
        columns = {name: column_of(map(known.get, range(len(ids)))) for name, known in self._columns.items()}
        return Draft(ids, edges, columns=columns, y_downwards=y_downwards)

    def _node(self, id_: object, subject: str, part: str, line: int) -> int:
        name = "" if id_ is None else str(id_).strip(SPACES)
        node = self._node_of.get(name)
        if node is None:
            if not name:
                raise InputError(f"{subject}{on_line(line)} has no {part}.")
            self._context.limits.check("id_bytes", len(name.encode(errors="replace")), line)
            self._context.limits.check("nodes", len(self._node_of) + 1)
            node = self._node_of[name] = len(self._node_of)
            self._declared.append(False)
        return node

    def _weights(self) -> Floats | None:
        context, names = self._context, list(self._edge_attributes)
        if names:
            context.preview["choices"]["weight_column"] = list(names)
        if context.given("weighted") is False:
            return None
        wanted = context.given("weight_column")
        if wanted is not None and wanted not in names:
            raise no_such("edge attribute", wanted, names, "weight_column")
        weights = None
        for name in find_weights(names) if wanted is None else [wanted]:
            candidate = self._edge_attributes[name]
            # An attribute called value that holds only words is no weight.
            if candidate and (candidate.values or wanted or weight_rank(name) == 0):
                show_edges(self._first_edges, name, context)
                if candidate.fault:
                    raise candidate.fault
                weights = np.full(len(self._lines), math.nan)
                weights[np.frombuffer(candidate.edges, np.int64)] = candidate.values
                names.remove(context.settle("weight_column", name))
                break
        if names:
            context.preview["options"].setdefault("weight_column", None)
        note_unused_attributes(names, context)
        if weights is None:
            self._doubt_amounts(names)
        return weights

    def _doubt_amounts(self, names: list[str]) -> None:
        for name in filter(measures_ties, names):
            if all(is_number(str(attributes.get(name))) for *_, attributes in self._first_edges):
                self._context.doubt(
                    f"The edge attribute {quoted(name)} is unused. If it holds weights, set weight_column to it.",
                    {"weight_column": name},
                )
                return

    @staticmethod
    def _check_attributes(attributes: Mapping[str, object]) -> None:
        if len(attributes) > _MOST_ATTRIBUTES:
            raise InputError(f"The file has more attributes than the limit of {_MOST_ATTRIBUTES:,}.")


def show_first_edges(ids: Labels, sources: Array, targets: Array, weights: Floats | None, context: Context) -> None:
    values = [{}] * MOST_ROWS if weights is None else [{"weight": weight} for weight in weights[:MOST_ROWS].tolist()]
    first = zip(ids[sources[:MOST_ROWS]], ids[targets[:MOST_ROWS]], values, strict=False)
    show_edges([(0, *edge) for edge in first], "weight", context)


def show_edges(edges: Sequence[_Shown], weight: str | None, context: Context) -> None:
    names = list(dict.fromkeys(name for *_, attributes in edges for name in attributes))
    names = sorted(names, key=lambda name: name != weight)[: MOST_COLUMNS - 2]
    context.preview["columns"] = [
        {"name": "source", "role": "source"},
        {"name": "target", "role": "target"},
        *(PreviewColumn(name=name, role="weight" if name == weight else "unused") for name in names),
    ]
    context.preview["rows"] = [
        preview_row(line or None, [source, target, *(str(attributes.get(name, "")) for name in names)])
        for line, source, target, attributes in edges
    ]
