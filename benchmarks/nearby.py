"""`related` against the whole solve, and the time that a neighbourhood takes to be chosen and laid out."""

from functools import partial

import numpy as np

import sampler_core
from benchmarks.harness import dataset, race, report, seconds, standard_graph
from sampler_core.graph.graph import Graph
from sampler_core.nearby.neighbourhood import neighbourhood
from sampler_core.nearby.related import related_to_list

_TOP = 100


def main() -> None:
    for name in ("snap/email-Enron.txt.gz", "snap/p2p-Gnutella05.txt.gz"):
        if path := dataset(name):
            _accuracy(path.name, sampler_core.read_graph(path), 20)
    graph = standard_graph()
    _accuracy("the 1M power-law graph", graph, 10)
    _accuracy("the same, directed", sampler_core.generate("power-law", **_DIRECTED), 5, target=None)

    quick = [partial(sampler_core.related, graph, [source]) for source in _sources(graph, 10)]
    times = race({"solve": partial(_solve, graph, _sources(graph, 1)), **dict(enumerate(quick))}, 2, tries=2)
    solve = times.pop("solve")
    report("related on 1M nodes: the slowest of 10 sources", 1000 * max(times.values()), "ms")
    report("  the whole solve takes longer by", solve / max(times.values()), "times", at_least=50)
    hub = int(graph.degrees.argmax())
    for name, sources in (("its largest hub", [graph.labels[hub]]), ("a list of 10,000", _sources(graph, 10_000))):
        call = partial(related_to_list, graph, sources, _TOP, 0.15)
        report(f"related from {name}{', cut short' if call().cut_short else ''}", 1000 * seconds(call), "ms")
    for count in (10_000, 1_000_000):
        ring = sampler_core.generate("ring", nodes=count)
        report(
            f"related on a ring of {count:,} nodes", 1000 * seconds(partial(sampler_core.related, ring, ["7"]), 5), "ms"
        )
    for name, node in (("an ordinary node", graph.labels.index(_sources(graph, 1)[0])), ("the largest hub", hub)):
        taken = seconds(partial(neighbourhood, graph, node, 2))
        report(f"two hops around {name} of 1M, laid out", 1000 * taken, "ms", at_most=300)


_DIRECTED = {"nodes": 1_000_000, "edges": 10_000_000, "directed": True, "seed": 1}


def _sources(graph: Graph, count: int) -> list[str]:
    return graph.labels.take(np.random.default_rng(1).permutation(np.flatnonzero(graph.degrees))[:count].tolist())


def _solve(graph: Graph, sources: list[str]) -> np.ndarray:
    return sampler_core.run("pagerank", graph, sources=sources, methods=["exact"]).methods["exact"].columns["score"]


def _accuracy(name: str, graph: Graph, count: int, target: float | None = 95) -> None:
    """A node that ties with the true hundredth belongs to the top 100."""
    shares = []
    for source in _sources(graph, count):
        exact = np.array(_solve(graph, [source]))
        exact[graph.labels.index(source)] = 0
        true_top = np.sort(exact[exact > 0])[-_TOP:]
        found = graph.labels.find(list(sampler_core.related(graph, [source], top=_TOP)))
        shares.append(100 * (exact[found] >= true_top[0] * (1 - 1e-6)).sum() / len(true_top) if len(true_top) else 100)
    report(f"related on {name}: true top 100 found, mean of {count} sources", np.mean(shares), "%", at_least=target)
    report("  the worst source", min(shares), "%")
