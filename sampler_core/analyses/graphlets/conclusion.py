"""The result of `graphlets`: each estimate with its interval, beside the exact count."""

from collections.abc import Mapping

import numpy as np

from sampler_core.analyses.graphlets.jackknife import pooled_share
from sampler_core.analyses.graphlets.walking import OPEN_WEDGES, TRIANGLES, launch_interval
from sampler_core.analyses.phrases import unchecked_note
from sampler_core.analyses.shared import ONE_REPEAT_NOTE, leading_method, simplification_notes, simplified
from sampler_core.arrays import Floats
from sampler_core.engine.statistics import Moments
from sampler_core.engine.study import EXACT, Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.ensemble_traces import milestone_ticks, milestones
from sampler_core.graph.columns import Column
from sampler_core.results.parts import Axis, Curve, Display, Figure, MethodResult, Term
from sampler_core.results.result import Result
from sampler_core.wording import counted

DEFAULT_METHOD = "repelling"
CONCENTRATION = "triangle_concentration"
TERMS = {
    CONCENTRATION: Term(
        "Triangle concentration", "Of all connected sets of three nodes, the share that are triangles."
    ),
    "transitivity": Term("Transitivity", "The chance that two neighbours of a node are neighbours of each other."),
    "triangles": Term("Triangles", "Sets of three nodes with all three edges."),
    "open_wedges": Term("Open wedges", "Sets of three nodes with two of the three edges."),
    "squared_error": Term("Squared error of one repeat", "Of its triangle concentration, against the exact one."),
    "node_triangles": Term("Triangles (exact)", "How many triangles this node is a corner of."),
    "clustering": Term("Clustering (exact)", "The share of this node's pairs of neighbours that have an edge."),
}
_CHART = ("concentration", "The estimate as repeats add up", Axis("Repeats", log=True), Axis("Triangle concentration"))
# With triangles in fewer repeats than this, their spread says little.
_FEWEST_SIGHTINGS = 30


def conclude(study: Study, exact: Tally | None, tallies: Mapping[str, Tally]) -> Result:
    counted_exactly, columns = (None, {}) if exact is None else _exact(study, exact)
    truth = None if counted_exactly is None else counted_exactly.summary[CONCENTRATION].value
    methods = {}
    for name in study["methods"]:
        if name in tallies:
            methods[name] = _estimated(study, tallies[name], truth)
        elif name == EXACT and counted_exactly is not None:
            methods[name] = counted_exactly
    shown, curves = leading_method(methods, DEFAULT_METHOD), []
    if truth is not None and tallies:
        curves.append(Curve(*_CHART, np.array([1.0, study["repeats"]]), np.full(2, truth), label=EXACT))
    ranked = "node_triangles" if columns else None
    return Result(
        analysis="graphlets",
        parameters=dict(study.values),
        labels=study.graph.labels,
        answer=_answer(methods[shown], counted_exactly),
        methods=methods,
        display=Display(shown, rank=ranked, colour=ranked),
        terms=TERMS,
        notes=simplification_notes(study.graph) + _notes(study, tallies.get(shown), methods[shown], truth),
        columns=columns,
        curves=curves,
    )


def _exact(study: Study, tally: Tally) -> tuple[MethodResult, dict[str, Column]]:
    corners, degrees = tally.facts["triangles"], simplified(study.graph).degrees.astype(np.int64)
    pairs = degrees * (degrees - 1) // 2
    triangles = int(corners.sum()) // 3
    open_wedges = int(pairs.sum()) - 3 * triangles
    summary = {
        CONCENTRATION: Figure(triangles / (triangles + open_wedges)),
        "transitivity": Figure(3 * triangles / (3 * triangles + open_wedges)),
        "triangles": Figure(triangles),
        "open_wedges": Figure(open_wedges),
    }
    clustering = np.where(pairs > 0, corners / np.maximum(pairs, 1), np.nan)
    return MethodResult(summary), {"node_triangles": corners.astype(np.float64), "clustering": clustering}


def _estimated(study: Study, tally: Tally, truth: float | None) -> MethodResult:
    closed, unclosed = tally.rows["counts"][:, TRIANGLES], tally.rows["counts"][:, OPEN_WEDGES]
    summary = {CONCENTRATION: pooled_share(closed, unclosed), "transitivity": pooled_share(3 * closed, unclosed)}
    if study["start"] == "degree":
        # From a stationary start, each triple of a walk expects the graph's count over twice its edges.
        scale = len(simplified(study.graph).targets) / (study["walkers"] * (study["length"] - 2))
        summary |= {"triangles": _count(closed * scale), "open_wedges": _count(unclosed * scale)}
    if truth is not None and (telling := closed + unclosed > 0).any():
        errors = closed[telling] / (closed + unclosed)[telling] - truth
        summary["squared_error"] = Moments.of_many(errors**2).figure(0)
    repeats = milestones(study["repeats"], tally.repeats)
    points = [pooled_share(closed[:count], unclosed[:count]) for count in repeats]
    y, low, high = np.array([(point.value, point.low, point.high) for point in points], np.float64).T.copy()
    ticks = milestone_ticks(tally.trace, len(repeats), launch_interval(study["length"]))
    curve = Curve(*_CHART, repeats.astype(np.float64), y, low, high, ticks)
    return MethodResult(summary, curves=[curve], trace=tally.trace, repeats=tally.repeats)


def _count(estimates: Floats) -> Figure:
    return Moments.of_many(estimates).figure(0) if estimates.any() else Figure(0.0)


def _answer(shown: MethodResult, exact: MethodResult | None) -> str:
    estimate = shown.summary[CONCENTRATION]
    interval = "" if estimate.low is None else f" (95% interval {_percent(estimate.low)} to {_percent(estimate.high)})"
    if exact is None:
        if estimate.value is None:
            return "No walker passed through three distinct nodes, so there is no estimate: ask for more repeats."
        return f"About {_percent(estimate.value)} of the connected sets of three nodes are triangles{interval}."
    triangles, open_wedges = (int(exact.summary[name].value or 0) for name in ("triangles", "open_wedges"))
    answer = (
        f"{_percent(exact.summary[CONCENTRATION].value)} of the connected sets of three nodes are triangles "
        f"({triangles:,} of {triangles + open_wedges:,})"
    )
    if shown.repeats and estimate.value is not None:
        answer += f"; the walkers estimate {_percent(estimate.value)}{interval}"
    return answer + "."


def _percent(share: float | None) -> str:
    return np.format_float_positional(100 * (share or 0), precision=3, fractional=False, trim="-") + "%"


def _notes(study: Study, tally: Tally | None, shown: MethodResult, truth: float | None) -> list[str]:
    if tally is None:
        return []
    notes, estimate = [], shown.summary[CONCENTRATION]
    if truth is None:
        notes.append(unchecked_note("count"))
    if study["start"] == "uniform":
        notes.append(
            "Short walks from uniform starts see too much of the nodes of low degree and of small components. The "
            "interval leaves that bias out; starts by degree have none."
        )
    sightings = int(np.count_nonzero(tally.rows["counts"][:, TRIANGLES]))
    if tally.repeats == 1:
        notes.append(ONE_REPEAT_NOTE)
    elif sightings < _FEWEST_SIGHTINGS and truth != 0:
        notes.append(
            f"Walkers met a triangle in {counted(sightings, 'repeat')} of {tally.repeats:,}, too few to rely on the "
            "interval. Ask for more repeats."
        )
    if truth is not None and estimate.low is not None and not estimate.low <= truth <= (estimate.high or 0):
        notes.append("The walkers' interval misses the exact value, as a sound 95% interval does in one run of twenty.")
    return notes
