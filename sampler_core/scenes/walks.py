"""What a run lays over the map: each method's recorded walk, its columns, and the marked nodes."""

from typing import TypedDict

import numpy as np

from sampler_core.arrays import Array
from sampler_core.graph.columns import column_values
from sampler_core.graph.graph import Graph
from sampler_core.results.result import Result
from sampler_core.results.trace import Signal, Trace
from sampler_core.scenes.map_columns import ColumnHeading, MapColumns
from sampler_core.scenes.types import SceneMark, SceneSignal, SceneTrace


class MethodWalk(TypedDict):
    name: str
    # All that the map can show beside this method, the graph's columns too.
    columns: list[ColumnHeading]
    trace: SceneTrace | None


class Walks(TypedDict):
    """Nodes are given by their positions in the graph."""

    methods: list[MethodWalk]
    marks: list[SceneMark]


def walks_of(graph: Graph, result: Result) -> Walks:
    methods = [
        MethodWalk(
            name=name,
            columns=MapColumns(graph, result, name).headings(),
            trace=None if method.trace is None else scene_trace(method.trace),
        )
        for name, method in result.methods.items()
    ]
    return Walks(methods=methods, marks=scene_marks(result))


def scene_marks(result: Result, drawn: Array | None = None) -> list[SceneMark]:
    """If only some nodes are `drawn`, those of them that are marked."""
    return [
        SceneMark(
            role=mark.role,
            label=mark.label,
            nodes=_renumbered(mark.nodes if drawn is None else mark.nodes[np.isin(mark.nodes, drawn)], drawn),
        )
        for mark in result.display.marks
    ]


def scene_trace(trace: Trace, drawn: Array | None = None) -> SceneTrace:
    """If only some nodes are `drawn`, they must ascend and hold every node of the trace."""
    return SceneTrace(
        offsets=trace.offsets.tolist(),
        nodes=_renumbered(trace.nodes, drawn),
        moves=trace.moves.tolist(),
        starts=trace.starts.tolist(),
        groups=None if trace.groups is None else trace.groups.tolist(),
        signal=None if trace.signal is None else _scene_signal(trace.signal),
        duration=trace.duration,
        caption=trace.caption,
    )


def _renumbered(nodes: Array, drawn: Array | None) -> list[int]:
    numbers: list[int] = (nodes if drawn is None else np.searchsorted(drawn, nodes)).tolist()
    return numbers


def _scene_signal(signal: Signal) -> SceneSignal:
    values = column_values(signal.values)
    return SceneSignal(label=signal.label, ticks=signal.ticks.tolist(), values=values, log=signal.log)
