"""All of the result that follows the threshold. It is worked out from the stored columns, with no new walk."""

import math
from dataclasses import replace
from typing import cast

import numpy as np

from sampler_core.analyses.clusters.best_seeds import NO_SEED
from sampler_core.analyses.clusters.quality import measure_quality
from sampler_core.analyses.shared import node_names, source_nodes
from sampler_core.arrays import Array, Bools, Floats, Indices
from sampler_core.engine.study import EXACT, Study
from sampler_core.graph.columns import Categories
from sampler_core.results.parts import Cell, Figure, MethodResult, Table
from sampler_core.results.result import Result
from sampler_core.wording import counted, listed, quoted

_MOST_NAMED = 3


def apply_threshold(study: Study, result: Result) -> Result:
    seeds = source_nodes(study)
    methods = {name: _divided(study, seeds, method) for name, method in result.methods.items()}
    return replace(result, methods=methods, answer=_answer(study, seeds, methods, result.display.method))


def judged(study: Study, seeds: Indices, clusters: Indices) -> tuple[Bools, Bools]:
    """The nodes whose `truth` is known, and those that share it with their seed."""
    column = study.graph.columns[study["truth"]]
    values, known = (column.codes, column.codes >= 0) if isinstance(column, Categories) else (column, ~np.isnan(column))
    return known, known & (clusters != NO_SEED) & (values == values[seeds][clusters])


def _divided(study: Study, seeds: Indices, method: MethodResult) -> MethodResult:
    nearest = cast(Categories, method.columns["nearest"])
    clusters = np.where(cast(Floats, method.columns["probability"]) >= study["threshold"], nearest.codes, NO_SEED)
    clusters[seeds] = np.arange(len(seeds))
    quality = measure_quality(study.graph, clusters, len(seeds))
    figures = {
        "unassigned": Figure(int((clusters == NO_SEED).sum())),
        "modularity": Figure(_number(quality.modularity)),
    }
    cells: dict[str, list[Cell]] = {
        "Seed": list(nearest.names),
        "Size": quality.sizes.tolist(),
        "Conductance": [*map(_number, quality.conductances.tolist())],
        "Pieces": quality.pieces.tolist(),
    }
    if study["truth"] is not None:
        known, right = judged(study, seeds, clusters)
        figures["accuracy"] = Figure(float(right.sum() / known.sum()))
        cells["Match their seed"] = [*np.bincount(clusters[right], minlength=len(seeds)).tolist()]
    table = Table("clusters", "Clusters", list(cells), [*map(list, zip(*cells.values(), strict=True))], seeds.tolist())
    columns = method.columns | {"cluster": Categories(clusters, nearest.names)}
    # The new figures come first, and replace those of an earlier threshold.
    return replace(method, summary=figures | method.summary | figures, columns=columns, tables=[table])


def _answer(study: Study, seeds: Indices, methods: dict[str, MethodResult], shown: str) -> str:
    clusters = cast(Categories, methods.get(EXACT, methods[shown]).columns["cluster"]).codes
    sizes = np.bincount(clusters[clusters != NO_SEED], minlength=len(seeds))
    largest = np.argsort(-sizes, kind="stable")[:_MOST_NAMED]
    clauses = [_sizes_in_words(study, seeds[largest], sizes[largest], len(seeds))]
    if EXACT in methods and shown != EXACT:
        # The table beside the answer has the walkers' sizes, which may differ.
        clauses[0] = f"Worked out exactly, {clauses[0][0].lower()}{clauses[0][1:]}"
    if unassigned := len(clusters) - int(sizes.sum()):
        why = f" at a threshold of {study['threshold']:g}" if study["threshold"] else ""
        clauses.append(f"{counted(unassigned, 'node joins', 'nodes join')} no cluster{why}")
    if study["truth"] is not None:
        known, right = judged(study, seeds, clusters)
        clauses.append(f"{right.sum():,} of {known.sum():,} match their seed's {quoted(study['truth'])}")
    if agreement := methods[shown].summary.get("agreement"):
        clauses.append(f"the walkers agree with exact on {math.floor(100 * (agreement.value or 0))}% of the nodes")
    return "; ".join(clauses) + "."


def _sizes_in_words(study: Study, largest: Array, sizes: Array, seed_count: int) -> str:
    if seed_count == 1:
        return f"The cluster of {node_names(study.graph, largest)} has {counted(int(sizes[0]), 'node')}"
    which = "The clusters of" if seed_count == len(largest) else f"The largest of {seed_count:,} clusters, those of"
    names = node_names(study.graph, largest) + ("" if seed_count == len(largest) else ",")
    return f"{which} {names} have {listed(f'{size:,}' for size in sizes)} nodes"


def _number(value: float) -> float | None:
    return None if math.isnan(value) else value
