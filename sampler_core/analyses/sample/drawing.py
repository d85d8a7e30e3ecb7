"""A sample of distinct nodes from a finished crawl, and its files."""

from collections.abc import Iterator
from typing import cast

import numpy as np

from sampler_core.arrays import Array, Floats
from sampler_core.engine.study import Study
from sampler_core.graph import views
from sampler_core.progress import Progress
from sampler_core.results.parts import Download
from sampler_core.results.result import Result
from sampler_core.spreadsheets import text_cell
from sampler_core.wording import counted
from sampler_core.writers.edge_list import edge_list_chunks
from sampler_core.writers.graphml import graphml_chunks

SAMPLE_ORDER = "sample_order"
_NODES, _EDGES, _SUBGRAPH = "sample-nodes.csv", "sample-edges.csv", "sample.graphml"


def sample_order(study: Study, result: Result) -> Floats:
    return drawn_order(_probability(result), study["sample_size"], study.key("sample"))


def drawn_order(probability: Floats, size: int, seed: int | np.uint64) -> Floats:
    """Each node's place in the sample, from 1, and NaN for the rest.

    Sequential Poisson sampling (Ohlsson 1998): a node's chance to be in is close to proportional to its probability,
    and a larger sample holds every smaller one.
    """
    reached = np.flatnonzero(probability > 0)
    luck = 1 - np.random.default_rng(seed).random(len(probability))
    keys = np.log(luck[reached]) - np.log(probability[reached])
    size = min(size, len(reached))
    chosen = np.argpartition(keys, size - 1)[:size] if size else reached
    order = np.full(len(probability), np.nan)
    order[reached[chosen[np.argsort(keys[chosen])]]] = np.arange(1, size + 1)
    return order


def sample_downloads(study: Study, order: Floats, method: str) -> list[Download]:
    size = len(_members(order))
    every = " (all that it reached)" if size < study["sample_size"] else ""
    return [
        Download(_NODES, f"Sample of {counted(size, 'node')} from {method}{every}", "text/csv"),
        Download(_EDGES, "The edges among the sampled nodes", "text/csv"),
        Download(_SUBGRAPH, "The subgraph on the sampled nodes", "application/graphml+xml"),
    ]


def sample_file(study: Study, result: Result, name: str, progress: Progress) -> Iterator[bytes]:
    graph, order, probability = study.graph, sample_order(study, result), _probability(result)
    members = _members(order)
    if name == _NODES:
        members = members[np.argsort(order[members])]
        rows = zip(graph.labels.take(members.tolist()), probability[members].tolist(), strict=True)
        lines = ["node,probability\n", *(f"{text_cell(label)},{share!r}\n" for label, share in rows)]
        return iter(["".join(lines).encode()])
    induced = views.subgraph(graph, members)
    if name == _EDGES:
        return edge_list_chunks(induced, progress)
    return graphml_chunks(induced, {"sample_probability": probability[members], SAMPLE_ORDER: order[members]}, progress)


def _probability(result: Result) -> Floats:
    return cast(Floats, result.methods[result.display.method].columns["probability"])


def _members(order: Floats) -> Array:
    return np.flatnonzero(order > 0)
