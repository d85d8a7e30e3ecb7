"""What crawls find, beside the truth."""

import math

import networkx as nx
import numpy as np
import pytest

import sampler_core
from reproduce import crawls
from sampler_core import InputError, crawl
from tests.support.sources import Counting, Valued, holds, network, summary, values

GRAPH = network()
MEAN_DEGREE = 2 * GRAPH.number_of_edges() / len(GRAPH)


class Lattice:
    """The landscape of the generator `lattice`, from its formula alone."""

    def __init__(self, side):
        self.side = side

    def neighbours(self, node):
        x, y = node
        return [n for n in ((x - 1, y), (x + 1, y), (x, y - 1), (x, y + 1)) if 0 <= min(n) <= max(n) < self.side]

    def value(self, node):
        x, y = (coordinate / (self.side - 1) for coordinate in node)
        squares = ((x - 0.1 - 0.8 * ((0.3 + 0.618 * k) % 1)) ** 2 + (y - 0.14 - 0.08 * k) ** 2 for k in range(10))
        return min(-(1 - 0.04 * k) / (1 + square / 0.01) for k, square in enumerate(squares))


class LatticeWithJumps(Lattice):
    def random_node(self, rng):
        return rng.randrange(self.side), rng.randrange(self.side)


def test_intervals_hold_the_size_the_mean_degree_and_the_mean_value():
    mean_value = np.mean([value for _, value in GRAPH.nodes(data="value")])
    truths = {"nodes": len(GRAPH), "mean_degree": MEAN_DEGREE, "estimate": mean_value}
    found = [summary(crawl("sample", Valued(GRAPH), start=[seed], budget=600, seed=seed)) for seed in range(20)]
    for name, truth in truths.items():
        assert sum(holds(figures[name], truth) for figures in found) >= 17, name
        assert np.mean([figures[name].value for figures in found]) == pytest.approx(truth, rel=0.04)
    assert sum(figures["settled"].value for figures in found) >= 17


@pytest.mark.parametrize("name", crawls.REFERENCE)
def test_a_few_crawls_of_the_reference_table(name, datasets):
    """`make reproduce` takes 200 of each. These bounds allow for taking 6."""
    row, reference = crawls.measured(name, 6), crawls.REFERENCE[name]
    assert row.errors["mean_degree"] <= 2 * reference.errors["mean_degree"]
    assert row.errors["nodes"] <= 1.25 * reference.errors["nodes"]
    if name == "facebook":
        assert row.unsettled >= 0.5
    else:
        assert row.unsettled <= 0.5
        assert min(row.coverage.values()) >= 0.8


def test_a_share_and_one_that_never_turns_up():
    source = Counting(GRAPH)
    source.value = lambda node: len(GRAPH[node]) == 3
    result = crawl("sample", source, start=[0], budget=1000)
    assert holds(summary(result)["estimate"], np.mean([degree == 3 for _, degree in GRAPH.degree]))
    assert "%) of its nodes" in result.answer
    source.value = lambda node: False
    never = summary(crawl("sample", source, start=[0], budget=1000))["estimate"]
    assert never.value == never.low == 0 < never.high < 0.02


def test_the_sample_is_fair_where_the_visits_are_not():
    drawn, queried = [], []
    for seed in range(5):
        result = crawl("sample", Counting(GRAPH), start=[0], budget=1000, seed=seed, sample_size=80)
        degrees = result.columns["degree"]
        assert result.methods[result.leading].columns["probability"].sum() == pytest.approx(1)
        drawn.append(degrees[result.columns["sample_order"] > 0])
        queried.append(np.nanmean(degrees))
    assert np.shape(drawn) == (5, 80)
    assert abs(np.mean(drawn) - MEAN_DEGREE) < 1 < np.mean(queried) - MEAN_DEGREE


def test_chains_that_are_trapped_say_so_in_the_answer():
    caves = nx.connected_caveman_graph(200, 12)
    result = crawl("sample", Counting(caves), start=[0, 1200], budget=300)
    assert values(result)["settled"] == 0
    assert "has not settled" in result.caveat
    assert result.answer.endswith(result.caveat)


def test_a_hub_that_shows_everyone_leaves_a_narrow_interval_that_holds():
    size = summary(crawl("sample", Counting(nx.wheel_graph(1273)), start=[1], budget=400))["nodes"]
    assert size.low == size.value == 1273 < size.high < 1300


def test_a_network_too_large_for_the_budget_gets_only_a_lower_bound():
    def tree(node):
        return [node // 3] * (node > 1) + [3 * node + child for child in range(3)]

    result = crawl("sample", tree, start=[1], budget=400)
    assert "at least" in result.answer
    assert "raise the budget" in result.caveat
    assert summary(result)["nodes"].high is None


@pytest.mark.parametrize("graph", [nx.karate_club_graph(), nx.path_graph(60), nx.lollipop_graph(30, 40)], ids=str)
@pytest.mark.parametrize("spare", [0, 10**9])
def test_a_budget_that_covers_the_component_gives_exact_answers(graph, spare):
    graph = nx.disjoint_union(graph, nx.complete_graph(80))
    part = graph.subgraph(nx.node_connected_component(graph, 0))
    source = Counting(graph)
    source.value = lambda node: math.cos(node)
    means = {"nodes": len(part), "mean_degree": 2 * len(part.edges) / len(part)}
    for analysis, parameters, truth in (
        ("sample", {}, means | {"estimate": np.cos(list(part)).mean()}),
        ("sample", {"directed": True}, means),
        ("hubs", {}, {"best_degree": max(degree for _, degree in part.degree)}),
        ("minimum", {}, {"best_value": np.cos(list(part)).min()}),
        ("minimum", {"maximize": True, "teleports": 0, "cycles": 2}, {"best_value": 1}),
    ):
        result = crawl(analysis, source, start=[0], budget=len(part) + spare, **parameters)
        assert {name: values(result)[name] for name in truth} == pytest.approx(truth)
        assert values(result)["complete"] == values(result)["settled"] == 1
        assert values(result)["steps"] <= 20 * len(part)
        assert "this is exact" in result.answer


def test_a_crawl_ends_after_twenty_steps_a_query():
    graph = nx.complete_graph(5)
    graph.add_edges_from([(0, 5)] + [(5, leaf) for leaf in range(6, 200)])
    one_way = nx.DiGraph(graph)
    one_way.remove_edge(5, 0)
    result = crawl("sample", Counting(one_way), start=[1], budget=50)
    assert (values(result)["steps"], values(result)["queries"]) == (1000, 6)
    assert any("44 of its budget unspent" in note for note in result.notes)


def test_links_out_alone_use_the_urn_and_nmmc_and_warn():
    graph = nx.gnm_random_graph(1500, 9000, seed=1, directed=True)
    result = crawl("sample", Counting(graph), start=[0], budget=1300, directed=True)
    assert list(result.methods) == ["urn", "nmmc"]
    assert "most of the nodes" in result.caveat
    for method in result.methods.values():
        assert method.summary["mean_degree"].value == pytest.approx(6, rel=0.1)
        assert method.summary["settled"].value == 0
    with pytest.raises(InputError, match="needs incoming"):
        crawl("sample", Counting(graph), start=[0], budget=10, directed=True, methods=["non-backtracking"])


def test_with_links_in_too_a_directed_source_is_walked_both_ways():
    graph = nx.gnm_random_graph(1500, 6000, seed=1, directed=True)
    source = Counting(graph)
    source.incoming = graph.predecessors
    result = crawl("sample", source, start=[0], budget=600)
    assert (result.leading, result.parameters["directed"], result.caveat) == ("non-backtracking", True, "")
    assert [values(result)["nodes"], values(result)["mean_degree"]] == pytest.approx([1500, 8], rel=0.06)


@pytest.mark.parametrize("kind", [Counting, Valued])
def test_hubs_finds_the_largest_nodes(kind):
    result = crawl("hubs", kind(GRAPH), start=[2999], budget=400)
    largest = sorted(GRAPH, key=GRAPH.degree, reverse=True)[:3]
    assert result.labels[np.argsort(-result.columns["degree"])[:3]] == [str(node) for node in largest]
    assert f"“{largest[0]}” has the most neighbours, {GRAPH.degree[largest[0]]}" in result.answer


def test_random_nodes_lead_a_search_out_of_its_component():
    graph = nx.disjoint_union(nx.path_graph(3), nx.star_graph(40))
    assert values(crawl("hubs", Valued(graph), start=[0], budget=100))["best_degree"] == 40
    assert values(crawl("hubs", Valued(graph), budget=100))["best_degree"] == 40


@pytest.mark.parametrize("parameters", [{}, {"cycles": 10, "fresh_starts": True}], ids=["plain", "cycles"])
def test_minimum_finds_the_deepest_valley_of_a_million_nodes_from_the_formula(parameters):
    result = crawl("minimum", LatticeWithJumps(1000), start=[(999, 999)], budget=10_000, **parameters)
    assert "“(340, 140)” has the lowest value" in result.answer
    assert len(result.labels) < 11_000


def test_without_random_nodes_minimum_climbs_out_of_each_valley():
    lattice = sampler_core.generate("lattice", nodes=80 * 80).columns["potential"]
    result = crawl("minimum", Lattice(80), start=[(79, 79)], budget=4000)
    assert values(result)["best_value"] == pytest.approx(lattice.min())


def test_the_recorded_temperatures_give_the_same_search():
    first = crawl("minimum", LatticeWithJumps(100), start=[(5, 5)], budget=500, cycles=3)
    assert first.parameters["temperature"] > 0
    assert crawl("minimum", LatticeWithJumps(100), **first.parameters).to_dict() == first.to_dict()


@pytest.mark.parametrize("budget", [1, 2, 9, 40])
@pytest.mark.parametrize("analysis", ["sample", "hubs", "minimum"])
@pytest.mark.parametrize("directed", [False, True])
def test_a_tiny_budget_still_gives_an_answer_with_a_caveat(analysis, budget, directed):
    result = crawl(analysis, Valued(GRAPH), start=[0], budget=budget, directed=directed)
    assert result.caveat
    assert 1 <= values(result)["queries"] <= budget
