"""The JSON of scenes and rankings. The API's schema and the page's types are derived from these.

A scene numbers its nodes from 0 ("drawn numbering"), and everything in it refers to nodes by those numbers. Only
`SceneNodes.index` holds positions in the graph.
"""

from typing import Literal, TypedDict


class SceneNodes(TypedDict):
    """Lists that line up, an entry for each drawn node."""

    # The node's position in the graph, ascending.
    index: list[int]
    label: list[str]
    # Any scale, the same for both axes, with y upwards.
    x: list[float]
    y: list[float]
    # In the whole graph. Where it is directed, incoming and outgoing edges both count.
    degree: list[int]


class SceneEdges(TypedDict):
    """The drawn edges, without self-loops. An undirected edge is listed once."""

    source: list[int]
    target: list[int]


class SceneColumn(TypedDict):
    """A value for each drawn node, or null."""

    name: str
    label: str
    kind: Literal["number", "category"]
    # Numbers, or positions in `categories`.
    values: list[float | None]
    categories: list[str]
    # The range of a numeric column over the whole graph, for its legend.
    low: float | None
    high: float | None


class SceneSignal(TypedDict):
    """A quantity along the timeline, such as a temperature. `values[i]` holds from `ticks[i]` on."""

    label: str
    ticks: list[float]
    values: list[float | None]
    log: bool


class SceneTrace(TypedDict):
    """Track t is `nodes[offsets[t]:offsets[t + 1]]`, and its entry k is where it stands at tick `starts[t] + k`."""

    offsets: list[int]
    nodes: list[int]
    # How the walker came there: 0 start, 1 step, 2 jump, 3 restart, 4 stay, 5 relocate, 6 descend, 7 halt.
    moves: list[int]
    starts: list[int]
    # If given, track t takes the colour of the category `groups[t]` of the column that colours the graph.
    groups: list[int] | None
    signal: SceneSignal | None
    # The last tick.
    duration: int
    # Which walkers these are: "64 of 8,078 walkers, first repeat".
    caption: str


class SceneMethod(TypedDict):
    name: str
    # Without standard errors. An estimate `x` comes with `x_low` and `x_high`, the ends of its 95% interval.
    columns: list[SceneColumn]
    trace: SceneTrace | None


class SceneMark(TypedDict):
    """Nodes to point out. `role` is `source` or `target`."""

    role: str
    label: str
    nodes: list[int]


class SceneBackdrop(TypedDict):
    """A numeric column over the whole graph, as a picture to draw under the nodes."""

    column: str
    # A PNG as a data: URL, in viridis from `low` to `high`, and nearly black where there is no node.
    image: str
    low: float
    high: float
    # The picture's edges, in the coordinates of the nodes.
    left: float
    right: float
    bottom: float
    top: float


class Scene(TypedDict):
    """A picture of a graph and, for a run, of what was found on it."""

    nodes: SceneNodes
    edges: SceneEdges
    directed: bool
    # Of the whole graph.
    node_count: int
    edge_count: int
    # Whether every node is drawn. Then drawn numbering is the graph's own, and all runs share one layout.
    whole: bool
    # What is drawn: "34 nodes, 78 edges", or "3,200 of 1,000,000 nodes, 9,100 of 9,999,900 edges".
    caption: str
    # The graph's node columns, and those of the result that belong to no one method.
    columns: list[SceneColumn]
    # Empty before a run.
    methods: list[SceneMethod]
    marks: list[SceneMark]
    backdrop: SceneBackdrop | None
