"""The result of `kernel`: similarities, filled-in columns, and how far to trust each."""

from collections.abc import Mapping
from dataclasses import replace
from typing import cast

import numpy as np

from sampler_core.analyses.kernel import wording
from sampler_core.analyses.kernel.column_kinds import prediction_of
from sampler_core.analyses.kernel.measuring import launch_interval, probes_of
from sampler_core.analyses.kernel.prediction import Prediction
from sampler_core.analyses.kernel.probes import FOCUS, SIMILARITY
from sampler_core.analyses.shared import leading_method, source_nodes
from sampler_core.arrays import Floats, frozen
from sampler_core.engine.statistics import Moments, share_interval, unseen_bound
from sampler_core.engine.study import EXACT, Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.couplings import DEFAULT_COUPLING
from sampler_core.engine.walkers.ensemble_traces import milestone_ticks, milestones
from sampler_core.results.parts import Axis, Curve, Display, Figure, Mark, MethodResult, Term
from sampler_core.results.result import Result

TERMS = {
    "similarity": Term("Similarity", "The kernel between this node and the sources, averaged over them."),
    "prediction": Term("Filled in", "The known value, or else the prediction. Several columns are numbered from 1."),
    "support": Term("Support", "A gap's similarity to all known nodes together: the evidence behind its prediction."),
    "vote_share": Term("Vote share", "The part of that evidence which is for the predicted category."),
    "relative_error": Term(
        "Kernel error of one repeat", "Its distance from the exact kernel, over that kernel's size."
    ),
    "rmse": Term("Held-out error", "The root mean squared error on the known nodes that one repeat hid."),
    "accuracy": Term("Held-out accuracy", "The share predicted rightly, of known nodes that were hidden for the test."),
    "angular_error": Term("Held-out angular error", "The mean of 1 − cos θ between true and predicted vectors."),
    "baseline": Term("Score without the graph", "The same score for guessing the mean, or the commonest category."),
    "coverage": Term("Coverage", "The share of the gaps that got a prediction; without gaps, of the held-out nodes."),
}
_MOST_MARKED_GAPS = 100


def conclude(study: Study, exact: Tally | None, tallies: Mapping[str, Tally]) -> Result:
    prediction, methods = prediction_of(study), {}
    truth = None if exact is None else exact.facts["probes"][probes_of(study, prediction).nearby, FOCUS]
    for name in study["methods"]:
        if name in tallies:
            methods[name] = _with_prediction(_estimated(study, tallies[name], truth), prediction, tallies[name])
        elif name == EXACT and exact is not None:
            methods[name] = _with_prediction(_exact(study, exact), prediction, exact)
    shown = leading_method(methods, DEFAULT_COUPLING)
    return Result(
        analysis="kernel",
        parameters=dict(study.values),
        labels=study.graph.labels,
        answer=wording.answer(study, prediction, methods, shown),
        methods=methods,
        display=_display(study, prediction, shown),
        terms=TERMS if prediction is None else TERMS | prediction.terms(),
        notes=wording.notes(study, prediction, methods, shown, exact),
    )


def _display(study: Study, prediction: Prediction | None, shown: str) -> Display:
    rank, colour, marks = None, None, []
    if prediction is not None:
        rank, colour = "support" if len(prediction.gaps) else None, next(iter(prediction.terms()))
        if 0 < len(prediction.gaps) <= _MOST_MARKED_GAPS:
            marks.append(Mark("target", "Gaps", frozen(prediction.gaps, np.int32)))
    if study["sources"] is not None:
        rank = colour = "similarity"
        marks.append(Mark("source", "Sources", source_nodes(study)))
    return Display(shown, rank=rank, colour=colour, marks=marks)


def _exact(study: Study, tally: Tally) -> MethodResult:
    if study["sources"] is None:
        return MethodResult()
    return MethodResult(columns={"similarity": tally.facts["probes"][:, SIMILARITY].copy()})


def _estimated(study: Study, tally: Tally, truth: Floats | None) -> MethodResult:
    summary = {} if truth is None else {"relative_error": tally.moments["relative_error"].figure(0)}
    columns = {}
    if similarity := tally.moments.get("similarity"):
        # No entry of the kernel exceeds 1, but an estimate may, and an interval must hold its own mean.
        most = max(1.0, float(similarity.mean.max()))
        walkers = 2 * study["walkers"] * tally.repeats
        columns = similarity.visit_columns("similarity", walkers, most)
        # Far from the sources, rare heavy meetings carry the mean. A few light ones do not rule them out.
        columns["similarity_high"] = np.maximum(cast(Floats, columns["similarity_high"]), most * unseen_bound(walkers))
    return MethodResult(summary, columns, [_curve(study, tally, truth)], trace=tally.trace, repeats=tally.repeats)


def _curve(study: Study, tally: Tally, truth: Floats | None) -> Curve:
    """The pooled estimate between the traced nodes and their neighbours, as the repeats add up."""
    repeats = milestones(study["repeats"], tally.repeats)
    pooled = [Moments.of_many(tally.rows["nearby"][:count]) for count in repeats]
    if truth is None:
        name, label = "nearby_spread", "Relative standard error"
        y = [np.linalg.norm(moments.standard_error) / np.linalg.norm(moments.mean) for moments in pooled]
    else:
        name, label = "nearby_error", "Relative error"
        y = [np.linalg.norm(moments.mean - truth) / np.linalg.norm(truth) for moments in pooled]
    ticks = milestone_ticks(tally.trace, len(repeats), 2 * launch_interval(study["halt"]))
    axes = Axis("Walkers from each node", log=True), Axis(label, log=True)
    walkers = 2.0 * study["walkers"] * repeats
    return Curve(name, "Error around the walkers' starts", *axes, walkers, np.array(y), ticks=ticks)


def _with_prediction(method: MethodResult, prediction: Prediction | None, tally: Tally) -> MethodResult:
    if prediction is None:
        return method
    support = prediction.support(tally.sums["totals"]) / max(1, tally.repeats)
    *scores, held_coverage = tally.rows["scores"].T
    summary = {}
    if (scored := ~np.isnan(scores[0])).any():
        for name, values in zip((*prediction.score_names, "baseline"), scores, strict=True):
            figure = _score(prediction, values[scored])
            # The exact kernel has no sampling error. Its interval is for the choice of the held-out nodes.
            summary[name] = figure if tally.repeats else replace(figure, se=None)
    if len(prediction.gaps) or prediction.held_count:
        summary["coverage"] = Figure(float(np.mean(support > 0 if len(prediction.gaps) else held_coverage)))
    columns = method.columns | prediction.columns(tally) | {"support": prediction.on_gaps(support)}
    return replace(method, summary=summary | method.summary, columns=columns)


def _score(prediction: Prediction, values: Floats) -> Figure:
    """The mean of the held-out sets' scores."""
    moments = Moments.of_many(values)
    # Holding out the same few nodes again and again tells no more about the gaps, so count each of them once.
    held = prediction.held_count * len(values)
    trials = min(len(prediction.known), held)
    if prediction.score_names == ("accuracy",):
        low, high = share_interval(moments.mean * trials, trials)
        return replace(moments.figure(), low=float(low), high=float(high))
    return replace(replace(moments, squares=moments.squares * held / trials).figure(0), se=moments.figure().se)
