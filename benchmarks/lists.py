"""`candidates` and `community`: their time and memory, and NetworKit's communities beside ours."""

from collections.abc import Callable
from functools import partial
from typing import Any

import networkit
import numpy as np

import sampler_core
from benchmarks.harness import GIB, dataset, in_fresh_process, race, report, seconds, standard_graph
from reproduce.lists import GROUPED, community_of, disease_lists, graph_with_groups, mean_f1
from sampler_core import Graph

# PageRankNibble's restart and tolerance. It gets the best of these for each graph.
NIBBLES = [(0.1, 1e-2), (0.1, 3e-3), (0.1, 1e-3), (0.1, 1e-4), (0.3, 1e-3)]


def main() -> None:
    if dataset("lists/interactome.txt.gz"):
        on_the_interactome()
        beside_networkit()
    on_a_million_nodes()


def on_the_interactome() -> None:
    rank = _disease_run()
    rank(nulls=8)
    report("candidates: a disease on the interactome, ten folds, no nulls", seconds(rank, 5), "s", at_most=0.3)
    report("candidates: the same with 1,000 nulls", seconds(partial(rank, nulls=1000), 1), "s", at_most=10)
    report("candidates: its peak memory", in_fresh_process(with_nulls)[1] / GIB, "GiB", at_most=1)


def with_nulls() -> None:
    _disease_run()(nulls=1000)


def on_a_million_nodes() -> None:
    for graph in standard_graph(100, 500), standard_graph():  # the first compiles
        random = np.random.default_rng(1)
        names = graph.labels[random.choice(np.flatnonzero(graph.degrees), graph.node_count // 10_000 or 5, False)]
        ranking = seconds(partial(sampler_core.run, "candidates", graph, sources=names), 1)
        first = seconds(partial(_community, graph, names[0]), 1)
    report("candidates: a list of 100 on 1M nodes, with its defaults", ranking, "s", at_most=30)
    report("community: the first on 1M nodes, which makes the edge weights", first, "s")
    rivals = {name: partial(_community, graph, name) for name in names[:9]}
    times = race(rivals | {"pagerank": partial(sampler_core.run, "pagerank", graph, methods=["exact"])})
    pagerank = times.pop("pagerank")
    report("community: the slowest of nine after that", max(times.values()), "s")
    report("community: that over an exact PageRank", max(times.values()) / pagerank, at_most=0.1)


def beside_networkit() -> None:
    ours = []
    for name in GROUPED:
        graph, groups = graph_with_groups(name)
        peer = networkit.GraphFromCoo(tuple(ends.astype(np.uint64) for ends in graph.edges()[:2]), graph.node_count)
        peer.removeSelfLoops()
        nibbles = (networkit.scd.PageRankNibble(peer, *setting) for setting in NIBBLES)
        ours.append(mean_f1(groups, partial(community_of, graph)))
        report(f"community: mean F1 on {name}", ours[-1])
        report("  PageRankNibble, at its best setting", max(mean_f1(groups, _finder(graph, each)) for each in nibbles))
        report("  tightness expansion", mean_f1(groups, _finder(graph, networkit.scd.LocalTightnessExpansion(peer))))
    report("community: mean F1 over the four graphs", float(np.mean(ours)), at_least=0.65)


def _finder(graph: Graph, method: Any) -> Callable[[str], set[str]]:
    return lambda member: set(graph.labels.take(method.expandOneCommunity(graph.labels.index(member))))


def _disease_run() -> partial[sampler_core.Result]:
    """With the list of median length."""
    lists = sorted(disease_lists(), key=len)
    graph = sampler_core.read_graph(dataset("lists/interactome.txt.gz"))
    return partial(sampler_core.run, "candidates", graph, sources=lists[len(lists) // 2], methods=["exact"], nulls=0)


def _community(graph: Graph, member: str) -> None:
    sampler_core.run("community", graph, sources=[member], methods=["exact"])


if __name__ == "__main__":
    main()
