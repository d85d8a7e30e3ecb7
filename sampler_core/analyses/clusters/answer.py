"""The answer and the notes of `clusters`."""

from collections.abc import Iterator
from dataclasses import replace
from typing import cast

import numpy as np

from sampler_core.analyses.clusters.best_seeds import NO_SEED
from sampler_core.analyses.clusters.measures import divided, judged
from sampler_core.analyses.clusters.walking import best_seeds_of
from sampler_core.analyses.inputs import source_marks, source_nodes
from sampler_core.analyses.phrases import as_sentence, node_names
from sampler_core.arrays import Array, Floats, Indices
from sampler_core.engine.findings import Answer, Findings, with_answer
from sampler_core.engine.statistics import too_close
from sampler_core.engine.study import EXACT, Study
from sampler_core.engine.tally import Tally
from sampler_core.graph.columns import Categories
from sampler_core.results.parts import Cutoff, Figure, MethodResult
from sampler_core.results.result import Result
from sampler_core.wording import counted, listed, number, percent, quoted

_MOST_NAMED = 5
# Walkers that place fewer of the nodes as exact does are not the first thing to show.
_POOR_AGREEMENT = 0.8


def explain(found: Findings) -> Result:
    study, agreement = found.study, found.shown.summary.get("agreement", Figure(1.0)).value or 0
    display = found.display(
        method=found.draft.leading if agreement < _POOR_AGREEMENT else found.draft.display.method,
        rank="probability",
        colour="cluster",
        marks=source_marks(study, "Seeds"),
        of_nodes=["cluster", "nearest"],
        cutoff=Cutoff("threshold", "probability", "nearest"),
    )
    notes = [*_notes(study, source_nodes(study), found.exact, found.best), *_walker_notes(found.shown, found.exact)]
    return at_threshold(study, found.result(Answer(""), display, notes))


def at_threshold(study: Study, result: Result) -> Result:
    methods = {name: divided(study, method) for name, method in result.methods.items()}
    if EXACT in methods:  # a result stored by the first release does not say that exact leads
        result = replace(result, display=replace(result.display, leading=EXACT))
    return with_answer(replace(result, methods=methods), _answer(study, methods[result.leading]))


def _answer(study: Study, best: MethodResult) -> Answer:
    seeds, clusters = source_nodes(study), cast(Categories, best.columns["cluster"]).codes
    sizes = np.bincount(clusters[clusters != NO_SEED], minlength=len(seeds))
    sentence, caveats = _sizes_in_words(study, seeds, sizes), []
    if study["truth"] is not None:
        known, right = judged(study, seeds, clusters)
        sentence += f", and {right.sum():,} of {known.sum():,} match their seed's {quoted(study['truth'])}"
    if unassigned := len(clusters) - int(sizes.sum()):
        why = (
            f" at a threshold of {study['threshold']:g}" if study["threshold"] else ", being out of every seed's reach"
        )
        caveats.append(f"{counted(unassigned, 'node joins', 'nodes join')} no cluster{why}")
    if (agreement := best.summary.get("agreement")) and agreement.value != 1:
        caveats.append(f"the walkers place {percent(agreement.value or 0)} of the nodes as the method exact does")
    if len(seeds) == 1:
        takes = "all that it reaches" + (" often enough" if study["threshold"] else "")
        caveats = [f"a seed without a rival takes {takes}: to find the group of one node, use the analysis community"]
    return Answer(f"{sentence}.", as_sentence(", and ".join(caveats)))


def _sizes_in_words(study: Study, seeds: Array, sizes: Array) -> str:
    """In the order of the table, which is that of the seeds."""
    if len(seeds) == 1:
        return f"The cluster of {node_names(study.graph, seeds)} has {counted(int(sizes[0]), 'node')}"
    if len(seeds) <= _MOST_NAMED:
        return f"The clusters of {node_names(study.graph, seeds)} have {listed(map(number, sizes))} nodes"
    span = "" if sizes.min() == sizes.max() else f"{sizes.min():,} to "
    return f"The {len(seeds):,} clusters have {span}{counted(int(sizes.max()), 'node')} each"


def _notes(study: Study, seeds: Indices, exact: Tally | None, best: MethodResult) -> list[str]:
    graph, notes, margins = study.graph, [], cast(Floats, best.columns["margin"])
    if graph.weighted:
        notes.append(
            "Walkers choose edges in proportion to their weights, and conductance and modularity use them too."
        )
    if graph.directed:
        notes.append("Walkers follow edge directions. Conductance and pieces ignore them.")
    if len(stranded := seeds[graph.degrees[seeds] == 0]):
        notes.append(f"No edge leads out of {node_names(graph, stranded)}, so walkers there never leave home.")
    if len(outdone := seeds[margins[seeds] < 0]):
        notes.append(
            f"Another seed's walkers visit {node_names(graph, outdone)} more than its own do. A seed stays in its own "
            "cluster all the same, with a negative margin."
        )
    if exact is not None:
        visited, floor = exact.facts["nearest"] != NO_SEED, float(exact.facts["floor"])
        if unvisited := int((~visited).sum()):
            faint = f", or only with a probability under {number(floor, 1)}, which counts as 0" if floor else ""
            notes.append(f"No seed's walkers can reach {counted(unvisited, 'node')}{faint}.")
        if tied := int((visited & (best_seeds_of(exact).margin == 0)).sum()):
            notes.append(f"Seeds tie on {counted(tied, 'node')}. A tie goes to the seed that was named first.")
    if study["truth"] is not None:
        known, _ = judged(study, seeds, cast(Categories, best.columns["nearest"]).codes)
        if unknown := int((~known).sum()):
            notes.append(f"Accuracy leaves out {counted(unknown, 'node')} with no true group.")
    return notes


def _walker_notes(walked: MethodResult, exact: Tally | None) -> Iterator[str]:
    if not walked.repeats:
        return
    reachable = exact is None or exact.facts["nearest"] != NO_SEED
    if unreached := int(np.sum((walked.columns["probability"] == 0) & reachable)):
        yield (
            f"No walker reached {counted(unreached, 'node')}, which the walkers' clusters leave unassigned. The "
            "interval there is an upper bound."
        )
    # The margin is the lead over the next seed, so it is close unless its whole interval is to one side of 0.
    low, high = (cast(Floats, walked.columns[name]) for name in ("margin_low", "margin_high"))
    if close := int((too_close(0, low) & too_close(high, 0) & ~np.isnan(low)).sum()):
        yield (
            f"For {counted(close, 'node')} the walkers' choice is too close to call: the margin's interval holds 0. "
            "The probability there, being the largest of several estimates, tends to be too high."
        )
