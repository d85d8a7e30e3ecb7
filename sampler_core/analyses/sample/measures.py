"""One method's crawls as figures, columns and curves, and what the chosen accuracy costs it."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import cast

import numpy as np

from sampler_core.analyses.sample.crawlers.base import agent_count
from sampler_core.analyses.sample.curves import (
    BY_QUERIES,
    BY_STEPS,
    find_curve,
    method_curves,
)
from sampler_core.analyses.sample.exact import CENTRALITY, outdone
from sampler_core.analyses.sample.scope import EIGENVECTOR, Scope, survey
from sampler_core.arrays import Array, Floats
from sampler_core.engine.statistics import Moments
from sampler_core.engine.study import Study
from sampler_core.engine.tally import Tally
from sampler_core.graph.columns import Column
from sampler_core.results.parts import Curve, Figure, MethodResult

STEPS_NEEDED, QUERIES_NEEDED = "steps_to_accuracy", "queries_to_accuracy"
# Below this an exact eigenvector is rounding noise, and no yardstick for a relative error.
_LEAST_CENTRALITY = 1e-12


def exact_result(study: Study, facts: Mapping[str, Array]) -> MethodResult:
    scope = survey(study.graph, study.values)
    figures: dict[str, float | Array] = {}
    if "radius" in facts:
        largest = facts.get("largest_radius", facts["radius"])
        figures |= {"spectral_radius": facts["radius"], "epidemic_threshold": 1 / largest}
    if "mean" in facts:
        figures |= {"estimate": facts["mean"], "uncorrected_estimate": facts["uncorrected"][-1]}
    figures |= {"nodes": len(scope.nodes), "edges": scope.graph.edge_count}
    columns: dict[str, Column] = {"probability": on_all_nodes(study, scope, facts.get("probability", np.array(np.nan)))}
    columns |= {CENTRALITY: facts[CENTRALITY]} if CENTRALITY in facts else {}
    return MethodResult({name: Figure(float(value)) for name, value in figures.items()}, columns)


def sampled_result(study: Study, method: str, tally: Tally, facts: Mapping[str, Array]) -> MethodResult:
    scope, moments, summary = survey(study.graph, study.values), tally.moments, {}
    if study["target"] == EIGENVECTOR:
        summary["spectral_radius"] = moments["final_spectral_radius"].figure(0)
        if not outdone(facts):
            summary["epidemic_threshold"] = moments["epidemic_threshold"].figure(0)
    if study["estimate"] is not None:
        summary["estimate"] = moments["final_estimate"].figure()
    if facts:
        summary["tvd"] = moments["final_tvd"].figure(0, 1)
        summary["nrmse"] = Figure(_nrmse(study, moments["probability"], facts["probability"]))
    summary |= {"queried": moments["final_queried"].figure(0, 1), "queries": moments["final_queries"].figure(0)}
    columns = moments["probability"].visit_columns("probability", agent_count(study, method) * tally.repeats)
    if CENTRALITY in facts:
        # The same estimate in the unit of the exact column, so that the two can stand side by side.
        unit = facts[CENTRALITY][scope.nodes].sum()
        columns |= {
            name.replace("probability", CENTRALITY): unit * cast(Floats, each) for name, each in columns.items()
        }
    curves = method_curves(study, tally, measured=bool(facts))
    columns = {name: on_all_nodes(study, scope, column) for name, column in columns.items()}
    return MethodResult(summary, columns, curves, trace=tally.trace, repeats=tally.repeats)


def _nrmse(study: Study, estimates: Moments, truth: Floats) -> float:
    errors = np.sqrt((estimates.mean - truth) ** 2 + estimates.squares / estimates.count)
    judged = truth > (_LEAST_CENTRALITY if study["target"] == EIGENVECTOR else 0)
    return float((errors[judged] / truth[judged]).mean())


def on_all_nodes(study: Study, scope: Scope, values: Column) -> Floats:
    """Nodes out of scope have no value."""
    widened = np.full(study.graph.node_count, np.nan)
    widened[scope.nodes] = cast(Floats, values)
    return widened


def with_costs(method: MethodResult, accuracy: float) -> MethodResult:
    """A method with the figures for what the accuracy costs it. It has none if it does not get there."""
    if "tvd" not in method.summary:
        return method
    charts = {STEPS_NEEDED: BY_STEPS, QUERIES_NEEDED: BY_QUERIES}
    costs = {name: _cost(find_curve(method.curves, chart), accuracy) for name, chart in charts.items()}
    summary = {}
    for name, figure in method.summary.items():
        if name not in costs:
            summary[name] = figure
        if name == "tvd":
            summary |= {need: cost for need, cost in costs.items() if cost is not None}
    return replace(method, summary=summary)


def _cost(curve: Curve, accuracy: float) -> Figure | None:
    """Where the line comes down to the accuracy, between the places where the edges of its band do."""
    if (value := crossing(curve.x, curve.y, accuracy)) is None:
        return None
    if curve.low is None or curve.high is None or (high := crossing(curve.x, curve.high, accuracy)) is None:
        return Figure(value)
    return Figure(value, None, crossing(curve.x, curve.low, accuracy), high)


def crossing(x: Floats, y: Floats, level: float) -> float | None:
    """The x from which y stays at or under the level, on straight lines between the points of a log-log chart."""
    above = np.flatnonzero(y > level)
    if not len(above):
        return float(x[0])
    last = above[-1]
    if last == len(y) - 1:
        return None
    share = math.log(y[last] / level) / math.log(y[last] / y[last + 1]) if y[last + 1] > 0 else 1
    return float(np.ceil(x[last] * (x[last + 1] / x[last]) ** share - 1e-6))
