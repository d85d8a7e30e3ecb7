"""`random_walks` beside igraph, GRAPE and the speed of memory."""

import os
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numba
import numpy as np

from benchmarks.harness import race, report, standard_graph
from benchmarks.peers import as_grape, as_igraph
from sampler_core import random_walks
from sampler_core.arrays import Indices
from sampler_core.engine.threads import map_in_order
from sampler_core.graph.graph import Graph, build_graph
from sampler_core.graph.storage import open_graph, save_graph

LENGTH = 81
OUR_WALKS = 200_000
PEER_WALKS = 10_000
READS = 20_000_000

# Some work, and the steps that it makes.
Job = tuple[Callable[[], object], int]


def main() -> None:
    graph = standard_graph()
    _uniform(graph)
    small = standard_graph(10_000, 100_000)
    times = _step_times("10,000 nodes", ours=_ours(small), GRAPE=_grape(as_grape(small)))
    report("uniform walks on 10,000 nodes, against GRAPE", times["GRAPE"] / times["ours"], "×", at_least=8)

    sources, targets, _ = graph.edges()
    weights = np.random.default_rng(1).uniform(0.1, 10, len(sources))
    weighted = build_graph(graph.labels, sources, targets, weights, directed=False)
    times = _step_times("weighted", ours=_ours(weighted), GRAPE=_grape(as_grape(weighted)))
    report("weighted walks, against GRAPE", times["GRAPE"] / times["ours"], "×", at_least=8)


def _uniform(graph: Graph) -> None:
    grape, peer = as_grape(graph), as_igraph(graph)
    hub, igraph_steps = int(graph.degrees.argmax()), 1_000_000
    with tempfile.TemporaryDirectory() as folder:
        save_graph(graph, Path(folder, "graph"))
        _evict(Path(folder, "graph"))
        times = _step_times(
            "uniform",
            ours=_ours(graph),
            stored=_ours(open_graph(Path(folder, "graph"))),
            two_threads=_ours(graph, threads=2),
            one_read=_reads(graph, threads=1),
            one_read_on_two_threads=_reads(graph, threads=2),
            # One long walk is igraph's best case: it sets up once.
            igraph=(lambda: peer.random_walk(hub, igraph_steps), igraph_steps),
            GRAPE=_grape(grape),
        )
    ours = times["ours"]
    report("uniform walks, against igraph", times["igraph"] / ours, "×", at_least=40)
    report("uniform walks, against GRAPE", times["GRAPE"] / ours, "×", at_least=15)
    report("a step, in independent random reads of the edge array", ours / times["one_read"], "×", at_most=1.6)
    report("a step on a stored, memory-mapped graph, against one in memory", times["stored"] / ours, "×", at_most=1.3)
    report("two threads, against one", ours / times["two_threads"], "×", at_least=1.7)
    report("the same for bare random reads", times["one_read"] / times["one_read_on_two_threads"], "×")

    biased = _grape(grape, return_weight=1 / 0.5, explore_weight=1 / 2)
    times = _step_times("node2vec", ours=_ours(graph, OUR_WALKS // 5, p=0.5, q=2), GRAPE=biased)
    report("exact node2vec, against GRAPE's subsampled walks", times["GRAPE"] / times["ours"], "×", at_least=4)


def _evict(folder: Path) -> None:
    """Make the graph come from the disk, as after a restart. The pages that writing leaves behind are faster."""
    for path in folder.iterdir() if hasattr(os, "posix_fadvise") else ():
        with path.open("rb") as file:
            os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def _step_times(title: str, **jobs: Job) -> dict[str, float]:
    best = race({name: work for name, (work, _) in jobs.items()}, rounds=3, tries=3)
    times = {name: best[name] / steps * 1e9 for name, (_, steps) in jobs.items()}
    for name, time in times.items():
        report(f"{title}: {name.replace('_', ' ')}", time, "ns a step")
    return times


def _ours(graph: Graph, walks: int = OUR_WALKS, threads: int = 1, **bias: float) -> Job:
    # No start is isolated, so every walk makes all its steps.
    starts = np.random.default_rng(1).choice(np.flatnonzero(graph.degrees), walks)
    return lambda: random_walks(graph, starts, LENGTH, threads=threads, **bias), walks * (LENGTH - 1)


def _grape(graph: object, **bias: float) -> Job:
    return lambda: graph.random_walks(walk_length=LENGTH, quantity=PEER_WALKS, **bias), PEER_WALKS * (LENGTH - 1)


def _reads(graph: Graph, threads: int) -> Job:
    read = partial(_read_at_random, graph.targets, READS // threads)
    return lambda: list(map_in_order(read, range(threads), threads)), READS


@numba.njit(nogil=True)
def _read_at_random(values: Indices, reads: int, seed: int) -> int:
    total, state = 0, np.uint64(seed)
    for _ in range(reads):
        state = state * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
        total += values[((state >> np.uint64(32)) * np.uint64(len(values))) >> np.uint64(32)]
    return total


if __name__ == "__main__":
    main()
