"""The answer and the notes of `minimum`."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sampler_core.analyses.inputs import simplification_notes
from sampler_core.analyses.minimum.exact import MOST_DENSE_NODES
from sampler_core.analyses.minimum.landscape import DEGREE, potential_of
from sampler_core.analyses.minimum.measures import best_nodes
from sampler_core.analyses.phrases import direction_caveat, hidden_column_notes, node_names
from sampler_core.arrays import Array, Floats, frozen
from sampler_core.engine.findings import Answer, Findings
from sampler_core.engine.searches import MOST_MARKED, share_in_words
from sampler_core.engine.study import EXACT, Study
from sampler_core.results.parts import Mark, MethodResult
from sampler_core.results.result import Result
from sampler_core.wording import counted, digits_for, listed, number, printable, quoted

_UNSETTLED = 0.1
_POOR_SUCCESS = 0.5

Methods = Mapping[str, MethodResult]


def explain(found: Findings) -> Result:
    assert found.exact is not None
    study, facts, searches = found.study, found.exact.facts, {name: found.methods[name] for name in found.tallies}
    potential = potential_of(study.graph, study["potential"])
    optimal = np.flatnonzero(potential == potential[facts["order"][0]])
    leader = max(searches, key=lambda name: _success(searches[name]), default=EXACT)
    display = found.display(
        leading=found.draft.display.leading or leader,
        rank="potential",
        ascending=not study["maximize"],
        colour="potential",
        landscape=True,
        marks=[Mark("target", _best_word(study).capitalize(), frozen(optimal[:MOST_MARKED], np.int32))],
    )
    notes = [*_search_notes(study, searches, len(optimal)), *_theory_notes(study, found.methods, facts)]
    label = "Neighbours" if study["potential"] == DEGREE else printable(study["potential"])
    terms = {"potential": replace(found.draft.terms["potential"], label=label)}
    answer = _answer(found, leader, potential, optimal)
    if study["potential"] == DEGREE:
        answer = Answer(answer.sentence, answer.caveat or direction_caveat(study.graph))
    return found.result(answer, display, notes, terms=terms, columns={"potential": potential})


def _best_word(study: Study) -> str:
    return "highest" if study["maximize"] else "lowest"


def _success(method: MethodResult) -> float:
    return method.summary["success_rate"].value or 0


def _answer(found: Findings, leader: str, potential: Floats, optimal: Array) -> Answer:
    study, graph, optimum = found.study, found.study.graph, potential[optimal[0]]
    name = DEGREE if study["potential"] == DEGREE else quoted(study["potential"])
    if len(optimal) == graph.node_count:
        return Answer(f"Every node has the same {name}, {number(optimum)}, so any search succeeds at once.")
    verb, it = ("has", "it") if len(optimal) == 1 else ("share", "one")
    others = potential[potential != optimum]
    # As many digits as tell the best value from the next.
    digits = digits_for([optimum, others[np.abs(others - optimum).argmin()]])
    fact = f"{node_names(graph, optimal, 3)} {verb} the {_best_word(study)} {name}, {number(optimum, digits)}"
    if not found.tallies:
        return Answer(f"{fact}.")
    allowance = counted(study["budget"], "evaluation") + (" and its descents" if study["cycles"] else "")
    if study["budget"] >= graph.node_count and _success(found.methods[leader]):
        return Answer(f"{fact}.")  # with a budget for every node, that a search succeeds is no news
    if share := _success(found.methods[leader]):
        return Answer(f"{fact}; {leader} found {it} in {share_in_words(share)} of its searches, each with {allowance}.")
    nodes = np.concatenate([best_nodes(study, tally, potential)[0] for tally in found.tallies.values()])
    nearest = nodes[[np.abs(potential[nodes] - optimum).argmin()]]
    best_found = f"{node_names(graph, nearest)}, at {number(potential[nearest[0]], digits)}"
    return Answer(f"{fact}.", f"No search found {it} with {allowance}: the best found is {best_found}.")


def _search_notes(study: Study, searches: Methods, optimal: int) -> list[str]:
    graph, notes = study.graph, simplification_notes(study.graph)
    notes += hidden_column_notes(graph, "potential", study["potential"], (DEGREE,))
    if MOST_MARKED < optimal < graph.node_count:
        notes.append(f"{optimal:,} nodes share the {_best_word(study)} value, and the picture marks {MOST_MARKED}.")
    if not searches:
        return notes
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
