"""The samplers' speed and memory."""

import sampler_core
from benchmarks.harness import GIB, dataset, in_fresh_process, race, report, seconds, standard_graph
from sampler_core.graph.graph import Graph

DIRECTED_METHODS = ["nmmc-static", "nmmc", "urn", "durw"]


def main() -> None:
    if path := dataset("snap/p2p-Gnutella05.txt.gz"):
        speeds(sampler_core.read_graph(path))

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


if __name__ == "__main__":
    main()
