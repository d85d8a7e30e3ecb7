import networkx as nx
import numpy as np
import pytest

from sampler_core import Graph, InputError, read_graph, run
from sampler_core.analyses.pagerank import analysis, exact
from sampler_core.engine.walkers.couplings import COUPLINGS
from sampler_core.results.trace import Move
from tests.support.graphs import awkward, awkward_networkx, graph_of, karate
from tests.support.results import edge_set, traced_moves

DEFAULT = "repelling-antithetic"
# squared_error at restart 0.3 and 2 walkers, from a plain, independent implementation.
GRAPHS = ["karate", "dolphins", "football", "eurosis"]
REFERENCE = {
    ("endpoint", "independent"): [0.0123, 0.00682, 0.00384, 0.000342],
    ("endpoint", "repelling"): [0.0121, 0.00672, 0.00381, 0.000339],
    ("endpoint", DEFAULT): [0.0108, 0.00603, 0.00343, 0.000304],
    ("path", DEFAULT): [0.00322, 0.00177, 0.000959, 0.0000825],
}


def exact_scores(graph, **parameters):
    return run("pagerank", graph, methods="exact", **parameters).methods["exact"].columns["score"]


def networkx_scores(graph, restart=0.15, sources=None):
    home = sources and dict.fromkeys(sources, 1)
    return np.array(list(nx.pagerank(graph, 1 - restart, home, max_iter=10_000, tol=1e-11 / len(graph)).values()))


def covered(method, truth):
    return np.mean((method.columns["score_low"] <= truth) & (truth <= method.columns["score_high"]))


@pytest.mark.parametrize("sources", [None, [0, 24, 27]])
@pytest.mark.parametrize("restart", [0.01, 0.15, 1])
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("directed", [False, True])
def test_exact_agrees_with_networkx(directed, weighted, restart, sources):
    original = awkward_networkx(directed, weighted)
    scores = exact_scores(Graph.from_networkx(original), restart=restart, sources=sources)
    assert np.abs(scores - networkx_scores(original, restart, sources)).sum() < 1e-8


@pytest.mark.parametrize(
    ("file", "kind", "top", "score"),
    [("ca-GrQc.txt", nx.Graph, "14265", 0.00144276), ("p2p-Gnutella05.txt.gz", nx.DiGraph, "1676", 0.00106677)],
)
def test_exact_agrees_with_networkx_on_public_graphs(datasets, file, kind, top, score):
    graph, original = read_graph(datasets / "snap" / file), kind()
    original.add_nodes_from(graph.labels)
    original.add_edges_from(nx.read_edgelist(datasets / "snap" / file, create_using=kind).edges)
    scores, sources = exact_scores(graph), graph.labels[:40:10]
    assert (graph.labels[scores.argmax()], round(scores.max(), 8)) == (top, score)
    assert np.abs(scores - networkx_scores(original)).sum() < 1e-8
    assert np.abs(exact_scores(graph, sources=sources) - networkx_scores(original, sources=sources)).sum() < 1e-8

    random = np.random.default_rng(1)
    nx.set_edge_attributes(original, {edge: random.lognormal() for edge in original.edges}, "weight")
    weighted = exact_scores(Graph.from_networkx(original))
    assert np.abs(weighted - networkx_scores(original)).sum() < 1e-8 < np.abs(weighted - scores).sum()


def test_exact_keeps_its_bound_on_a_periodic_graph():
    method = run("pagerank", graph_of([("a", "b")]), methods="exact", sources="a", restart=0.001).methods["exact"]
    error = np.abs(method.columns["score"] - np.array([1, 0.999]) / 1.999).sum()
    assert error <= method.summary["error_bound"].value <= 1e-9


def test_exact_has_the_same_bits_on_two_threads(monkeypatch):
    monkeypatch.setattr(exact, "_ENTRIES_A_BLOCK", 7)
    graph = awkward(directed=True, weighted=True)
    np.testing.assert_array_equal(exact_scores(graph, threads=1), exact_scores(graph, threads=2))
    assert np.abs(exact_scores(graph) - networkx_scores(awkward_networkx(True, True))).sum() < 1e-8


@pytest.mark.parametrize("sources", [None, [0, 24]])
@pytest.mark.parametrize("estimator", ["path", "endpoint"])
@pytest.mark.parametrize(("directed", "weighted"), [(False, False), (True, True)])
def test_every_coupling_is_unbiased(directed, weighted, estimator, sources):
    graph = awkward(directed, weighted)
    walkers = 15 if sources is None else 1100
    result = run(
        "pagerank", graph, methods=[*COUPLINGS], estimator=estimator, sources=sources, walkers=walkers, repeats=60
    )
    for method in result.methods.values():
        reached = method.columns["score"] > 0

        def worst(truth, method=method, reached=reached):
            return np.max(np.abs(method.columns["score"] - truth)[reached] / method.columns["score_se"][reached])

        assert worst(exact_scores(graph, sources=sources)) < 4.6
        assert worst(exact_scores(graph, sources=sources, restart=0.3)) > 4.6


@pytest.mark.parametrize("name", GRAPHS)
def test_squared_errors_match_the_reference(datasets, name):
    graph = Graph.from_networkx(nx.read_gml(datasets / "community" / f"{name}.gml", label="id"), weight=None)
    repeats = 60 if name == "eurosis" else 500

    def error(estimator, method):
        result = run("pagerank", graph, methods=method, estimator=estimator, restart=0.3, walkers=2, repeats=repeats)
        return result.methods[method].summary["squared_error"].value

    errors = {row: error(*row) for row in REFERENCE}
    wanted = {row: values[GRAPHS.index(name)] for row, values in REFERENCE.items()}
    assert errors == pytest.approx(wanted, rel=0.05)
    assert errors["endpoint", "independent"] != pytest.approx(wanted["endpoint", DEFAULT], rel=0.05)


def test_intervals_cover_the_exact_scores(datasets):
    graph = read_graph(datasets / "snap" / "ca-GrQc.txt")
    result = run("pagerank", graph, repeats=20)
    coverage = covered(result.methods[DEFAULT], result.methods["exact"].columns["score"])
    assert 0.92 <= coverage <= 0.98
    assert result.methods[DEFAULT].summary["interval_coverage"].value == pytest.approx(coverage, abs=0.002)
    assert covered(result.methods[DEFAULT], exact_scores(graph, restart=0.3)) < 0.92


def test_one_repeats_error_is_that_of_its_scores():
    result = run("pagerank", karate(), repeats=1, walkers=3)
    method, truth = result.methods[DEFAULT], result.methods["exact"].columns["score"]
    error, found = method.curves
    squared_error = pytest.approx(((method.columns["score"] - truth) ** 2).sum())
    assert (method.summary["squared_error"].value, error.y[-1]) == (squared_error, squared_error)
    leaders = [set(np.argsort(-scores, kind="stable")[:10]) for scores in (method.columns["score"], truth)]
    assert found.y[-1] == len(leaders[0] & leaders[1]) / 10
    assert error.x[-1] == 34 * 3
    assert result.to_dict()["methods"][DEFAULT]["columns"]["score_se"] == [None] * 34


def test_an_unreached_node_gets_an_upper_bound():
    result = run("pagerank", graph_of([("a", "b")], isolated=["far"]), sources=["a"], walkers=100, repeats=10)
    far = {name: column[2] for name, column in result.to_dict()["methods"][DEFAULT]["columns"].items()}
    assert far == {"score": 0, "score_se": None, "score_low": 0, "score_high": pytest.approx(3 / 1000, rel=0.01)}
    assert any("upper bound" in note for note in result.notes)


@pytest.mark.parametrize("method", COUPLINGS)
def test_traced_walkers_follow_directions_and_leave_dead_ends_for_a_source(method):
    graph = awkward(directed=True, weighted=True)
    moves = traced_moves(run("pagerank", graph, methods=method, sources=[0, 1], repeats=1).methods[method].trace)
    assert {move for *_, move in moves} == {Move.STEP, Move.JUMP, Move.HALT}
    assert {(before, after) for before, after, move in moves if move == Move.STEP} <= edge_set(graph)
    jumps = [(graph.degrees[before], after) for before, after, move in moves if move == Move.JUMP]
    assert set(jumps) == {(0, 0), (0, 1)}


def test_the_traced_walkers_are_the_counted_ones():
    method = run("pagerank", karate(), walkers=2, repeats=1).methods[DEFAULT]
    assert method.trace.caption == "68 of 68 walkers, first repeat"
    visits = np.bincount(method.trace.nodes[method.trace.moves != Move.HALT], minlength=34)
    np.testing.assert_allclose(method.columns["score"], visits * 0.15 / 68)


def test_without_an_affordable_exact_answer_the_spread_stands_alone(monkeypatch):
    monkeypatch.setattr(analysis.PageRank, "affordable_steps", 1)
    result = run("pagerank", karate(), walkers=2)
    assert list(result.methods) == [DEFAULT]
    assert result.methods[DEFAULT].summary == {}
    assert any("no error was measured" in note for note in result.notes)


@pytest.mark.parametrize(
    ("graph", "parameters", "answer"),
    [
        (karate(), {}, "“33” matters most, with a score of 0.101, ahead of “0” and “32”."),
        (graph_of([(0, 1), (1, 2), (2, 0)]), {}, "All 3 nodes matter equally, with a score of 0.333 each."),
        (graph_of([(0, 0)]), {}, "“0” matters most, with a score of 1."),
        (graph_of([], isolated="ab"), {"sources": "b"}, "No other node matters to “b”"),
    ],
)
def test_the_answer_in_words(graph, parameters, answer):
    assert run("pagerank", graph, **parameters).answer.startswith(answer)


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"restart": 0}, "restart must be a number that is at least 0.0001 and at most 1, not “0”"),
        ({"sources": ["nobody"]}, "no node named “nobody”"),
        ({"methods": ["repeling"]}, "Did you mean repelling"),
        ({"walkers": 0}, "walkers must be a whole number"),
    ],
)
def test_bad_parameters_are_named(parameters, cause):
    with pytest.raises(InputError, match=cause):
        run("pagerank", karate(), **parameters)
