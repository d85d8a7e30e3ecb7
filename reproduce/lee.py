"""Lee, Kang and Eun: non-Markovian Monte Carlo. Also where each of Walkscope's samplers leads."""

from dataclasses import dataclass
from typing import Any

import networkx as nx
import numpy as np

from reproduce.measuring import clearly_below, exact_values, public_graph, run, values
from reproduce.page import Claim, Experiment, Section, by_case, table
from sampler_core import Graph

# Table 1: the nodes and edges of Gnutella's largest strong component. Section 6.4: the nodes that it reaches.
COMPONENT, REACHABLE = (3234, 13_453), 8566
TARGETS = ("uniform", "in-degree", "eigenvector")
ALPHAS = (0, 1, 3, 5, 10)
DIRECTED = ["nmmc-static", "nmmc", "urn", "durw"]
UNDIRECTED = ["metropolis", "metropolis-max", "simple", "non-backtracking", "history-driven"]
QUERIED = 0.6


@dataclass(frozen=True)
class Crawl:
    """One method's distances to the target."""

    # The figure at the end, with its interval.
    end: Any
    after_a_tenth: float
    # When the queries reach the share QUERIED of the nodes.
    by_queries: float
    nodes: int

    @property
    def converges(self) -> bool:
        return bool(self.end.value < 0.9 * self.after_a_tenth)

    def __str__(self) -> str:
        return f"{self.end.value:.3f} / " + ("–" if np.isnan(self.by_queries) else f"{self.by_queries:.2f}")


def section() -> Section:
    citation = f"""Lee, Kang and Eun, *Non-Markovian Monte Carlo on Directed Graphs* (2019), for
    [`sample`](analyses/sample.md). A cell holds the distance `tvd` after a million steps / the distance when the
    queries reach {QUERIED:.0%} of the nodes. Each is a mean of 10 repeats of 100 agents, on the largest strong
    component of Gnutella05 with the uniform target, unless it says otherwise."""
    return Section("Fair samples", citation, [settings(), against_durw(), leaders()])


def settings() -> Experiment:
    weights = {target: {alpha: _nmmc(target=target, alpha=alpha) for alpha in ALPHAS} for target in TARGETS}
    usual, reachable = weights["uniform"][3], _nmmc(scope="reachable", agents=300)
    updates = {update: _nmmc(update=update) for update in (1, 0.1, 0)}
    # Figure 3 weighs the whole past alike. The longer crawl lets the start wear off.
    long = {update: _nmmc(update=update, alpha=0, steps=100_000) for update in (0, 0.01)}
    estimated, subexponential = _nmmc(in_degree="estimated"), _nmmc(weighting="subexponential")
    cells = {target: {f"`alpha` {alpha}": crawl for alpha, crawl in row.items()} for target, row in weights.items()}
    cells["uniform"] |= {f"`update` {update}": crawl for update, crawl in updates.items()} | {
        **{f"`update` {update}, `alpha` 0, ten times the steps": crawl for update, crawl in long.items()},
        "2^√k weights": subexponential,
        "In-degrees estimated": estimated,
        "`reachable`, 300 agents": reachable,
    }
    exact = exact_values(run("sample", _gnutella(), methods=["exact"]))
    falls = "The last nine tenths of the steps take a tenth off the distance"
    claims = [
        Claim(
            "The graph of Table 1 and section 6.4",
            "The same component, and the same nodes reached",
            {"sizes": (exact["nodes"], exact["edges"], reachable.nodes) == (*COMPONENT, REACHABLE)},
        ),
        Claim(
            "NMMC converges on each target (section 5), and beyond the component (section 6.4)",
            falls,
            {target: weights[target][3].converges for target in TARGETS} | {"`reachable`": reachable.converges},
        ),
        Claim(
            "With `update` 0 it does not (Figure 3)",
            "The long crawl fails that test at 0, and passes it at 0.01",
            {"0": not long[0].converges and long[0.01].converges},
        ),
        Claim(
            "`update` 0.01 is more than 0.1 closer than 1 (section 5)",
            "At the end",
            {"end": updates[1].end.value - usual.end.value > 0.1},
        ),
        Claim(
            "2^√k weights do more harm than good (section 5)",
            "Clearly above `alpha` 3",
            {"uniform": clearly_below(usual.end, subexponential.end)},
        ),
        Claim(
            "`alpha` 10, 5 and 3 end best for the three targets (section 5)",
            "No other is clearly under it",
            {
                target: not any(
                    clearly_below(other.end, weights[target][best].end) for other in weights[target].values()
                )
                for target, best in zip(TARGETS, (10, 5, 3), strict=True)
            },
        ),
        Claim(
            "Per query, `alpha` 1 is best (section 6.5)",
            "Within 0.01 of the least",
            {
                target: all(not other.by_queries < row[1].by_queries - 0.01 for other in row.values())
                for target, row in weights.items()
            },
        ),
        Claim(
            "Estimated in-degrees do well (section 6.3)",
            "At most a tenth above known ones",
            {"uniform": estimated.end.value <= 1.1 * usual.end.value},
        ),
    ]
    text = "The defaults are `alpha` 3 and `update` 0.01."
    return Experiment("The settings of NMMC", text, [by_case("`nmmc`", cells)], claims)


def against_durw() -> Experiment:
    alone = {"agents": 1, "steps": 10**6}
    ours = _nmmc(alpha=1, **alone)
    rivals = {
        f"`jump_weight` {weight:g} at cost {cost}": _crawl(
            _gnutella(), "durw", jump_weight=weight, jump_cost=cost, **alone
        )
        for weight in (0.01, 0.1, 1, 10)
        for cost in (10, 77)
    }
    rows = [("`nmmc`, `alpha` 1", ours), *((f"`durw`, {name}", crawl) for name, crawl in rivals.items())]
    claim = Claim(
        "Per query, NMMC generally beats DURW (section 6.6)",
        "Closer for the same queries",
        {name: ours.by_queries < crawl.by_queries for name, crawl in rivals.items()},
    )
    text = "One crawler each, as in the paper, with NMMC at the weights that it finds best per query."
    return Experiment("NMMC against DURW", text, [table(["Crawler", "Distances"], rows)], [claim])


def leaders() -> Experiment:
    network = _gnutella().to_networkx()
    # A subgraph view would list its nodes in a set's order, which differs between processes.
    network.remove_nodes_from(set(network) - max(nx.strongly_connected_components(network), key=len))
    ring = nx.DiGraph((node, (node + hop) % 1000) for node in range(1000) for hop in (1, 2, 3))
    races = {
        "Gnutella05": (_gnutella(), DIRECTED, "uniform"),
        "`in-degree`": (_gnutella(), DIRECTED, "in-degree"),
        "`eigenvector`": (_gnutella(), DIRECTED[:-1], "eigenvector"),
        "Ring": (Graph.from_networkx(ring), DIRECTED, "uniform"),
        "Undirected": (Graph.from_networkx(network.to_undirected()), DIRECTED + UNDIRECTED, "uniform"),
        "Facebook": (public_graph("snap/facebook_combined.txt.gz"), DIRECTED + UNDIRECTED, "uniform"),
    }
    cells: dict[str, dict[str, object]] = {}
    for name, (graph, methods, target) in races.items():
        crawls = {f"`{method}`": _crawl(graph, method, target=target) for method in methods}
        cells[name] = {
            "Leads per step": min(crawls, key=lambda method: crawls[method].end.value),
            "Leads per query": min(crawls, key=lambda method: np.nan_to_num(crawls[method].by_queries, nan=1)),
            **crawls,
        }
    result = run("sample", _gnutella(), methods=["exact", *DIRECTED[1:]], estimate="degree")
    means = {f"`{method}`": mean for method, mean in values(result, "estimate").items()}
    means["An uncorrected walk"] = values(result, "uncorrected_estimate")["exact"]
    text = """Our own comparison, with default settings. The ring has 1,000 nodes, with edges from i to i + 1, 2 and 3.
    “Undirected” is Gnutella05's component without its directions."""
    tables = [by_case("", cells), table(["Gnutella05", *means], [["Mean in-degree", *means.values()]])]
    return Experiment("Where each sampler leads", text, tables)


def _gnutella() -> Graph:
    return public_graph("snap/p2p-Gnutella05.txt.gz")


def _nmmc(**setting: Any) -> Crawl:
    return _crawl(_gnutella(), "nmmc", **setting)


def _crawl(graph: Graph, method: str, **setting: Any) -> Crawl:
    result = run("sample", graph, methods=["exact", method], repeats=10, **setting)
    curves, nodes = (
        {curve.name: curve for curve in result.methods[method].curves},
        int(values(result, "nodes")["exact"]),
    )
    by_steps, by_queries = curves["tvd"], curves["tvd_by_queries"]
    return Crawl(
        result.methods[method].summary["tvd"],
        float(np.interp(by_steps.x[-1] / 10, by_steps.x, by_steps.y)),
        float(np.interp(QUERIED * nodes, by_queries.x, by_queries.y, right=np.nan)),
        nodes,
    )
