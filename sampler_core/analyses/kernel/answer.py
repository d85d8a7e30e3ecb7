"""The answer and the notes of `kernel`."""

from collections.abc import Mapping
from typing import cast

import numpy as np

from sampler_core.analyses.inputs import as_numbers, simplification_notes, source_marks, source_nodes
from sampler_core.analyses.kernel.column_kinds import prediction_of
from sampler_core.analyses.kernel.prediction import Prediction
from sampler_core.analyses.kernel.probes import SAMPLED_COLUMNS, SIMILARITY, WHOLE_KERNEL_NODES
from sampler_core.analyses.kernel.series import TOLERANCE
from sampler_core.analyses.kernel.walk_rules import variance_warning
from sampler_core.analyses.phrases import Podium, node_names
from sampler_core.arrays import Floats, frozen
from sampler_core.engine.findings import Answer, Findings
from sampler_core.engine.study import EXACT, Study
from sampler_core.engine.tally import Tally
from sampler_core.results.parts import Figure, Mark, MethodResult
from sampler_core.results.result import Result
from sampler_core.wording import counted, listed, quoted

_SCORE_PHRASES = {
    "rmse": "the held-out error is {:.3g}, against {:.3g} for guessing the mean",
    "angular_error": "the held-out angular error is {:.3g}, against {:.3g} for guessing the mean",
    "accuracy": "the held-out accuracy is {:.0%}, against {:.0%} for guessing the commonest",
}
_POOR_COVERAGE = 0.85
_FEWEST_NODES_TO_JUDGE = 100
_MOST_CODES = 20
_MOST_MARKED_GAPS = 100


def explain(found: Findings) -> Result:
    study, prediction, shown = found.study, prediction_of(found.study), found.draft.display.method
    rank, colour, marks, terms = None, None, source_marks(study), {} if prediction is None else prediction.terms()
    notes = simplification_notes(study.graph, weights=True)
    if found.tallies:
        notes += _walker_notes(study, found.shown, found.exact)
    if prediction is not None:
        notes += _prediction_notes(study, prediction, found.methods, shown)
        rank, colour = "support" if len(prediction.gaps) else None, next(iter(terms))
        if 0 < len(prediction.gaps) <= _MOST_MARKED_GAPS:
            marks.insert(0, Mark("target", "Gaps", frozen(prediction.gaps, np.int32)))
    if study["sources"] is not None:
        rank = colour = "similarity"
    display = found.display(rank=rank, colour=colour, marks=marks)
    return found.result(Answer(_answer(study, prediction, found.methods, shown)), display, notes, terms=terms)


def _answer(study: Study, prediction: Prediction | None, methods: Mapping[str, MethodResult], shown: str) -> str:
    best, sentences = methods.get(EXACT, methods[shown]), []
    if study["sources"] is not None:
        sentences.append(_most_alike(study, best))
    if prediction is not None:
        sentences.append(_filled(study, prediction, best))
    if not sentences and (error := methods[shown].summary.get("relative_error")):
        return f"One repeat of the method {shown} estimates the kernel with a relative error of {error.value:.3g}."
    return " ".join(sentences) or "Name sources to rank the nodes that are like them, or a column to predict."


def _most_alike(study: Study, method: MethodResult) -> str:
    graph, sources = study.graph, source_nodes(study)
    others = cast(Floats, method.columns["similarity"]).copy()
    others[sources] = 0
    podium, whom = Podium.of(others), node_names(graph, sources, 3)
    if not len(podium.winners):
        return f"No other node was found to be like {whom}."
    sentence = podium.sentence(graph, f"is most like {whom}", f"are most like {whom}", "a similarity of ")
    close = method.repeats > 1 and podium.too_close(method.columns, "similarity")
    return f"{sentence} First place is too close to call." if close else sentence


def _filled(study: Study, prediction: Prediction, method: MethodResult) -> str:
    names, gaps = listed(map(quoted, study["predict"]), most=3), len(prediction.gaps)
    filled = gaps - _unfilled(method)
    sentence = f"Filled in {filled:,} of {counted(gaps, 'gap')} in {names}" if gaps else f"There is no gap in {names}"
    if score := method.summary.get(prediction.score_names[0]):
        phrase = _SCORE_PHRASES[prediction.score_names[0]]
        sentence += "; " + phrase.format(score.value, method.summary["baseline"].value)
    return sentence + "."


def _unfilled(method: MethodResult) -> int:
    return int((cast(Floats, method.columns["support"]) == 0).sum())


def _walker_notes(study: Study, method: MethodResult, exact: Tally | None) -> list[str]:
    graph, found = study.graph, []
    if warning := variance_warning(graph, study.values):
        found.append(warning)
    if graph.weighted and study["moves"] == "weighted":
        found.append(
            "Walkers choose edges in proportion to their weights. The kernel is the same as with uniform moves."
        )
    if exact is not None and graph.node_count > WHOLE_KERNEL_NODES:
        sampled = min(graph.node_count, SAMPLED_COLUMNS)
        found.append(f"The kernel error is estimated from random sums of {sampled:,} of the kernel's columns.")
    if study["sources"] is None:
        return found
    estimate, low, high = (cast(Floats, method.columns[f"similarity{end}"]) for end in ("", "_low", "_high"))
    met = estimate > 0
    if not met.all():
        found.append(
            f"For {counted(int((~met).sum()), 'node')}, no walk met one from the sources, so the interval there is an "
            "upper bound."
        )
    if exact is not None and method.repeats > 1 and met.sum() >= _FEWEST_NODES_TO_JUDGE:
        truth = exact.facts["probes"][met, SIMILARITY]
        holding = float(np.mean((low[met] <= truth + TOLERANCE) & (truth - TOLERANCE <= high[met])))
        if holding < _POOR_COVERAGE:
            found.append(
                f"Where walks did meet, only {holding:.0%} of the 95% intervals hold the exact similarity. More "
                "walkers or repeats would mend that."
            )
    return found


def _no_better_than_guessing(prediction: Prediction, method: MethodResult) -> bool:
    name = prediction.score_names[0]
    score, baseline = (method.summary.get(key, Figure(None)).value for key in (name, "baseline"))
    if score is None or baseline is None:
        return False
    # Where the guess is already perfect, as for a constant, there was nothing to gain.
    return score <= baseline < 1 if name == "accuracy" else score >= baseline > 0


def _stray_text_notes(study: Study, prediction: Prediction) -> list[str]:
    """One cell such as “c. 1660” turns a column of numbers into text."""
    name = study["predict"][0]
    strays = prediction.known[np.isnan(as_numbers(study.graph.columns[name])[prediction.known])]
    if not 0 < len(strays) < len(prediction.known) / 2:
        return []
    return [
        f"Most of {quoted(name)} is numbers, but it has text for {node_names(study.graph, strays)}, so every value was "
        "taken as a category. Mend or empty those cells to predict a number."
    ]


def _prediction_notes(
    study: Study, prediction: Prediction, methods: Mapping[str, MethodResult], shown: str
) -> list[str]:
    found, method = [], methods[shown]
    if EXACT in methods and (cut_off := _unfilled(methods[EXACT])):
        found.append(
            f"{counted(cut_off, 'gap stays', 'gaps stay')} empty: no known node is connected to there, or none near "
            "enough to have any weight."
        )
    if method.repeats and (missed := _unfilled(method)) > (_unfilled(methods[EXACT]) if EXACT in methods else 0):
        found.append(
            f"The walkers leave {counted(missed, 'gap')} empty, whose walks met none from a known node. A lower halt "
            "reaches further, and so does the method exact."
        )
    if prediction.score_names[0] in method.summary:
        found.append(
            f"Each repeat hides another {prediction.held_count:,} of the {len(prediction.known):,} known nodes and is "
            "scored on those that it reaches. The gaps are filled from all known nodes."
        )
        if _no_better_than_guessing(prediction, methods.get(EXACT, method)):
            found.append(
                "The predictions score no better than a guess that ignores the graph, so do not rely on them: "
                "neighbours say little about this column."
            )
    elif study["holdout"]:
        found.append("There is no held-out score, because no hidden node reached another known one.")
    if study["categorical"]:
        found += _stray_text_notes(study, prediction)
    else:
        if method.repeats > 1 and len(prediction.gaps):
            found.append("A prediction's interval is for the walkers' noise alone. The held-out score shows its error.")
        values = np.unique(cast(Floats, study.graph.columns[study["predict"][0]])[prediction.known])
        few = 1 < len(values) <= min(_MOST_CODES, len(prediction.known) // 3)
        if len(study["predict"]) == 1 and few and (values == values.round()).all():
            found.append(
                f"The column holds only {len(values)} whole numbers, which were averaged. If they are codes for "
                "groups, turn on categorical."
            )
    return found
