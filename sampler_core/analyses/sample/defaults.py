"""Filling in what the user left out, and refusing what cannot work together."""

import math

import numpy as np

from sampler_core.analyses.sample.crawlers.history import remembered_steps
from sampler_core.analyses.sample.crawlers.nmmc import NMMC_METHODS, weighting_of
from sampler_core.analyses.sample.crawlers.undirected import UNDIRECTED_METHODS
from sampler_core.analyses.sample.parameters import SAMPLE_SIZE
from sampler_core.analyses.sample.scope import (
    EIGENVECTOR,
    REACHABLE,
    component_obstacle,
    largest_component,
    survey,
)
from sampler_core.engine.study import EXACT
from sampler_core.engine.walkers.streams import stream_key
from sampler_core.errors import InputError
from sampler_core.graph.components import weak_components
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Values
from sampler_core.wording import listed, number

_MOST_DRAWN_SOURCES = 1000
_MOST_REMEMBERED_STEPS = 2**30  # 4 GiB
_STEPS_A_METHOD = 2e7
_LONG_REPEAT_STEPS = 3e7
# What setting up and measuring a repeat costs.
STEPS_A_NODE = 4


def resolved(graph: Graph, values: Values) -> Values:
    eigenvector, reachable = values["target"] == EIGENVECTOR, values["scope"] == REACHABLE
    if eigenvector:
        _check_eigenvector(values)
    if not (reachable and values["sources"]) and (obstacle := component_obstacle(graph, eigenvector=eigenvector)):
        raise InputError(obstacle, parameter="target" if eigenvector else "scope")
    if reachable and not values["sources"]:
        values = values | {"sources": _drawn_sources(graph, values)}
    nodes = survey(graph, values).nodes
    one_way_or_apart = graph.directed or (reachable and np.ptp(weak_components(graph)[nodes]) > 0)
    usual = ["nmmc", "urn"] if eigenvector or one_way_or_apart else ["metropolis", "non-backtracking", "history-driven"]
    methods = values["methods"] or [EXACT, *usual]
    if one_way_or_apart:
        _refuse_undirected_methods(graph, methods)
    if any(method in NMMC_METHODS for method in methods):
        _check_memory(values)
    steps = values["agents"] * values["steps"] + STEPS_A_NODE * len(nodes)
    repeats = 1 if steps > _LONG_REPEAT_STEPS else min(10, max(3, int(_STEPS_A_METHOD / steps)))
    size = values["sample_size"] or min(SAMPLE_SIZE, math.ceil(len(nodes) / 3))
    return values | {"methods": methods, "repeats": values["repeats"] or repeats, "sample_size": size}


def _drawn_sources(graph: Graph, values: Values) -> list[str]:
    component = largest_component(graph)
    random = np.random.default_rng(stream_key(values["seed"], "sources"))
    count = min(values["agents"], _MOST_DRAWN_SOURCES, max(1, len(component) // 10))
    return graph.labels.take(np.sort(random.choice(component, count, replace=False)).tolist())


def _check_eigenvector(values: Values) -> None:
    if unable := [method for method in values["methods"] or [] if method not in (EXACT, *NMMC_METHODS, "urn")]:
        raise InputError(
            f"{listed(unable)} would have to know the eigenvector in order to sample it. Use nmmc, nmmc-static or "
            "urn, which find it as they crawl.",
            parameter="methods",
        )
    if values["scope"] == REACHABLE:
        raise InputError(
            "Eigenvector centrality is defined on a strongly connected component. Set scope to component.",
            parameter="scope",
        )
    if values["estimate"] is not None:
        raise InputError(
            "Estimating a mean takes a known target to weigh the visits by, and the crawl does not know the "
            "eigenvector. Leave out estimate, or use the target uniform or in-degree.",
            parameter="estimate",
        )


def _refuse_undirected_methods(graph: Graph, methods: list[str]) -> None:
    if not (unable := [method for method in methods if method in UNDIRECTED_METHODS]):
        return
    fault, way_out = (
        ("crawl a directed graph", "read the graph as undirected")
        if graph.directed
        else ("cross between the components that the sources lie in", "choose sources in one component")
    )
    raise InputError(f"{listed(unable)} cannot {fault}. Use nmmc, urn or durw, or {way_out}.", parameter="methods")


def _check_memory(values: Values) -> None:
    remembered = values["agents"] * remembered_steps(weighting_of(values), values["steps"])
    if remembered > _MOST_REMEMBERED_STEPS:
        raise InputError(
            f"NMMC's agents would need {number(remembered / 2**28)} GiB to remember their steps, and the limit is "
            f"{_MOST_REMEMBERED_STEPS / 2**28:g} GiB. Use fewer agents or steps, or the urn, which keeps no history.",
            parameter="steps",
        )
