import networkx as nx
import numpy as np
import pytest

from sampler_core import Graph, InputError, random_walks
from tests.support.graphs import awkward, graph_of, karate
from tests.support.results import edge_set
from tests.support.statistics import fits

KINDS = [(directed, weighted) for directed in (False, True) for weighted in (False, True)]


def row_shares(matrix):
    return matrix / np.maximum(matrix.sum(axis=-1, keepdims=True), 1e-300)


def second_order_chances(graph, p, q):
    """By definition: the chance of x after t and v, as an array by t, v and x."""
    weights = graph.to_scipy().toarray()
    factors = np.where(weights > 0, 1, 1 / q)
    np.fill_diagonal(factors, 1 / p)
    return row_shares(factors[:, None, :] * weights[None, :, :])


def count_runs(paths, width, nodes):
    runs = np.lib.stride_tricks.sliding_window_view(paths, width, axis=1).reshape(-1, width)
    runs = runs[runs[:, -1] >= 0]
    return np.bincount(np.ravel_multi_index(runs.T, (nodes,) * width), minlength=nodes**width).reshape((nodes,) * width)


def moves_fit(counts, chances):
    return fits(counts, counts.sum(axis=-1, keepdims=True) * chances)


@pytest.mark.parametrize(("directed", "weighted"), KINDS)
def test_moves_follow_the_weights(directed, weighted):
    graph = awkward(directed, weighted)
    counts = count_runs(random_walks(graph, np.tile(np.arange(28), 300), 20), 2, 28)
    assert moves_fit(counts, row_shares(graph.to_scipy().toarray()))
    assert not moves_fit(counts, row_shares(awkward(directed, not weighted).to_scipy().toarray()))


@pytest.mark.parametrize(("p", "q"), [(0.5, 2), (4, 0.25), (0.1, 1), (3, 0.5), (1e4, 1e4), (1, 1e-4)])
@pytest.mark.parametrize(("directed", "weighted"), KINDS)
def test_node2vec_moves_match_the_definition(directed, weighted, p, q):
    graph = awkward(directed, weighted)
    counts = count_runs(random_walks(graph, np.tile(np.arange(28), 400), 25, p=p, q=q), 3, 28)
    assert moves_fit(counts, second_order_chances(graph, p, q))
    assert not moves_fit(counts, second_order_chances(graph, 1, 1))


def test_node2vec_tells_a_small_change_of_p_or_q():
    counts = count_runs(random_walks(karate(), np.tile(np.arange(34), 400), 25, p=0.5, q=2), 3, 34)
    assert moves_fit(counts, second_order_chances(karate(), 0.5, 2))
    assert not moves_fit(counts, second_order_chances(karate(), 0.6, 2))
    assert not moves_fit(counts, second_order_chances(karate(), 0.5, 2.4))


@pytest.mark.parametrize("graph", [nx.path_graph(2), nx.complete_graph(4)])
def test_extreme_bias_does_not_stall(graph):
    graph = Graph.from_networkx(graph)
    paths = random_walks(graph, [0] * 50, 200, p=1e9, q=1e-9)
    assert set(zip(paths[:, :-1].ravel().tolist(), paths[:, 1:].ravel().tolist(), strict=True)) == edge_set(graph)


@pytest.mark.parametrize("q", [1, 2])
def test_restarts_go_home_at_their_rate(q):
    ring = Graph.from_networkx(nx.cycle_graph(500, nx.DiGraph))
    paths = random_walks(ring, [7] * 1000, 30, restart=0.2, q=q)
    home = paths[:, 1:] == 7
    assert (home | (paths[:, 1:] == paths[:, :-1] + 1)).all()
    assert fits([home.sum(), (~home).sum()], np.array([0.2, 0.8]))
    assert not fits([home.sum(), (~home).sum()], np.array([0.22, 0.78]))


@pytest.mark.parametrize("q", [1, 2])
def test_a_walk_stops_at_a_dead_end(q):
    graph = graph_of([("a", "b"), ("b", "c")], directed=True)
    assert random_walks(graph, ["a", "c"], 5, q=q).tolist() == [[0, 1, 2, -1, -1], [2, -1, -1, -1, -1]]


@pytest.mark.parametrize("q", [1, 2])
def test_the_seed_alone_decides_the_walks(q):
    starts = np.arange(30_000) % 34
    one, two = (random_walks(karate(True), starts, q=q, seed=3, threads=threads) for threads in (1, 2))
    np.testing.assert_array_equal(one, two)
    np.testing.assert_array_equal(one[:131, :9], random_walks(karate(True), starts[:131], 9, q=q, seed=3))
    assert (one[:131] != random_walks(karate(True), starts[:131], q=q, seed=4)).any()
    assert len(np.unique(one, axis=0)) == len(one)


def test_weights_of_any_magnitude():
    graph = graph_of([(0, 1, 1e-320), (0, 2, 3e-320), (3, 4, 1e300), (3, 5, 1e-300)], directed=True)
    steps = random_walks(graph, [0, 3] * 2000, 2)[:, 1]
    assert fits(np.bincount(steps, minlength=6), np.array([0, 1, 3, 0, 4, 0]))


def test_no_starts_and_the_shortest_walk():
    assert random_walks(karate(), []).shape == (0, 80)
    assert random_walks(karate(), range(3), 1).tolist() == [[0], [1], [2]]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"starts": [34]}, "index 34"),
        ({"starts": [-1]}, "index -1"),
        ({"starts": ["nobody"]}, "no node named “nobody”"),
        ({"starts": [1.5]}, "node indices"),
        ({"starts": [0, "1"]}, "not both"),
        ({"length": 0}, "length must be"),
        ({"p": 0}, "p must be"),
        ({"threads": 0}, "threads must be"),
        ({"graph": nx.path_graph(2)}, "from_networkx"),
    ],
)
def test_bad_arguments_are_named(arguments, cause):
    with pytest.raises(InputError, match=cause):
        random_walks(**{"graph": karate(), "starts": [0]} | arguments)
