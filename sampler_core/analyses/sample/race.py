"""Which method first reaches the chosen accuracy, and at what cost."""

import math
from dataclasses import replace

import numpy as np

from sampler_core.analyses.sample.curves import BY_QUERIES, BY_STEPS, find_curve
from sampler_core.analyses.sample.independent import independent_draws
from sampler_core.analyses.sample.scope import survey
from sampler_core.analyses.sample.walking import checkpoints
from sampler_core.arrays import Floats
from sampler_core.engine.study import EXACT, Study
from sampler_core.results.parts import Curve, Figure, MethodResult
from sampler_core.results.result import Result
from sampler_core.wording import counted, listed

STEPS_NEEDED, QUERIES_NEEDED = "steps_to_accuracy", "queries_to_accuracy"
# From here on, the distance of independent draws falls as 1 / √draws.
_MANY_DRAWS_A_NODE = 10_000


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


def verdict(study: Study, result: Result) -> str:
    """One sentence."""
    goal = f"within {study['accuracy']:g} of the target"
    racers = {name: method.summary for name, method in result.methods.items() if name != EXACT}
    ends = {name: summary["tvd"].value or 0.0 for name, summary in racers.items()}
    steps = {name: summary[STEPS_NEEDED] for name, summary in racers.items() if STEPS_NEEDED in summary}
    if not steps:
        ideal = _ideal_draws(study)
        if not racers:
            return f"It would take about {ideal} independent draws to come {goal}."
        closest = min(ends, key=ends.__getitem__)
        return (
            f"No method comes {goal} in {counted(study['agents'] * study['steps'], 'step')}: {closest} gets to "
            f"{ends[closest]:.3g} for {_rounded(racers[closest]['queries'].value)} queries, and independent draws "
            f"would need about {ideal} steps."
        )
    queries = {name: racers[name][QUERIES_NEEDED] for name in steps}
    first = min(steps, key=lambda name: (steps[name].value, queries[name].value))
    cheapest = min(queries, key=lambda name: queries[name].value or 0)
    # Nothing is measured before every agent has taken a step.
    after = "after at most" if steps[first].value == study["agents"] else "after"
    clauses = [
        f"{first} {'is first to come' if len(racers) > 1 else 'comes'} {goal}, {after} {_rounded(steps[first].value)} "
        f"steps and {_rounded(queries[first].value)} queries"
    ]
    if level := [name for name in steps if name != first and not _clearly_less(steps[first], steps[name])]:
        clauses[0] += f", too close to call against {listed(level)}"
    if _clearly_less(queries[cheapest], queries[first]):
        clauses.append(f"{cheapest} takes more steps but only {_rounded(queries[cheapest].value)} queries")
    if short := [f"{name} (at {ends[name]:.3g})" for name in racers if name not in steps]:
        clauses.append(f"{listed(short)} {'is' if len(short) == 1 else 'are'} still short of that at the end")
    return f"The method {'; '.join(clauses)}."


def _cost(curve: Curve, accuracy: float) -> Figure | None:
    """Where the line comes down to the accuracy, between the places where the edges of its band do."""
    if (value := _crossing(curve.x, curve.y, accuracy)) is None:
        return None
    if curve.low is None or curve.high is None or (high := _crossing(curve.x, curve.high, accuracy)) is None:
        return Figure(value)
    return Figure(value, None, _crossing(curve.x, curve.low, accuracy), high)


def _crossing(x: Floats, y: Floats, level: float) -> float | None:
    """The x from which y stays at or under the level, on straight lines between the points of a log-log chart."""
    above = np.flatnonzero(y > level)
    if not len(above):
        return float(x[0])
    last = above[-1]
    if last == len(y) - 1:
        return None
    share = math.log(y[last] / level) / math.log(y[last] / y[last + 1]) if y[last + 1] > 0 else 1
    return float(np.ceil(x[last] * (x[last + 1] / x[last]) ** share - 1e-6))


def _ideal_draws(study: Study) -> str:
    shares = survey(study.graph, study.values).shares
    draws = checkpoints(_MANY_DRAWS_A_NODE * len(shares)).astype(np.float64)
    distances, _ = independent_draws(shares / shares.sum(), draws)
    beyond = draws[-1] * (distances[-1] / study["accuracy"]) ** 2
    return _rounded(_crossing(draws, distances, study["accuracy"]) or beyond, 2)


def _clearly_less(first: Figure, second: Figure) -> bool:
    return (first.high or first.value or 0) < (second.low or second.value or 0)


def _rounded(count: float | None, digits: int = 3) -> str:
    rounded = float(f"{count:.{digits}g}")
    return f"{rounded:,.0f}" if rounded < 1e15 else f"{rounded:g}"
