import tracemalloc
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from sampler_core import Graph, InputError, run
from sampler_core.analyses.clusters import exact as solver
from sampler_core.analyses.registry import find_analysis
from sampler_core.analyses.running import adjust
from sampler_core.engine import plan as planning
from sampler_core.engine.walkers.couplings import COUPLINGS
from sampler_core.graph import sparse_products
from sampler_core.graph.columns import column_of
from sampler_core.results.trace import Move
from tests.support.communities import community
from tests.support.graphs import awkward, awkward_networkx, graph_of, karate
from tests.support.results import tracks

KINDS = [(False, False), (False, True), (True, False), (True, True)]
# More than one pass of eight, with a self-loop, a second component and an isolated node among them.
SEEDS = [0, 3, 5, 7, 9, 11, 13, 24, 25, 27, 1]


def solved(graph, seeds, restart=0.15):
    """A row of probabilities for each seed, by a dense solve."""
    adjacency, rows = graph.to_scipy().toarray(), []
    for home in np.eye(graph.node_count)[graph.labels.find([str(seed) for seed in seeds])]:
        moves = np.array([row / row.sum() if row.any() else home for row in adjacency])
        rows.append(np.linalg.solve((np.eye(len(home)) - (1 - restart) * moves).T, restart * home))
    return np.where(np.array(rows) > 1e-14, rows, 0)


def exact(graph, sources, **parameters):
    return run("clusters", graph, sources=sources, **parameters).methods["exact"]


def sizes(method):
    return [row[1] for row in method.tables[0].rows]


def test_reference_values_on_karate():
    method = exact(karate(), [0, 33], truth="club")
    assert sizes(method) == [16, 18]
    assert method.columns["probability"][[0, 33]] == pytest.approx([0.266374, 0.267638], abs=5e-7)
    assert method.summary["accuracy"].value == 33 / 34
    assert exact(karate(), [0, 33], threshold=0.02).summary["unassigned"].value == 10


def test_reference_values_on_dolphins(datasets):
    method = exact(community(datasets, "dolphins"), ["14", "17"], truth="gt")
    assert sizes(method) == [39, 23]
    assert method.summary["accuracy"].value == 59 / 62


@pytest.mark.parametrize(("directed", "weighted"), KINDS)
@pytest.mark.parametrize("restart", [0.001, 0.15, 1])
def test_exact_matches_a_dense_solve(directed, weighted, restart):
    graph = awkward(directed, weighted)
    method, truth = exact(graph, SEEDS, restart=restart), solved(graph, SEEDS, restart)
    nearest = np.where(truth.any(axis=0), truth.argmax(axis=0), -1)
    nearest[SEEDS] = range(len(SEEDS))
    own = truth[nearest, range(graph.node_count)]
    others = np.where(np.arange(len(SEEDS))[:, None] == nearest, 0, truth).max(axis=0)
    assert method.columns["cluster"].codes.tolist() == nearest.tolist()
    assert method.columns["probability"] == pytest.approx(own, abs=1e-9)
    assert method.columns["margin"] == pytest.approx(own - others, abs=1e-8)
    assert method.summary["error_bound"].value <= 1e-9


@pytest.mark.parametrize(("directed", "weighted"), KINDS)
def test_the_table_and_modularity_match_networkx(directed, weighted):
    source = awkward_networkx(directed, weighted)
    method = exact(Graph.from_networkx(source), [0, 3, 9], threshold=0.03)
    codes = method.columns["cluster"].codes
    clusters = [set(np.flatnonzero(codes == seed).tolist()) for seed in range(3)]
    alone = [{node} for node in np.flatnonzero(codes < 0).tolist()]
    assert method.summary["modularity"].value == pytest.approx(nx.community.modularity(source, clusters + alone))
    both_ways = nx.MultiGraph(list(source.edges(data=True)))
    for (_, size, conductance, pieces), nodes in zip(method.tables[0].rows, clusters, strict=True):
        assert size == len(nodes)
        assert conductance == pytest.approx(nx.conductance(both_ways, nodes, weight="weight"))
        assert pieces == nx.number_connected_components(both_ways.subgraph(nodes))


def test_a_threshold_can_cut_a_cluster_into_pieces():
    # The hub behind the bridge gathers more than the bridge does.
    graph = graph_of([("seed", "bridge"), ("bridge", "hub"), *(("hub", leaf) for leaf in range(30))])
    method = exact(graph, ["seed"], restart=0.02, threshold=0.1)
    assert method.tables[0].rows[0][1::2] == [2, 2]


def test_far_nodes_join_the_nearer_seed_and_a_tie_goes_to_the_first():
    path = Graph.from_networkx(nx.path_graph(601))
    for seeds in ([0, 600], [600, 0]):
        method = exact(path, seeds)
        assert sizes(method) == [301, 300]
        assert 0 < method.columns["probability"][300] < 1e-70
        assert method.columns["margin"][300] == 0


def test_nodes_too_far_to_settle_are_left_out_and_never_misplaced(monkeypatch):
    monkeypatch.setattr(solver, "_STEPS_TO_SETTLE", 0)
    result = run("clusters", Graph.from_networkx(nx.path_graph(1000)), sources=[0, 999])
    codes = result.methods["exact"].columns["cluster"].codes
    assert set(codes[:500]) == {0, -1}
    assert set(codes[500:]) == {1, -1}
    assert any("counts as 0" in note for note in result.notes)


@pytest.mark.parametrize("method", COUPLINGS)
def test_walkers_converge_on_the_exact_probabilities(method):
    graph = awkward(directed=True, weighted=True)
    columns = run("clusters", graph, sources=[0], methods=[method], walkers=500, repeats=40).methods[method].columns

    def fits(restart):
        gaps = np.abs(columns["probability"] - solved(graph, [0], restart)[0])
        return bool(np.all(gaps <= 5 * np.nan_to_num(columns["probability_se"])))

    assert fits(0.15)
    assert not fits(0.2)


def test_repeats_are_pooled_before_a_seed_is_chosen():
    # With so few walkers, the mean of each repeat's largest estimate would be far too high.
    result = run("clusters", karate(), sources=[0, 33], methods=["exact", "independent"], walkers=2, repeats=1500)
    estimate, truth = (result.methods[name].columns["probability"] for name in ("independent", "exact"))
    assert estimate.sum() == pytest.approx(truth.sum(), rel=0.03)
    assert result.methods["independent"].summary["agreement"].value >= 32 / 34


def test_cutting_the_seeds_into_shards_changes_nothing(monkeypatch):
    graph, given = awkward(), {"sources": SEEDS, "methods": ["repelling"], "walkers": 100, "repeats": 3}
    whole = run("clusters", graph, **given)
    monkeypatch.setattr(planning, "_STEPS_A_SHARD", 80_000)
    assert len(planning.make_plan(find_analysis("clusters"), graph, given).shards) > 2
    split = run("clusters", graph, threads=2, **given)
    assert split.to_dict() == whole.to_dict()
    assert tracks(split.methods["repelling"].trace) == tracks(whole.methods["repelling"].trace)


def test_moving_the_threshold_equals_a_new_run_and_can_be_undone():
    graph, given = karate(), {"sources": [0, 33], "truth": "club", "methods": ["exact", "repelling"], "repeats": 3}
    first = run("clusters", graph, **given)
    moved = adjust(first, graph, {"threshold": 0.02})
    assert moved.to_dict() == run("clusters", graph, threshold=0.02, **given).to_dict()
    assert "10 nodes join no cluster" in moved.answer
    assert adjust(moved, graph, {"threshold": 0}).to_dict() == first.to_dict()


def test_the_coverage_curve_is_what_each_threshold_gives():
    (curve,) = exact(karate(), [0, 33]).curves
    for threshold, share in list(zip(curve.x, curve.y, strict=True))[::15]:
        assert exact(karate(), [0, 33], threshold=threshold).summary["unassigned"].value == round(34 * (1 - share))


def test_walkers_wear_their_seeds_colour_and_return_home():
    result = run("clusters", karate(), sources=[33, 0], methods=["repelling"])
    trace = result.methods["repelling"].trace
    assert set(trace.groups) == {0, 1}
    for track, group in zip(tracks(trace), trace.groups, strict=True):
        assert (track[0], track[-1]) == (([33, 0][group], Move.START), ([33, 0][group], Move.RESTART))


def test_odd_seeds_and_thresholds():
    assert sizes(exact(karate(), [0, 33, 0])) == [16, 18]
    assert sizes(exact(karate(), [5])) == [34]
    assert sizes(exact(karate(), [0, 33], threshold=1)) == [1, 1]
    alone = run("clusters", graph_of([], isolated="ab"), sources=["a"], methods=["exact", "independent"])
    assert alone.methods["exact"].tables[0].rows == [["a", 1, None, 1]]
    assert alone.methods["exact"].summary["modularity"].value is None
    assert alone.methods["independent"].columns["cluster"].tolist() == ["a", None]
    assert alone.methods["independent"].columns["probability_high"][1] > 0


def test_refusals_name_the_cause():
    with pytest.raises(InputError, match="sources is needed"):
        run("clusters", karate())
    with pytest.raises(InputError, match=r"no node named “Ana” \(did you mean “Anna”\?\)"):
        run("clusters", graph_of([("Anna", "Bob")]), sources=["Ana"])
    gappy = replace(graph_of([("a", "b")]), columns={"team": column_of(["red", None])})
    with pytest.raises(InputError, match="no value for “b”"):
        run("clusters", gappy, sources=["b"], truth="team")


@pytest.mark.parametrize("method", ["exact", "independent"])
def test_memory_does_not_grow_with_the_seeds(method):
    graph = Graph.from_networkx(nx.random_regular_graph(6, 5000, seed=1))

    def peak(seeds):
        tracemalloc.start()
        run("clusters", graph, sources=range(seeds), methods=[method], walkers=200, repeats=1, threads=1)
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    peak(1)
    assert peak(200) - peak(24) < 176 * 5000 * 8 / 4


def test_slices_and_threads_do_not_change_the_exact_bits(monkeypatch):
    whole = run("clusters", awkward(weighted=True), sources=SEEDS, threads=1)
    monkeypatch.setattr(sparse_products, "_ENTRIES_A_SLICE", 20)
    assert run("clusters", awkward(weighted=True), sources=SEEDS, threads=2).to_dict() == whole.to_dict()


@pytest.mark.parametrize("unit", [1e-315, 1e300])
def test_the_unit_of_the_weights_does_not_matter(unit):
    def path(unit):
        return graph_of([(node, node + 1, unit * (1 + node % 2)) for node in range(150)])

    scaled, plain = (exact(path(one), [0, 149]) for one in (unit, 1))
    assert scaled.columns["probability"] == pytest.approx(plain.columns["probability"], rel=1e-6, abs=0)
    assert scaled.summary["modularity"].value == pytest.approx(plain.summary["modularity"].value)


def test_the_sentence_and_the_leading_table_have_the_exact_sizes():
    result = run("clusters", karate(), sources=[0, 33], methods="exact,repelling", walkers=1, repeats=4)
    exact, walked = ([row[1] for row in method.tables[0].rows] for method in result.methods.values())
    assert result.answer == "The clusters of “0” and “33” have 16 and 18 nodes."
    assert (result.leading, exact) == ("exact", [16, 18])
    assert walked != exact


def test_a_lone_seed_is_sent_to_community():
    assert run("clusters", karate(), sources=[0]).caveat.endswith("use the analysis community.")
    assert run("clusters", karate(), sources=[0, 33]).caveat == ""
