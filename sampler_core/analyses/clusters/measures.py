"""One method's clusters as figures, columns, curves and tables."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import cast

import numpy as np

from sampler_core.analyses.clusters.best_seeds import NO_SEED, BestSeeds
from sampler_core.analyses.clusters.quality import measure_quality
from sampler_core.analyses.clusters.walking import best_seeds_of, launch_interval, watched_nodes
from sampler_core.analyses.inputs import source_nodes
from sampler_core.arrays import Bools, Floats, Indices
from sampler_core.engine.curves import milestones
from sampler_core.engine.statistics import Moments, at_most_one
from sampler_core.engine.study import Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.ensemble_traces import milestone_ticks
from sampler_core.graph.columns import Categories, Column
from sampler_core.graph.labels import Labels
from sampler_core.results.parts import Axis, Cell, Curve, Figure, MethodResult, Table

_THRESHOLDS_A_CURVE = 60
# A chart of more decades than this hides the ones in which a threshold is of use.
_LEAST_THRESHOLD = 1e-12


def exact_result(study: Study, tally: Tally) -> MethodResult:
    seeds, best_seeds = source_nodes(study), best_seeds_of(tally)
    columns = _columns(study, best_seeds, {"probability": best_seeds.best, "margin": best_seeds.margin})
    summary = {"error_bound": Figure(float(tally.facts["error_bound"]))}
    return MethodResult(summary, columns, _threshold_curves(study, seeds, best_seeds))


def sampled_result(study: Study, tally: Tally, exact: Tally | None) -> MethodResult:
    seeds, best_seeds, repeats = source_nodes(study), best_seeds_of(tally), tally.repeats
    probability = Moments(repeats, best_seeds.best, best_seeds.best_squares)
    # Seeds walk independently, so the variances of their estimates add up.
    squares = np.where(best_seeds.best > 0, best_seeds.best_squares + best_seeds.second_squares, np.nan)
    numbers = probability.visit_columns("probability", repeats * study["walkers"])
    numbers |= Moments(repeats, best_seeds.margin, squares).columns("margin", -1)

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
    return MethodResult(
        summary, _columns(study, best_seeds, at_most_one(numbers)), curves, trace=tally.trace, repeats=repeats
    )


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


def judged(study: Study, seeds: Indices, clusters: Indices) -> tuple[Bools, Bools]:
    """The nodes whose `truth` is known, and those that share it with their seed."""
    column = study.graph.columns[study["truth"]]
    values, known = (column.codes, column.codes >= 0) if isinstance(column, Categories) else (column, ~np.isnan(column))
    return known, known & (clusters != NO_SEED) & (values == values[seeds][clusters])


def divided(study: Study, method: MethodResult) -> MethodResult:
    """With all that follows the threshold, which is worked out from the stored columns with no new walk."""
    seeds, nearest = source_nodes(study), cast(Categories, method.columns["nearest"])
    clusters = np.where(cast(Floats, method.columns["probability"]) >= study["threshold"], nearest.codes, NO_SEED)
    clusters[seeds] = np.arange(len(seeds))
    quality = measure_quality(study.graph, clusters, len(seeds))
    figures = {
        "unassigned": Figure(int((clusters == NO_SEED).sum())),
        "modularity": Figure(_number(quality.modularity)),
    }
    cells: dict[str, list[Cell]] = {
        "Seed": [*study.graph.names.take(seeds.tolist())],
        "Size": quality.sizes.tolist(),
        "Conductance": [*map(_number, quality.conductances.tolist())],
        "Pieces": quality.pieces.tolist(),
    }
    if study["truth"] is not None:
        known, right = judged(study, seeds, clusters)
        figures["accuracy"] = Figure(float(right.sum() / known.sum()))
        cells["Match their seed"] = [*np.bincount(clusters[right], minlength=len(seeds)).tolist()]
    table = Table("clusters", "Clusters", list(cells), [*map(list, zip(*cells.values(), strict=True))], seeds.tolist())
    columns = method.columns | {"cluster": Categories(clusters, nearest.names)}
    # The new figures come first, and replace those of an earlier threshold.
    return replace(method, summary=figures | method.summary | figures, columns=columns, tables=[table])


def _number(value: float) -> float | None:
    return None if math.isnan(value) else value
