import json
import random
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import sampler_core
from sampler_core import Graph, generate, run
from sampler_core.analyses.hubs import ANALYSIS
from sampler_core.analyses.hubs.exact import model_figures
from sampler_core.analyses.hubs.rules import METHODS
from sampler_core.engine import searches
from sampler_core.engine.plan import make_plan
from sampler_core.errors import Cancelled
from sampler_core.results.trace import Move
from tests.support.figures import figure
from tests.support.graphs import awkward, graph_of, karate
from tests.support.results import tracks
from tests.support.statistics import SIGNIFICANCE

FILES = ["ca-GrQc.txt", "ca-HepTh.txt.gz", "email-Enron.txt.gz", "facebook_combined.txt.gz"]
EXACT_REFERENCE = {
    "max_degree": ([81, 65, 1383, 1045], 0),
    "assortativity": ([0.659, 0.268, -0.111, 0.064], 3),
    "star_steps": ([62.93, 148.65, 25.51, 2.86], 2),
    "predicted_steps": ([7.88, 88.14, 31.89, 2.81], 2),
}
STEPS_REFERENCE = [
    ("sawj", {"jump": 0}, [10.0, 59.5, 10.3, 18.8]),
    ("sawj", {}, [8.2, 70.3, 14.2, 2.6]),
    ("sawj", {"jump": 1}, [8.6, 66.5, 16.1, 1.9]),
    ("sawj", {"jump": 0, "direction": "descend"}, [None, None, 104, None]),
    ("walk-jump", {}, [8.4, 94.3, 30.0, 1.9]),
    ("star", {}, [62.93, 148.65, 25.51, 2.86]),
    ("star-no-replacement", {}, [62.7, 147.9, 25.5, 2.8]),
    ("albatross", {}, [91.0, 190.6, 60.8, 9.3]),
    ("frontier", {}, [None, 225, 125, 14.7]),
]


@pytest.mark.parametrize("place", range(len(FILES)), ids=FILES)
def test_the_reference_figures_on_public_graphs(place, datasets):
    graph = sampler_core.read_graph(datasets / "snap" / FILES[place])
    exact = run("hubs", graph, methods=["exact"])
    for name, (values, digits) in EXACT_REFERENCE.items():
        assert round(figure(exact, "exact", name), digits) == values[place]
    for method, parameters, steps in STEPS_REFERENCE:
        if steps[place]:
            result = run("hubs", graph, methods=[method], repeats=20_000, threads=1, **parameters)
            tolerance = 0.2 if method == "frontier" else 0.05
            assert figure(result, method, "steps") == pytest.approx(steps[place], rel=tolerance)


def plain_search(graph, method, rng, sign, jump):
    """The paper's rules, written for reading. Gives the steps and the queries."""
    degree, nodes, steps = dict(graph.degree), list(graph), 0
    walkers, node = [], rng.choice(nodes)
    visited, seen = set(), set()
    while True:
        visited.add(node)
        seen |= {node, *graph[node]}
        if max(map(degree.get, seen)) == max(degree.values()):
            return steps, len(seen)
        steps += 1
        around = [other for other in graph[node] if method != "sawj" or other not in visited]
        best = max((sign * degree[other] for other in around), default=-np.inf)
        bests = [other for other in around if sign * degree[other] == best]
        if method == "sawj":
            walks = around and (best >= sign * degree[node] or rng.random() >= jump)
            node = rng.choice(bests if walks else [other for other in nodes if other not in visited])
        elif method == "walk-jump":
            node = rng.choice(bests if best > degree[node] else nodes)
        elif method == "albatross":
            node = rng.choice(around if rng.random() < 0.8 else nodes)
        elif method == "frontier":
            walkers.append(node)
            mover = rng.choices(range(5), [degree[walker] for walker in walkers])[0] if len(walkers) == 5 else None
            node = rng.choice(nodes if mover is None else list(graph[walkers.pop(mover)]))
        else:
            node = rng.choice([other for other in nodes if method == "star" or other not in seen])


@pytest.mark.parametrize(("method", "direction"), [*((method, "climb") for method in METHODS), ("sawj", "descend")])
def test_steps_and_queries_agree_with_a_plain_implementation(method, direction):
    plain, rng = nx.connected_watts_strogatz_graph(60, 4, 0.3, seed=4), random.Random(1)
    expected = np.array([plain_search(plain, method, rng, 1 if direction == "climb" else -1, 0.3) for _ in range(1500)])

    def agrees(method):
        result = run(
            "hubs", Graph.from_networkx(plain), methods=[method], repeats=20_000, jump=0.3, direction=direction
        )
        means = [figure(result, method, "steps"), figure(result, method, "queries")]
        return stats.ttest_1samp(expected, [means]).pvalue.min() > SIGNIFICANCE

    assert agrees(method)
    assert not agrees("star" if method == "walk-jump" else "walk-jump")


@pytest.mark.parametrize("assortativity", [-0.6, 0, 0.6])
def test_the_chain_predicts_walk_jump_on_generated_graphs(assortativity):
    graphs = [generate("assortative", density=0.005, assortativity=assortativity, seed=seed) for seed in range(50)]
    results = [run("hubs", graph, methods=["exact", "walk-jump"], repeats=500) for graph in graphs]

    def mean(method, name):
        return np.mean([figure(result, method, name) for result in results])

    assert mean("exact", "predicted_steps") == pytest.approx(mean("walk-jump", "steps"), rel=0.15)
    peaks = [[row[2:4] for row in result.tables[0].rows if "corrected" in row[1]] for result in results]
    predicted, observed = np.mean(peaks, axis=0).T
    assert predicted == pytest.approx(observed, abs=0.03)
    assert observed == pytest.approx([mean("exact", "strict_local_maxima"), mean("exact", "local_maxima")])


def test_theorem_4_and_equation_29():
    steps = [round(model_figures(1000, 0.005, alpha)["model_steps"], 2) for alpha in (-0.6, 0, 0.6)]
    assert steps == [655.76, 150.96, 8.88]
    degrees, model = np.arange(1, 15), model_figures(1000, 0.005, 0)
    chances = stats.binom.pmf(degrees, 999, 0.005) / stats.binom.cdf(14, 999, 0.005)
    below = stats.norm(1 + 998 * 0.005, np.sqrt(998 * 0.005 * 0.995)).cdf
    assert model["model_max_degree"] == 14
    assert model["model_local_maxima"] == pytest.approx(chances @ below(degrees) ** degrees)
    assert model["model_strict_local_maxima"] == pytest.approx(chances @ below(degrees - 1) ** degrees)


@pytest.mark.parametrize(
    "change", [{}, {"nodes": 5}, {"density": 0.9}, {"density": "x"}, {"assortativity": 1}, {"assortativity": None}]
)
def test_the_model_is_used_only_for_a_recipe_that_fits_the_graph(change):
    graph = generate("assortative")
    origin = {"generated": graph.origin | {"parameters": graph.origin["parameters"] | change}}
    result = run("hubs", replace(graph, origin=origin), methods=["exact"])
    assert ("model_steps" in result.methods["exact"].summary) == (not change)


def test_peaks_leave_out_isolated_nodes():
    result = run("hubs", graph_of([(0, 1), (1, 2), (3, 4)], isolated=[5]), methods=["exact"])
    assert figure(result, "exact", "strict_local_maxima") == 1 / 5
    assert figure(result, "exact", "local_maxima") == 3 / 5


def test_the_predicted_curves_lie_beside_the_simulated_ones():
    result = run("hubs", generate("assortative", assortativity=0), methods="exact,star,walk-jump", repeats=5000)
    star, exact_star, _ = result.methods["star"].curves
    assert star.y == pytest.approx(exact_star.y, abs=0.03)
    assert np.array_equal(star.ticks, star.x)
    chain = result.methods["walk-jump"].curves[1]
    mean_from_curve = 1 + np.trapezoid(1 - chain.y, chain.x) + 0.5
    assert mean_from_curve == pytest.approx(figure(result, "exact", "predicted_steps"), rel=0.02)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("blind", [False, True])
def test_the_figures_are_those_of_the_traced_searches(method, blind):
    graph = generate("small-world", nodes=200, rewire=0.3)
    plain, team = graph.to_networkx(), 5 if method == "frontier" else 1
    result = run("hubs", graph, methods=[method], repeats=2, blind=blind, budget=40)
    searches = []
    for track, start in zip(tracks(trace := result.methods[method].trace), trace.starts, strict=True):
        searches += [] if start else [[]]
        searches[-1] += [str(node) for node, _ in track]
        assert track[-1][1] == Move.HALT
        assert not blind or start + len(track) == 42
        assert method != "sawj" or len({node for node, _ in track}) == len(track) - 1
    assert len(trace.starts) <= 2 * team
    seen = [{*visited, *(other for node in visited for other in plain[node])} for visited in searches]
    best = [max(plain.degree[node] for node in nodes) for nodes in seen]
    assert figure(result, method, "queries") == np.mean([len(nodes) for nodes in seen])
    assert figure(result, method, "found") == np.mean(np.equal(best, graph.degrees.max()))
    assert result.methods[method].columns["seen"].tolist() == [np.mean([n in s for s in seen]) for n in plain]
    if blind:
        assert figure(result, method, "best_degree") == np.mean(best) == result.methods[method].curves[0].y[-1]


def test_a_blind_answer_names_only_what_was_seen():
    graph = generate("erdos-renyi", nodes=20_000)
    result = run("hubs", graph, methods=["star"], blind=True, budget=3, repeats=2)
    star = result.methods["star"]
    name, degree, _ = star.tables[0].rows[0]
    assert degree == np.nanmax(star.columns["degree"]) < graph.degrees.max()
    assert f"found is “{name}”, with {degree} neighbours" in result.answer


@pytest.mark.parametrize("blind", [False, True])
@pytest.mark.parametrize(
    "graph",
    [generate("regular", nodes=20), graph_of([], isolated=range(3)), graph_of([(0, 0)])],
    ids=["regular", "no edges", "one node"],
)
def test_where_every_node_is_a_hub_a_search_ends_at_once(graph, blind):
    result = run("hubs", graph, repeats=3, blind=blind, budget=50)
    assert {(figure(result, method, "steps"), figure(result, method, "found")) for method in METHODS} == {(0, 1)}
    assert (figure(result, "exact", "predicted_steps"), figure(result, "exact", "assortativity")) == (0, None)
    json.dumps(result.to_dict(), allow_nan=False)


def test_only_frontier_misses_a_hub_in_another_component():
    ring = [(node, 4 + (node - 3) % 16) for node in range(4, 20)]
    result = run("hubs", graph_of([(0, 1), (0, 2), (0, 3), *ring], isolated=range(20, 40)), repeats=4000, budget=500)
    assert {figure(result, method, "found") for method in METHODS if method != "frontier"} == {1}
    found = result.methods["frontier"].summary["found"]
    assert found.value == pytest.approx(1 - 0.9**5, abs=4 * found.se)
    assert any("Frontier never jumps" in note for note in result.notes)


def test_a_hub_that_no_search_finds_is_said_so():
    result = run("hubs", graph_of([(0, 1), (0, 2)], isolated=range(3, 10_000)), budget=1, repeats=2)
    assert result.answer == "“0” is the best-connected node, with 2 neighbours. No search found it within 1 step."
    assert figure(result, "sawj", "steps") is None


def test_a_blind_answer_names_all_that_tie():
    result = run("hubs", graph_of([(0, 1), (1, 2), (2, 3)]), blind=True, budget=5, methods=["sawj"])
    assert result.answer == (
        "The best-connected nodes that sawj found within 5 steps are “1” and “2”, with 2 neighbours each."
    )


def test_a_tie_at_no_steps_has_no_soonest():
    result = run("hubs", graph_of([(0, leaf) for leaf in range(1, 6)]))
    assert result.answer == (
        "“0” is the best-connected node, with 5 neighbours; the searches saw it from their first node, without a step."
    )


def test_ties_are_all_marked_and_what_is_ignored_is_noted():
    result = run("hubs", graph_of([(0, 1), (1, 2), (2, 3)]), repeats=5)
    assert result.answer.startswith("“1” and “2” are the best-connected nodes, with 2 neighbours each;")
    assert result.display.marks[0].nodes.tolist() == [1, 2]
    notes = " ".join(run("hubs", awkward(directed=True, weighted=True), repeats=5).notes)
    assert all(word in notes for word in ("directions", "weights", "self-loop"))


def test_slices_change_nothing(monkeypatch):
    whole = run("hubs", karate(), repeats=20, blind=True, budget=30).to_dict()
    monkeypatch.setattr(searches, "FUEL_A_SLICE", 7)
    assert run("hubs", karate(), repeats=20, blind=True, budget=30).to_dict() == whole


def test_a_cancel_keeps_exactly_the_finished_repeats_and_stops_an_endless_one():
    def cancel(share):
        raise Cancelled

    def first_shard(progress, **parameters):
        plan = make_plan(ANALYSIS, generate("regular", nodes=50_000), {"methods": "star", "blind": True, **parameters})
        return plan.run_shard(plan.shards[0], None, progress)

    cut = first_shard(cancel, budget=30_000, repeats=50)
    assert 0 < cut.repeats < 50
    assert np.array_equal(cut.sums["seen"], first_shard(bool, budget=30_000, repeats=cut.repeats).sums["seen"])
    assert first_shard(cancel, budget=10**11, repeats=1).repeats == 0


@pytest.mark.parametrize("method", ["sawj", "star"])
def test_a_short_search_is_planned_as_short_where_most_nodes_tie_for_the_largest_degree(method):
    given = {"methods": method, "blind": True, "budget": 10, "repeats": 1000}
    small, large = (make_plan(ANALYSIS, generate("regular", nodes=nodes), given) for nodes in (100, 50_000))
    assert large.total_steps == pytest.approx(small.total_steps)
    assert len(large.shards) == 1
