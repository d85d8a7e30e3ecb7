"""Import and then PageRank, at 10M and at 100M edges. The files take 1.7 GB of disk."""

import sampler_core
from benchmarks.harness import GIB, in_fresh_process, report
from benchmarks.reading import KINDS, edge_file


def import_and_rank(path: str) -> None:
    # Spelled out, because the defaults would leave out the exact answer on the larger graph.
    methods = ["exact", "repelling-antithetic"]
    sampler_core.run("pagerank", sampler_core.read_graph(path), methods=methods, walkers=2, repeats=10)


def main() -> None:
    small, large = (str(edge_file(KINDS[0], edges)) for edges in (10_000_000, 100_000_000))
    small_time = min(in_fresh_process(import_and_rank, small)[0] for _ in range(2))
    large_time, peak = in_fresh_process(import_and_rank, large)
    report("10M edges: import, then exact and sampled PageRank", small_time, "s")
    report("100M edges: the same", large_time, "s")
    report("100M edges: time over that for 10M", large_time / small_time, "×", at_most=15)
    report("100M edges: peak memory", peak / GIB, "GiB", at_most=10)


if __name__ == "__main__":
    main()
