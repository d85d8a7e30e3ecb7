"""The samplers: their speed and memory, and how close each comes for its steps and for its queries."""

import networkx as nx
import numpy as np

import sampler_core
from benchmarks.harness import GIB, dataset, in_fresh_process, race, report, seconds, standard_graph
from sampler_core.analyses.sample.crawlers.undirected import UNDIRECTED_METHODS
from sampler_core.analyses.sample.curves import BY_QUERIES, find_curve
from sampler_core.graph import views
from sampler_core.graph.graph import Graph

DIRECTED_METHODS = ["nmmc-static", "nmmc", "urn", "durw"]
# The settings that the paper makes claims about.
VARIANTS = [
    *(("nmmc", {"alpha": alpha}) for alpha in (0, 1, 10)),
    *(("nmmc", {"update": update}) for update in (0, 1)),
    ("nmmc", {"weighting": "subexponential"}),
    ("nmmc", {"in_degree": "estimated"}),
    *(("durw", {"jump_weight": weight}) for weight in (0.1, 0.01)),
]


def main() -> None:
    if path := dataset("snap/p2p-Gnutella05.txt.gz"):
        gnutella = sampler_core.read_graph(path)
        speeds(gnutella)
        compare_on_gnutella(gnutella)
    ring = Graph.from_networkx(nx.DiGraph((node, (node + hop) % 1000) for node in range(1000) for hop in (1, 2, 3)))
    compare("directed ring", ring, DIRECTED_METHODS)
    if path := dataset("snap/facebook_combined.txt.gz"):
        compare("facebook", sampler_core.read_graph(path), [*UNDIRECTED_METHODS, "nmmc", "urn", "durw"])

    elapsed, peak = in_fresh_process(crawl_with_many_agents)
    report("nmmc, 10,000 agents x 10,000 steps on 400,000 nodes, generating included", elapsed, "s", at_most=30)
    report("its peak memory", peak / GIB, "GiB", at_most=1)
    graph = standard_graph()
    for question in ({"estimate": "degree"}, {"target": "eigenvector"}):
        elapsed = seconds(lambda question=question: sampler_core.run("sample", graph, **question), rounds=1)
        report(f"defaults on a million nodes, {question}", elapsed, "s")


def speeds(graph: Graph) -> None:
    def whole_run(method: str) -> None:
        sampler_core.run("sample", graph, methods=[method], repeats=10, threads=1)

    for method, elapsed in race({method: lambda m=method: whole_run(m) for method in DIRECTED_METHODS}).items():
        target = 10 if method == "nmmc" else None
        report(f"{method} on Gnutella05, one thread, the whole run", 10 / elapsed, "M steps/s", at_least=target)


def crawl_with_many_agents() -> None:
    graph = sampler_core.generate("power-law", nodes=400_000, edges=3_000_000, directed=True)
    sampler_core.run("sample", graph, methods=["nmmc"], agents=10_000, steps=10_000, repeats=1, threads=1)


def compare_on_gnutella(graph: Graph) -> None:
    compare("Gnutella05", graph, DIRECTED_METHODS)
    compare("Gnutella05, in-degree", graph, DIRECTED_METHODS, target="in-degree")
    compare("Gnutella05, eigenvector", graph, DIRECTED_METHODS[:-1], target="eigenvector")
    for method, settings in VARIANTS:
        compare(f"Gnutella05, {settings}", graph, [method], **settings)
    in_scope = sampler_core.run("sample", graph, methods=["exact"]).methods["exact"].columns["probability"] > 0
    both_ways = views.undirected(views.subgraph(graph, np.flatnonzero(in_scope)))
    compare("Gnutella05 undirected", both_ways, [*UNDIRECTED_METHODS, "nmmc", "urn", "durw"])


def compare(name: str, graph: Graph, methods: list[str], **parameters: object) -> None:
    """The distance after a million steps, and when the queries reach 60% of the nodes."""
    result = sampler_core.run("sample", graph, methods=["exact", *methods], **parameters)
    queries = 0.6 * result.methods["exact"].summary["nodes"].value
    for method in methods:
        curve = find_curve(result.methods[method].curves, BY_QUERIES)
        report(f"{name}: {method}, distance at the end", curve.y[-1])
        report(f"{name}: {method}, distance at 60% queried", np.interp(queries, curve.x, curve.y, right=np.nan))


if __name__ == "__main__":
    main()
