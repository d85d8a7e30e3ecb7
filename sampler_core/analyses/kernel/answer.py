"""The answer and the notes of `kernel`."""

from collections.abc import Mapping
from typing import cast

import numpy as np

from sampler_core.analyses.inputs import as_numbers, simplification_notes, source_marks, source_nodes, source_shares
from sampler_core.analyses.kernel.codes import behaves_as_codes
from sampler_core.analyses.kernel.column_kinds import prediction_of
from sampler_core.analyses.kernel.measures import tested_count
from sampler_core.analyses.kernel.prediction import Prediction
from sampler_core.analyses.kernel.probes import SAMPLED_COLUMNS, SIMILARITY, WHOLE_KERNEL_NODES
from sampler_core.analyses.kernel.walk_rules import variance_warning
from sampler_core.analyses.phrases import Podium, as_sentence, first_place_caveat, node_names
from sampler_core.arrays import Floats, frozen
from sampler_core.engine.estimator import coverage_notes
from sampler_core.engine.findings import Answer, Findings
from sampler_core.engine.study import EXACT, Study
from sampler_core.engine.tally import Tally
from sampler_core.results.parts import Figure, Mark, MethodResult
from sampler_core.results.result import Result
from sampler_core.wording import counted, listed, number, percent, quoted

_SCORE_NAMES = {"rmse": "error", "angular_error": "angular error", "accuracy": "accuracy"}
# With fewer known nodes than this, a held-out score says little, however good it looks.
_FEWEST_TO_TELL = 20
# The share of the guess's error that predictions must be able to remove, to be of any use.
_USEFUL_GAIN = 0.25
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
    return found.result(_answer(found, prediction), display, notes, terms=terms)


def _answer(found: Findings, prediction: Prediction | None) -> Answer:
    study, alike = found.study, None if found.study["sources"] is None else _most_alike(found)
    if prediction is None and alike:
        return alike
    if prediction is None:
        if error := found.shown.summary.get("relative_error"):
            method = found.draft.display.method
            return Answer(
                f"One repeat of {method} estimates the kernel with a relative error of {number(error.value)}."
            )
        return Answer("Name sources to rank the nodes that are like them, or a column to predict.")
    if _averages_codes(study):
        name, anyway = quoted(study["predict"][0]), f"Averaging them anyway {_gaps_filled(found, prediction)}"
        return Answer(
            f"The numbers in {name} behave as codes for groups, whose mean is no group: turn on categorical.",
            f"{anyway}, which is not to be relied on." if len(prediction.gaps) else "",
        )
    filled = _filled(found, prediction)
    if alike:
        return Answer(f"{alike.sentence.removesuffix('.')}; {filled.sentence}.", filled.caveat or alike.caveat)
    return Answer(as_sentence(filled.sentence), filled.caveat)


def _most_alike(found: Findings) -> Answer:
    graph, sources = found.study.graph, source_nodes(found.study)
    sources = sources[source_shares(found.study)[sources] > 0]

    def podium_of(similarity: Floats) -> Podium:
        others = similarity.copy()
        others[sources] = 0
        return Podium.of(others)

    podium, whom = podium_of(cast(Floats, found.best.columns["similarity"])), node_names(graph, sources, 3)
    if not len(podium.winners):
        return Answer(f"No other node was found to be like {whom}.")
    truth = None if found.exact is None else podium_of(found.exact.facts["probes"][:, SIMILARITY])
    sentence = podium.sentence(graph, f"is most like {whom}", f"are most like {whom}", "a similarity of ")
    return Answer(sentence, first_place_caveat(graph, podium, found.best, "similarity", truth))


def _averages_codes(study: Study) -> bool:
    first, *others = study["predict"]
    return not study["categorical"] and not others and behaves_as_codes(study.graph, first)


def _gaps_filled(found: Findings, prediction: Prediction) -> str:
    names, gaps = listed(map(quoted, found.study["predict"]), most=3), len(prediction.gaps)
    if not gaps:
        return f"there is no gap in {names}"
    return f"filled in {gaps - _unfilled(found.best):,} of {counted(gaps, 'gap')} in {names}"


def _filled(found: Findings, prediction: Prediction) -> Answer:
    """With a clause in place of a sentence."""
    done, gaps, summary = _gaps_filled(found, prediction), len(prediction.gaps), found.best.summary
    if (score := summary.get(name := prediction.score_names[0])) is None:
        return Answer(done, "No held-out score tells how good that is." if gaps else "")
    tested = tested_count(prediction, found.tallies.get(found.draft.leading) or cast(Tally, found.exact))
    baseline, is_share = summary["baseline"].value or 0, name == "accuracy"
    write = percent if is_share else number
    ends = (
        "" if score.low is None or score.high is None else f" (95% interval {write(score.low)} to {write(score.high)})"
    )
    guess = f"against {write(baseline)} for guessing the {'commonest' if is_share else 'mean'}"
    scored = f"on {counted(tested, 'known node')} the held-out {_SCORE_NAMES[name]} is {write(score.value or 0)}"
    return Answer(f"{done}; {scored}{ends}, {guess}", _verdict(score, baseline, tested, is_share))


def _verdict(score: Figure, baseline: float, tested: int, is_share: bool) -> str:
    """Only what the score's interval supports."""
    too_few = "That is too few known nodes to tell how good the predictions are."
    if score.low is None or score.high is None or tested < _FEWEST_TO_TELL:
        return too_few
    least, most, guessed = (
        (1 - score.high, 1 - score.low, 1 - baseline) if is_share else (score.low, score.high, baseline)
    )
    if most < guessed or not guessed:  # a constant leaves nothing to gain
        return ""
    if least > (1 - _USEFUL_GAIN) * guessed:
        return "The predictions are no better than a guess that ignores the graph, or hardly, so do not rely on them."
    return too_few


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
    if unmet := int(np.count_nonzero(cast(Floats, method.columns["similarity"]) == 0)):
        found.append(
            f"For {counted(unmet, 'node')}, no walk met one from the sources, so the interval is an upper bound."
        )
    return [*found, *coverage_notes(graph, method)]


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
    elif study["holdout"]:
        found.append("There is no held-out score, because no hidden node reached another known one.")
    if study["categorical"]:
        found += _stray_text_notes(study, prediction)
    else:
        if method.repeats > 1 and len(prediction.gaps):
            found.append("A prediction's interval is for the walkers' noise alone. The held-out score shows its error.")
        values = np.unique(cast(Floats, study.graph.columns[study["predict"][0]])[prediction.known])
        few = 1 < len(values) <= min(_MOST_CODES, len(prediction.known) // 3)
        if len(study["predict"]) == 1 and few and (values == values.round()).all() and not _averages_codes(study):
            found.append(
                f"The column holds only {len(values)} whole numbers, which were averaged. If they are codes for "
                "groups, turn on categorical."
            )
    return found
