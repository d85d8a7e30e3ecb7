"""The charts: each method's lines, and the lines that they are judged against."""

from collections.abc import Mapping

import numpy as np
from scipy.special import betaln, xlog1py, xlogy

from sampler_core.analyses.sample.scope import DEGREE, EIGENVECTOR
from sampler_core.analyses.sample.walking import total_steps
from sampler_core.arrays import Array, Floats
from sampler_core.engine.curves import mean_curve
from sampler_core.engine.study import Study
from sampler_core.engine.tally import Tally
from sampler_core.results.parts import Axis, Curve
from sampler_core.wording import quoted

BY_STEPS, BY_QUERIES = "tvd", "tvd_by_queries"
INDEPENDENT, TRUTH, UNCORRECTED_WALK, ACCURACY = "Independent draws", "Truth", "Uncorrected walk", "Chosen accuracy"
_GROUPS_AN_OCTAVE = 64


def method_curves(study: Study, tally: Tally, *, measured: bool) -> list[Curve]:
    """`measured` says whether there was a truth to measure the distance to."""
    steps, queries = total_steps(study), tally.moments["queries"].mean

    def curve(name: str, x: Floats, measure: str, least: float = -np.inf, most: float = np.inf) -> Curve:
        return mean_curve(
            (name, *_chart(study, name)), x, tally.moments[measure], least, most, tally.facts.get("ticks")
        )

    curves = [curve(BY_STEPS, steps, "tvd", 0, 1), curve(BY_QUERIES, queries, "tvd", 0, 1)] if measured else []
    if study["estimate"] is not None:
        curves += [curve("estimate", steps, "estimate"), curve("estimate_by_queries", queries, "estimate")]
    if study["target"] == EIGENVECTOR:
        curves.append(curve("spectral_radius", steps, "spectral_radius", 0))
    return [*curves, curve("queried", steps, "queried", 0, 1)]


def reference_curves(study: Study, facts: Mapping[str, Array], tallies: Mapping[str, Tally]) -> list[Curve]:
    steps, curves = total_steps(study), []

    def line(name: str, label: str, x: Floats, y: Array) -> None:
        curves.append(Curve(name, *_chart(study, name), x, np.broadcast_to(y, x.shape).copy(), label=label))

    if "probability" in facts:
        distances, distinct = independent_draws(facts["probability"], steps)
        line(BY_STEPS, INDEPENDENT, steps, distances)
        line(BY_QUERIES, INDEPENDENT, distinct, distances)
    if "mean" in facts:
        line("estimate", TRUTH, steps, facts["mean"])
        line("estimate", UNCORRECTED_WALK, steps, facts["uncorrected"])
        if tallies:
            queries = np.concatenate([tally.moments["queries"].mean for tally in tallies.values()])
            line("estimate_by_queries", TRUTH, np.array([queries.min(), queries.max()]), facts["mean"])
    if "radius" in facts:
        line("spectral_radius", TRUTH, steps, facts["radius"])
    return curves


def with_accuracy_line(study: Study, curves: list[Curve]) -> list[Curve]:
    kept = [curve for curve in curves if curve.label != ACCURACY]
    if not any(curve.name == BY_STEPS for curve in kept):
        return kept
    steps = total_steps(study)
    level = np.full(len(steps), study["accuracy"])
    return [*kept, Curve(BY_STEPS, *_chart(study, BY_STEPS), steps, level, label=ACCURACY)]


def find_curve(curves: list[Curve], name: str, label: str | None = None) -> Curve:
    return next(curve for curve in curves if (curve.name, curve.label) == (name, label))


def estimated_quantity(study: Study) -> str:
    """`mean in-degree`, `mean of “age”`."""
    if study["estimate"] != DEGREE:
        return f"mean of {quoted(study['estimate'])}"
    return "mean in-degree" if study.graph.directed else "mean degree"


def estimate_label(study: Study) -> str:
    return "M" + estimated_quantity(study).removeprefix("m")


def independent_draws(target: Floats, draws: Floats) -> tuple[Floats, Floats]:
    """The expected distance to the target, and the expected number of distinct nodes, after each number of draws."""
    # Nodes whose chances differ by under 1% count as alike, which keeps a million of them cheap.
    target = target[target > 0]
    groups = (np.log2(target.max() / np.maximum(target, 1e-300)) * _GROUPS_AN_OCTAVE).astype(np.int64)
    sizes = np.bincount(groups)
    chance, sizes = np.bincount(groups, target)[sizes > 0] / sizes[sizes > 0], sizes[sizes > 0]
    trials = draws[:, None]
    # De Moivre: half the mean absolute deviation of a binomial share is p (1 − p) times the chance of ⌊N p⌋
    # successes in N − 1 trials.
    hits = np.minimum(np.floor(trials * chance), trials - 1)
    log_ways = -np.log(trials) - betaln(hits + 1, trials - hits)
    halves = np.exp(log_ways + xlogy(hits + 1, chance) + xlog1py(trials - hits, -chance))
    return halves @ sizes, -np.expm1(xlog1py(trials, -chance)) @ sizes


def _chart(study: Study, name: str) -> tuple[str, Axis, Axis]:
    """Titles are short, so that a narrow chart still shows the word that tells it from its twin."""
    cost = "queries" if name.endswith("_by_queries") else "steps"
    x_axis = Axis("Distinct queries" if cost == "queries" else "Steps of all agents", log=True)
    if name in (BY_STEPS, BY_QUERIES):
        return f"Distance by {cost}", x_axis, Axis("Distance to the target", log=True)
    if name == "queried":
        return "Nodes explored", x_axis, Axis("Share queried")
    if name == "spectral_radius":
        return "Spectral radius by steps", x_axis, Axis("Spectral radius")
    return f"Mean by {cost}", x_axis, Axis(estimate_label(study))
