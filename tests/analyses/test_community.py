"""`community` against networkx, and on groups that are known."""

from functools import partial

import networkx as nx
import numpy as np
import pytest

from reproduce import lists
from sampler_core import Graph, run
from sampler_core.analyses.running import adjust
from tests.support.graphs import awkward, graph_of


def plain_ties(graph):
    network = nx.Graph()
    for a, b, weight in graph.to_networkx().edges(data="weight", default=1):
        if a != b:
            network.add_edge(
                a, b, weight=weight + graph.weighted * network.get_edge_data(a, b, {"weight": 0})["weight"]
            )
    for a, b, data in network.edges(data=True):
        shared = len(list(nx.common_neighbors(network, a, b)))
        data["weight"] *= (shared + 2) ** 2 / ((network.degree[a] + 1) * (network.degree[b] + 1))
    return network


def found(graph, sources, **parameters):
    return run("community", graph, sources=sources, **{"methods": ["exact"]} | parameters)


def members(result, method="exact"):
    return np.flatnonzero(result.methods[method].columns["member"]).tolist()


@pytest.fixture(scope="module")
def blocks():
    return Graph.from_networkx(nx.planted_partition_graph(10, 30, 0.4, 0.01, seed=1))


@pytest.mark.parametrize(("directed", "weighted"), [(False, False), (True, False), (True, True)])
def test_scores_and_conductances_are_those_of_networkx(directed, weighted):
    graph = awkward(directed, weighted)
    network, exact = plain_ties(graph), found(graph, ["3", "1"]).methods["exact"]
    probabilities = nx.pagerank(network, 0.7, {"3": 1, "1": 1}, tol=1e-15, max_iter=1000)
    for label, strength in network.degree(weight="weight"):
        assert exact.columns["score"][int(label)] == pytest.approx(probabilities[label] / strength, abs=1e-10)
    order = graph.labels[np.argsort(exact.columns["place"])][: len(exact.curves[0].y)]
    assert (set(order[:2]), set(order)) == ({"1", "3"}, nx.node_connected_component(network, "1"))
    conductances = [nx.conductance(network, order[:size], weight="weight") for size in range(1, len(order) + 1)]
    np.testing.assert_allclose(exact.curves[0].y, conductances, atol=1e-12)
    size = exact.summary["size"].value
    assert (exact.summary["conductance"].value, exact.columns["member"].sum()) == (exact.curves[0].y[size - 1], size)


def test_one_member_or_several_give_their_block(blocks):
    for sources in [65], [60, 75, 89]:
        result = found(blocks, sources, methods=["exact", "repelling"])
        assert members(result) == members(result, "repelling") == list(range(60, 90))
        assert "has 30 nodes" in result.answer
        assert not result.caveat
    assert result.methods["repelling"].summary["interval_coverage"].value > 0.9


def test_a_new_size_needs_no_new_run(blocks):
    natural = found(blocks, [65], methods=["exact", "independent"], walkers=200)
    smaller = adjust(natural, blocks, {"size": 12})
    assert smaller.to_dict() == found(blocks, [65], methods=["exact", "independent"], walkers=200, size=12).to_dict()
    assert members(smaller) == sorted(np.argsort(-natural.methods["exact"].columns["score"])[:12])
    assert adjust(smaller, blocks, {"size": None}).to_dict() == natural.to_dict()
    assert adjust(natural, blocks, {"size": 999}).caveat.startswith("The size is not 999 but 300")


def test_the_curve_marks_the_other_dips():
    network = nx.ring_of_cliques(12, 8)
    network.add_edges_from((node, node + 8) for node in range(2, 7))
    exact = found(Graph.from_networkx(network), [7]).methods["exact"]
    assert exact.summary["size"].value == 8
    assert exact.curves[1].x.tolist()[:2] == [8, 16]
    assert [row[::2] for row in exact.tables[0].rows[:2]] == [[8, "shown"], [16, "another dip"]]


def test_a_leaky_handful_does_not_end_a_sparse_group():
    graph = Graph.from_networkx(nx.planted_partition_graph(20, 50, 0.15, 0.004, seed=1))
    groups = [graph.labels[start : start + 50] for start in range(0, 1000, 50)]
    assert lists.mean_f1(groups, partial(lists.community_of, graph), 50) > 0.6  # stopping at any low gives 0.5


def test_awkward_members_get_a_right_answer(blocks):
    assert found(awkward(), ["27"]).answer == "No edge joins “27” to another node, so there is no group to find."
    assert members(found(awkward(), ["25"])) == [25, 26]
    assert members(found(graph_of([("a", "b")]), ["a", "b"])) == [0, 1]
    assert "2 pieces" in found(Graph.from_networkx(nx.ring_of_cliques(12, 8)), [3, 51]).caveat
    assert "hardly a group" in found(Graph.from_networkx(nx.random_regular_graph(12, 9000, seed=1)), [0]).caveat


@pytest.mark.parametrize(("name", "draws", "least"), [("amazon", 100, 0.8), ("football", 500, 0.77)])
def test_known_groups_are_found(datasets, name, draws, least):
    graph, groups = lists.graph_with_groups(name)
    assert lists.mean_f1(groups, partial(lists.community_of, graph), draws) > least


def test_where_there_is_no_group_the_answer_says_nothing_about_one():
    result = run("community", Graph.from_networkx(nx.empty_graph(3)), sources=[0, 1], methods=["exact"])
    assert result.answer == "No edge joins “0” and “1” to another node, so there is no group to find."


def test_a_sweep_over_the_size_tells_of_the_conductance(blocks):
    assert run("community", blocks, sources=[0], methods=["exact"], size=[3, 10]).answer.startswith("Conductance")
