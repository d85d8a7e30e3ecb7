"""`candidates` against dense matrices, and its three checks against lists whose truth is known."""

from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from scipy.stats import rankdata

from reproduce import lists
from sampler_core import Graph, InputError, run
from sampler_core.analyses.candidates import ANALYSIS, exact
from sampler_core.analyses.candidates.nulls import like_lists
from sampler_core.analyses.candidates.scorings import SCORINGS, Members
from sampler_core.engine.study import Study
from sampler_core.graph.columns import column_of
from sampler_core.progress import unwatched
from tests.support.graphs import awkward, graph_of, karate

# 27 has no edge, and 25 is in a second component.
WEIGHTED_LIST = {"0": 2.0, "3": 0.5, "7": 1.0, "9": 0.0, "25": 1.0, "27": 3.0}


def plain_scores(graph, weights):
    """The scores by their definitions."""
    matrix = graph.to_scipy().toarray()
    if graph.directed:
        matrix = matrix + matrix.T if graph.weighted else np.maximum(matrix, matrix.T)
    np.fill_diagonal(matrix, 0)
    strengths, y = matrix.sum(axis=1), np.array([weights.get(label, 0.0) for label in graph.labels])
    scale, outside = (
        np.diag(np.where(strengths > 0, strengths, 1) ** -0.5),
        [each not in weights for each in graph.labels],
    )
    symmetric = np.linalg.solve(np.eye(len(y)) - scale @ matrix @ scale / 2, y) - y
    shared = scale @ matrix @ scale @ matrix @ scale @ y
    restart = (
        nx.pagerank(nx.from_numpy_array(matrix), 0.25, dict(enumerate(y)), tol=1e-15) if y.any() else dict(enumerate(y))
    )
    tempered = scale @ matrix @ scale**1.5 @ matrix @ scale @ y
    scores = {"restart": list(restart.values()), "symmetric": symmetric, "shared": shared}
    for name, near, weight in (("blend", shared, 0.3), ("tempered", tempered, 0.25)):
        scores[name] = near / (near[outside].sum() or 1) + weight * symmetric / (symmetric[outside].sum() or 1)
    return {name: np.where(outside, values, np.nan) for name, values in scores.items()} | {
        "degree alone": np.where(outside, (matrix > 0).sum(axis=1), np.nan)
    }


def ranked(graph, sources, **parameters):
    return run("candidates", graph, sources=sources, **{"methods": ["exact"], "nulls": 0} | parameters)


@pytest.fixture(scope="module")
def planted():
    """Hubs, and a group of 30 ordinary nodes with more edges among them."""
    network = nx.barabasi_albert_graph(1200, 3, seed=1)
    group = list(range(600, 1200, 20))
    network.add_edges_from((group[a], group[b]) for a, b in nx.gnp_random_graph(30, 0.3, seed=1).edges)
    return Graph.from_networkx(network), group


@pytest.mark.parametrize("scoring", SCORINGS)
@pytest.mark.parametrize(("directed", "weighted"), [(False, False), (True, False), (True, True)])
def test_exact_scores_and_their_shares_follow_the_definitions(scoring, directed, weighted):
    graph = awkward(directed, weighted)
    weights = WEIGHTED_LIST if weighted else dict.fromkeys(WEIGHTED_LIST, 1.0)
    result = ranked(graph, weights if weighted else list(weights), scoring=scoring)
    scores = result.methods["exact"].columns["score"]
    np.testing.assert_allclose(scores, plain_scores(graph, weights)[scoring], rtol=1e-7, atol=1e-12)

    network = graph.to_networkx().to_undirected()
    assert [reason.node for reason in result.reasons] == np.argsort(-scores, kind="stable")[
        : (scores > 0).sum()
    ].tolist()
    for reason in result.reasons:
        assert sum(part for *_, part in reason.table.rows) == pytest.approx(scores[reason.node])
        assert reason.paths
        for path in reason.paths:
            assert (graph.labels[path[0]] in weights, path[-1]) == (True, reason.node)
            assert nx.is_path(network, graph.labels[path])
    if scoring in ("symmetric", "shared"):  # whose scale does not depend on the list
        alone = {name: plain_scores(graph, {name: weight})[scoring] for name, weight in weights.items()}
        for reason in result.reasons:
            for name, _, part in reason.table.rows:
                assert part == pytest.approx(alone[name][reason.node], rel=1e-6, abs=1e-11)


@pytest.mark.parametrize("scoring", SCORINGS)
def test_the_strongest_path_comes_first(scoring):
    edges = [("a", "weak", 1), ("weak", "c", 1), ("a", "strong", 9), ("strong", "c", 9), ("c", "d", 1), ("d", "e", 1)]
    graph = graph_of(edges)
    paths = {graph.labels[each.node]: each.paths for each in ranked(graph, ["a"], scoring=scoring).reasons}
    assert [graph.labels[path][1] for path in paths["c"]] == ["strong", "weak"]
    if scoring != "shared":
        assert [graph.labels[path][2:] for path in paths["e"]] == [["c", "d", "e"]]


def test_the_test_on_the_list_is_that_of_a_plain_implementation():
    graph = Graph.from_networkx(nx.disjoint_union(nx.powerlaw_cluster_graph(150, 2, 0.5, seed=2), nx.empty_graph(5)))
    weights = {str(node): 1.0 + node % 3 for node in (3, 40, 41, 77, 90, 120, 149, 152)}
    ranks = {}
    for hidden in weights:
        for name, scores in plain_scores(graph, {k: v for k, v in weights.items() if k != hidden}).items():
            ranks.setdefault(name, []).append(rankdata(-scores.round(13), nan_policy="omit")[int(hidden)])
    result = ranked(graph, weights)
    assert result.parameters["folds"] == len(weights)
    expected = {
        name: [np.mean(np.array(each) <= 25), np.mean(np.array(each) <= 100), 1 - np.mean(each) / 155]
        for name, each in ranks.items()
    }
    assert {name: pytest.approx(cells) for name, *cells in result.tables[0].rows} == expected
    summary = result.methods["exact"].summary
    assert [summary[name].value for name in ("recall_at_25", "recall_at_100", "auroc")] == pytest.approx(
        expected["blend"]
    )


def test_the_shallow_checks_of_a_large_graph_come_near_the_deep_ones(planted, monkeypatch):
    graph, group = planted
    deep = ranked(graph, group[:20])
    monkeypatch.setattr(exact, "_STEPS_A_SERIES", 0)
    shallow = ranked(graph, group[:20])
    np.testing.assert_allclose(*([row[1:] for row in each.tables[0].rows] for each in (deep, shallow)), atol=1e-3)
    for one, other in zip(deep.reasons, shallow.reasons, strict=True):
        assert [row[1] for row in one.table.rows] == pytest.approx([row[1] for row in other.table.rows], abs=1e-3)


@pytest.mark.parametrize("scoring", SCORINGS)
def test_walkers_converge_on_exact_and_their_intervals_hold(scoring, planted):
    graph, group = planted
    weights, errors = {node: 1 + place % 4 for place, node in enumerate([0, *group[:9]])}, []
    for walkers in (20, 2000):
        result = ranked(graph, weights, scoring=scoring, folds=0, walkers=walkers, methods=["exact", "independent"])
        truth, found = result.methods["exact"].columns["score"], result.methods["independent"].columns
        scored = truth > 0
        assert np.mean(((found["score_low"] <= truth) & (truth <= found["score_high"]))[scored]) > 0.92
        errors.append(np.nansum((found["score"] - truth) ** 2))
    assert (
        np.median(
            ((found["score_high"] - found["score_low"]) / (2 * 2.093 * found["score_se"]))[
                truth > np.nanquantile(truth, 0.9)
            ]
        )
        < 1.2
    )
    assert errors[1] < errors[0] / 30
    assert np.isnan(found["score"][[0, *group[:9]]]).all()


def test_random_lists_pass_by_chance_and_do_no_better_than_degree(planted):
    graph, random = planted[0], np.random.default_rng(1)
    results = [ranked(graph, random.choice(1200, size, replace=False), nulls=104) for size in (10, 25, 60, 200) * 4]
    assert sum("no better than degree" in result.caveat for result in results) >= 15
    for size in range(4):
        p = np.concatenate([result.methods["exact"].columns["p"] for result in results[size::4]])
        assert 0.03 < np.mean(p[~np.isnan(p)] < 0.05) < 0.07


def test_a_planted_group_is_found_and_hubs_are_not_significant(planted):
    graph, group = planted
    result = ranked(graph, group[:20], nulls=200)
    columns = result.methods["exact"].columns
    assert set(np.argsort(-columns["score"])[:10]) == set(group[20:])
    assert columns["p"][group[20:]].max() == 1 / 201
    assert columns["z"][group[20:]].min() > 5
    assert np.median(columns["p"][:10]) > 0.2
    assert "100% of hidden members came back in the top 100, against" in result.answer
    assert not result.caveat
    assert "10-fold cross-validation on the list, the mean recall at 25, recall at 100 and" in result.methods_paragraph
    small = run("candidates", karate(), sources=[0, 1, 2, 3, 7], methods="exact", nulls=0)
    assert "the mean recall at 5 and AUROC were" in small.methods_paragraph


def test_null_lists_keep_the_weights_and_like_degrees(planted):
    graph, members = planted[0], Members(np.arange(0, 1200, 7, dtype=np.int32), np.arange(1.0, 173))
    seen = set()
    for nodes, weights in like_lists(graph, members, 20, np.random.default_rng(1)):
        in_place = nodes[np.argsort(weights)]
        assert (len(set(nodes)), sorted(weights)) == (172, members.weights.tolist())
        assert np.median(np.abs(np.log(graph.degrees[in_place] / graph.degrees[members.nodes]))) < 0.05
        seen.update(nodes.tolist())
    assert len(seen) > 1000


def test_neither_threads_nor_the_order_of_the_list_matter():
    graph = Graph.from_networkx(nx.fast_gnp_random_graph(3000, 0.015, seed=1))
    one, other = (
        ranked(graph, names, nulls=9, threads=count) for count, names in ((1, range(9)), (2, range(8, -1, -1)))
    )
    assert one.to_dict() | {"parameters": 0} == other.to_dict() | {"parameters": 0}


def test_awkward_lists_get_a_right_answer():
    assert ranked(karate(), ["0"]).caveat == "A list of 1 is too short to tell whether this ranking is any good."
    assert ranked(karate(), ["0", 0, "0"]).to_dict() == ranked(karate(), ["0"]).to_dict()
    alone = run("candidates", awkward(), sources=["27"])
    assert alone.answer == "There are no candidates, because no other node was reached from the list."
    assert any("No edge joins “27”" in note for note in alone.notes)
    star = ranked(Graph.from_networkx(nx.star_graph(9)), [0])
    assert star.answer.startswith("“1”, “2”, “3” and 6 more tie as the best candidates.")
    partly = ranked(karate(), [0, 1, 2, 3, 7, "x", "y"], folds=0)
    assert partly.caveat == "Only 5 of the list's 7 names matched a node."
    assert "“x” or “y”" in partly.notes[0]


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"sources": range(34)}, "holds every node"),
        ({"sources": ["x", "y"]}, "no node named “x” or “y”"),
        ({"sources": {"0": 1, "1": -1}}, "negative"),
        ({"sources": {"0": 0, "1": 0}}, "every weight is 0"),
        ({"sources": [0, 1], "folds": 1}, "would hide the whole list"),
    ],
)
def test_impossible_lists_are_refused(parameters, cause):
    with pytest.raises(InputError, match=cause):
        run("candidates", karate(), **parameters)


def test_the_shortlist_is_the_subgraph_of_the_list_and_its_best(planted):
    graph, group = planted
    graph = replace(graph, columns={"score": column_of(np.arange(1200.0))})
    result = ranked(graph, group[:20])
    chunks = ANALYSIS.download(Study(graph, result.parameters), result, "candidates.graphml", unwatched)
    saved, scores = nx.parse_graphml(b"".join(chunks)), result.methods["exact"].columns["score"]
    best = graph.labels[np.argsort(-scores)[:50]]
    assert nx.utils.edges_equal(saved.edges, graph.to_networkx().subgraph([*best, *map(str, group[:20])]).edges)
    assert saved.nodes[best[0]] == {
        "role": "candidate",
        "rank": 1,
        "score": int(best[0]),
        "walkscope_score": np.nanmax(scores),
    }


def test_coras_topics_meet_the_reference(datasets):
    cora = lists.public_graph("lists/cora-edges.csv", "lists/cora-nodes.csv")
    figures, *counts = lists.recalls(cora, lists.groups_by(cora, "truth"))
    reference = {
        "degree alone": (0.011, 0.046, 0.575),
        "restart": (0.307, 0.764, 0.963),
        "symmetric": (0.468, 0.856, 0.972),
        "shared": (0.412, 0.749, 0.937),
        "blend": (0.453, 0.807, 0.968),
    }
    assert {name: pytest.approx(tuple(figures[name].mean(axis=0)), abs=0.03) for name in reference} == reference
    assert [len(figures["blend"]), *counts] == [7, 7, 7]


def test_walkers_that_lead_alone_say_when_the_exact_scores_have_another_winner():
    members, few = [0, 1, 2, 3, 7, 13], {"methods": ["independent"], "walkers": 2, "repeats": 2}
    assert ranked(karate(), members, seed=1).answer.startswith("The best candidates are “12”")
    walked = ranked(karate(), members, seed=1, **few)
    assert not walked.answer.startswith("The best candidates are “12”")
    assert walked.caveat.startswith("The exact answer puts “12” first")
    short = ranked(karate(), members[:4], seed=1, **few)
    assert "too short to tell" in short.caveat
    assert short.notes[0].startswith("The exact answer puts")
