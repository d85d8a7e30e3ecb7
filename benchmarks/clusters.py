"""Exact clusters for 20 seeds, against 20 calls of igraph's personalised PageRank."""

import igraph
import numpy as np

import sampler_core
from benchmarks.harness import race, report, standard_graph

SEEDS = 20


def main() -> None:
    graph = standard_graph()
    seeds = np.random.default_rng(1).choice(np.flatnonzero(graph.degrees), SEEDS, replace=False).tolist()
    peer = igraph.Graph(graph.node_count, np.column_stack(graph.edges()[:2]))
    found = {}

    def ours() -> None:
        result = sampler_core.run("clusters", graph, sources=graph.labels.take(seeds), threads=1)
        found["ours"] = result.methods["exact"].columns

    def theirs() -> None:
        found["theirs"] = [peer.personalized_pagerank(damping=0.85, reset_vertices=[seed]) for seed in seeds]

    sampler_core.run("clusters", standard_graph(100, 500), sources=["0"])  # compiles the kernels
    times = race({"ours": ours, "igraph": theirs}, rounds=1)
    report(f"clusters: exact for {SEEDS} seeds, 1M nodes, one thread", times["ours"], "s")
    report(f"clusters: {SEEDS} calls of igraph's personalized_pagerank", times["igraph"], "s")
    report("clusters: our time over igraph's", times["ours"] / times["igraph"], at_most=1 / 3)
    theirs_by_seed, columns = np.array(found["theirs"]), found["ours"]
    gap = np.abs(theirs_by_seed.max(axis=0) - columns["probability"]).max()
    report("clusters: largest difference from igraph's probabilities", gap, at_most=1e-9)


if __name__ == "__main__":
    main()
