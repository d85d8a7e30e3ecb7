"""The answers of `sample`: which sampler to use, which comes closest to a mean, and which nodes are central."""

from collections.abc import Mapping
from dataclasses import replace
from typing import cast

import numpy as np

from sampler_core.analyses.phrases import Podium, as_sentence, first_place_caveat, leaders_found
from sampler_core.analyses.sample.curves import (
    TRUTH,
    estimate_label,
    estimated_quantity,
    find_curve,
    independent_draws,
    reference_curves,
    with_accuracy_line,
)
from sampler_core.analyses.sample.drawing import SAMPLE_ORDER, sample_downloads, sample_order
from sampler_core.analyses.sample.exact import CENTRALITY
from sampler_core.analyses.sample.measures import QUERIES_NEEDED, STEPS_NEEDED, crossing, on_all_nodes, with_costs
from sampler_core.analyses.sample.notes import extent, notes
from sampler_core.analyses.sample.scope import EIGENVECTOR, Scope, survey
from sampler_core.analyses.sample.walking import checkpoints
from sampler_core.arrays import Array, Floats
from sampler_core.engine.findings import Answer, Findings, with_answer
from sampler_core.engine.statistics import too_close
from sampler_core.engine.study import EXACT, Study
from sampler_core.results.parts import Figure, Mark, MethodResult, Term
from sampler_core.results.result import Result
from sampler_core.wording import counted, digits_for, listed, number, percent

_COSTS = {STEPS_NEEDED: "Steps", QUERIES_NEEDED: "Queries"}
_CENTRAL_SHARE = Term("Share in the component", "Eigenvector centrality within the crawled component, adding up to 1.")
# From here on, the distance of independent draws falls as 1 / √draws.
_MANY_DRAWS_A_NODE = 10_000
_NEARLY_ALL = 0.9
_MOST_DIGITS = 6
_WORTH_A_CAVEAT = 0.05


def explain(found: Findings) -> Result:
    study, facts, tallies = found.study, found.exact.facts if found.exact else {}, found.tallies
    scope, shown = survey(study.graph, study.values), found.draft.display.method
    if facts and tallies:
        # The sample to download comes from the fairest crawl.
        shown = min(tallies, key=lambda name: float(tallies[name].moments["tvd"].mean[-1]))
    marks = [Mark("source", "Sources", scope.nodes[scope.sources])] if len(scope.sources) else []
    # Under a known target, the largest estimates are only the luckiest. The sample itself is the list to show.
    display = found.display(method=shown, rank=SAMPLE_ORDER, ascending=True, colour="probability", marks=marks)
    answer, said, terms = Answer("No crawl has finished yet."), notes(study, scope, facts, tallies), {}
    if study["estimate"] is not None:
        terms["estimate"] = replace(found.draft.terms["estimate"], label=estimate_label(study))
    if study["target"] == EIGENVECTOR:
        column, terms = CENTRALITY if CENTRALITY in facts else "probability", {"probability": _CENTRAL_SHARE}
        display = replace(display, rank=column, ascending=False, colour=column)
        if facts or tallies:
            answer = _centrality(found, found.methods[display.leading or shown], column, facts)
        if facts and tallies:
            said += _on_the_crawls_leaders(found.methods[shown], shown, scope, facts)
    result = found.result(answer, display, said, terms=terms, curves=reference_curves(study, facts, tallies))
    return adjusted(study, result)


def adjusted(study: Study, result: Result) -> Result:
    """Fill in all that follows from the controls `accuracy` and `sample_size`."""
    order, goal = sample_order(study, result), f"a distance of {study['accuracy']:g}"
    costs = {name: replace(result.terms[name], label=f"{cost} to {goal}") for name, cost in _COSTS.items()}
    result = replace(
        result,
        methods={name: with_costs(method, study["accuracy"]) for name, method in result.methods.items()},
        curves=with_accuracy_line(study, result.curves),
        terms=result.terms | costs,
        downloads=sample_downloads(study, order, result.display.method),
    )
    if study["target"] == EIGENVECTOR:
        return result
    # The question is which sampler to use, so the winner leads, and not the target that it is measured against.
    winner, sentence, queried = (_race if study["estimate"] is None else _closest_mean)(study, result)
    result = replace(result, display=replace(result.display, leading=winner), columns={SAMPLE_ORDER: order})
    return with_answer(result, Answer(sentence, _scope_caveat(study, winner, queried)))


def _scope_caveat(study: Study, method: str, queried: float = 0) -> str:
    """`queried` is the share of the nodes in scope that the method has looked up."""
    in_scope, clauses = len(survey(study.graph, study.values).nodes), []
    if (share := in_scope / study.graph.node_count) < 1:
        clauses.append(f"the crawl covers only {extent(study)}, {percent(share)} of all nodes")
    if queried >= _NEARLY_ALL:
        whole = "those" if clauses else "the nodes"
        missed = round((1 - queried) * in_scope)
        how_many = f"nearly every one of {whole} ({percent(queried)})" if missed else f"every one of {whole}"
        so = "sampling saves little" if study["estimate"] is None else "see its curve for what fewer queries give"
        clauses.append(f"by then {method} has queried {how_many}, so {so}")
    return as_sentence(", and ".join(clauses))


def _race(study: Study, result: Result) -> tuple[str, str, float]:
    """The first method to reach the accuracy, a sentence on it, and the share of nodes that it has queried by then."""
    goal = f"within {study['accuracy']:g} of the target"
    racers = {name: method.summary for name, method in result.methods.items() if name != EXACT}
    steps = {name: summary[STEPS_NEEDED] for name, summary in racers.items() if STEPS_NEEDED in summary}
    if not racers:
        return EXACT, f"It would take about {_ideal_draws(study)} independent draws to come {goal}.", 0
    if not steps:
        closest = racers[name := result.display.method]
        sentence = (
            f"No method comes {goal} in {counted(study['agents'] * study['steps'], 'step')}: {name} gets to "
            f"{number(closest['tvd'].value)} for {number(closest['queries'].value)} queries, and independent draws "
            f"would need about {_ideal_draws(study)} steps."
        )
        return name, sentence, closest["queried"].value or 0
    queries = {name: racers[name][QUERIES_NEEDED] for name in steps}
    first = min(steps, key=lambda name: (steps[name].value, queries[name].value))
    cheapest = min(queries, key=lambda name: queries[name].value or 0)
    level = [name for name in steps if name != first and too_close(steps[first].high, steps[name].low)]
    # Nothing is measured before every agent has taken a step.
    after = "after at most" if steps[first].value == study["agents"] else "after"
    sentence = (
        f"The method {first} {'is first to come' if len(racers) > 1 and not level else 'comes'} {goal}, {after} "
        f"{number(steps[first].value)} steps and {number(queries[first].value)} queries"
    )
    if not too_close(queries[cheapest].high, queries[first].low):
        sentence += f"; {cheapest} takes more steps but only {number(queries[cheapest].value)} queries"
    elif level:
        sentence += f", too close to call against {listed(level)}"
    explored = find_curve(result.methods[first].curves, "queried")
    return first, f"{sentence}.", float(np.interp(np.log(steps[first].value or 1), np.log(explored.x), explored.y))


def _ideal_draws(study: Study) -> str:
    shares = survey(study.graph, study.values).shares
    draws = checkpoints(_MANY_DRAWS_A_NODE * len(shares)).astype(np.float64)
    distances, _ = independent_draws(shares / shares.sum(), draws)
    beyond = draws[-1] * (distances[-1] / study["accuracy"]) ** 2
    return number(float(f"{crossing(draws, distances, study['accuracy']) or beyond:.2g}"))


def _closest_mean(study: Study, result: Result) -> tuple[str, str, float]:
    """Like `_race`. The fairest sample need not give the best mean, so methods are judged by the mean itself."""
    truth = float(find_curve(result.curves, "estimate", TRUTH).y[-1])
    means = {name: method.summary["estimate"] for name, method in result.methods.items() if method.repeats}
    errors = {name: _error(mean, truth) for name, mean in means.items()}
    name = min(errors, key=lambda name: errors[name].value or 0, default=EXACT)
    part = "" if len(survey(study.graph, study.values).nodes) == study.graph.node_count else " in the crawled part"
    digits = min(digits_for([truth, *(mean.value for mean in means.values())]), _MOST_DIGITS)
    fact = f"The true {estimated_quantity(study)}{part} is {number(truth, digits)}"
    if not means:
        return EXACT, f"{fact}.", 0
    level = [other for other in means if other != name and too_close(errors[name].high, errors[other].low)]
    verb = "comes closest, at" if len(means) > 1 and not level else "puts it at"
    queries = round(result.methods[name].summary["queries"].value or 0)
    rivals = f", too close to call against {listed(level)}" if level else ""
    sentence = f"{fact}; {name} {verb} {number(means[name].value, digits)} after {number(queries)} queries{rivals}."
    return name, sentence, result.methods[name].summary["queried"].value or 0


def _error(mean: Figure, truth: float) -> Figure:
    """How far a mean is from the truth, with the interval that follows from its own."""
    error = abs((mean.value or 0) - truth)
    if mean.low is None or mean.high is None:
        return Figure(error)
    reach = (mean.high - mean.low) / 2
    return Figure(error, None, error - reach, error + reach)


def _centrality(found: Findings, best: MethodResult, column: str, facts: Mapping[str, Array]) -> Answer:
    study, graph, scores = found.study, found.study.graph, cast(Floats, best.columns[column])
    podium, scored = Podium.of(scores), np.count_nonzero(~np.isnan(scores))
    if len(podium.winners) == scored:
        sentence = (
            f"All {scored:,} nodes{'' if scored == graph.node_count else ' of the component'} are equally central."
        )
    else:
        measure = "a centrality of " if column == CENTRALITY else "a share of "
        sentence = podium.sentence(graph, "is the most central", "are the most central", measure)
    if column == CENTRALITY:
        if (share := float(np.mean(scores == 0))) < _WORTH_A_CAVEAT:
            return Answer(sentence, "Edge weights play no part in this." if graph.weighted else "")
        why = "no path leads to them from the graph's most tightly linked part"
        return Answer(sentence, f"This measure gives 0 to {percent(share)} of the nodes, because {why}.")
    truth = Podium.of(on_all_nodes(study, survey(graph, study.values), facts["probability"])) if facts else None
    return Answer(sentence, _scope_caveat(study, "") or first_place_caveat(graph, podium, best, column, truth))


def _on_the_crawls_leaders(crawl: MethodResult, name: str, scope: Scope, facts: Mapping[str, Array]) -> list[str]:
    estimate = np.nan_to_num(cast(Floats, crawl.columns["probability"]))
    if CENTRALITY in facts:
        leaders, where = leaders_found(facts[CENTRALITY], estimate), ""
    else:
        leaders, where = leaders_found(facts["probability"], estimate[scope.nodes]), " within the component"
    return [f"The crawl by {name} found {leaders}{where}."] if leaders else []
