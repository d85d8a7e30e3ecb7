"""Stokes and Weber: finding a node of maximum degree."""

from collections import defaultdict
from typing import Any

import numpy as np

from reproduce.measuring import clearly_below, exact_values, figures, public_graph, run, values
from reproduce.page import Claim, Experiment, Section, by_case, named
from sampler_core import Graph, generate

FILES = {
    "GrQc": "ca-GrQc.txt",
    "HepTh": "ca-HepTh.txt.gz",
    "Enron": "email-Enron.txt.gz",
    "Facebook": "facebook_combined.txt.gz",
}
# Table II: the maximum degree and the assortativity.
TABLE_II = {"GrQc": (81, 0.66), "HepTh": (65, 0.27), "Enron": (1383, -0.11), "Facebook": (1045, 0.06)}
STARS, WALKS = ["star", "star-no-replacement"], ["albatross", "frontier"]
DIRECTIONS, JUMPS = ("climb", "descend"), (0, 0.5, 1)
GRAPHS = 50


def section() -> Section:
    citation = """Stokes and Weber, *The self-avoiding walk-jump (SAWJ) algorithm for finding maximum degree nodes in
    large graphs*, for [`hubs`](analyses/hubs.md). Their `sawj` climbs where the assortativity is positive and descends
    where it is negative. “Their `sawj`” below does the same, at its best `jump`."""
    return Section("Hubs", citation, [real_graphs(), generated_graphs()])


def real_graphs() -> Experiment:
    repeats, cells, steps, theirs, listed = 10_000, {}, {}, {}, {}
    for name, file in FILES.items():
        graph = public_graph(f"snap/{file}")
        result = run("hubs", graph, methods=["exact", "sawj", "walk-jump", *STARS, "albatross"], repeats=repeats)
        # Searches that are trapped in a small component spend their whole budget.
        frontier = run("hubs", graph, methods=["frontier"], repeats=repeats // 5)
        steps[name] = figures(result, "steps") | figures(frontier, "steps")
        exact = exact_values(result)
        listed[name] = (exact["max_degree"], round(exact["assortativity"], 2)) == TABLE_II[name]
        direction = "climb" if exact["assortativity"] > 0 else "descend"
        variants = {(way, jump): _sawj(graph, way, jump, repeats) for way in DIRECTIONS for jump in JUMPS}
        theirs[name] = min((variants[direction, jump] for jump in JUMPS), key=lambda figure: figure.value)
        queries = values(result, "queries")
        cells[name] = {
            "Maximum degree": int(exact["max_degree"]),
            "Assortativity": exact["assortativity"],
            **{f"`sawj`, {way}, `jump` {jump}": figure.value for (way, jump), figure in variants.items()},
            **named({method: figure.value for method, figure in steps[name].items() if method != "sawj"}),
            "`frontier`'s share `found`": f"{values(frontier, 'found')['frontier']:.4f}",
            "Theorem 3, for `walk-jump`": exact["predicted_steps"],
            "`queries` of `sawj`": queries["sawj"],
            "`queries` of `star`": queries["star"],
        }

    def beats(name: str, rivals: list[str]) -> bool:
        return all(clearly_below(theirs[name], steps[name][rival]) for rival in rivals)

    claims = [
        Claim("The graphs of Table II", "The same maximum degree and assortativity", listed),
        Claim(
            "SAWJ beats star sampling where the assortativity is positive (section V-D)",
            "Their `sawj` is clearly under both stars",
            {name: beats(name, STARS) for name in FILES if TABLE_II[name][1] > 0},
        ),
        Claim(
            "On Enron star sampling is superior (section V-D)",
            "`star` is clearly under their `sawj`, which descends, and under ours, which climbs",
            {
                "descending": clearly_below(steps["Enron"]["star"], theirs["Enron"]),
                "climbing": clearly_below(steps["Enron"]["star"], steps["Enron"]["sawj"]),
            },
        ),
        Claim(
            "SAWJ beats Albatross and Frontier on every graph (section V-D)",
            "Their `sawj` is clearly under both",
            {name: beats(name, WALKS) for name in FILES},
        ),
    ]
    text = f"""{repeats:,} searches, or {repeats // 5:,} for `frontier`, with a budget of 100,000 steps. The paper
    counts steps alone; the last rows give what the defaults cost in degrees looked up."""
    return Experiment("Real graphs", text, [by_case("`steps`", cells)], claims)


def generated_graphs() -> Experiment:
    means = {f"α = {alpha:g}".replace("-", "−"): _means_over_graphs(alpha) for alpha in (-0.6, 0, 0.6)}
    negative, _, positive = means.values()

    def within(share: float, predicted: str) -> dict[str, bool]:
        return {case: abs(mean[predicted] / mean["`walk-jump`"] - 1) <= share for case, mean in means.items()}

    def counts_peaks(predicted: str) -> dict[str, bool]:
        return {case: abs(mean[predicted] - mean["Strict peaks"]) <= 0.01 for case, mean in means.items()}

    def best_sawj(mean: dict[str, float], direction: str) -> float:
        return min(mean[f"`sawj`, {direction}, `jump` {jump}"] for jump in JUMPS)

    claims = [
        Claim("Theorem 3 is very accurate (section IV-E)", "Within 15%", within(0.15, "Theorem 3")),
        Claim(
            "Theorem 4 is reasonably accurate (section IV-E)",
            "Within 50%, from the parameters alone. The paper's figure uses each graph's true maximum",
            within(0.5, "Theorem 4"),
        ),
        Claim("Equation 29 as printed gives the peaks", "Within 1% of the nodes", counts_peaks("Equation 29")),
        Claim(
            "With a continuity correction it is very accurate (Figure 2, footnote 4)",
            "The same",
            counts_peaks("Equation 29, corrected"),
        ),
        Claim(
            "SAWJ leads on assortative graphs (section V-C)",
            "Their `sawj` is under every other method at α = 0.6",
            {rival: best_sawj(positive, "climb") < positive[rival] for rival in named(dict.fromkeys(STARS + WALKS))},
        ),
        Claim(
            "Descending helps on disassortative graphs (section V-A)",
            "It beats climbing at α = −0.6, each at its best `jump`",
            {"α = −0.6": best_sawj(negative, "descend") < best_sawj(negative, "climb")},
        ),
        Claim(
            "There star sampling without replacement is best (section V-C)",
            "It is under their `sawj` at α = −0.6",
            {"α = −0.6": negative["`star-no-replacement`"] < best_sawj(negative, "descend")},
        ),
    ]
    text = f"""Means over {GRAPHS} `assortative` graphs of 1,000 nodes and density 0.005, with 200 searches on each.
    α is the assortativity. The last three rows are shares of the nodes."""
    return Experiment("Generated graphs", text, [by_case("`steps`", means)], claims)


def _sawj(graph: Graph, direction: str, jump: float, repeats: int, seed: int = 1) -> Any:
    result = run("hubs", graph, methods=["sawj"], direction=direction, jump=jump, repeats=repeats, seed=seed)
    return figures(result, "steps")["sawj"]


def _means_over_graphs(assortativity: float) -> dict[str, float]:
    measured = defaultdict(list)
    for seed in range(GRAPHS):
        graph = generate("assortative", nodes=1000, density=0.005, assortativity=assortativity, seed=seed)
        result = run("hubs", graph, methods=["exact", "walk-jump", *STARS, *WALKS], repeats=200, seed=seed)
        exact = exact_values(result)
        row = {
            f"`sawj`, {way}, `jump` {jump}": _sawj(graph, way, jump, 200, seed).value
            for way in DIRECTIONS
            for jump in JUMPS
        }
        row |= named(values(result, "steps")) | {
            "Theorem 3": exact["predicted_steps"],
            "Theorem 4": exact["model_steps"],
            "Strict peaks": exact["strict_local_maxima"],
            "Equation 29": exact["model_strict_local_maxima"],
            "Equation 29, corrected": next(row[2] for row in result.tables[0].rows if "corrected" in str(row[1])),
        }
        for name, value in row.items():
            measured[name].append(value)
    return {name: float(np.mean(found)) for name, found in measured.items()}
