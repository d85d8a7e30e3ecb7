"""The quality of the layout on real graphs, and its time and memory up to a million nodes."""

import time
import tracemalloc
from dataclasses import replace

import sampler_core
from benchmarks.harness import dataset, report
from sampler_core.layouts.placing import place, warm_up
from tests.support.layouts import REFERENCE_KEPT, neighbours_kept, share_beside_their_own


def main() -> None:
    warm_up()
    for name, reference in {**REFERENCE_KEPT, "lists/interactome.txt.gz": None}.items():
        if path := dataset(name):
            graph = sampler_core.read_graph(path)
            started, positions = time.perf_counter(), sampler_core.layout(graph)
            what = f"neighbours kept on {path.name}, laid out in {time.perf_counter() - started:.1f} s"
            report(what, neighbours_kept(graph, positions), at_least=reference and round(reference - 0.04, 2))
    for nodes in (100_000, 300_000, 1_000_000):
        _blocks(nodes)


def _blocks(nodes: int) -> None:
    graph = sampler_core.generate("blocks", nodes=nodes, blocks=50, degree=20, mixing=0.2, seed=1)
    blocks, what = graph.columns["block"].codes, f"{nodes:,} nodes in 50 blocks"
    started, rough = time.perf_counter(), place(replace(graph), rough=True)  # on a copy, which keeps what it derives
    report(f"{what}: first picture", time.perf_counter() - started, "s")
    report("  ten nearest from its own block", 100 * share_beside_their_own(rough, blocks), "%")

    tracemalloc.start()
    started, positions = time.perf_counter(), sampler_core.layout(graph)
    taken, peak = time.perf_counter() - started, tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    report(f"{what}: layout", taken, "s", at_most=30)
    report("  ten nearest from its own block", 100 * share_beside_their_own(positions, blocks), "%", at_least=95)
    report("  time a node", 1e6 * taken / nodes, "µs")
    report("  peak memory a node, beyond the graph", peak / nodes, "bytes")
