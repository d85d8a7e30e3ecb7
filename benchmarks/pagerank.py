"""PageRank: the exact solver beside igraph, NetworKit and SciPy, and what a coupled walker's step costs."""

from collections.abc import Callable

import numpy as np
from scipy import sparse

import sampler_core
from benchmarks.harness import race, report, standard_graph
from benchmarks.peers import as_igraph, as_networkit
from sampler_core.analyses.registry import find_analysis
from sampler_core.arrays import Floats
from sampler_core.engine.plan import make_plan
from sampler_core.graph.graph import Graph

RESTART = 0.15
TOLERANCE = 1e-9


def main() -> None:
    graph = standard_graph()
    _exact(graph)
    _walkers(graph)


def _exact(graph: Graph) -> None:
    import networkit

    networkit.setNumberOfThreads(2)
    in_igraph, in_networkit = as_igraph(graph), as_networkit(graph)
    inward = sparse.csr_array((sparse.diags_array(1 / np.maximum(graph.degrees, 1)) @ graph.to_scipy()).T)

    def by_networkit() -> list[float]:
        solver = networkit.centrality.PageRank(in_networkit, 1 - RESTART, TOLERANCE * RESTART / (1 - RESTART))
        solver.norm = networkit.centrality.Norm.L1_NORM
        return solver.run().scores()

    solvers = {
        "ours": lambda: (
            sampler_core.run("pagerank", graph, methods="exact", threads=2).methods["exact"].columns["score"]
        ),
        "igraph": lambda: in_igraph.pagerank(damping=1 - RESTART),
        "SciPy": lambda: _power_iteration(inward, graph.degrees == 0),
        "NetworKit": by_networkit,
    }
    distance = np.abs(solvers["ours"]() - solvers["igraph"]()).sum()
    report("exact PageRank: L1 distance from igraph's", distance, at_most=1e-8)
    times = race(solvers, rounds=2)
    for name, time in times.items():
        report(f"exact PageRank: {name}", time, "s")
    report("exact PageRank on two threads, against igraph", times["igraph"] / times["ours"], "×", at_least=5)
    report("exact PageRank on two threads, against SciPy", times["SciPy"] / times["ours"], "×", at_least=2)


def _power_iteration(inward: sparse.csr_array, dead_ends: np.ndarray) -> Floats:
    """Stops on the same bound as ours. Building the matrix is not timed."""
    count = inward.shape[0]
    scores, change = np.full(count, 1 / count), 1.0
    while change * (1 - RESTART) / RESTART > TOLERANCE:
        following = (1 - RESTART) * (inward @ scores) + (RESTART + (1 - RESTART) * scores[dead_ends].sum()) / count
        scores, change = following, np.abs(following - scores).sum()
    return scores


def _walkers(graph: Graph) -> None:
    walkers = 4

    def one_repeat(method: str) -> Callable[[], object]:
        plan = make_plan(find_analysis("pagerank"), graph, {"methods": method, "walkers": walkers, "repeats": 1})
        return lambda: [plan.run_shard(shard, None) for shard in plan.shards]

    times = race({method: one_repeat(method) for method in ("independent", "repelling-antithetic")})
    for method, time in times.items():
        visits = graph.node_count * walkers / RESTART
        report(f"PageRank walkers, launching and counting included: {method}", time / visits * 1e9, "ns a visit")
    report(
        "repelling-antithetic, against independent",
        times["repelling-antithetic"] / times["independent"],
        "×",
        at_most=2,
    )


if __name__ == "__main__":
    main()
