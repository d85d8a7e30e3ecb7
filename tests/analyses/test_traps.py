"""PageRank's answer says when a leader only holds on to its walkers, and whose view it takes."""

import networkx as nx
import numpy as np
import pytest

from sampler_core import Graph, run
from tests.support.graphs import awkward_networkx, graph_of, karate

WALKERS = "repelling-antithetic"


def office(*edges):
    """A club whose members write to each other, and these further edges."""
    network = nx.DiGraph(nx.karate_club_graph().to_directed().edges)
    network.add_edges_from(edges)
    return network


def test_a_leader_whose_only_way_on_is_to_itself_is_named_with_its_rank_without_loops():
    network = office(*((writer, "vault") for writer in (11, 12, 14, 15)), ("vault", "vault"))
    result, without = (run("pagerank", Graph.from_networkx(network), self_loops=on) for on in (True, False))
    network.remove_edge("vault", "vault")
    truth = nx.pagerank(network, tol=1e-13, max_iter=1000)
    rank = sorted(truth, key=truth.get, reverse=True).index("vault") + 1
    assert rank > 3
    assert result.answer.startswith("“vault” matters most")
    assert result.caveat == f"“vault” is a trap, whose self-loop holds walkers: with self_loops off it has rank {rank}."
    assert (without.answer.split()[0], without.caveat) == ("“33”", "")
    np.testing.assert_allclose(without.methods["exact"].columns["score"], list(truth.values()), atol=1e-9)
    np.testing.assert_allclose(without.methods[WALKERS].columns["score"], list(truth.values()), atol=1e-3)


def test_a_leader_in_a_small_group_with_no_way_out_is_named():
    ways_in = [(writer, "a") for writer in (11, 12, 14, 15, 18, 20, 22)]
    closed = office(*ways_in, ("a", "b"), ("b", "a"))
    scores = nx.pagerank(closed)
    assert run("pagerank", Graph.from_networkx(closed), methods="exact").caveat == (
        f"“a” and “b” sit in a trap, a group of 2 nodes with no way out, which gathers {scores['a'] + scores['b']:.0%} "
        "of all score."
    )
    for way_out in [("b", 0), ("b", "dead end")]:
        leaking = office(*ways_in, ("a", "b"), ("b", "a"), way_out)
        assert run("pagerank", Graph.from_networkx(leaking), methods="exact").caveat == ""


def test_a_self_loop_among_many_edges_is_no_trap_unless_it_is_heavy():
    network = office((33, 33))
    assert run("pagerank", Graph.from_networkx(network), methods="exact").caveat == ""
    network.edges[33, 33]["weight"] = 100
    assert "“33” is a trap" in run("pagerank", Graph.from_networkx(network), methods="exact").caveat


def test_a_personalised_answer_opens_with_another_node():
    scores = nx.pagerank(nx.karate_club_graph(), personalization={14: 1}, weight=None, tol=1e-12)
    assert run("pagerank", karate(), sources=[14]).answer == (
        f"Of the other nodes, “33” matters most to “14”, with a score of {scores[33]:.3f}, ahead of “32” and “2”."
    )
    assert sorted(scores, key=scores.get, reverse=True)[:4] == [14, 33, 32, 2]


@pytest.mark.parametrize("estimator", ["path", "endpoint"])
def test_weighted_sources_also_weigh_the_way_out_of_a_dead_end(estimator):
    network, weights = awkward_networkx(directed=True, weighted=True), {0: 8.0, 5: 1.0, 24: 3.0, 27: 0.0}
    result = run("pagerank", Graph.from_networkx(network), sources=weights, estimator=estimator, repeats=40)
    truth = np.array(list(nx.pagerank(network, personalization=weights, tol=1e-13, max_iter=1000).values()))
    np.testing.assert_allclose(result.methods["exact"].columns["score"], truth, atol=1e-9)
    walked = result.methods[WALKERS].columns
    assert np.all(np.abs(walked["score"] - truth) <= 4.6 * np.nan_to_num(walked["score_se"]) + 1e-9)


def test_no_share_is_above_one():
    alone = graph_of([(0, 0)])
    for seed in range(6):
        ranked = run("pagerank", alone, methods=WALKERS, walkers=10, seed=seed).methods[WALKERS].columns
        grown = run("clusters", alone, sources=[0], methods=WALKERS, walkers=10, seed=seed).methods[WALKERS].columns
        assert max(ranked["score"], ranked["score_high"], grown["probability"], grown["margin_high"]) <= 1


def test_walkers_that_have_the_wrong_winner_say_so():
    results = [run("pagerank", karate(), methods=WALKERS, walkers=1, repeats=2, seed=seed) for seed in range(8)]
    wrong = [not result.answer.startswith("“33” matters most") for result in results]
    assert any(wrong)
    assert ["The exact answer puts “33” first" in result.caveat for result in results] == wrong
