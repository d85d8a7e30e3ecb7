"""The result of `hubs`: the race, the predictions beside it, and the answer in words."""

import math
from collections.abc import Mapping

import numpy as np

from sampler_core.analyses.hubs.measures import best_nodes, measure
from sampler_core.analyses.hubs.neighbourhoods import neighbourhoods_of
from sampler_core.analyses.hubs.terms import TERMS
from sampler_core.analyses.shared import ONE_REPEAT_NOTE, leading_method, node_names, simplification_notes, simplified
from sampler_core.arrays import Array, frozen
from sampler_core.engine.searches import MOST_MARKED, exact_figures, share_in_words
from sampler_core.engine.study import EXACT, Study
from sampler_core.engine.tally import Tally
from sampler_core.graph.components import weak_components
from sampler_core.results.parts import Cell, Display, Figure, Mark, MethodResult, Table
from sampler_core.results.result import Result
from sampler_core.wording import counted, listed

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

Methods = Mapping[str, MethodResult]


def conclude(study: Study, exact: Tally | None, tallies: Mapping[str, Tally]) -> Result:
    facts, neighbourhoods = {} if exact is None else exact.facts, neighbourhoods_of(study.graph)
    methods = {}
    for name in study["methods"]:
        if name in tallies:
            methods[name] = measure(study, name, tallies[name], facts)
        elif name == EXACT and facts:
            methods[name] = MethodResult(exact_figures(facts, TERMS))
    searches = {name: method for name, method in methods.items() if name != EXACT}
    hubs = np.flatnonzero(neighbourhoods.degrees == neighbourhoods.max_degree)
    blind = study["blind"] and bool(searches)
    mark = Mark("target", "Best-connected", frozen(hubs[:MOST_MARKED], np.int32))
    return Result(
        analysis="hubs",
        parameters=dict(study.values),
        labels=study.graph.labels,
        answer=_blind_answer(study, searches, tallies) if blind else _answer(study, searches, hubs),
        methods=methods,
        display=Display(
            _best_blind(searches) if blind else leading_method(methods, "sawj"),
            rank="degree",
            colour="degree",
            landscape=True,
            marks=[mark],
        ),
        terms=TERMS,
        notes=_notes(study, methods, searches, len(hubs)),
        columns={"degree": frozen(neighbourhoods.degrees, np.float64)},
        tables=[_predictions(methods, facts)] if EXACT in methods else [],
    )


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


def _leader(searches: Methods, cost: str) -> str:
    """The cheapest of the methods that succeed most often: giving up is no way to be quick."""
    return min(searches, key=lambda name: (-_value(searches[name], "found"), _value(searches[name], cost)))


def _best_blind(searches: Methods) -> str:
    return min(searches, key=lambda name: (-_value(searches[name], "best_degree"), _value(searches[name], "steps")))


def _answer(study: Study, searches: Methods, hubs: Array) -> str:
    graph = study.graph
    neighbours = counted(neighbourhoods_of(graph).max_degree, "neighbour")
    if len(hubs) == graph.node_count:
        return f"Every node has {neighbours}, so any search ends where it starts."
    who = "is the best-connected node" if len(hubs) == 1 else "are the best-connected nodes"
    fact = f"{node_names(graph, hubs, 3)} {who}, with {neighbours}{'' if len(hubs) == 1 else ' each'}"
    if not searches:
        return f"{fact}."
    name, it = _leader(searches, "steps"), "it" if len(hubs) == 1 else "one"
    share = _value(searches[name], "found")
    if not share:
        return f"{fact}, but no search found {it} within {counted(study['budget'], 'step')}."
    average = f"{_value(searches[name], 'steps'):,.1f} steps on average"
    if share < 1:
        return f"{fact}; {name} found {it} in {share_in_words(share)} of its searches, which took {average}."
    return f"{fact}; {name} found {it} {'soonest, ' if len(searches) > 1 else ''}in {average}."


def _blind_answer(study: Study, searches: Methods, tallies: Mapping[str, Tally]) -> str:
    name = _best_blind(searches)
    best, tally = best_nodes(study, tallies[name])[:1], tallies[name]
    degree, share = int(neighbourhoods_of(study.graph).degrees[best[0]]), tally.sums["seen"][best[0]] / tally.repeats
    usual = _value(searches[name], "best_degree")
    alone = f" The best node of a single search has {usual:,.1f} on average." if usual < degree - 0.05 else ""
    return (
        f"The best-connected node found is {node_names(study.graph, best)}, with {counted(degree, 'neighbour')}; "
        f"{name} saw it within {counted(study['budget'], 'step')} in {share_in_words(share)} of its searches.{alone}"
    )


def _notes(study: Study, methods: Methods, searches: Methods, hubs: int) -> list[str]:
    notes = simplification_notes(study.graph)
    if any(method.repeats == 1 for method in searches.values()):
        notes.append(ONE_REPEAT_NOTE)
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
        notes += _race_notes(searches)
    if EXACT in methods and "model_steps" in methods[EXACT].summary:
        notes.append("Predictions from the generator's parameters are rough, and can be off several times over.")
    return notes


def _race_notes(searches: Methods) -> list[str]:
    quickest, thriftiest = _leader(searches, "steps"), _leader(searches, "queries")

    def clearly_less(first: str, second: str, cost: str) -> bool:
        high, low = searches[first].summary[cost].high, searches[second].summary[cost].low
        return high is None or low is None or high < low

    notes, found = [], _value(searches[quickest], "found")
    rivals = [name for name, method in searches.items() if name != quickest and _value(method, "found") == found]
    close = [name for name in rivals if not clearly_less(quickest, name, "steps")]
    if close:
        notes.append(f"In steps, {listed([quickest, *close])} are too close to call: their intervals overlap.")
    if found and thriftiest != quickest and clearly_less(thriftiest, quickest, "queries"):
        notes.append(
            f"If looking up a degree is what costs, {thriftiest} is cheapest: "
            f"{_value(searches[thriftiest], 'queries'):,.1f} queries a search, against "
            f"{_value(searches[quickest], 'queries'):,.1f} for {quickest}."
        )
    return notes
