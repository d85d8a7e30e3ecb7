"""Salehi: clusters from walks that return to their seeds."""

from collections import defaultdict
from typing import Any

import networkx as nx
import numpy as np

from reproduce.measuring import COMMUNITIES, community, run, values
from reproduce.page import Claim, Experiment, Section, by_case
from sampler_core import Graph

DRAWS, SEEDS = 200, 5


def section() -> Section:
    citation = """Ali Salehi's note of 2005 on a random walk with return, for [`clusters`](analyses/clusters.md). It
    reports no experiment, so these test what it argues."""
    return Section("Seeded clusters", citation, [convergence(), contiguity()])


def convergence() -> Experiment:
    cells, gaps = {}, defaultdict(list)
    for name in COMMUNITIES:
        graph = community(name)
        seeds = [graph.labels[int(node)] for node in np.argsort(-graph.degrees, kind="stable")[:SEEDS]]
        for walkers in (100, 10_000):
            result = run("clusters", graph, sources=seeds, methods=["exact", "independent"], walkers=walkers)
            exact, walked = (np.asarray(method.columns["probability"]) for method in result.methods.values())
            gaps[name].append(float(np.abs(walked - exact).max()))
        cells[name] = {
            "Largest error of `probability`, 100 walkers": gaps[name][0],
            "With 10,000 walkers": gaps[name][1],
            "`agreement` then": values(result, "agreement")["independent"],
        }
    claim = Claim(
        "The visits converge on the solution of the linear system",
        "A hundred times the walkers cut the error by three times at least",
        {name: 3 * many <= few for name, (few, many) in gaps.items()},
    )
    text = f"The seeds are the {SEEDS} nodes of highest degree; 20 repeats."
    return Experiment("Walkers and the equations", text, [by_case("", cells)], [claim])


def contiguity() -> Experiment:
    cells: dict[str, dict[str, object]] = {}
    nearest, mended = {}, {}
    for name in COMMUNITIES:
        graph, random = community(name), np.random.default_rng(1)
        network = graph.to_networkx()
        draws = (
            [graph.labels[int(node)] for node in random.permutation(graph.node_count)[:SEEDS]] for _ in range(DRAWS)
        )
        broken = [found for seeds in draws if (found := _stray_nodes(graph, network, seeds))]
        cells[name] = {"Draws with a cluster in pieces": len(broken)}
        if broken:
            hops, usual, lost, whole = np.array(broken, np.float64).T
            nearest[name], mended[name] = hops.min() > usual.mean(), bool(whole.all())
            cells[name] |= {
                "Fewest hops from a stray node to a seed": int(hops.min()),
                "Mean hops from any node to a seed": float(usual.mean()),
                "Nodes lost to the threshold that drops the strays": f"{lost.mean():.0%}",
                "Draws that it leaves without pieces": int(whole.sum()),
            }
    claims = [
        Claim("Clusters need not be contiguous", "Some draw has a cluster in pieces", {"any": bool(nearest)}),
        Claim("Only parts far from the seeds come loose", "Every stray is further than the mean node", nearest),
        Claim("A threshold mends that", "The least that drops the strays leaves no pieces, in every draw", mended),
    ]
    text = f"""{DRAWS} draws of {SEEDS} random seeds, solved exactly. A stray node has no path to its seed within its
    cluster."""
    return Experiment("Clusters in pieces", text, [by_case("", cells)], claims)


def _stray_nodes(graph: Graph, network: Any, seeds: list[str]) -> tuple[int, float, float, bool] | None:
    """If there are any: their fewest hops to a seed, the mean of all nodes, and what a threshold costs and does."""
    exact = run("clusters", graph, sources=seeds, threads=1).methods["exact"]
    cluster = dict(zip(graph.labels, exact.columns["cluster"].tolist(), strict=True))
    strays = []
    for seed in seeds:
        members = network.subgraph(node for node in network if cluster[node] == seed)
        strays += set(members) - nx.node_connected_component(members, seed)
    if not strays:
        return None
    hops = nx.multi_source_dijkstra_path_length(network, set(seeds))
    highest = np.asarray(exact.columns["probability"])[[graph.labels.index(node) for node in strays]].max()
    cut = run("clusters", graph, sources=seeds, threshold=np.nextafter(highest, 1), threads=1)
    (table,) = cut.methods["exact"].tables
    whole = all(row[table.header.index("Pieces")] == 1 for row in table.rows)
    lost = values(cut, "unassigned")["exact"] / graph.node_count
    return min(hops[node] for node in strays), float(np.mean(list(hops.values()))), lost, whole
