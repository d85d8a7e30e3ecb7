"""PageRank's result: scores with intervals, measured errors, and the answer in words."""

from collections.abc import Mapping
from typing import cast

import numpy as np

from sampler_core.analyses.pagerank.exact import TOLERANCE
from sampler_core.analyses.pagerank.walking import LEADERS_FOUND, NODES_REACHED, SQUARED_ERROR
from sampler_core.analyses.phrases import LEADERS, Podium, leaders_found, unchecked_note
from sampler_core.analyses.shared import ONE_REPEAT_NOTE, leading_method, node_names, source_nodes
from sampler_core.arrays import Floats
from sampler_core.engine.statistics import Moments
from sampler_core.engine.study import EXACT, Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.couplings import DEFAULT_COUPLING
from sampler_core.results.parts import Axis, Curve, Display, Figure, Mark, MethodResult, Term
from sampler_core.results.result import Result
from sampler_core.wording import counted

TERMS = {
    "score": Term("Score", "The share of a walker's time spent on this node. Scores add up to 1."),
    "squared_error": Term("Squared error of one repeat", "Against the exact scores, summed over the nodes."),
    "pooled_squared_error": Term(
        "Squared error of the result", "The same for the scores shown, which pool all repeats."
    ),
    "interval_coverage": Term("Intervals that hold", "The share of nodes whose 95% interval holds the exact score."),
    "error_bound": Term("Error bound", "The errors of all exact scores add up to less than this."),
}
_POOR_COVERAGE = 0.85
_FEWEST_NODES_TO_JUDGE = 100


def conclude(study: Study, exact: Tally | None, tallies: Mapping[str, Tally]) -> Result:
    truth = None if exact is None else exact.facts["score"]
    methods = {}
    for name in study["methods"]:
        if name in tallies:
            methods[name] = _estimated(tallies[name], truth)
        elif name == EXACT and exact is not None:
            bound = Figure(float(exact.facts["error_bound"]))
            methods[name] = MethodResult({"error_bound": bound}, {"score": exact.facts["score"]})
    shown = leading_method(methods, DEFAULT_COUPLING)
    marks = [] if study["sources"] is None else [Mark("source", "Sources", source_nodes(study))]
    return Result(
        analysis="pagerank",
        parameters=dict(study.values),
        labels=study.graph.labels,
        answer=_answer(study, methods, shown, truth),
        methods=methods,
        display=Display(shown, rank="score", colour="score", marks=marks),
        terms=TERMS,
        notes=_notes(study, methods[shown], truth),
    )


def _estimated(tally: Tally, truth: Floats | None) -> MethodResult:
    scores, measured = tally.moments["score"], tally.moments["curves"]
    walkers = tally.facts["walkers"].astype(np.float64)
    # No score exceeds 1, but the path estimator's mean may, and an interval must hold its own mean.
    most = max(1.0, float(scores.mean.max()))
    columns = scores.visit_columns("score", int(walkers[-1]) * tally.repeats, most)

    def curve(name: str, title: str, axis: Axis, column: int, most: float = np.inf) -> Curve:
        low, high = (end[:, column] if tally.repeats > 1 else None for end in measured.interval(0, most))
        x_axis = Axis("Walkers launched, source by source", log=True)
        return Curve(name, title, x_axis, axis, walkers, measured.mean[:, column], low, high, tally.facts.get("ticks"))

    if truth is None:
        reached = curve("reached", "Nodes reached", Axis("Nodes", log=True), NODES_REACHED)
        return MethodResult({}, columns, [reached], trace=tally.trace, repeats=tally.repeats)
    squares = np.broadcast_to(measured.squares, measured.mean.shape)
    summary = {
        "squared_error": Moments(tally.repeats, measured.mean[-1, SQUARED_ERROR], squares[-1, SQUARED_ERROR]).figure(0),
        "pooled_squared_error": Figure(float(((scores.mean - truth) ** 2).sum())),
    }
    if tally.repeats > 1:
        low, high = cast(Floats, columns["score_low"]), cast(Floats, columns["score_high"])
        rounding = TOLERANCE * truth
        summary["interval_coverage"] = Figure(float(np.mean((low <= truth + rounding) & (truth - rounding <= high))))
    top = min(LEADERS, len(truth))
    curves = [
        curve("squared_error", "Error while one repeat runs", Axis("Squared error", log=True), SQUARED_ERROR),
        curve("leaders_found", f"How much of the exact top {top} is found", Axis("Share found"), LEADERS_FOUND, 1),
    ]
    return MethodResult(summary, columns, curves, trace=tally.trace, repeats=tally.repeats)


def _answer(study: Study, methods: Mapping[str, MethodResult], shown: str, truth: Floats | None) -> str:
    graph, columns = study.graph, methods[shown].columns
    podium = Podium.of(cast(Floats, methods.get(EXACT, methods[shown]).columns["score"]))
    to_whom = "" if study["sources"] is None else f" to {node_names(graph, source_nodes(study), 3)}"
    if len(podium.winners) == graph.node_count > 1:
        answer = f"All {graph.node_count:,} nodes matter equally{to_whom}, with a score of {podium.best:.3g} each."
    else:
        answer = podium.sentence(graph, f"matters most{to_whom}", f"matter most{to_whom}", "a score of ")
    if shown == EXACT:
        return answer
    if EXACT not in methods and methods[shown].repeats > 1 and podium.too_close(columns, "score"):
        answer += " First place is too close to call."
    if truth is not None and (found := leaders_found(truth, cast(Floats, columns["score"]))):
        answer += f" The walkers found {found}."
    return answer


def _notes(study: Study, shown: MethodResult, truth: Floats | None) -> list[str]:
    graph, notes = study.graph, []
    if graph.weighted:
        notes.append("Walkers choose edges in proportion to their weights.")
    if dead_ends := int((graph.degrees == 0).sum()):
        notes.append(f"The graph has {counted(dead_ends, 'dead end')}, from which a walker moves to a random source.")
    if truth is None:
        notes.append(unchecked_note("scores"))
    if shown.repeats == 1:
        notes.append(ONE_REPEAT_NOTE)
    if shown.repeats and (unreached := int((shown.columns["score"] == 0).sum())):
        notes.append(f"No walker counted for {counted(unreached, 'node')}, so the interval there is an upper bound.")
    coverage = shown.summary.get("interval_coverage", Figure(1.0)).value
    if coverage is not None and coverage < _POOR_COVERAGE and graph.node_count >= _FEWEST_NODES_TO_JUDGE:
        notes.append(
            f"Only {coverage:.0%} of the 95% intervals hold the exact score, because many nodes saw too few visits. "
            "More walkers or repeats would mend that."
        )
    return notes
