import networkx as nx
import numpy as np
import pytest

from sampler_core import Graph
from sampler_core.engine.push import pushing


def weighted_graph(directed):
    graph = nx.gnm_random_graph(200, 700, seed=1, directed=directed)
    graph.add_edge(3, 3)
    nx.set_edge_attributes(
        graph, dict(zip(graph.edges, np.random.default_rng(1).lognormal(size=701), strict=True)), "weight"
    )
    return graph


def scores_of(graph, push):
    nodes, scores, residuals = push.reached()
    assert len(set(nodes.tolist())) == len(nodes)
    return np.bincount(nodes, scores, graph.node_count), np.bincount(nodes, residuals, graph.node_count)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weight", [None, "weight"])
def test_a_push_taken_far_enough_is_personalised_pagerank(directed, weight):
    plain = weighted_graph(directed)
    graph = Graph.from_networkx(plain, weight=weight)
    for sources in ({3: 0.25, 9: 0.75}, {50: 1.0}):  # the second reuses the arrays of the first
        with pushing(graph, np.array(list(sources)), np.array(list(sources.values())), 0.3) as push:
            assert push.refine(1e-3)
            assert push.refine(1e-13)
            scores, _ = scores_of(graph, push)
        exact = nx.pagerank(plain, 0.7, sources, weight=weight, tol=1e-14, max_iter=1000)
        assert scores / scores.sum() == pytest.approx([exact[node] for node in plain], abs=1e-9)


def test_work_is_bounded_and_no_probability_is_lost():
    graph = Graph.from_networkx(weighted_graph(directed=False), weight=None)
    with pushing(graph, np.array([0]), np.ones(1), 0.15) as push:
        assert not push.refine(1e-4, most_work=500)
        assert 500 <= push.work <= 501 + graph.degrees.max()
        assert sum(scores_of(graph, push)).sum() == pytest.approx(1)
        assert push.refine(1e-4)
        assert (scores_of(graph, push)[1] < 1e-4 * np.maximum(graph.degrees, 1)).all()
