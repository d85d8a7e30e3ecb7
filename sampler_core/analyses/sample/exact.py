"""All that the samplers are measured against."""

from collections.abc import Mapping

import numpy as np

from sampler_core.analyses.sample.scope import EIGENVECTOR, Scope
from sampler_core.analyses.sample.spectrum import largest_radius, perron, whole_graph_centrality
from sampler_core.analyses.sample.walking import uncorrected_means
from sampler_core.arrays import Array
from sampler_core.engine.leaders import TIE
from sampler_core.engine.study import EXACT, Study
from sampler_core.errors import InputError
from sampler_core.progress import Progress

CENTRALITY = "centrality"


def exact_facts(study: Study, scope: Scope, progress: Progress) -> dict[str, Array]:
    """What would take too long is left out, which can happen only for the eigenvector."""
    if study["target"] == EIGENVECTOR:
        return _spectral_facts(study, scope, progress)
    facts = {"probability": scope.shares / scope.shares.sum()}
    if study["estimate"] is not None:
        facts |= {"mean": np.array(scope.values.mean()), "uncorrected": uncorrected_means(study, progress)}
    return facts


def _spectral_facts(study: Study, scope: Scope, progress: Progress) -> dict[str, Array]:
    if (solved := perron(scope.graph, progress)) is None:
        if not study.sampled_methods:
            raise InputError(
                "The exact eigenvector does not settle in reasonable time on this graph, whose leading eigenvalues "
                "lie very close together. Add the method nmmc for an estimate, or rank by pagerank.",
                parameter="methods",
            )
        return {}
    facts = {"probability": solved.vector, "radius": np.array(solved.radius)}
    largest = largest_radius(study.graph, solved.radius, lambda _: progress(1))
    if largest is None:
        return facts
    facts["largest_radius"] = np.array(largest)
    if EXACT not in study["methods"]:
        return facts
    is_whole = len(scope.nodes) == study.graph.node_count
    vector = solved.vector if is_whole else whole_graph_centrality(study.graph, largest, progress)
    return facts if vector is None else facts | {CENTRALITY: vector / np.sqrt((vector**2).sum())}


def outdone(facts: Mapping[str, Array]) -> bool:
    """Whether a component that was not crawled has the larger spectral radius."""
    return "largest_radius" in facts and bool(facts["largest_radius"] * TIE > facts["radius"])
