"""What a reader must know before trusting a crawl's result."""

from collections.abc import Iterator, Mapping

import numpy as np

from sampler_core.analyses.inputs import simplification_notes
from sampler_core.analyses.phrases import hidden_column_notes
from sampler_core.analyses.sample.crawlers.nmmc import NMMC_METHODS
from sampler_core.analyses.sample.curves import estimated_quantity
from sampler_core.analyses.sample.exact import outdone
from sampler_core.analyses.sample.scope import DEGREE, EIGENVECTOR, IN_DEGREE, REACHABLE, UNIFORM, Scope
from sampler_core.analyses.sample.walking import drift_checkpoint, earlier_checkpoint, total_steps
from sampler_core.arrays import Array
from sampler_core.engine.statistics import Moments, t_quantile
from sampler_core.engine.study import Study
from sampler_core.engine.tally import Tally
from sampler_core.wording import counted, digits_for, listed, number

# A change counts if it exceeds the reach of its own 95% interval by this factor: a result holds several such checks.
_CLEAR_MARGIN = 1.5
# With one repeat there is no spread, and a change counts from this share of the scale.
_LONE_CHANGE = 0.02
_NEGLIGIBLE_CHANGE = 0.005
# Ten times the steps bring a converging sampler's distance down to about a third.
_STALLED = 0.7
_CLOSE, _FAR = 0.01, 0.5


def notes(study: Study, scope: Scope, facts: Mapping[str, Array], tallies: Mapping[str, Tally]) -> list[str]:
    found = [*_on_the_graph(study, scope), *_on_the_truth(study, scope, facts), *_on_the_settings(study, tallies)]
    if tallies and not len(scope.sources):
        found.append(_on_random_starts(study, scope))
    if "probability" in facts:
        found += _on_convergence(study, tallies)
    if study["estimate"] is not None and np.ptp(scope.values) > 0:
        # The spread judges values far from zero, such as years. Their size judges those with a heavy tail.
        scale = min(scope.values.std(), np.abs(scope.values).mean())
        found += _on_drift(study, tallies, "estimate", facts["mean"], scale)
        found.append(f"An uncorrected walk puts the {estimated_quantity(study)} at {number(facts['uncorrected'][-1])}.")
    if study["target"] == EIGENVECTOR:
        found += _on_drift(study, tallies, "spectral_radius", facts.get("radius"), scope.in_degrees.mean())
    if any(tally.repeats > 1 for tally in tallies.values()):
        found.append(
            "Intervals and bands show the spread between repeats. A sampler is biased until it has converged, so "
            "they need not hold the truth."
        )
    return found


def extent(study: Study) -> str:
    if study["scope"] == REACHABLE:
        return "what the sources lead to"
    return "the largest strongly connected component" if study.graph.directed else "the largest component"


def _on_the_graph(study: Study, scope: Scope) -> Iterator[str]:
    graph = study.graph
    if left_out := graph.node_count - len(scope.nodes):
        can_widen = study["scope"] != REACHABLE and study["target"] != EIGENVECTOR
        advice = " To take in more, set scope to reachable and name sources." if can_widen else ""
        yield (
            f"The crawl covers {extent(study)}: {counted(len(scope.nodes), 'node')} and "
            f"{counted(scope.graph.edge_count, 'edge')}. Shares, degrees and means are of that part alone, which "
            f"leaves out {counted(left_out, 'node')}.{advice}"
        )
    yield from simplification_notes(graph, directions=True)
    for parameter, keywords in (("target", (UNIFORM, IN_DEGREE, EIGENVECTOR)), ("estimate", (DEGREE,))):
        yield from hidden_column_notes(graph, parameter, study[parameter], keywords)


def _on_the_truth(study: Study, scope: Scope, facts: Mapping[str, Array]) -> Iterator[str]:
    if study["target"] != EIGENVECTOR:
        return
    if "radius" not in facts:
        yield (
            "The exact eigenvector would take too long here, because the leading eigenvalues lie very close together. "
            "No distance was measured, and on such a graph the crawls converge slowly too."
        )
    if "largest_radius" not in facts and len(scope.nodes) < study.graph.node_count:
        yield "The epidemic threshold is at most the one shown: components that were not solved may lower it."
    elif outdone(facts):
        yield (
            f"A component with fewer nodes has a larger spectral radius, {number(facts['largest_radius'], 6)} against "
            f"{number(facts['radius'], 6)}. It sets the epidemic threshold, which the crawls therefore cannot estimate."
        )


def _on_the_settings(study: Study, tallies: Mapping[str, Tally]) -> Iterator[str]:
    if "nmmc" in tallies and study["update"] == 0:
        yield "With update 0 the ceiling of nmmc stays at 1, so in general it does not converge. Set update above 0."
    if "durw" in tallies:
        yield (
            "Only durw needs to draw uniform nodes as it goes, and each such jump counts as "
            f"{number(study['jump_cost'])} queries. Its one crawler "
            "takes as many steps as the other methods' agents together."
        )
    knowing = [name for name in tallies if name not in (*NMMC_METHODS, "urn")]
    if study["in_degree"] == "estimated" and 0 < len(knowing) < len(tallies):
        yield f"Only NMMC and the urn estimate in-degrees. Any that {listed(knowing)} needed came with the query."


def _on_random_starts(study: Study, scope: Scope) -> str:
    note = "Agents started on uniform nodes, a head start that a real crawl may lack"
    if study["agents"] > len(scope.nodes):
        note += ", and so many of them query most of this graph before their first step"
    return f"{note}. Name sources to start from nodes that you know."


def _on_convergence(study: Study, tallies: Mapping[str, Tally]) -> Iterator[str]:
    distances = {name: tally.moments["tvd"].mean for name, tally in tallies.items()}
    if not distances:
        return
    ends = {name: float(distance[-1]) for name, distance in distances.items()}
    if min(ends.values()) > _FAR:
        yield (
            f"Every crawl ends more than {_FAR} from the target, so its values for single nodes are rough. More steps "
            "mend that. A figure for the whole graph, such as a mean, needs far fewer."
        )
        return
    if "urn" in ends and "nmmc" in ends and ends["urn"] > _CLEAR_MARGIN * ends["nmmc"]:
        yield (
            f"The urn loses to nmmc here, with a distance of {number(ends['urn'])} against {number(ends['nmmc'])}. "
            "It does so where the graph mixes slowly, as along long cycles."
        )
    earlier, steps = earlier_checkpoint(study["steps"], 10), total_steps(study)
    for name, distance in distances.items():
        if study["steps"] >= 100 and ends[name] > max(_STALLED * distance[earlier], _CLOSE):
            yield (
                f"The method {name} is converging slowly or not at all: from {number(steps[earlier])} steps to "
                f"{number(steps[-1])}, its distance went from {number(distance[earlier])} to {number(ends[name])}."
            )


def _on_drift(
    study: Study, tallies: Mapping[str, Tally], measure: str, truth: Array | None, scale: float
) -> Iterator[str]:
    """`scale` is the size against which a change is large or small."""
    since, steps = drift_checkpoint(study["steps"]), total_steps(study)
    quantity = estimated_quantity(study) if measure == "estimate" else "spectral radius"
    for name, tally in tallies.items():
        values, drift = tally.moments[measure].mean, tally.moments[f"{measure}_drift"]
        digits = digits_for([values[-1], values[since] if truth is None else float(truth)])
        subject, value = f"The {quantity} from {name}", number(values[-1], digits)
        if truth is not None and abs(values[-1] - truth) <= _NEGLIGIBLE_CHANGE * scale / 2:
            continue  # it has arrived, however lately
        if _is_clear(float(drift.mean), drift, scale):
            yield (
                f"{subject} is still drifting, from {number(values[since], digits)} at {number(steps[since])} steps to "
                f"{value} at the end. Take more steps before relying on it."
            )
        elif truth is not None and _is_clear(values[-1] - truth, tally.moments[f"final_{measure}"], scale):
            yield f"{subject} is still off: {value}, where the truth is {number(truth, digits)}."


def _is_clear(change: float, spread: Moments, scale: float) -> bool:
    if spread.count == 1:
        return abs(change) > _LONE_CHANGE * scale
    reach = _CLEAR_MARGIN * t_quantile(spread.count) * float(spread.standard_error)
    return abs(change) > max(reach, _NEGLIGIBLE_CHANGE * scale)
