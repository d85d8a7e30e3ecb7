"""A run on its map, whole and of bounded size, for a page that has no server to ask."""

import gzip
from typing import Any

import numpy as np

from sampler_core.arrays import Floats, Longs
from sampler_core.graph.summary import total_degrees
from sampler_core.results.result import Result
from sampler_core.scenes.binary import narrowed, pack
from sampler_core.scenes.map_columns import MapColumns
from sampler_core.scenes.maps import NodeMap, some_edges
from sampler_core.scenes.traces import fit_trace
from sampler_core.scenes.walks import scene_marks, scene_trace
from sampler_core.wording import shortened

_MOST_BYTES = 1_300_000
# Tried in turn, until the bytes fit.
_MOST_POINTS = (80_000, 45_000, 25_000, 12_000, 5_000)
_EDGES_A_POINT = 1.5
_LONGEST_NAME = 25
# Shares of the points that go to nodes which must keep their own: those walked on, the leaders, and the marked ones.
_WALKED, _LEADING, _MARKED = 0.4, 0.02, 0.02


def standalone_run(node_map: NodeMap, result: Result) -> bytes:
    """Gzipped, in the format of `binary`. frontend/src/replay/data.ts describes it."""
    for most in _MOST_POINTS:
        packed = gzip.compress(pack(_document(node_map, result, most)), 6, mtime=0)
        if len(packed) <= _MOST_BYTES:
            break
    return packed


def _document(node_map: NodeMap, result: Result, most: int) -> dict[str, Any]:
    graph, display, columns = node_map.graph, result.display, MapColumns(node_map.graph, result)
    traces = {name: each.trace for name, each in result.methods.items() if each.trace and each.trace.duration}
    nodes = stand_ins = np.arange(graph.node_count)
    crowded = graph.node_count > most
    if crowded:
        traces = {name: fit_trace(trace, int(_WALKED * most / len(traces))) for name, trace in traces.items()}
        own = np.concatenate(
            [
                columns.foremost(int(_LEADING * most)),
                *(mark.nodes[: int(_MARKED * most)] for mark in display.marks),
                *(trace.nodes for trace in traces.values()),
            ]
        )
        stand_ins = _stand_ins(node_map.places, most - len(np.unique(own)))
        nodes = np.union1d(stand_ins, own)
    points = np.searchsorted(nodes, stand_ins)
    edges = some_edges(graph, int(_EDGES_A_POINT * most))
    # In order they compress well.
    sources, targets = np.unique(np.stack((points[edges["source"]], points[edges["target"]])), axis=1)
    apart = sources != targets
    x, y = node_map.coordinates(nodes, rounded=True)
    return {
        "drawing": {
            "x": x,
            "y": y,
            "degrees": narrowed(total_degrees(graph)[nodes]),
            "names": [shortened(name, _LONGEST_NAME) for name in graph.names.take(nodes.tolist())],
            "edges": {
                "source": narrowed(sources[apart]),
                "target": narrowed(targets[apart]),
                "complete": edges["complete"] and not crowded,
            },
            "directed": graph.directed and not crowded,
            "crowds": narrowed(np.maximum(np.bincount(points, minlength=len(nodes)), 1)) if crowded else None,
        },
        "caption": node_map.caption + ("; nodes that share a spot are added up into one point" if crowded else ""),
        "colour": display.colour and columns.document(display.colour, nodes),
        "rank": display.rank and (display.rank == display.colour or columns.document(display.rank, nodes)),
        "ascending": display.ascending,
        "landscape": display.landscape,
        "marks": scene_marks(result, nodes),
        "methods": [{"name": name, "trace": scene_trace(trace, nodes)} for name, trace in traces.items()],
    }


def _stand_ins(places: Floats, most: int) -> Longs:
    """For each node, the first node in its cell of the finest grid that has nodes in at most so many cells."""
    side = 4 * int(np.sqrt(most))
    while True:
        across, up = np.minimum(places * side, side - 1).astype(np.int64).T
        cells = across * side + up
        if (used := np.count_nonzero(np.bincount(cells))) <= most:
            break
        side = int(0.98 * side * np.sqrt(most / used))
    firsts = np.full(side * side, len(places))
    np.minimum.at(firsts, cells, np.arange(len(places)))
    return firsts[cells]
