"""The result of `sample`: each method's figures, columns and curves beside the truth."""

from collections.abc import Mapping
from dataclasses import replace
from typing import cast

import numpy as np

from sampler_core.analyses.sample.answers import centrality_answer, outdone, sampling_answer
from sampler_core.analyses.sample.crawlers.base import agent_count
from sampler_core.analyses.sample.curves import estimate_label, method_curves, reference_curves, with_accuracy_line
from sampler_core.analyses.sample.drawing import SAMPLE_ORDER, sample_downloads, sample_order
from sampler_core.analyses.sample.notes import notes
from sampler_core.analyses.sample.race import QUERIES_NEEDED, STEPS_NEEDED, with_costs
from sampler_core.analyses.sample.scope import EIGENVECTOR, Scope, survey
from sampler_core.analyses.shared import leading_method
from sampler_core.arrays import Array, Floats
from sampler_core.engine.statistics import Moments
from sampler_core.engine.study import EXACT, Study
from sampler_core.engine.tally import Tally
from sampler_core.graph.columns import Column
from sampler_core.results.parts import Display, Figure, Mark, MethodResult, Term
from sampler_core.results.result import Result

TERMS = {
    "probability": Term("Share", "The node's share of the sample. Under exact, the share that it should have."),
    SAMPLE_ORDER: Term("Place in the sample", "The order in which the downloadable sample drew its nodes."),
    "tvd": Term("Distance to the target", "Total variation, of one repeat: 0 is a perfect match, 1 no overlap."),
    "nrmse": Term("Relative error of a node", "Root mean square over the repeats, averaged over the nodes."),
    "queried": Term("Share of nodes queried", "The nodes that one repeat looked up at least once."),
    "queries": Term("Queries", "Distinct nodes looked up in one repeat, and for durw the cost of its jumps."),
    STEPS_NEEDED: Term("Steps to the accuracy", "Of all agents together, until the distance stays under it."),
    QUERIES_NEEDED: Term("Queries to the accuracy", "The queries spent by then."),
    "estimate": Term("Mean", "The mean over the nodes in scope, by importance weighting. Under exact, the truth."),
    "uncorrected_estimate": Term("Mean from an uncorrected walk", "The plain average over a walk of the same length."),
    "spectral_radius": Term("Spectral radius", "The leading eigenvalue of the crawled component."),
    "epidemic_threshold": Term(
        "Epidemic threshold",
        "An epidemic dies out if its infection rate over its recovery rate is below this: 1 over the largest "
        "spectral radius of any component.",
    ),
    "nodes": Term("Nodes in scope", "The nodes that the crawl can reach."),
    "edges": Term("Edges in scope", "The edges among them, without self-loops."),
}
_COSTS = {STEPS_NEEDED: "Steps", QUERIES_NEEDED: "Queries"}
_CENTRALITY = Term("Centrality", "High where central nodes point to the node: the left eigenvector, adding up to 1.")
# Below this an exact eigenvector is rounding noise, and no yardstick for a relative error.
_LEAST_CENTRALITY = 1e-12


def conclude(study: Study, facts: Mapping[str, Array], tallies: Mapping[str, Tally]) -> Result:
    scope, eigenvector = survey(study.graph, study.values), study["target"] == EIGENVECTOR
    methods = {}
    for name in study["methods"]:
        if name in tallies:
            methods[name] = _estimated(study, scope, facts, name, tallies[name])
        elif name == EXACT and (facts or not tallies):
            methods[name] = _exact(study, scope, facts)
    shown = leading_method(methods, "nmmc")
    if facts and tallies:
        shown = min(tallies, key=lambda name: float(tallies[name].moments["tvd"].mean[-1]))
    # Under a known target, the largest estimates are only the luckiest. The sample itself is the list to show.
    rank = "probability" if eigenvector else SAMPLE_ORDER
    marks = [Mark("source", "Sources", scope.nodes[scope.sources])] if len(scope.sources) else []
    result = Result(
        analysis="sample",
        parameters=dict(study.values),
        labels=study.graph.labels,
        answer="No crawl has finished yet.",
        methods=methods,
        display=Display(shown, rank, ascending=not eigenvector, colour="probability", marks=marks),
        terms=_terms(study),
        notes=notes(study, scope, facts, tallies),
        curves=reference_curves(study, facts, tallies),
    )
    if eigenvector and (facts or tallies):
        result = replace(result, answer=centrality_answer(study, scope.nodes, facts, methods, shown))
    return adjusted(study, result)


def adjusted(study: Study, result: Result) -> Result:
    """Fill in all that follows from the controls `accuracy` and `sample_size`."""
    order, goal = sample_order(study, result), f"a distance of {study['accuracy']:g}"
    result = replace(
        result,
        methods={name: with_costs(method, study["accuracy"]) for name, method in result.methods.items()},
        curves=with_accuracy_line(study, result.curves),
        terms=result.terms | {name: replace(TERMS[name], label=f"{cost} to {goal}") for name, cost in _COSTS.items()},
        downloads=sample_downloads(study, order, result.display.method),
    )
    if study["target"] == EIGENVECTOR:
        return result
    return replace(result, answer=sampling_answer(study, result), columns={SAMPLE_ORDER: order})


def _terms(study: Study) -> dict[str, Term]:
    if study["target"] == EIGENVECTOR:
        return TERMS | {"probability": _CENTRALITY}
    if study["estimate"] is None:
        return TERMS
    return TERMS | {"estimate": replace(TERMS["estimate"], label=estimate_label(study))}


def _exact(study: Study, scope: Scope, facts: Mapping[str, Array]) -> MethodResult:
    figures: dict[str, float | Array] = {}
    if "radius" in facts:
        largest = facts.get("largest_radius", facts["radius"])
        figures |= {"spectral_radius": facts["radius"], "epidemic_threshold": 1 / largest}
    if "mean" in facts:
        figures |= {"estimate": facts["mean"], "uncorrected_estimate": facts["uncorrected"][-1]}
    figures |= {"nodes": len(scope.nodes), "edges": scope.graph.edge_count}
    columns = _on_all_nodes(study, scope, {"probability": facts.get("probability", np.array(np.nan))})
    return MethodResult({name: Figure(float(value)) for name, value in figures.items()}, columns)


def _estimated(study: Study, scope: Scope, facts: Mapping[str, Array], method: str, tally: Tally) -> MethodResult:
    moments, summary = tally.moments, {}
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
    curves = method_curves(study, tally, measured=bool(facts))
    return MethodResult(summary, _on_all_nodes(study, scope, columns), curves, trace=tally.trace, repeats=tally.repeats)


def _nrmse(study: Study, estimates: Moments, truth: Floats) -> float:
    errors = np.sqrt((estimates.mean - truth) ** 2 + estimates.squares / estimates.count)
    judged = truth > (_LEAST_CENTRALITY if study["target"] == EIGENVECTOR else 0)
    return float((errors[judged] / truth[judged]).mean())


def _on_all_nodes(study: Study, scope: Scope, columns: Mapping[str, Column]) -> dict[str, Column]:
    """Nodes out of scope have no value."""
    widened: dict[str, Column] = {}
    for name, column in columns.items():
        widened[name] = values = np.full(study.graph.node_count, np.nan)
        values[scope.nodes] = cast(Floats, column)
    return widened
