"""The answer in words."""

from collections.abc import Mapping
from typing import cast

import numpy as np

from sampler_core.analyses.sample.curves import TRUTH, UNCORRECTED_WALK, estimated_quantity, find_curve, mean_text
from sampler_core.analyses.sample.race import verdict
from sampler_core.analyses.shared import node_names, top_nodes
from sampler_core.arrays import Array, Floats, Indices
from sampler_core.engine.study import EXACT, Study
from sampler_core.results.parts import Curve, MethodResult
from sampler_core.results.result import Result

_LEADERS = 10
_TIE = 1 - 1e-8


def sampling_answer(study: Study, result: Result) -> str:
    answer = verdict(study, result)
    if study["estimate"] is None:
        return answer

    def last(curves: list[Curve], label: str | None = None) -> str:
        return mean_text(find_curve(curves, "estimate", label).y[-1])

    shown = result.display.method
    found = "" if shown == EXACT else f"{shown} says {last(result.methods[shown].curves)}, and "
    return (
        f"{answer} The true {estimated_quantity(study)} is {last(result.curves, TRUTH)}: {found}an uncorrected walk "
        f"would have said {last(result.curves, UNCORRECTED_WALK)}."
    )


def centrality_answer(
    study: Study, nodes: Indices, facts: Mapping[str, Array], methods: Mapping[str, MethodResult], shown: str
) -> str:
    """`nodes` are those of the component."""
    columns = {name: cast(Floats, column)[nodes] for name, column in methods[shown].columns.items()}
    scores = facts.get("probability", columns["probability"])
    leaders = top_nodes(scores, 3)
    best = scores[leaders[0]]
    tied = np.flatnonzero(scores >= best * _TIE)
    if len(tied) == len(nodes):
        answer = f"All {len(nodes):,} nodes of the component are equally central."
    elif len(tied) > 1:
        answer = f"{node_names(study.graph, nodes[tied], 3)} are the most central, with {best:.3g} each."
    else:
        first, others = node_names(study.graph, nodes[tied]), node_names(study.graph, nodes[leaders[1:]])
        answer = f"{first} is the most central, with {best:.3g}, ahead of {others}."
    radius = methods[shown].summary["spectral_radius"].value
    if "radius" not in facts:
        if not columns["probability_low"][leaders[0]] > columns["probability_high"][leaders[1]]:
            answer = "The crawl cannot tell which node is the most central: first place is too close to call."
        return f"{answer} With no exact answer to check against, {shown} puts the spectral radius at {radius:.4g}."
    answer += f" The spectral radius is {facts['radius']:.4g}"
    if "largest_radius" in facts:
        elsewhere = ", set by another component," if outdone(facts) else ""
        answer += f" and the epidemic threshold{elsewhere} is {1 / facts['largest_radius']:.3g}"
    if shown == EXACT:
        return f"{answer}."
    answer += f". The crawl by {shown} put the radius at {radius:.4g}"
    least_leader = scores[top_nodes(scores, _LEADERS)[-1]] * _TIE
    if scores.min() >= least_leader:
        return f"{answer}."
    found = int((scores[top_nodes(columns["probability"], _LEADERS)] >= least_leader).sum())
    return f"{answer} and found {'all' if found == _LEADERS else found} of the exact top {_LEADERS}."


def outdone(facts: Mapping[str, Array]) -> bool:
    """Whether a component that was not crawled has the larger spectral radius."""
    return "largest_radius" in facts and bool(facts["largest_radius"] * _TIE > facts["radius"])
