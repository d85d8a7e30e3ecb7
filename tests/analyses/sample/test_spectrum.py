"""The exact eigenvector, spectral radius and epidemic threshold, against dense linear algebra and closed forms."""

import networkx as nx
import numpy as np
import pytest

from sampler_core import Graph, InputError
from sampler_core.analyses.sample import spectrum
from tests.support.crawls import PERIOD_THREE, PERIOD_TWO, TANGLE, crawl, figure, notes_with, shares
from tests.support.graphs import karate

GRAPHS = {
    "tangle": nx.DiGraph(TANGLE),
    "period 3": nx.DiGraph(PERIOD_THREE),
    "period 2": nx.DiGraph(PERIOD_TWO),
    "period 20": nx.DiGraph([*nx.cycle_graph(60, nx.DiGraph).edges, (19, 0)]),
    "long cycle with a chord": nx.DiGraph([*nx.cycle_graph(400, nx.DiGraph).edges, (150, 0)]),
    "cycle": nx.cycle_graph(7, nx.DiGraph),
    "one edge": nx.path_graph(2),
    "three nodes": nx.DiGraph([(0, 1), (1, 0), (1, 2), (2, 0)]),
    "star": nx.star_graph(9),
    "bipartite": nx.complete_bipartite_graph(3, 8),
    "grid": nx.convert_node_labels_to_integers(nx.grid_2d_graph(9, 14)),
    "lollipop": nx.lollipop_graph(30, 300),
}


def exact(network):
    return crawl(Graph.from_networkx(network), methods=["exact"], target="eigenvector")


@pytest.mark.parametrize("solver", ["any", "inverse iteration"])
@pytest.mark.parametrize("name", GRAPHS)
def test_the_left_eigenvector(name, solver, monkeypatch):
    if solver != "any":
        monkeypatch.setattr(spectrum, "_MOST_PRODUCTS", 0)
    values, vectors = np.linalg.eig(nx.to_numpy_array(GRAPHS[name]).T)
    leading = np.abs(vectors[:, values.real.argmax()])
    result = exact(GRAPHS[name])
    assert figure(result, "exact", "spectral_radius") == pytest.approx(values.real.max(), rel=1e-9)
    assert shares(result, "exact") == pytest.approx(leading / leading.sum(), abs=1e-8)


def test_a_long_path_has_a_sine_for_its_eigenvector():
    angles = np.pi * np.arange(1, 4001) / 4001
    assert shares(exact(nx.path_graph(4000)), "exact") == pytest.approx(np.sin(angles) / np.sin(angles).sum(), rel=1e-4)


@pytest.mark.parametrize("rounds", [1, 200])
@pytest.mark.parametrize("directed", [False, True])
def test_the_threshold_comes_from_all_components(directed, rounds, monkeypatch):
    monkeypatch.setattr(spectrum, "_BOUNDING_ROUNDS", rounds)
    for seed in range(5):
        parts = [nx.gnm_random_graph(8, 20 if directed else 12, 10 * seed + part, directed) for part in range(5)]
        network = nx.disjoint_union_all([nx.cycle_graph(12, type(parts[0])), *parts])
        radius = max(np.linalg.eigvals(nx.to_numpy_array(part)).real.max() for part in parts)
        if directed:
            network.add_edges_from([(0, 12), (13, 21), (22, 30)])
        assert figure(exact(network), "exact", "epidemic_threshold") == pytest.approx(1 / radius)


def test_a_crawl_gives_no_threshold_when_another_component_sets_it():
    graph = Graph.from_networkx(nx.disjoint_union(nx.cycle_graph(12), nx.complete_graph(5)))
    result = crawl(graph, target="eigenvector", steps=100)
    assert figure(result, "exact", "epidemic_threshold") == pytest.approx(0.25)
    assert result.caveat.startswith("This measure gives 0 to 71% of the nodes")
    assert "epidemic_threshold" not in result.methods["urn"].summary
    assert notes_with(result, "larger spectral radius, 4 against 2")


RING = [(0, 1), (1, 2), (2, 0), (0, 2)]


@pytest.mark.parametrize(
    "network",
    [
        nx.DiGraph([*RING, (2, 3), (3, 4), (1, 3), (5, 0), (6, 5), (4, 4)]),
        nx.DiGraph([*RING, (1, 0), (2, 3), (3, 4), (4, 5), (5, 6), (6, 3)]),
        nx.DiGraph([*RING, *((one + 3, other + 3) for one, other in RING), (6, 3), (7, 3), (2, 8)]),
        nx.disjoint_union_all([nx.path_graph(9), nx.complete_graph(4), nx.complete_graph(4), nx.empty_graph(1)]),
        nx.karate_club_graph(),
    ],
    ids=["tails both ways", "a smaller part leads", "a tie, fed unequally", "undirected tie", "weighted"],
)
def test_centrality_is_that_of_networkx_on_the_whole_graph(network):
    result, plain = exact(network), network.copy()
    plain.remove_edges_from(list(nx.selfloop_edges(plain)))
    truth = list(nx.eigenvector_centrality(plain, 100_000, 1e-14).values())
    np.testing.assert_allclose(result.methods["exact"].columns["centrality"], truth, atol=1e-9)
    assert result.display.rank == result.display.colour == "centrality"


def test_a_crawl_gets_no_credit_for_leaders_that_it_cannot_score():
    network = nx.karate_club_graph().to_directed()
    network.add_edges_from((member, "board") for member in range(34))
    result = crawl(Graph.from_networkx(network), target="eigenvector", steps=3000)
    assert result.answer.startswith("“board” is the most central")
    assert notes_with(result, "found 9 of the exact top 10")
    crawled, truth = (result.methods[name].columns["centrality"][:34] for name in ("urn", "exact"))
    np.testing.assert_allclose(crawled, truth, rtol=0.1)


def test_crawls_estimate_the_ranking_the_radius_and_the_threshold():
    result = crawl(karate(), target="eigenvector", steps=3000)
    assert result.answer == "“33” is the most central, with a centrality of 0.373, ahead of “0” and “2”."
    assert notes_with(result, "found all of the exact top 10.")
    for method in ("exact", "nmmc", "urn"):
        assert figure(result, method, "spectral_radius") == pytest.approx(6.7257, rel=0.01)
        assert figure(result, method, "epidemic_threshold") == pytest.approx(1 / 6.7257, rel=0.01)


def test_an_unaffordable_eigenvector_is_left_out_and_not_guessed(monkeypatch):
    known = crawl(karate(), target="eigenvector", steps=300)
    monkeypatch.setattr(spectrum, "_MOST_PRODUCTS", 0)
    monkeypatch.setattr(spectrum, "_FACTORING_EFFORT", 0)
    result = crawl(karate(), target="eigenvector", steps=300)
    assert list(result.methods) == ["nmmc", "urn"]
    assert "tvd" not in result.methods["urn"].summary
    assert result.caveat == "First place is too close to call."
    assert notes_with(result, "No distance was measured")
    # So no method looks at the exact answer.
    assert all(np.array_equal(shares(result, method), shares(known, method)) for method in result.methods)
    with pytest.raises(InputError, match="Add the method nmmc"):
        exact(nx.karate_club_graph())
