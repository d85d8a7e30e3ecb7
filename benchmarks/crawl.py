"""Crawls of a source that answers at once, so that only Walkscope's own time and memory count."""

import tempfile
from pathlib import Path

import sampler_core
from benchmarks.harness import in_fresh_process, report

QUERIES = 100_000
_MIB = 2**20


class Formula:
    """A well-mixed graph with ten neighbours a node, which takes no memory whatever its size."""

    def __init__(self, nodes: int) -> None:
        self.nodes = nodes
        self.factors = [pow(factor, power, nodes) for factor in (3, 7, 11, 13, 17) for power in (1, -1)]

    def neighbours(self, node: int) -> list[int]:
        # Each pair of factors undoes the other, about a fixed point of its own.
        return [((node - place // 2) * factor + place // 2) % self.nodes for place, factor in enumerate(self.factors)]

    def value(self, node: int) -> float:
        return node * 0.618034 % 1


def crawl(analysis: str, nodes: int, budget: int, directed: bool = False) -> None:
    with tempfile.TemporaryDirectory() as folder:
        journal = Path(folder, "crawl.db")
        result = sampler_core.crawl(
            analysis, Formula(nodes), start=[12_345], budget=budget, directed=directed, journal=journal
        )
    figures = result.methods[result.leading].summary
    assert figures["queries"].value == budget


def star() -> None:
    result = sampler_core.crawl("sample", lambda node: [0] if node else range(1, 10**6 + 1), start=[1], budget=1000)
    assert len(result.labels) == 10**6 + 1


def main() -> None:
    crawl("sample", 10**6, 100)  # compiles what builds the graph
    peaks = {}
    for analysis, directed in (("sample", False), ("sample", True), ("hubs", False), ("minimum", False)):
        elapsed, peaks[analysis, directed] = in_fresh_process(crawl, analysis, 10**9, QUERIES, directed)
        what = f"{analysis}{' by links out' * directed}, {QUERIES:,} queries with a journal"
        report(what, elapsed, "s", at_most=60)

    idle = in_fresh_process(crawl, "sample", 10**9, 100)[1]
    report(f"memory for {QUERIES:,} queries of sample, on 1e9 nodes", (peaks["sample", False] - idle) / _MIB, "MiB")
    for exponent in (9, 15):
        peak = in_fresh_process(crawl, "sample", 10**exponent, QUERIES // 4)[1]
        report(f"memory for {QUERIES // 4:,} queries, on 1e{exponent} nodes", (peak - idle) / _MIB, "MiB")
    elapsed, peak = in_fresh_process(star)
    report("1,000 queries around a node with a million neighbours", elapsed, f"s, {(peak - idle) / _MIB:.0f} MiB")


if __name__ == "__main__":
    main()
