"""Every generator at a million nodes, and both writers and the summary at ten million edges."""

from collections import deque
from functools import partial

import sampler_core
from benchmarks.harness import report, seconds, standard_graph
from sampler_core.generators.registry import all_generators, warm_up
from sampler_core.graph.summary import summarise
from sampler_core.writers import edge_list_chunks, graphml_chunks


def main() -> None:
    warm_up()
    for generator in all_generators():
        elapsed = seconds(partial(sampler_core.generate, generator.name, nodes=10**6), rounds=1)
        report(f"generate {generator.name}, a million nodes", elapsed, "s", at_most=10)
    graph = standard_graph()
    report("write 10M edges as an edge list", seconds(lambda: deque(edge_list_chunks(graph), 0), rounds=1), "s")
    report("write 10M edges as GraphML", seconds(lambda: deque(graphml_chunks(graph), 0), rounds=1), "s")
    report("summarise 10M edges", seconds(partial(summarise, graph), rounds=1), "s")


if __name__ == "__main__":
    main()
