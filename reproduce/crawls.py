"""How well `crawl` tells a network's size and mean degree, and whether it knows when it cannot."""

import random
from dataclasses import dataclass
from functools import cache

import networkx as nx
import numpy as np

import sampler_core
from reproduce.measuring import public_graph
from reproduce.page import Claim, Experiment, Section, table

CRAWLS, BUDGET = 200, 2000
FIGURES = ("mean_degree", "nodes")
_FILES = {
    "Enron": "email-Enron",
    "ca-HepTh": "ca-HepTh",
    "Gnutella05": "p2p-Gnutella05",
    "facebook": "facebook_combined",
}


@dataclass(frozen=True)
class Row:
    # The median relative error of each figure, and how often its interval held the truth.
    errors: dict[str, float]
    coverage: dict[str, float]
    unsettled: float

    @classmethod
    def of(cls, errors: list[float], coverage: list[float], unsettled: float) -> "Row":
        return cls(dict(zip(FIGURES, errors, strict=True)), dict(zip(FIGURES, coverage, strict=True)), unsettled)

    def cells(self) -> list[str]:
        return [*(f"{self.errors[name]:.1%}, {self.coverage[name]:.0%}" for name in FIGURES), f"{self.unsettled:.0%}"]


# From a plain, independent implementation, which takes the size from how often visits of two chains are adjacent.
REFERENCE = {
    "Enron": Row.of([0.058, 0.11], [0.94, 0.98], 0.20),
    "ca-HepTh": Row.of([0.033, 0.11], [0.92, 0.98], 0.26),
    "Gnutella05": Row.of([0.019, 0.031], [0.94, 0.97], 0.01),
    "facebook": Row.of([0.17, 0.36], [0.65, 0.72], 0.68),
}


def section() -> Section:
    rows = {name: measured(name, CRAWLS) for name in REFERENCE}
    setting = f"""Each graph's largest component, undirected, is hidden behind a function and crawled {CRAWLS} times
    from one random node, with {BUDGET:,} queries. A cell holds the median relative error, and how often the 95%
    interval held the truth. The reference is a plain implementation of the same chains, which takes the size from how
    often visits of two chains are adjacent. Facebook's tight groups trap the chains, which cannot always be seen from
    inside. The threshold of `settled` was chosen on other crawls of these same graphs."""
    lines = [
        line
        for name, row in rows.items()
        for line in ([name, len(_component(name)), *row.cells()], ["its reference", "", *REFERENCE[name].cells()])
    ]
    claims = [
        Claim(
            "The estimates are as good as the reference's",
            "No error is more than a quarter above it",
            {
                name: all(row.errors[f] <= 1.25 * REFERENCE[name].errors[f] for f in FIGURES)
                for name, row in rows.items()
            },
        ),
        Claim(
            "The intervals can be trusted",
            "Each holds in at least 88% of the crawls",
            {name: min(row.coverage.values()) >= 0.88 for name, row in rows.items()},
        ),
        Claim(
            "A crawl warns when it is trapped",
            "`settled` is 0 in at least 60% of facebook's crawls, and at most 30% of Enron's",
            {"facebook": rows["facebook"].unsettled >= 0.6, "Enron": rows["Enron"].unsettled <= 0.3},
        ),
    ]
    header = ["", "Nodes", "`mean_degree`", "`nodes`", "`settled` is 0"]
    experiment = Experiment("Size and mean degree", setting, [table(header, lines)], claims)
    return Section("Crawls", "These claims are Walkscope's own, for [crawling a source](crawling.md).", [experiment])


def measured(name: str, crawls: int) -> Row:
    graph = _component(name)
    truths = {"mean_degree": sum(map(len, graph.values())) / len(graph), "nodes": len(graph)}
    found = []
    for seed in range(crawls):
        start = random.Random(seed).choice(list(graph))
        result = sampler_core.crawl("sample", graph.get, start=[start], budget=BUDGET, directed=False, seed=seed)
        found.append(result.methods[result.leading].summary)
    # A figure that has no value or no interval counts as a miss.
    numbers = {f: np.array([(each[f].value, each[f].low, each[f].high) for each in found], float).T for f in FIGURES}
    return Row(
        {f: float(np.median(np.nan_to_num(abs(numbers[f][0] / truths[f] - 1), nan=np.inf))) for f in FIGURES},
        {f: float(np.mean((numbers[f][1] <= truths[f]) & (truths[f] <= numbers[f][2]))) for f in FIGURES},
        float(np.mean([not each["settled"].value for each in found])),
    )


@cache
def _component(name: str) -> dict[str, list[str]]:
    graph = nx.Graph(public_graph(f"snap/{_FILES[name]}.txt.gz").to_networkx().edges)
    largest = max(nx.connected_components(graph), key=len)
    return {node: [other for other in graph[node] if other != node] for node in graph if node in largest}
