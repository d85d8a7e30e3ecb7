"""The result of `clusters`, as far as it does not depend on the threshold."""

from collections.abc import Mapping
from typing import cast

import numpy as np

from sampler_core.analyses.clusters.best_seeds import NO_SEED, BestSeeds
from sampler_core.analyses.clusters.threshold import apply_threshold, judged
from sampler_core.analyses.clusters.walking import best_seeds_of, launch_interval, watched_nodes
from sampler_core.analyses.phrases import unchecked_note
from sampler_core.analyses.shared import ONE_REPEAT_NOTE, leading_method, node_names, source_nodes
from sampler_core.arrays import Floats, Indices
from sampler_core.engine.statistics import Moments
from sampler_core.engine.study import EXACT, Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.couplings import DEFAULT_COUPLING
from sampler_core.engine.walkers.ensemble_traces import milestone_ticks, milestones
from sampler_core.graph.columns import Categories, Column
from sampler_core.graph.labels import Labels
from sampler_core.results.parts import Axis, Curve, Cutoff, Display, Figure, Mark, MethodResult, Term
from sampler_core.results.result import Result
from sampler_core.wording import counted

TERMS = {
    "cluster": Term("Cluster", "The seed that this node joins."),
    "probability": Term("Probability", "The share of their time that the nearest seed's walkers spend on this node."),
    "margin": Term("Margin", "How far that probability is ahead of the next seed's."),
    "nearest": Term("Nearest seed", "The seed whose walkers visit this node most, whatever the threshold."),
    "unassigned": Term("Unassigned nodes", "Nodes that no seed visits, or none as much as the threshold asks."),
    "modularity": Term("Modularity", "The share of the edges that lie within clusters, less what chance would give."),
    "accuracy": Term("Accuracy", "Of the nodes whose true group is known, the share that joined a seed of that group."),
    "agreement": Term("Agreement with exact", "The share of nodes whose nearest seed is the exact one."),
    "error_bound": Term("Error bound", "The errors of one seed's exact probabilities add up to less than this."),
}
# Walkers that place fewer of the nodes as exact does are not the first thing to show.
_POOR_AGREEMENT = 0.8
_THRESHOLDS_A_CURVE = 60
# A chart of more decades than this hides the ones in which a threshold is of use.
_LEAST_THRESHOLD = 1e-12


def conclude(study: Study, exact: Tally | None, tallies: Mapping[str, Tally]) -> Result:
    seeds, methods = source_nodes(study), {}
    for name in study["methods"]:
        if name in tallies:
            methods[name] = _estimated(study, seeds, tallies[name], exact)
        elif name == EXACT and exact is not None:
            methods[name] = _exact(study, seeds, exact)
    walked = leading_method(methods, DEFAULT_COUPLING)
    agreement = methods[walked].summary.get("agreement", Figure(1.0)).value or 0
    shown = EXACT if EXACT in methods and agreement < _POOR_AGREEMENT else walked
    marks, cutoff = [Mark("source", "Seeds", seeds)], Cutoff("threshold", "probability", "nearest")
    result = Result(
        analysis="clusters",
        parameters=dict(study.values),
        labels=study.graph.labels,
        answer="",
        methods=methods,
        display=Display(shown, rank="probability", colour="cluster", marks=marks, cutoff=cutoff),
        terms=TERMS,
        notes=_notes(study, seeds, exact, methods.get(EXACT, methods[shown])) + _walker_notes(methods[walked], exact),
    )
    return apply_threshold(study, result)


def _exact(study: Study, seeds: Indices, tally: Tally) -> MethodResult:
    best_seeds = best_seeds_of(tally)
    columns = _columns(study, best_seeds, {"probability": best_seeds.best, "margin": best_seeds.margin})
    summary = {"error_bound": Figure(float(tally.facts["error_bound"]))}
    return MethodResult(summary, columns, _threshold_curves(study, seeds, best_seeds))


def _estimated(study: Study, seeds: Indices, tally: Tally, exact: Tally | None) -> MethodResult:
    best_seeds, repeats = best_seeds_of(tally), tally.repeats
    most = max(1.0, float(best_seeds.best.max()))
    probability = Moments(repeats, best_seeds.best, best_seeds.best_squares)
    # Seeds walk independently, so the variances of their estimates add up.
    squares = np.where(best_seeds.best > 0, best_seeds.best_squares + best_seeds.second_squares, np.nan)
    numbers = probability.visit_columns("probability", repeats * study["walkers"], most)
    numbers |= Moments(repeats, best_seeds.margin, squares).columns("margin", -most, most)

    leaders, summary = tally.facts["leaders"], {}
    if exact is None:
        name, title, shares = "reached", "Nodes reached as walkers add up", leaders != NO_SEED
    else:
        truth = exact.facts["nearest"]
        name, title, shares = "agreement", "Nodes placed as exact does", leaders == truth[watched_nodes(len(truth))]
        summary["agreement"] = Figure(float(np.mean(best_seeds.nearest == truth)))
    ticks = milestone_ticks(tally.trace, len(leaders), launch_interval(study["restart"]))
    axes = Axis("Walkers from each seed", log=True), Axis("Share of nodes")
    walkers = milestones(repeats).astype(np.float64) * study["walkers"]
    growth = Curve(name, title, *axes, walkers, shares.mean(axis=1), ticks=ticks)
    curves = [growth, *_threshold_curves(study, seeds, best_seeds)]
    return MethodResult(summary, _columns(study, best_seeds, numbers), curves, trace=tally.trace, repeats=repeats)


def _columns(study: Study, best_seeds: BestSeeds, numbers: Mapping[str, Column]) -> dict[str, Column]:
    nearest = Categories(best_seeds.nearest, Labels.of(study.graph.labels[source_nodes(study)]))
    return {"cluster": nearest, **numbers, "nearest": nearest}


def _threshold_curves(study: Study, seeds: Indices, best_seeds: BestSeeds) -> list[Curve]:
    """What a higher threshold costs in coverage, and what it gains in accuracy."""
    visited = best_seeds.best[best_seeds.best > 0]
    least = max(float(visited.min()), _LEAST_THRESHOLD)
    thresholds = np.geomspace(least / 2, min(1.0, 2 * float(visited.max())), _THRESHOLDS_A_CURVE)
    standing = best_seeds.best.copy()
    standing[seeds] = np.inf

    def assigned(probabilities: Floats) -> Floats:
        return len(probabilities) - np.searchsorted(np.sort(probabilities), thresholds).astype(np.float64)

    x_axis, coverage = Axis("Threshold", log=True), assigned(standing) / len(standing)
    curves = [Curve("coverage", "Coverage, by threshold", x_axis, Axis("Share in a cluster"), thresholds, coverage)]
    if study["truth"] is not None:
        known, right = judged(study, seeds, best_seeds.nearest)
        shares = assigned(standing[right]) / assigned(standing[known])
        title = "Accuracy, by threshold"
        curves.append(Curve("precision", title, x_axis, Axis("Share of those in a cluster"), thresholds, shares))
    return curves


def _notes(study: Study, seeds: Indices, exact: Tally | None, best: MethodResult) -> list[str]:
    graph, notes, margins = study.graph, [], cast(Floats, best.columns["margin"])
    if graph.weighted:
        notes.append(
            "Walkers choose edges in proportion to their weights, and conductance and modularity use them too."
        )
    if graph.directed:
        notes.append("Walkers follow edge directions. Conductance and pieces ignore them.")
    if len(seeds) == 1:
        notes.append(
            "With one seed, every node that it reaches joins it. Raise the threshold to keep only the near ones."
        )
    if len(stranded := seeds[graph.degrees[seeds] == 0]):
        notes.append(f"No edge leads out of {node_names(graph, stranded)}, so walkers there never leave home.")
    if len(outdone := seeds[margins[seeds] < 0]):
        notes.append(
            f"Another seed's walkers visit {node_names(graph, outdone)} more than its own do. A seed stays in its own "
            "cluster all the same, with a negative margin."
        )
    if exact is not None:
        visited, floor = exact.facts["nearest"] != NO_SEED, float(exact.facts["floor"])
        if unvisited := int((~visited).sum()):
            faint = f", or only with a probability under {floor:.1g}, which counts as 0" if floor else ""
            notes.append(f"No seed's walkers can reach {counted(unvisited, 'node')}{faint}.")
        if tied := int((visited & (best_seeds_of(exact).margin == 0)).sum()):
            notes.append(f"Seeds tie on {counted(tied, 'node')}. A tie goes to the seed that was named first.")
    if study["truth"] is not None:
        known, _ = judged(study, seeds, cast(Categories, best.columns["nearest"]).codes)
        if unknown := int((~known).sum()):
            notes.append(f"Accuracy leaves out {counted(unknown, 'node')} with no true group.")
    return notes


def _walker_notes(shown: MethodResult, exact: Tally | None) -> list[str]:
    if not shown.repeats:
        return []
    notes, reached = [], cast(Floats, shown.columns["probability"]) > 0
    if exact is None:
        notes.append(unchecked_note("clusters"))
    missed = ~reached if exact is None else ~reached & (exact.facts["nearest"] != NO_SEED)
    if missed.any():
        notes.append(
            f"No walker reached {counted(int(missed.sum()), 'node')}, which the walkers' clusters leave unassigned. "
            "The interval there is an upper bound."
        )
    if shown.repeats == 1:
        notes.append(ONE_REPEAT_NOTE)
    low, high = (cast(Floats, shown.columns[name]) for name in ("margin_low", "margin_high"))
    if close := int(((low <= 0) & (high >= 0)).sum()):
        notes.append(
            f"For {counted(close, 'node')} the walkers' choice is too close to call: the margin's interval holds 0. "
            "The probability there, being the largest of several estimates, tends to be too high."
        )
    return notes
