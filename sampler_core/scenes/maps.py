"""The map of a graph: every node in its place, and as many edges and names as are worth sending at once."""

from dataclasses import dataclass
from typing import NamedTuple, TypedDict
from weakref import WeakKeyDictionary

import numpy as np

from sampler_core.arrays import Array, Bools, Floats, Longs
from sampler_core.graph.graph import Graph
from sampler_core.graph.summary import total_degrees
from sampler_core.layouts.placing import place
from sampler_core.progress import Progress, unwatched
from sampler_core.scenes.binary import narrowed
from sampler_core.scenes.map_columns import ColumnHeading, MapColumns
from sampler_core.wording import counted

# Past these, the page asks for the names and the edges of what it has in view.
_MOST_NAMES = 50_000
_MOST_EDGES = 400_000
_EDGES_OF_A_SAMPLE = 120_000
_MOST_EDGES_IN_VIEW = 100_000
# Past this many nodes, a layout's places are rounded to a grid, which halves their bytes.
_MOST_PLACES_IN_FULL = 100_000
_GRID = 2**16 - 1


class Box(NamedTuple):
    left: float
    right: float
    bottom: float
    top: float


class Edges(TypedDict):
    """Without self-loops, and with an undirected edge once."""

    source: Array
    target: Array
    # False if these are only some of the edges asked for.
    complete: bool


class MapDocument(TypedDict):
    # Any scale, the same for both axes, with y upwards.
    x: Array
    y: Array
    degrees: Array
    names: list[str] | None
    edges: Edges
    directed: bool
    # False for a first picture, whose places are still to be refined.
    finished: bool
    columns: list[ColumnHeading]
    # The column that colours the map until the viewer or a run chooses another.
    colour: str


@dataclass(frozen=True, eq=False)
class NodeMap:
    graph: Graph
    # A row (x, y) a node, in the middle of the unit square. Boxes and lassos are in these coordinates.
    places: Floats

    def document(self, *, finished: bool = True) -> MapDocument:
        graph, columns = self.graph, MapColumns(self.graph)
        x, y = self.coordinates(slice(None), rounded=graph.node_count > _MOST_PLACES_IN_FULL)
        return MapDocument(
            x=x,
            y=y,
            degrees=narrowed(total_degrees(graph)),
            names=list(graph.names) if graph.node_count <= _MOST_NAMES else None,
            edges=some_edges(graph, _MOST_EDGES if graph.edge_count <= _MOST_EDGES else _EDGES_OF_A_SAMPLE),
            directed=graph.directed,
            finished=finished,
            columns=columns.headings(),
            colour=columns.first_colour(),
        )

    @property
    def caption(self) -> str:
        return f"{counted(self.graph.node_count, 'node')}, {counted(self.graph.edge_count, 'edge')}"

    def coordinates(self, nodes: Array | slice, *, rounded: bool) -> Array:
        """A row of x and a row of y. Coordinates that came with the graph may need every digit, and are not rounded."""
        places = self.places[nodes].T
        if rounded and self.graph.positions is None:
            return np.rint(places * _GRID).astype(np.uint16)
        return places.astype(np.float32)

    def inside(self, box: Box) -> Bools:
        x, y = self.places.T
        return (box.left <= x) & (x <= box.right) & (box.bottom <= y) & (y <= box.top)


_known_places: WeakKeyDictionary[Graph, Floats] = WeakKeyDictionary()


def map_of(graph: Graph, progress: Progress = unwatched) -> NodeMap:
    """The layout is kept as long as the graph, since every report on it draws the same map."""
    if graph not in _known_places:
        _known_places[graph] = fitted(place(graph, progress=progress))
    return NodeMap(graph, _known_places[graph])


def fitted(layout: Floats) -> Floats:
    """Moved and scaled to the middle of the unit square."""
    # Halved, so that no difference overflows.
    low, high = (np.array([end(axis) / 2 for axis in layout.T]) for end in (np.min, np.max))
    return np.asarray(0.5 + (layout / 2 - (low + high) / 2) / ((high - low).max() or 1))


def some_edges(graph: Graph, most: int) -> Edges:
    """All edges, or about `most` of them drawn at random."""
    total = len(graph.targets)
    wanted = min(total, most if graph.directed else 2 * most)
    entries = np.sort(np.random.default_rng(0).choice(total, wanted, replace=False, shuffle=False))
    return _edges(graph, entries, np.ones(graph.node_count, bool), complete=wanted == total)


def edges_at(graph: Graph, chosen: Bools) -> Edges:
    """The edges with an end among the chosen nodes, or a sample of them if they are many."""
    touching = np.repeat(chosen, graph.degrees)
    if graph.directed:
        touching |= chosen[graph.targets]
    entries = np.flatnonzero(touching)
    stride = len(entries) // _MOST_EDGES_IN_VIEW + 1
    return _edges(graph, entries[::stride], chosen, complete=stride == 1)


def _edges(graph: Graph, entries: Longs, rows_read: Bools, *, complete: bool) -> Edges:
    sources, targets = np.searchsorted(graph.offsets, entries, "right") - 1, graph.targets[entries]
    # An undirected edge stands in the rows of both its ends.
    once = sources != targets if graph.directed else (sources < targets) | ~rows_read[targets]
    return Edges(source=narrowed(sources[once]), target=narrowed(targets[once]), complete=complete)
