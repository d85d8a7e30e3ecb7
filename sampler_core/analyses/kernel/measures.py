"""One method's similarities and filled-in columns, and how far to trust each."""

import math
from dataclasses import replace
from typing import cast

import numpy as np

from sampler_core.analyses.inputs import source_nodes, source_shares
from sampler_core.analyses.kernel.column_kinds import prediction_of
from sampler_core.analyses.kernel.prediction import Prediction
from sampler_core.analyses.kernel.probes import FOCUS, SIMILARITY, probes_of
from sampler_core.analyses.kernel.series import root_series
from sampler_core.analyses.kernel.walk_rules import kernel_graph
from sampler_core.analyses.kernel.walking import exact_leaders, launch_interval
from sampler_core.arrays import Floats
from sampler_core.engine.curves import milestones
from sampler_core.engine.history import ending_in_result
from sampler_core.engine.statistics import Moments, cautious_share_interval, coverage, t_quantile
from sampler_core.engine.study import Study
from sampler_core.engine.tally import Tally
from sampler_core.engine.uneven_visits import uneven_columns
from sampler_core.engine.walkers.ensemble_traces import milestone_ticks
from sampler_core.graph import views
from sampler_core.results.parts import Axis, Curve, Figure, History, MethodResult

# The share of a rare walk that an interval allows for. All of it held 98% of the time on real graphs, and half 90%.
_ALLOWANCE = 2 / 3


def exact_result(study: Study, exact: Tally) -> MethodResult:
    columns = {} if study["sources"] is None else {"similarity": exact.facts["probes"][:, SIMILARITY].copy()}
    return _with_prediction(MethodResult(columns=dict(columns)), prediction_of(study), exact)


def sampled_result(study: Study, tally: Tally, exact: Tally | None) -> MethodResult:
    prediction, columns = prediction_of(study), {}
    truth = None if exact is None else exact.facts["probes"][probes_of(study, prediction).nearby, FOCUS]
    summary = {} if truth is None else {"relative_error": tally.moments["relative_error"].figure(0)}
    if similarity := tally.moments.get("similarity"):
        columns = uneven_columns("similarity", similarity, _rare_walk(study))
        # No entry of the kernel exceeds 1, but an estimate may, and an interval must hold its own mean.
        high = columns["similarity_high"] = np.minimum(columns["similarity_high"], np.maximum(1, similarity.mean))
        if exact is not None and tally.repeats > 1:
            low = cast(Floats, columns["similarity_low"])
            summary["interval_coverage"] = Figure(coverage(low, high, exact.facts["probes"][:, SIMILARITY]))
    curve = _curve(study, tally, truth)
    method = MethodResult(summary, columns, [curve], trace=tally.trace, repeats=tally.repeats)
    if exact is not None and similarity and tally.trace and curve.ticks is not None:
        repeats = milestones(study["repeats"], tally.repeats)
        values = np.cumsum(tally.rows["leaders"], axis=0)[repeats - 1] / repeats[:, None]
        in_all = curve.x * study.graph.node_count
        history = History(exact_leaders(exact), curve.ticks, in_all, repeats / tally.repeats, values)
        method = replace(method, history=ending_in_result(history, similarity.mean, in_all[-1], tally.trace.duration))
    return _with_prediction(method, prediction, tally)


def _rare_walk(study: Study) -> Floats:
    """What a walk between a source and each node adds to one repeat's similarity, from whichever end adds more."""
    series, sources = root_series(study.values), source_nodes(study)
    terms = series.coefficients(2 + math.ceil(series.mean_length))
    load = series.first * (terms / (1 - study["halt"]) ** np.arange(len(terms)))[1:].max() / (2 * study["walkers"])
    root, shares = views.root_strengths(kernel_graph(study.graph)), source_shares(study)[sources]
    outward, inward = (shares * root[sources]).max() / root, (shares / root[sources]).max() * root
    return _ALLOWANCE * load * np.maximum(outward, inward)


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
            figure = _score(prediction, values[scored], tested_count(prediction, tally))
            # The exact kernel has no sampling error. Its interval is for the choice of the held-out nodes.
            summary[name] = figure if tally.repeats else replace(figure, se=None)
    if len(prediction.gaps) or prediction.held_count:
        summary["coverage"] = Figure(float(np.mean(support > 0 if len(prediction.gaps) else held_coverage)))
    columns = method.columns | prediction.columns(tally) | {"support": prediction.on_gaps(support)}
    return replace(method, summary=summary | method.summary, columns=columns)


def tested_count(prediction: Prediction, tally: Tally) -> int:
    """The known nodes that were scored. Holding out the same few again and again tells no more, so each counts once."""
    reached = tally.rows["scores"][:, -1]
    return round(
        min(len(prediction.known), prediction.held_count * len(reached)) * float(np.nan_to_num(reached).mean())
    )


def _score(prediction: Prediction, values: Floats, tested: int) -> Figure:
    """The mean of the held-out sets' scores, with an interval for so many nodes."""
    figure = Moments.of_many(values).figure()
    mean, tested = float(values.mean()), max(1, tested)
    if prediction.score_names == ("accuracy",):
        low, high = cautious_share_interval(mean, tested)
        return replace(figure, low=low, high=high)
    # The sets that those nodes would fill.
    sets = min(len(values), tested / prediction.held_count)
    if sets < 2:
        return replace(figure, low=None, high=None)
    reach = t_quantile(round(sets)) * float(values.std()) / math.sqrt(sets - 1)
    return replace(figure, low=max(0.0, mean - reach), high=mean + reach)
