"""The graph that every analysis walks on."""

import threading
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property, wraps
from types import MappingProxyType
from typing import Any, TypeVar, cast

import numpy as np

from sampler_core.arrays import Array, Floats, Indices, frozen
from sampler_core.errors import InputError
from sampler_core.graph.bridges import from_igraph, from_networkx, from_scipy, to_networkx
from sampler_core.graph.columns import Column, column_texts
from sampler_core.graph.edge_lists import EdgeList, checked_rows
from sampler_core.graph.labels import Labels
from sampler_core.wording import counted

_Derived = TypeVar("_Derived")
_ITSELF = object()


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """An immutable graph. Get one from `read_graph`, `generate`, `Graph.from_networkx` or `Graph.from_scipy`.

    Node i is named `labels[i]`. Its neighbours are `targets[offsets[i]:offsets[i + 1]]`, ascending and distinct, and
    `weights`, if any, are positive and line up with `targets`. An undirected edge stands in the rows of both its ends,
    and a self-loop once.
    """

    offsets: Indices
    targets: Indices
    weights: Floats | None
    labels: Labels
    directed: bool
    columns: Mapping[str, Column] = field(default_factory=dict)
    # Coordinates that came with the graph, a row (x, y) a node, y upwards.
    positions: Floats | None = None
    # How the file was read.
    notes: tuple[str, ...] = ()
    # What made the graph, as JSON: {"file", "format", "options"} or {"model", "parameters", "seed"}.
    origin: Mapping[str, Any] = field(default_factory=dict)
    # Rows of our own making, which need no pass to check them.
    _sound: bool = False
    # Guesses about the file that its values do not clearly support. Each names the other reading.
    doubts: tuple[str, ...] = field(default=(), kw_only=True)
    # The node column that `names` come from.
    name_column: str | None = field(default=None, kw_only=True)
    _derived: dict[object, Any] = field(default_factory=dict, init=False)
    _deriving: threading.RLock = field(default_factory=threading.RLock, init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "offsets", frozen(self.offsets, np.int32))
        object.__setattr__(self, "targets", frozen(self.targets, np.int32))
        if self.weights is not None:
            object.__setattr__(self, "weights", frozen(self.weights, np.float64))
        object.__setattr__(self, "columns", MappingProxyType(dict(self.columns)))
        if not self._is_whole():
            raise InputError(
                "These arrays are not the sorted rows of a graph, with a label and a value of each column for every "
                "node. Get a Graph from read_graph, Graph.from_networkx or Graph.from_scipy."
            )
        object.__setattr__(self, "_sound", True)

    def _is_whole(self) -> bool:
        """Kernels check no index, so anything less could crash the interpreter."""
        from sampler_core.graph.rows import are_sound

        offsets, targets, weights = self.offsets, self.targets, self.weights
        return bool(
            isinstance(self.labels, Labels)
            and offsets.ndim == targets.ndim == 1
            and len(offsets) > 0
            and (offsets[0], offsets[-1]) == (0, len(targets))
            and (weights is None or weights.shape == targets.shape)
            and all(len(column) == self.node_count for column in self.columns.values())
            and (self._sound or (len(self.labels) == self.node_count and are_sound(offsets, targets, self.directed)))
            and (self._sound or weights is None or 0 < weights.min(initial=1) <= weights.max(initial=1) < np.inf)
        )

    @property
    def node_count(self) -> int:
        return len(self.offsets) - 1

    @cached_property
    def names(self) -> Labels:
        """What each node is called wherever a person sees it: its value in `name_column`, or else its label."""
        if self.name_column is None or self.name_column not in self.columns:
            return self.labels
        texts = column_texts(self.columns[self.name_column])
        return Labels.of(text.strip() or label for text, label in zip(texts, self.labels, strict=True))

    @property
    def edge_count(self) -> int:
        """The number of edges, self-loops included. An undirected edge counts once."""
        return len(self.targets) if self.directed else (len(self.targets) + self.loop_count) // 2

    @cached_property
    def loop_count(self) -> int:
        from sampler_core.graph.rows import count_loops

        return count_loops(self.offsets, self.targets)

    @property
    def weighted(self) -> bool:
        return self.weights is not None

    @cached_property
    def degrees(self) -> Indices:
        """The number of neighbours that a walker can move to from each node."""
        return frozen(np.diff(self.offsets), np.int32)

    def edges(self) -> tuple[Indices, Indices, Floats | None]:
        """Sources, targets and weights, with each undirected edge once."""
        sources = np.repeat(np.arange(self.node_count, dtype=np.int32), self.degrees)
        kept = slice(None) if self.directed else sources <= self.targets
        return sources[kept], self.targets[kept], None if self.weights is None else self.weights[kept]

    @staticmethod
    def from_networkx(graph: Any, *, weight: str | None = "weight") -> "Graph":
        """Copy a networkx graph. Nodes are named by `str`, and their attributes become node columns.

        `weight` names the edge attribute to use, and None ignores weights. An edge without it weighs 1, and parallel
        edges add up.
        """
        edges, details = from_networkx(graph, weight)
        return build_graph(*edges, **details)

    @staticmethod
    def from_igraph(graph: Any, *, weight: str | None = "weight") -> "Graph":
        """Copy an igraph graph. Nodes are named by their `name` if all have a distinct one, and otherwise by index.

        Their other attributes become node columns. `weight` works as in `from_networkx`.
        """
        edges, details = from_igraph(graph, weight)
        return build_graph(*edges, **details)

    @staticmethod
    def from_scipy(matrix: Any, *, labels: Sequence[str] | None = None, directed: bool | None = None) -> "Graph":
        """Copy a square matrix whose entry (i, j) weighs the edge from i to j. A symmetric one is undirected.

        It may be sparse, dense, or a pandas DataFrame, whose index names the nodes.
        """
        edges, details = from_scipy(matrix, labels, directed)
        return build_graph(*edges, **details)

    def to_networkx(self) -> Any:
        """A `networkx.Graph` or `DiGraph`, with labels as nodes and node columns as attributes."""
        return to_networkx(EdgeList(self.labels, *self.edges()), self.columns, directed=self.directed)

    def to_scipy(self) -> Any:
        """The adjacency matrix, as a `scipy.sparse.csr_array` of its own."""
        from scipy import sparse

        weights = np.ones(len(self.targets)) if self.weights is None else self.weights
        return sparse.csr_array((weights, self.targets, self.offsets), shape=(self.node_count,) * 2, copy=True)

    def __reduce__(self) -> tuple[Any, ...]:
        # Lets users copy a graph or hand it to multiprocessing, which the lock would prevent.
        arrays = (self.offsets, self.targets, self.weights, self.labels)
        details = (self.directed, dict(self.columns), self.positions, self.notes, self.origin, True)
        return Graph, (*arrays, *details), {"doubts": self.doubts, "name_column": self.name_column}

    def _repr_html_(self) -> str:
        from sampler_core.reports.cell_output import graph_html

        return graph_html(self)

    def __repr__(self) -> str:
        kind = ("directed" if self.directed else "undirected") + (", weighted" if self.weighted else "")
        return f"<Graph: {counted(self.node_count, 'node')}, {counted(self.edge_count, 'edge')}, {kind}>"


def build_graph(
    labels: Labels, sources: Array, targets: Array, weights: Array | None = None, *, directed: bool, **details: Any
) -> Graph:
    """A graph from node indices. Repeated edges merge and their weights add up; a weight of zero is no edge.

    Undirected, (a, b) and (b, a) are repeats of one edge. `details` are the Graph's remaining fields.
    """
    rows = checked_rows(EdgeList(labels, sources, targets, weights), directed=directed)
    return Graph(*rows, labels, directed, **details, _sound=True)


def expect_graph(graph: object) -> Graph:
    """For the library's entry points, where a networkx graph or a file name is an easy slip."""
    if not isinstance(graph, Graph):
        kind = f"{type(graph).__module__.partition('.')[0]}.{type(graph).__name__}".removeprefix("builtins.")
        raise InputError(
            f"graph must be a sampler_core.Graph, not a {kind}. Get one from "
            "read_graph, Graph.from_networkx or Graph.from_scipy."
        )
    return graph


def per_graph(derive: Callable[[Graph], _Derived]) -> Callable[[Graph], _Derived]:
    """Compute something once for each graph, whichever thread asks first, and keep it as long as the graph."""

    @wraps(derive)
    def derived(graph: Graph) -> _Derived:
        with graph._deriving:
            if derive not in graph._derived:
                made = derive(graph)
                # A graph that held itself would keep its arrays until the next full garbage collection.
                graph._derived[derive] = _ITSELF if made is graph else made
            kept = graph._derived[derive]
        return cast(_Derived, graph if kept is _ITSELF else kept)

    return derived
