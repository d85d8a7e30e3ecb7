import networkx as nx
import numpy as np
import pytest

from sampler_core import Graph, InputError, run
from sampler_core.analyses.graphlets import exact as counting
from sampler_core.analyses.graphlets import walking
from sampler_core.analyses.registry import find_analysis
from sampler_core.engine.statistics import pooled_share
from tests.support.communities import community
from tests.support.graphs import awkward_networkx, graph_of, karate
from tests.support.results import tracks

SHARE = "triangle_concentration"


def summary(graph, method, **parameters):
    return run("graphlets", graph, methods=[method], **parameters).methods[method].summary


def near(figure, value):
    return abs(figure.value - value) <= 4 * figure.se


@pytest.mark.parametrize(
    ("name", "share"), [("karate", 0.102740), ("dolphins", 0.129604), ("football", 0.186335), ("eurosis", 0.092782)]
)
def test_reference_values(datasets, name, share):
    methods = run("graphlets", community(datasets, name), methods=["exact", "independent", "repelling"]).methods
    assert methods["exact"].summary[SHARE].value == pytest.approx(share, abs=5e-7)
    assert all(near(methods[method].summary[SHARE], share) for method in ("independent", "repelling"))
    errors = [methods[method].summary["squared_error"].value for method in ("independent", "repelling")]
    assert errors[1] == pytest.approx(errors[0], rel=0.25)


def test_karate_has_45_triangles_and_393_open_wedges():
    figures = summary(karate(), "exact")
    assert (figures["triangles"].value, figures["open_wedges"].value) == (45, 393)


@pytest.mark.parametrize("directed", [False, True])
def test_exact_matches_networkx_and_says_what_it_ignored(directed):
    source = awkward_networkx(directed, weighted=True)
    result, plain = run("graphlets", Graph.from_networkx(source), methods=["exact"]), nx.Graph(source)
    plain.remove_edges_from(list(nx.selfloop_edges(plain)))
    assert result.columns["node_triangles"].tolist() == list(nx.triangles(plain).values())
    assert np.nan_to_num(result.columns["clustering"]) == pytest.approx(list(nx.clustering(plain).values()))
    assert result.methods["exact"].summary["transitivity"].value == pytest.approx(nx.transitivity(plain))
    assert len(result.notes) == 2 + directed


def test_exact_carries_on_across_slices():
    shares = []
    triangles = counting.triangles_at_nodes(Graph.from_scipy(1 - np.eye(600)), shares.append)
    assert len(shares) > 1
    assert set(triangles) == {599 * 598 // 2}


@pytest.mark.parametrize("method", ["independent", "repelling", "transient"])
def test_starts_by_degree_are_right_on_a_disconnected_graph_and_uniform_ones_are_not(method):
    graph = Graph.from_networkx(nx.disjoint_union_all([nx.complete_graph(6), nx.path_graph(30), nx.empty_graph(3)]))
    figures = summary(graph, method)
    assert near(figures[SHARE], 20 / 48)
    assert near(figures["transitivity"], 60 / 88)
    assert near(figures["triangles"], 20)
    assert near(figures["open_wedges"], 28)
    assert not near(summary(graph, method, start="uniform")[SHARE], 20 / 48)


def test_intervals_hold_the_exact_value_95_times_in_100():
    graph = karate()
    figures = [summary(graph, "repelling", repeats=40, seed=seed)[SHARE] for seed in range(150)]
    assert 0.9 <= np.mean([figure.low <= 45 / 438 <= figure.high for figure in figures]) <= 0.99


def test_the_jackknife_matches_its_definition():
    parts, rests = np.random.default_rng(1).random((2, 12))
    left_out = np.array([np.delete(parts, one).sum() / np.delete(parts + rests, one).sum() for one in range(12)])
    assert pooled_share(parts, rests).se == pytest.approx(np.sqrt(11 / 12 * ((left_out - left_out.mean()) ** 2).sum()))


def test_the_trace_holds_the_walks_that_were_counted():
    graph = karate()
    method = run("graphlets", graph, methods=["repelling"], repeats=3).methods["repelling"]
    edges, counts = graph.to_scipy().toarray(), np.zeros(2)
    for track in tracks(method.trace):
        nodes = [node for node, _ in track[:-1]]
        assert len(nodes) == 16
        for first, middle, last in zip(nodes, nodes[1:], nodes[2:], strict=False):
            closed = int(edges[first, last])
            counts[closed] += (first != last) * graph.degrees[middle] / (6 if closed else 2)
    assert method.summary[SHARE].value == pytest.approx(counts[1] / counts.sum())


@pytest.mark.parametrize("walkers", [4, 1500])
def test_batches_do_not_change_the_result(walkers, monkeypatch):
    whole = run("graphlets", karate(), walkers=walkers, repeats=9)
    monkeypatch.setattr(walking, "_VISITS_A_BATCH", 130)
    assert run("graphlets", karate(), walkers=walkers, repeats=9).to_dict() == whole.to_dict()
    assert near(whole.methods["repelling"].summary["triangles"], 45)


def test_what_never_turned_up_gets_a_bound():
    tree = summary(Graph.from_networkx(nx.balanced_tree(2, 4)), "repelling")[SHARE]
    clique = summary(Graph.from_networkx(nx.complete_graph(5)), "repelling")[SHARE]
    assert tree.value == tree.low == 0 < tree.high < 0.01
    assert clique.value == clique.high == 1 > clique.low > 0.99


def test_walks_that_see_nothing_give_no_estimate():
    graph = graph_of([("a", "b"), ("b", "c")], isolated=range(2000))
    assert summary(graph, "independent", start="uniform", repeats=2)[SHARE].value is None


@pytest.mark.parametrize("edges", [[], [(0, 1), (2, 3)], [(0, 0), (0, 1), (1, 0), (1, 1)]])
def test_a_graph_without_wedges_is_refused(edges):
    graph, analysis = graph_of(edges, directed=True, isolated=[] if edges else [9]), find_analysis("graphlets")
    assert analysis.obstacle(graph, analysis.questions[0])
    with pytest.raises(InputError, match="No node has two neighbours"):
        run("graphlets", graph)
