"""The answer and the notes of `pagerank`."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from sampler_core.analyses.inputs import source_shares
from sampler_core.analyses.pagerank.traps import trap_caveat
from sampler_core.analyses.phrases import Podium, first_place_caveat, leaders_found, node_names, weight_notes
from sampler_core.arrays import Array, Floats
from sampler_core.engine.findings import Findings
from sampler_core.engine.study import Study
from sampler_core.graph import views
from sampler_core.graph.graph import Graph
from sampler_core.results.parts import MethodResult
from sampler_core.wording import counted, number


def walked_graph(study: Study) -> Graph:
    return study.graph if study["self_loops"] else views.loopless(study.graph)


def podium(study: Study, scores: Floats) -> Podium:
    """Without the sources, which score high because every walk begins there."""
    others = scores.copy()
    others[_set_aside(study)] = 0
    return Podium.of(others)


def sentence(study: Study, best: MethodResult) -> str:
    graph, head, sources = study.graph, podium(study, _scores(best)), _set_aside(study)
    if len(head.winners) == graph.node_count > 1:
        return f"All {graph.node_count:,} nodes matter equally, with a score of {number(head.best)} each."
    if not len(sources):
        return head.sentence(graph, "matters most", "matter most", "a score of ")
    whom = node_names(graph, sources) if len(sources) <= 3 else f"the {len(sources):,} sources"
    if not len(head.winners):
        return f"No other node matters to {whom}, because no walker gets anywhere else."
    return "Of the other nodes, " + head.sentence(
        graph, f"matters most to {whom}", f"matter most to {whom}", "a score of "
    )


def caveat(found: Findings) -> str:
    study, facts, scores = found.study, found.exact.facts if found.exact else {}, _scores(found.best)
    head, truth = podium(study, scores), podium(study, facts["score"]) if facts else None
    if len(head.winners) == study.graph.node_count:
        return ""
    trapped = trap_caveat(walked_graph(study), head.named, scores, source_shares(study), facts.get("without_loops"))
    return trapped or first_place_caveat(study.graph, head, found.best, "score", truth)


def notes(found: Findings) -> Iterator[str]:
    graph, scores = walked_graph(found.study), _scores(found.shown)
    if len(_set_aside(found.study)):
        yield "The sources are in the ranking but not in the answer. They score high because every walk begins there."
    yield from weight_notes(graph)
    if graph is not found.study.graph:
        yield f"The graph's {counted(found.study.graph.loop_count, 'self-loop was', 'self-loops were')} left out."
    if dead_ends := int((graph.degrees == 0).sum()):
        yield f"The graph has {counted(dead_ends, 'dead end')}, from which a walker moves to a random source."
    if found.tallies and found.exact and (leaders := leaders_found(found.exact.facts["score"], scores)):
        yield f"The walkers found {leaders}."
    if found.tallies and (unreached := int((scores == 0).sum())):
        yield f"No walker counted for {counted(unreached, 'node')}, so the interval there is an upper bound."


def _scores(method: MethodResult) -> Floats:
    return cast(Floats, method.columns["score"])


def _set_aside(study: Study) -> Array:
    """The sources, unless they are most of the graph: weights on so many nodes are a prior, not a point of view."""
    sources = np.flatnonzero(source_shares(study))
    return sources if 2 * len(sources) <= study.graph.node_count else sources[:0]
