"""The answer in words."""

from collections.abc import Mapping
from typing import cast

from sampler_core.analyses.phrases import TIE, Podium, leaders_found
from sampler_core.analyses.sample.curves import TRUTH, UNCORRECTED_WALK, estimated_quantity, find_curve, mean_text
from sampler_core.analyses.sample.race import verdict
from sampler_core.analyses.sample.scope import survey
from sampler_core.arrays import Array, Floats, Indices
from sampler_core.engine.study import EXACT, Study
from sampler_core.results.parts import Curve, MethodResult
from sampler_core.results.result import Result


def sampling_answer(study: Study, result: Result) -> str:
    answer = verdict(study, result)
    if study["estimate"] is None:
        return answer

    truth, uncorrected = (_last_mean(result.curves, label) for label in (TRUTH, UNCORRECTED_WALK))
    means = {name: _last_mean(method.curves) for name, method in result.methods.items() if method.repeats}
    part = "" if len(survey(study.graph, study.values).nodes) == study.graph.node_count else " in the crawled part"
    return (
        f"{answer} The true {estimated_quantity(study)}{part} is {mean_text(truth)}: {_estimates(means)}an "
        f"uncorrected walk would have said {mean_text(uncorrected)}."
    )


def _last_mean(curves: list[Curve], label: str | None = None) -> float:
    return float(find_curve(curves, "estimate", label).y[-1])


def _estimates(means: Mapping[str, float]) -> str:
    """Both ends: the fairest sample need not give the best mean, and the closest mean may be luck."""
    if not means:
        return ""
    lowest, highest = min(means, key=means.__getitem__), max(means, key=means.__getitem__)
    low, high = mean_text(means[lowest]), mean_text(means[highest])
    if low == high:
        return f"{lowest if len(means) == 1 else 'every method'} says {low}, and "
    return f"the estimates run from {low} ({lowest}) to {high} ({highest}), and "


def centrality_answer(
    study: Study, nodes: Indices, facts: Mapping[str, Array], methods: Mapping[str, MethodResult], shown: str
) -> str:
    """`nodes` are those of the component."""
    columns = methods[shown].columns
    scores = cast(Floats, columns["probability"]).copy()
    estimate = scores[nodes]
    scores[nodes] = facts.get("probability", estimate)
    podium = Podium.of(scores)
    if len(podium.winners) == len(nodes):
        answer = f"All {len(nodes):,} nodes of the component are equally central."
    else:
        answer = podium.sentence(study.graph, "is the most central", "are the most central")
    radius = methods[shown].summary["spectral_radius"].value
    if "radius" not in facts:
        if podium.too_close(columns, "probability"):
            answer = "The crawl cannot tell which node is the most central: first place is too close to call."
        return f"{answer} With no exact answer to check against, {shown} puts the spectral radius at {radius:.4g}."
    answer += f" The spectral radius is {facts['radius']:.4g}"
    if "largest_radius" in facts:
        elsewhere = ", set by another component," if outdone(facts) else ""
        answer += f" and the epidemic threshold{elsewhere} is {1 / facts['largest_radius']:.3g}"
    if shown == EXACT:
        return f"{answer}."
    found = leaders_found(facts["probability"], estimate)
    return f"{answer}. The crawl by {shown} put the radius at {radius:.4g}{f' and found {found}' if found else ''}."


def outdone(facts: Mapping[str, Array]) -> bool:
    """Whether a component that was not crawled has the larger spectral radius."""
    return "largest_radius" in facts and bool(facts["largest_radius"] * TIE > facts["radius"])
