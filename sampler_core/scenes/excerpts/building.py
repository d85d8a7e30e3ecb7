"""The scene of a graph, and of a run on it."""

from collections.abc import Iterable, Mapping

import numpy as np

from sampler_core.arrays import Array, Longs
from sampler_core.graph import views
from sampler_core.graph.columns import Column
from sampler_core.graph.graph import Graph
from sampler_core.graph.summary import total_degrees
from sampler_core.results.result import Result
from sampler_core.results.trace import Trace
from sampler_core.scenes.columns import find_column, result_columns, scene_column
from sampler_core.scenes.excerpts.choosing import central_nodes, neighbourhood, thinned, with_links
from sampler_core.scenes.maps import NodeMap
from sampler_core.scenes.ranking import rank_order
from sampler_core.scenes.traces import fit_trace, walked_edges
from sampler_core.scenes.types import Scene, SceneBackdrop, SceneEdges, SceneMethod, SceneNodes
from sampler_core.scenes.walks import scene_marks, scene_trace
from sampler_core.wording import counted

_MOST_NODES_DRAWN_WHOLE = 6_000
_MOST_EDGES_OF_A_WHOLE = 100_000
# A part of a larger graph holds these, and so at most 4,500 nodes.
_MOST_TRACED = 3_500
_MOST_MARKED = 400
_MOST_RANKED = 100
_MOST_LINKING = 500
_FEWEST_NODES_OF_A_PART = 1_500
_EDGES_A_NODE_OF_A_PART = 1.4


def graph_scene(node_map: NodeMap) -> Scene:
    """The whole graph if it is small enough, and otherwise the surroundings of its best-connected node."""
    graph = node_map.graph
    if graph.node_count <= _MOST_NODES_DRAWN_WHOLE:
        return _draw(node_map, np.arange(graph.node_count), [])
    nodes = neighbourhood(graph, central_nodes(graph, _FEWEST_NODES_OF_A_PART), _FEWEST_NODES_OF_A_PART)
    scene = _draw(node_map, nodes, [])
    numeric = (name for name, column in graph.columns.items() if isinstance(column, np.ndarray))
    if name := next((name for name in numeric if name.lower() not in ("x", "y", "z")), None):
        scene["backdrop"] = _backdrop(graph, name, graph.columns[name])
    return scene


def run_scene(node_map: NodeMap, result: Result) -> Scene:
    """What a run found and how its walkers moved."""
    graph = node_map.graph
    traces = {name: method.trace for name, method in result.methods.items() if method.trace is not None}
    if graph.node_count <= _MOST_NODES_DRAWN_WHOLE:
        nodes = np.arange(graph.node_count)
    else:
        traces = {name: fit_trace(trace, _MOST_TRACED // len(traces)) for name, trace in traces.items()}
        nodes = _nodes_of_interest(graph, result, traces)
    scene = _draw(node_map, nodes, traces.values())

    own = result_columns(result, result.columns, nodes)
    scene["columns"] = own + [column for column in scene["columns"] if column["name"] not in result.columns]
    for name, method in result.methods.items():
        trace = scene_trace(traces[name], nodes) if name in traces else None
        columns = result_columns(result, method.columns, nodes)
        scene["methods"].append(SceneMethod(name=name, columns=columns, trace=trace))
    scene["marks"] = scene_marks(result, nodes)
    if not scene["whole"] and (colour := result.display.colour):
        column = find_column(result, result.display.method, colour)
        scene["backdrop"] = _backdrop(graph, colour, graph.columns.get(colour) if column is None else column)
    return scene


def _nodes_of_interest(graph: Graph, result: Result, traces: Mapping[str, Trace]) -> Longs:
    marks = result.display.marks
    wanted: list[Array] = [trace.nodes for trace in traces.values()]
    wanted += [mark.nodes[: _MOST_MARKED // len(marks)] for mark in marks]
    if result.display.rank is not None:
        wanted.append(rank_order(result, result.display.method)[:_MOST_RANKED])
    nodes = np.unique(np.concatenate([np.empty(0, np.int64), *wanted]))
    if not len(nodes):
        nodes = central_nodes(graph, _FEWEST_NODES_OF_A_PART)
    elif graph.positions is not None:
        return nodes  # coordinates already say where each lies
    return neighbourhood(graph, with_links(graph, nodes, _MOST_LINKING), _FEWEST_NODES_OF_A_PART)


def _draw(node_map: NodeMap, nodes: Longs, traces: Iterable[Trace]) -> Scene:
    graph = node_map.graph
    whole = len(nodes) == graph.node_count
    sources, targets, _ = (graph if whole else views.subgraph(graph, nodes)).edges()
    apart = sources != targets
    sources, targets = sources[apart], targets[apart]
    walked = np.isin(sources.astype(np.int64) * len(nodes) + targets, _walked_keys(nodes, traces))
    most = _MOST_EDGES_OF_A_WHOLE if whole else int(_EDGES_A_NODE_OF_A_PART * len(nodes))
    chosen = thinned(len(nodes), sources, targets, walked, most)
    positions = node_map.places[nodes].round(7) if graph.positions is None else graph.positions[nodes]

    drawn_nodes = _share(len(nodes), graph.node_count, "node")
    all_edges = whole and len(chosen) == len(sources)
    return Scene(
        nodes=SceneNodes(
            index=nodes.tolist(),
            label=graph.labels.take(nodes.tolist()),
            x=positions[:, 0].tolist(),
            y=positions[:, 1].tolist(),
            degree=total_degrees(graph)[nodes].tolist(),
        ),
        edges=SceneEdges(source=sources[chosen].tolist(), target=targets[chosen].tolist()),
        directed=graph.directed,
        node_count=graph.node_count,
        edge_count=graph.edge_count,
        whole=whole,
        caption=f"{drawn_nodes}, {_share(graph.edge_count if all_edges else len(chosen), graph.edge_count, 'edge')}",
        columns=[scene_column(name, name, column, nodes) for name, column in graph.columns.items()],
        methods=[],
        marks=[],
        backdrop=None,
    )


def _walked_keys(nodes: Longs, traces: Iterable[Trace]) -> Longs:
    """Source · drawn nodes + target for each walked edge, both ways round, since an analysis may ignore directions."""
    keys = [np.empty(0, np.int64)]
    for trace in traces:
        sources, targets = np.searchsorted(nodes, walked_edges(trace))
        keys += [sources * len(nodes) + targets, targets * len(nodes) + sources]
    return np.concatenate(keys)


def _backdrop(graph: Graph, name: str, column: Column | None) -> SceneBackdrop | None:
    if graph.positions is None or not isinstance(column, np.ndarray):
        return None
    from sampler_core.scenes.excerpts.backdrop import paint_backdrop

    return paint_backdrop(graph.positions, name, column)


def _share(drawn: int, total: int, noun: str) -> str:
    return counted(total, noun) if drawn == total else f"{drawn:,} of {counted(total, noun)}"
