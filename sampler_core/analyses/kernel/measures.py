"""One method's similarities and filled-in columns, and how far to trust each."""

from dataclasses import replace
from typing import cast

import numpy as np

from sampler_core.analyses.kernel.column_kinds import prediction_of
from sampler_core.analyses.kernel.prediction import Prediction
from sampler_core.analyses.kernel.probes import FOCUS, SIMILARITY, probes_of
from sampler_core.analyses.kernel.walking import exact_leaders, launch_interval
from sampler_core.arrays import Floats
from sampler_core.engine.curves import milestones
from sampler_core.engine.history import ending_in_result
from sampler_core.engine.statistics import Moments, share_interval, unseen_bound
from sampler_core.engine.study import Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.walkers.ensemble_traces import milestone_ticks
from sampler_core.results.parts import Axis, Curve, Figure, History, MethodResult


def exact_result(study: Study, exact: Tally) -> MethodResult:
    columns = {} if study["sources"] is None else {"similarity": exact.facts["probes"][:, SIMILARITY].copy()}
    return _with_prediction(MethodResult(columns=dict(columns)), prediction_of(study), exact)


def sampled_result(study: Study, tally: Tally, exact: Tally | None) -> MethodResult:
    prediction, columns = prediction_of(study), {}
    truth = None if exact is None else exact.facts["probes"][probes_of(study, prediction).nearby, FOCUS]
    summary = {} if truth is None else {"relative_error": tally.moments["relative_error"].figure(0)}
    if similarity := tally.moments.get("similarity"):
        # No entry of the kernel exceeds 1, but an estimate may, and an interval must hold its own mean.
        most = max(1.0, float(similarity.mean.max()))
        walkers = 2 * study["walkers"] * tally.repeats
        columns = similarity.visit_columns("similarity", walkers, most)
        # Far from the sources, rare heavy meetings carry the mean. A few light ones do not rule them out.
        columns["similarity_high"] = np.maximum(cast(Floats, columns["similarity_high"]), most * unseen_bound(walkers))
    curve = _curve(study, tally, truth)
    method = MethodResult(summary, columns, [curve], trace=tally.trace, repeats=tally.repeats)
    if exact is not None and similarity and tally.trace and curve.ticks is not None:
        repeats = milestones(study["repeats"], tally.repeats)
        values = np.cumsum(tally.rows["leaders"], axis=0)[repeats - 1] / repeats[:, None]
        in_all = curve.x * study.graph.node_count
        history = History(exact_leaders(exact), curve.ticks, in_all, repeats / tally.repeats, values)
        method = replace(method, history=ending_in_result(history, similarity.mean, in_all[-1], tally.trace.duration))
    return _with_prediction(method, prediction, tally)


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
