"""The result of `minimum`: each method's searches, the theory beside them, and the answer in words."""

from collections.abc import Mapping

import numpy as np

from sampler_core.analyses.minimum.landscape import DEGREE, potential_of
from sampler_core.analyses.minimum.measures import best_nodes, measure
from sampler_core.analyses.minimum.terms import TERMS
from sampler_core.analyses.minimum.theory import MOST_DENSE_NODES, THEORY_OF
from sampler_core.analyses.phrases import hidden_column_notes
from sampler_core.analyses.shared import ONE_REPEAT_NOTE, leading_method, node_names, simplification_notes
from sampler_core.arrays import Array, Floats, frozen
from sampler_core.engine.searches import MOST_MARKED, exact_figures, share_in_words
from sampler_core.engine.study import EXACT, Study
from sampler_core.engine.tally import Tally
from sampler_core.results.parts import Display, Figure, Mark, MethodResult, Term
from sampler_core.results.result import Result
from sampler_core.wording import counted, listed, printable, quoted

_UNSETTLED = 0.1
_POOR_SUCCESS = 0.5

Methods = Mapping[str, MethodResult]


def conclude(study: Study, facts: Mapping[str, Array], tallies: Mapping[str, Tally]) -> Result:
    potential = potential_of(study.graph, study["potential"])
    optimum = float(potential[facts["order"][0]])
    optimal = np.flatnonzero(potential == optimum)
    methods = {}
    for name in study["methods"]:
        if name in tallies:
            methods[name] = measure(study, name, tallies[name], potential, facts)
        elif name == EXACT:
            summary = {"maximum" if study["maximize"] else "minimum": Figure(optimum)} | exact_figures(facts, TERMS)
            methods[name] = MethodResult(summary, {column: facts[column] for column in THEORY_OF.values()})
    searches = {name: method for name, method in methods.items() if name != EXACT}
    mark = Mark("target", _best_word(study).capitalize(), frozen(optimal[:MOST_MARKED], np.int32))
    return Result(
        analysis="minimum",
        parameters=dict(study.values),
        labels=study.graph.labels,
        answer=_answer(study, searches, tallies, potential, optimal),
        methods=methods,
        display=Display(
            leading_method(methods, "walk-teleport"),
            rank="potential",
            ascending=not study["maximize"],
            colour="potential",
            landscape=True,
            marks=[mark],
        ),
        terms=TERMS | {"potential": Term(printable(study["potential"]), TERMS["potential"].help)},
        notes=[*_search_notes(study, searches, len(optimal)), *_theory_notes(study, methods, facts)],
        columns={"potential": potential},
    )


def _best_word(study: Study) -> str:
    return "highest" if study["maximize"] else "lowest"


def _success(method: MethodResult) -> float:
    return method.summary["success_rate"].value or 0


def _value_text(value: float, other: float) -> str:
    """Four digits, or as many as the whole part has, or as it takes to tell the value from the other."""
    fewest = max(4, len(f"{abs(value):.0f}")) if abs(value) < 1e15 else 4
    digits = next((count for count in range(fewest, 18) if f"{value:.{count}g}" != f"{other:.{count}g}"), fewest)
    return f"{value:.{digits}g}".replace("-", "−")


def _answer(study: Study, searches: Methods, tallies: Mapping[str, Tally], potential: Floats, optimal: Array) -> str:
    graph, optimum = study.graph, potential[optimal[0]]
    name = DEGREE if study["potential"] == DEGREE else quoted(study["potential"])
    if len(optimal) == graph.node_count:
        return f"Every node has the same {name}, {_value_text(optimum, optimum)}, so any search succeeds at once."
    verb, it = ("has", "it") if len(optimal) == 1 else ("share", "one")
    others = potential[potential != optimum]
    runner_up = others[np.abs(others - optimum).argmin()]
    fact = f"{node_names(graph, optimal, 3)} {verb} the {_best_word(study)} {name}, {_value_text(optimum, runner_up)}"
    if not searches:
        return f"{fact}."
    leader, budget = max(searches, key=lambda method: _success(searches[method])), study["budget"]
    allowance = counted(budget, "evaluation") + (" and its descents" if study["cycles"] else "")
    if share := _success(searches[leader]):
        return f"{fact}; {leader} found {it} in {share_in_words(share)} of its searches, each with {allowance}."
    found = np.concatenate([best_nodes(study, tally, potential)[0] for tally in tallies.values()])
    nearest = found[[np.abs(potential[found] - optimum).argmin()]]
    return (
        f"{fact}, but no search found {it} with {allowance}; the best found is {node_names(graph, nearest)}, at "
        f"{_value_text(potential[nearest[0]], optimum)}."
    )


def _search_notes(study: Study, searches: Methods, optimal: int) -> list[str]:
    graph, notes = study.graph, simplification_notes(study.graph)
    notes += hidden_column_notes(graph, "potential", study["potential"], (DEGREE,))
    if MOST_MARKED < optimal < graph.node_count:
        notes.append(f"{optimal:,} nodes share the {_best_word(study)} value, and the picture marks {MOST_MARKED}.")
    if not searches:
        return notes
    if any(method.repeats == 1 for method in searches.values()):
        notes.append(ONE_REPEAT_NOTE)
    scan = _chance_by_scanning(graph.node_count, optimal, study["budget"])
    if study["budget"] >= graph.node_count:
        notes.append(
            f"The budget would pay for evaluating all {counted(graph.node_count, 'node')} in turn, which never fails. "
            "Lower it to tell the methods apart."
        )
    elif max(method.summary["success_rate"].high or 0 for method in searches.values()) < scan:
        notes.append(
            f"Evaluating {study['budget']:,} distinct nodes at random would do better than every search here, and "
            f"succeed in {share_in_words(scan)} of tries."
        )
    elif max(map(_success, searches.values())) < _POOR_SUCCESS:
        remedy = "" if study["cycles"] and study["fresh_starts"] else ", or several cycles with fresh starts"
        notes.append(f"Most searches missed. Try a larger budget{remedy}.")
    if study["cycles"]:
        notes.append("Each cycle's descent comes on top of the budget. The figure evaluations gives the true total.")
    elif study["fresh_starts"] or study["temperature_range"]:
        notes.append("Fresh starts and the temperature range apply to cycles only, and this run has none.")
    return notes


def _chance_by_scanning(nodes: int, optimal: int, budget: int) -> float:
    """The chance that `budget` distinct random nodes hold one of the `optimal`."""
    fewer, more = sorted((optimal, min(budget, nodes)))
    return float(1 - np.prod(np.maximum(0, 1 - more / (nodes - np.arange(fewer)))))


def _theory_notes(study: Study, methods: Methods, facts: Mapping[str, Array]) -> list[str]:
    distances = {name: method.summary["tvd"].value or 0 for name, method in methods.items() if "tvd" in method.summary}
    notes = []
    if unsettled := [name for name, distance in distances.items() if distance > _UNSETTLED]:
        notes.append(
            f"The visits of {listed(unsettled)} are far from the theory, which is for endless searches. A search can "
            "find the best node long before its visits settle."
        )
    if study["cycles"] and set(methods) != {EXACT}:
        notes.append("With cycles the temperature keeps changing, so no theory is set beside the visits.")
    if not facts["connected"] and {"walk", "metropolis", EXACT} & set(methods):
        notes.append(
            "The graph is not connected. A search without teleports stays in the component where it starts, so its "
            "visits do not tend to the theory and its convergence bound is 0."
        )
    if EXACT in methods and study.graph.node_count > MOST_DENSE_NODES:
        notes.append(
            f"Past {MOST_DENSE_NODES:,} nodes the true rate of convergence is left out, and walk's bound is weaker."
        )
    elif any(name.endswith("spectral_gap") and np.isnan(value) for name, value in facts.items()):
        notes.append("At this temperature a true rate of convergence is under 1e-12, too small to measure.")
    return notes
