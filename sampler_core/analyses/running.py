"""Running an analysis in this process."""

import io
import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from sampler_core.analyses.provenance import with_provenance
from sampler_core.analyses.registry import find_analysis
from sampler_core.engine.analysis import Analysis
from sampler_core.engine.driver import execute
from sampler_core.engine.plan import make_plan
from sampler_core.engine.study import Study
from sampler_core.engine.threads import thread_count
from sampler_core.errors import InputError
from sampler_core.graph.columns import column_of
from sampler_core.graph.graph import Graph, build_graph, expect_graph
from sampler_core.graph.labels import Labels
from sampler_core.notebook import notebook_progress
from sampler_core.parameters.base import parse_values
from sampler_core.parameters.given_columns import with_given_columns
from sampler_core.results.result import Result
from sampler_core.sweeps.plan import plan_run
from sampler_core.sweeps.request import find_sweep


def run(analysis: str | Analysis, graph: Graph, *, threads: int | None = None, **parameters: Any) -> Result:
    """Answer a question about a graph.

    `analysis` is a name, or an instance of your own class made with `sampler_core.extend`.

    Every analysis takes `methods`, `seed` and `repeats`, and has parameters of its own. What is left out gets a
    default, which `result.parameters` records. The seed alone decides the result, whatever `threads` is. Where a
    parameter names a node column, it also takes the values: a dict, a Series or an array.

    A list of values for one numeric parameter makes a sweep, whose curves chart each figure against it. On a generated
    graph, `generator={"assortativity": [-0.6, 0, 0.6]}` sweeps one of the generator's parameters instead.

    >>> import networkx, sampler_core
    >>> graph = sampler_core.Graph.from_networkx(networkx.karate_club_graph())
    >>> result = sampler_core.run("pagerank", graph, methods=["exact", "repelling"], walkers=8)
    >>> result.labels[result.methods["exact"].columns["score"].argmax()]
    '33'
    """
    if isinstance(analysis, type):
        raise InputError(f"analysis must be an instance: {analysis.__name__}(), with brackets.", parameter="analysis")
    declared = analysis if isinstance(analysis, Analysis) else find_analysis(analysis)
    if any(isinstance(value, os.PathLike | io.IOBase) for value in parameters.values()):
        from sampler_core.readers.node_list import with_lists_read  # the readers are slow to load

        parameters = with_lists_read(declared.parameters, parameters)
    graph, parameters, notes = with_given_columns(expect_graph(graph), declared.parameters, parameters)
    plan = plan_run(declared, graph, parameters)
    with notebook_progress("Walking") as progress:
        result = execute(plan, thread_count(threads), progress)
    return with_provenance(replace(result, notes=[*notes, *result.notes]), declared, graph)


def adjust(result: Result, graph: Graph, controls: Mapping[str, Any]) -> Result:
    """A finished result with new values for some of its controls."""
    analysis = find_analysis(result.analysis)
    if find_sweep(analysis, graph, result.parameters):
        raise InputError(
            "A sweep keeps only figures, so it has no controls to change. Run it again with the new value."
        )
    parsed = parse_values([parameter for parameter in analysis.parameters if parameter.control], controls, graph)
    values = analysis.resolve(graph, result.parameters | {name: parsed[name] for name in controls})
    return replace(analysis.adjust(Study(graph, values), result), parameters=values)


def warm_up(analysis: Analysis) -> None:
    """Compile an analysis's code, or load it from the cache, by running it on a tiny graph."""
    for graph in (warm_up_graph(weighted=False), warm_up_graph(weighted=True)):
        for parameters in analysis.warm_up_runs(graph):
            execute(make_plan(analysis, graph, parameters))


def warm_up_graph(*, weighted: bool) -> Graph:
    """A ring of 12 nodes with chords, and the node column `value`."""
    nodes = np.arange(12)
    ends = np.tile(nodes, 2), np.concatenate(((nodes + 1) % 12, nodes // 3))
    weights = np.arange(1.0, 25.0) if weighted else None
    return build_graph(Labels.numbered(12), *ends, weights, directed=False, columns={"value": column_of(nodes + 1.0)})
