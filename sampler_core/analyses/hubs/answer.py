"""The answer and the notes of `hubs`, and the table of predictions."""

import math
from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sampler_core.analyses.hubs.measures import best_nodes
from sampler_core.analyses.hubs.neighbourhoods import neighbourhoods_of
from sampler_core.analyses.inputs import simplification_notes, simplified
from sampler_core.analyses.phrases import as_sentence, direction_caveat, node_names
from sampler_core.arrays import Array, frozen
from sampler_core.engine.findings import Answer, Findings
from sampler_core.engine.searches import MOST_MARKED, exact_figures, share_in_words
from sampler_core.engine.statistics import too_close
from sampler_core.engine.study import EXACT, Study
from sampler_core.graph.components import weak_components
from sampler_core.results.parts import Cell, Figure, Mark, MethodResult, Table
from sampler_core.results.result import Result
from sampler_core.wording import counted, listed, number

# What is predicted, by what, the exact fact that holds the prediction, and the method and figure that test it.
_PREDICTIONS = (
    ("Steps of walk-jump", "Theorem 3, from the degrees", "predicted_steps", "walk-jump", "steps"),
    ("Steps of star", "Exact", "star_steps", "star", "steps"),
    ("Steps of walk-jump", "Theorem 4, from the parameters", "model_steps", "walk-jump", "steps"),
    ("Maximum degree", "From the parameters", "model_max_degree", EXACT, "max_degree"),
    ("Share of strict peaks", "Equation 29", "model_strict_local_maxima", EXACT, "strict_local_maxima"),
    ("Share of strict peaks", "Equation 29, corrected", "corrected_strict_local_maxima", EXACT, "strict_local_maxima"),
    ("Share of peaks", "Equation 29", "model_local_maxima", EXACT, "local_maxima"),
    ("Share of peaks", "Equation 29, corrected", "corrected_local_maxima", EXACT, "local_maxima"),
)
_NEARLY_AS_GOOD = 0.98

Methods = Mapping[str, MethodResult]


def explain(found: Findings) -> Result:
    study, degrees = found.study, neighbourhoods_of(found.study.graph).degrees
    searches, hubs = {name: found.methods[name] for name in found.tallies}, np.flatnonzero(degrees == degrees.max())
    marks = [Mark("target", "Best-connected", frozen(hubs[:MOST_MARKED], np.int32))]
    display = found.display(rank="degree", colour="degree", landscape=True, marks=marks)
    if study["blind"] and searches and len(hubs) < len(degrees):
        # The question is what a search can find, which no exact method answers.
        name = min(searches, key=lambda name: (-_value(searches[name], "best_degree"), _value(searches[name], "steps")))
        answer, display = _blind_answer(found, name, hubs), replace(display, method=name, leading=None)
    else:
        answer, display = _answer(study, searches, hubs), replace(display, leading=display.leading or _leader(searches))
    answer = Answer(answer.sentence, answer.caveat or direction_caveat(study.graph))
    notes = _notes(study, found.methods, searches, len(hubs))
    tables = [_predictions(found.methods, found.exact.facts)] if found.exact else []
    return found.result(answer, display, notes, columns={"degree": frozen(degrees, np.float64)}, tables=tables)


def _value(method: MethodResult, figure: str) -> float:
    value = method.summary[figure].value
    return math.inf if value is None else value


def _predictions(methods: Methods, facts: Mapping[str, Array]) -> Table:
    rows: list[list[Cell]] = []
    for what, source, predicted, method, figure in _PREDICTIONS:
        if prediction := exact_figures(facts, [predicted]).get(predicted):
            # A mean that leaves out the longest searches is no test of a prediction.
            whole = method in methods and (method == EXACT or _value(methods[method], "found") == 1)
            observed = methods[method].summary[figure] if whole else Figure(None)
            rows.append([what, source, prediction.value, observed.value, observed.low, observed.high])
    header = ["Quantity", "Prediction", "Predicted", "Observed", "95% from", "95% to"]
    return Table("predictions", "Predicted and observed", header, rows)


def _leader(searches: Methods, cost: str = "steps") -> str:
    """The cheapest of the methods that succeed most often: giving up is no way to be quick."""
    return min(searches, key=lambda name: (-_value(searches[name], "found"), _value(searches[name], cost)))


def _clearly_less(searches: Methods, first: str, second: str, cost: str) -> bool:
    return not too_close(searches[first].summary[cost].high, searches[second].summary[cost].low)


def _answer(study: Study, searches: Methods, hubs: Array) -> Answer:
    graph, neighbours = study.graph, counted(neighbourhoods_of(study.graph).max_degree, "neighbour")
    if len(hubs) == graph.node_count:
        return Answer(f"Every node has {neighbours}, so any search ends where it starts.")
    who = "is the best-connected node" if len(hubs) == 1 else "are the best-connected nodes"
    fact = f"{node_names(graph, hubs, 3)} {who}, with {neighbours}{'' if len(hubs) == 1 else ' each'}"
    if not searches:
        return Answer(f"{fact}.")
    name, it = _leader(searches), "it" if len(hubs) == 1 else "one"
    share, steps = _value(searches[name], "found"), _value(searches[name], "steps")
    if not share:
        return Answer(f"{fact}.", f"No search found {it} within {counted(study['budget'], 'step')}.")
    average = f"{number(steps, 2)} step{'' if steps == 1 else 's'} on average"
    if share < 1:
        return Answer(f"{fact}; {name} found {it} in {share_in_words(share)} of its searches, which took {average}.")
    if not steps:
        return Answer(f"{fact}; the searches saw {it} from their first node, without a step.")
    rivals = [other for other in searches if other != name and _value(searches[other], "found") == 1]
    if close := [other for other in rivals if not _clearly_less(searches, name, other, "steps")]:
        return Answer(f"{fact}; {name} found {it} in {average}, too close to call against {listed(close)}.")
    return Answer(f"{fact}; {name} found {it} {'soonest, ' if len(searches) > 1 else ''}in {average}.")


def _blind_answer(found: Findings, name: str, hubs: Array) -> Answer:
    study, tally, degrees = found.study, found.tallies[name], neighbourhoods_of(found.study.graph).degrees
    degree, usual = int(degrees[best_nodes(study, tally)[0]]), _value(found.methods[name], "best_degree")
    best, caveats = np.flatnonzero((degrees == degree) & (tally.sums["seen"] > 0)), []
    who, neighbours = node_names(study.graph, best, 3), counted(degree, "neighbour")
    within = f"within {counted(study['budget'], 'step')}"
    if len(best) == 1:
        share = share_in_words(tally.sums["seen"][best[0]] / tally.repeats)
        sentence = f"The best-connected node found is {who}, with {neighbours}; "
        sentence += f"{name} saw it {within} in {share} of its searches."
    else:
        sentence = f"The best-connected nodes that {name} found {within} are {who}, with {neighbours} each."
    if degree < degrees[hubs[0]]:
        caveats.append(f"it never saw {node_names(study.graph, hubs[:1])}, which has {degrees[hubs[0]]:,}")
    if usual < _NEARLY_AS_GOOD * degree:
        caveats.append(f"the best node of a single search has {number(usual)} on average")
    return Answer(sentence, as_sentence(", and ".join(caveats)))


def _notes(study: Study, methods: Methods, searches: Methods, hubs: int) -> list[str]:
    notes = simplification_notes(study.graph)
    if hubs > MOST_MARKED:
        notes.append(f"{hubs:,} nodes share the maximum degree, and the picture marks {MOST_MARKED} of them.")
    if study["blind"] and searches:
        notes.append(
            "The searches did not know the maximum degree. It is used only afterwards, to say how often and how soon "
            "they saw it. The ranking pools all searches, so a single one finds less."
        )
    short = [name for name, method in searches.items() if _value(method, "found") < 1]
    if short:
        notes.append(
            f"Some searches of {listed(short)} ended without a hub. Their steps are left out of the mean, which "
            "flatters the method: compare the share found too."
        )
    if "frontier" in short and weak_components(simplified(study.graph)).any():
        notes.append("Frontier never jumps, so it cannot leave the components that it starts in.")
    if len(searches) > 1 and not study["blind"] and hubs < study.graph.node_count:
        notes += _notes_on_queries(searches)
    if EXACT in methods and "model_steps" in methods[EXACT].summary:
        notes.append("Predictions from the generator's parameters are rough, and can be off several times over.")
    return notes


def _notes_on_queries(searches: Methods) -> list[str]:
    quickest, thriftiest = _leader(searches), _leader(searches, "queries")
    if not _value(searches[quickest], "found") or not _clearly_less(searches, thriftiest, quickest, "queries"):
        return []
    fewest, usual = (number(_value(searches[name], "queries")) for name in (thriftiest, quickest))
    return [
        f"If looking up a degree is what costs, {thriftiest} is cheapest: {fewest} queries a search, against {usual} "
        f"for {quickest}."
    ]
