from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from sampler_core import Graph, InputError, generate, read_graph, run
from sampler_core.analyses.kernel import probes
from sampler_core.analyses.registry import find_analysis
from sampler_core.graph import sparse_products
from sampler_core.graph.columns import column_of
from sampler_core.graph.graph import build_graph
from sampler_core.graph.labels import Labels
from tests.support.graphs import awkward, karate
from tests.support.kernels import dense_kernel

DEFAULT = "repelling-antithetic"
# The last three are a component with nothing known, and an isolated node.
GAPS = [2, 5, 11, 24, 25, 26, 27]


def with_columns(graph, **columns):
    return replace(graph, columns={name: column_of(values) for name, values in columns.items()})


def gappy(values):
    return [None if node in GAPS else value for node, value in enumerate(values)]


def mesh(datasets, name):
    edges, nodes = (
        np.loadtxt(datasets / "meshes" / f"{name}-{part}.csv", delimiter=",", skiprows=1) for part in ("edges", "nodes")
    )
    graph = build_graph(Labels.numbered(len(nodes)), *edges.T.astype(np.int32), directed=False)
    return with_columns(graph, nx=nodes[:, 4], ny=nodes[:, 5], nz=nodes[:, 6])


def test_numbers_are_the_kernel_weighted_mean_of_the_known_ones():
    values = np.random.default_rng(1).normal(size=28)
    graph = with_columns(awkward(weighted=True), y=gappy(values))
    result = run("kernel", graph, predict="y", repeats=60)
    weights = np.delete(dense_kernel(graph)[GAPS[:4]], GAPS, axis=1)
    truth = weights @ np.delete(values, GAPS) / weights.sum(axis=1)
    for method in result.methods.values():
        assert np.delete(method.columns["prediction"], GAPS).tolist() == np.delete(values, GAPS).tolist()
        assert np.isnan(method.columns["prediction"][GAPS[4:]]).all()
        assert method.summary["coverage"].value == 4 / 7
    assert result.methods["exact"].columns["prediction"][GAPS[:4]] == pytest.approx(truth, abs=1e-7)
    estimate, error = (result.methods[DEFAULT].columns[name][GAPS[:4]] for name in ("prediction", "prediction_se"))
    assert np.all(np.abs(estimate - truth) < 4 * error)
    assert np.all(error < 0.02)
    assert result.answer.startswith("Filled in 4 of 7 gaps in “y”; on 21 known nodes the held-out error is")


def test_the_standard_error_of_a_prediction_is_its_spread_over_seeds():
    graph = with_columns(awkward(), y=gappy(np.random.default_rng(1).normal(size=28)))
    runs = [run("kernel", graph, predict="y", repeats=4, seed=seed, holdout=0).methods[DEFAULT] for seed in range(25)]
    values, errors = (
        np.array([one.columns[name][GAPS[:4]] for one in runs]) for name in ("prediction", "prediction_se")
    )
    assert np.mean(errors**2) == pytest.approx(values.var(axis=0, ddof=1).mean(), rel=0.35)


@pytest.mark.parametrize("sigma", [0.1, 3])
def test_a_constant_column_is_predicted_as_that_constant(sigma):
    graph = with_columns(awkward(weighted=True), y=gappy([0.1] * 28))
    for method in run("kernel", graph, predict="y", sigma=sigma, repeats=3).methods.values():
        assert set(method.columns["prediction"][:25]) == {0.1}
        assert method.summary["rmse"].value == 0


@pytest.mark.parametrize("as_text", [True, False])
def test_categories_take_the_heaviest(as_text):
    # More categories than one pass of the exact product holds.
    codes = np.random.default_rng(2).integers(11, size=28)
    graph = with_columns(awkward(weighted=True), y=gappy(map(str, codes) if as_text else codes))
    result = run("kernel", graph, predict="y", categorical=None if as_text else True, methods=["exact"])
    votes = np.delete(dense_kernel(graph)[GAPS[:4]], GAPS, axis=1) @ np.eye(11)[np.delete(codes, GAPS)]
    columns = result.methods["exact"].columns
    assert columns["prediction"][np.array(GAPS)].tolist() == [*map(str, votes.argmax(axis=1)), None, None, None]
    assert columns["vote_share"][GAPS[:4]] == pytest.approx(votes.max(axis=1) / votes.sum(axis=1))


def test_held_out_nodes_are_really_hidden():
    def accuracy(graph, column):
        result = run("kernel", graph, predict=column, holdout=0.2, repeats=30)
        return [method.summary["accuracy"].value for method in result.methods.values()]

    assert min(accuracy(karate(), "club")) > 0.85
    # A node that could see its own value would get it right.
    assert accuracy(with_columns(karate(), name=[f"n{node}" for node in range(34)]), "name") == [0, 0]


def test_exact_reaches_gaps_far_from_every_known_node():
    graph = with_columns(Graph.from_networkx(nx.path_graph(161)), y=[0, *[None] * 159, 1])
    filled = run("kernel", graph, predict="y", methods=["exact"]).methods["exact"].columns["prediction"]
    assert filled[[40, 80, 120]] == pytest.approx([0, 0.5, 1], abs=1e-9)


def test_a_vector_keeps_the_parts_that_are_known():
    graph = with_columns(Graph.from_networkx(nx.path_graph(3)), a=[1, 7, 1], b=[2, None, 4])
    columns = run("kernel", graph, predict=["a", "b"], methods=["exact"]).methods["exact"].columns
    assert (columns["prediction_1"][1], columns["prediction_2"][1]) == pytest.approx((7, 3))


@pytest.mark.parametrize(
    ("name", "repeats", "errors"),
    [("teapot", 40, [0.0331, 0.0322, 0.0224, 0.0215]), ("torus", 8, [0.000506, 0.000482, 0.000180, 0.000181])],
)
def test_mesh_normals_are_no_more_than_15_percent_worse_than_the_papers(datasets, name, repeats, errors):
    methods = ["independent", "antithetic", "repelling", DEFAULT]
    result = run("kernel", mesh(datasets, name), predict="nx,ny,nz", sigma=0.1, methods=methods, repeats=repeats)
    for method, error in zip(methods, errors, strict=True):
        assert error / 4 < result.methods[method].summary["angular_error"].value <= 1.15 * error


def test_numbers_that_look_like_codes_get_a_note():
    graph = with_columns(karate(), y=np.arange(34) % 3)
    assert any("turn on categorical" in note for note in run("kernel", graph, predict="y", methods=["exact"]).notes)


def test_codes_are_told_from_quantities_and_lead_the_answer():
    network, random = nx.planted_partition_graph(8, 25, 0.4, 0.02, seed=1), np.random.default_rng(1)
    teams = random.permutation(8)[np.arange(200) // 25]
    columns = {
        "team": gappy(teams),
        "few_teams": [team if node % 4 == 0 else None for node, team in enumerate(teams)],
        "yes_no": gappy(teams % 2),
        "age": gappy(20 + 5 * teams + random.integers(-4, 5, 200)),
        "dice": gappy(random.integers(1, 7, 200)),
        "halves": gappy(teams / 2),
        "serial": range(200),
        "constant": [3] * 200,
    }
    graph, analysis = with_columns(Graph.from_networkx(network), **columns), find_analysis("kernel")
    suggested = analysis.suggestions(graph, analysis.questions[1])
    assert [(each.when["predict"][0], each.preset) for each in suggested] == [
        (name, {"categorical": True}) for name in ("team", "few_teams", "yes_no")
    ]
    floors = with_columns(Graph.from_networkx(nx.grid_2d_graph(20, 20)), floor=np.arange(400) // 80)
    assert not analysis.suggestions(floors, analysis.questions[1])
    averaged, voted = (run("kernel", graph, predict="team", categorical=on, methods="exact") for on in (None, True))
    assert averaged.answer.startswith("The numbers in “team” behave as codes for groups")
    assert averaged.parameters["categorical"] is False
    assert not any("turn on categorical" in note for note in averaged.notes)
    odd_name = run("kernel", with_columns(graph, **{"a;b": columns["team"]}), predict=["a;b"], methods="exact")
    assert odd_name.caveat == "Averaging them anyway filled in 7 of 7 gaps in “a;b”, which is not to be relied on."
    assert voted.answer.startswith("Filled in 7 of 7 gaps")


def test_footballs_conferences_are_codes(datasets):
    football = read_graph(datasets / "community" / "football.gml")
    assert "behave as codes" in run("kernel", football, predict="gt", methods="exact", repeats=2).answer


def test_seven_known_dolphins_support_no_verdict(datasets):
    dolphins = read_graph(datasets / "community" / "dolphins.gml")
    truth, held = np.array([*map(str, dolphins.columns["gt"].tolist())]), []
    for seed in range(20):
        known = np.isin(np.arange(62), np.random.default_rng(seed).choice(62, 7, replace=False))
        graph = with_columns(dolphins, side=np.where(known, truth, None))
        result = run("kernel", graph, predict="side", methods="exact", repeats=7)
        exact = result.methods["exact"]
        assert "on 7 known nodes" in result.answer
        assert result.caveat == "That is too few known nodes to tell how good the predictions are."
        right = np.mean((np.asarray(exact.columns["prediction"]) == truth)[~known])
        held.append(exact.summary["accuracy"].low <= right <= exact.summary["accuracy"].high)
        assert exact.summary["accuracy"].low <= 0.025 ** (1 / 7) + 1e-9
    assert sum(held) >= 18


def test_refusals_name_the_cause():
    graph = with_columns(karate(), text=["a"] * 34, number=range(34), blank=[None] * 34)
    for parameters, cause in [
        ({"predict": "blank"}, "no node has a value"),
        ({"predict": "text,number"}, "“text” is taken as categories"),
        ({"predict": "text", "categorical": False}, "holds text"),
    ]:
        with pytest.raises(InputError, match=cause):
            run("kernel", graph, **parameters)
    analysis = find_analysis("kernel")
    assert [bool(analysis.obstacle(awkward(), question)) for question in analysis.questions] == [False, True]


def test_exact_is_the_same_in_one_shared_pass_and_on_two_threads(monkeypatch):
    graph = with_columns(generate("small-world", nodes=600), y=[None, *range(599)])
    given = {"predict": "y", "sources": [7], "methods": ["exact"], "repeats": 1}
    apart = run("kernel", graph, threads=1, **given).methods["exact"].columns
    monkeypatch.setattr(probes, "_MOST_CELLS", 0)
    monkeypatch.setattr(sparse_products, "_ENTRIES_A_SLICE", 1000)
    shared = run("kernel", graph, threads=2, **given).methods["exact"].columns
    assert shared["prediction"].tolist() == apart["prediction"].tolist()
    assert shared["similarity"] == pytest.approx(apart["similarity"], abs=1e-9)


def test_the_known_nodes_take_turns_so_that_enough_repeats_leave_each_out_once():
    values = np.random.default_rng(3).normal(size=34)
    graph = with_columns(karate(), y=values)
    weights = dense_kernel(graph) * (1 - np.eye(34))
    errors = np.abs(weights @ values / weights.sum(axis=1) - values)
    summary = run("kernel", graph, predict="y", holdout=0.01, repeats=34, methods=["exact"]).methods["exact"].summary
    assert summary["rmse"].value == pytest.approx(errors.mean())


def test_a_perfect_accuracy_on_few_nodes_is_not_certain():
    graph = with_columns(karate(), y=["same"] * 34)
    accuracy = run("kernel", graph, predict="y", methods=["exact"]).methods["exact"].summary["accuracy"]
    assert accuracy.low < 0.95 < accuracy.value == 1


def test_guessing_between_two_equal_groups_is_right_half_the_time():
    result = run("kernel", karate(), methods="exact", predict="club", repeats=17)
    assert result.methods["exact"].summary["baseline"].value == pytest.approx(0.5)
