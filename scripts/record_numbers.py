"""Record the numbers of a release, which tests/analyses/test_release_numbers.py holds every later one to.

Run it with that release first on the path: PYTHONPATH=RELEASE python scripts/record_numbers.py > FILE.json
"""

import json
from typing import Any

import networkx
import numpy as np

import sampler_core

_COUPLINGS = ["exact", "independent", "repelling", "transient", "antithetic", "repelling-antithetic"]
_SHORT_CRAWL = {"agents": 10, "steps": 300}
# The analysis, the graph and the parameters. Those that name no methods pin the defaults.
RUNS: list[tuple[str, str, dict[str, Any]]] = [
    ("pagerank", "club", {}),
    ("pagerank", "arrows", {"sources": ["0", "5"], "methods": _COUPLINGS, "walkers": 1500, "repeats": 3}),
    ("pagerank", "arrows", {"estimator": "endpoint", "methods": ["repelling"], "walkers": 2, "repeats": 1}),
    ("clusters", "club", {"sources": ["0", "33"], "truth": "club"}),
    ("clusters", "arrows", {"sources": ["0", "5", "9"], "methods": _COUPLINGS[:3], "threshold": 0.01, "repeats": 5}),
    ("kernel", "club", {"sources": ["0"], "repeats": 10}),
    ("kernel", "arrows", {"predict": ["gappy"], "kind": "diffusion", "repeats": 5}),
    ("graphlets", "club", {}),
    ("graphlets", "arrows", {"methods": ["independent", "transient"], "start": "uniform", "repeats": 50}),
    ("hubs", "arrows", {}),
    ("hubs", "club", {"blind": True, "budget": 3, "repeats": 20}),
    ("minimum", "club", {"budget": 20}),
    ("minimum", "arrows", {"potential": "value", "maximize": True, "cycles": 3, "budget": 30, "repeats": 20}),
    ("sample", "club", {"estimate": "degree", **_SHORT_CRAWL}),
    ("sample", "arrows", {"target": "eigenvector", **_SHORT_CRAWL}),
    ("sample", "arrows", {"methods": ["durw", "nmmc-static"], "target": "in-degree", **_SHORT_CRAWL}),
    ("walks", "club", {}),
    ("walks", "arrows", {"sources": ["0"], "p": 0.5, "q": 2, "restart": 0.1, "repeats": 3}),
]


def graph_named(name: str) -> sampler_core.Graph:
    """Zachary's weighted club, or a directed graph with dead ends and self-loops."""
    if name == "club":
        return sampler_core.Graph.from_networkx(networkx.karate_club_graph())
    graph = networkx.DiGraph()
    for node in range(60):
        value = float(node * 37 % 61) + 0.5
        graph.add_node(node, value=value, gappy=None if node % 7 == 0 else value)
    graph.add_edges_from((node, (node * node + k * k * k) % 60) for node in range(55) for k in range(1, 3 + node % 4))
    return sampler_core.Graph.from_networkx(graph)


def digest(column: list[Any]) -> list[float]:
    """A column in three numbers, which a change to any one node moves."""
    if any(isinstance(value, str) for value in column):
        column = [None if value is None else sum(value.encode()) for value in column]
    values = np.array(column, np.float64)
    mixed = np.nan_to_num(values) * np.sqrt(np.arange(1, len(values) + 1))
    return [int(np.isnan(values).sum()), float(mixed.sum()), float(np.abs(np.nan_to_num(values)).sum())]


def numbers(analysis: str, graph: str, parameters: dict[str, Any]) -> dict[str, Any]:
    """Every parameter, figure and node column of one run, by its path in the JSON document."""
    document = sampler_core.run(analysis, graph_named(graph), seed=7, threads=1, **parameters).to_dict()
    found = {f"parameters.{name}": value for name, value in document["parameters"].items()}
    found |= {f"columns.{name}": digest(column) for name, column in document["columns"].items()}
    for method, parts in document["methods"].items():
        found |= {f"{method}.summary.{name}": list(figure.values()) for name, figure in parts["summary"].items()}
        found |= {f"{method}.columns.{name}": digest(column) for name, column in parts["columns"].items()}
    return found


if __name__ == "__main__":
    rounded = (
        json.loads(json.dumps(numbers(*run)), parse_float=lambda text: float(f"{float(text):.10g}")) for run in RUNS
    )
    print("[\n" + ",\n".join(json.dumps(run, separators=(",", ":")) for run in rounded) + "\n]")
