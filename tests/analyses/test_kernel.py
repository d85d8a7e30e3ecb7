import networkx as nx
import numpy as np
import pytest

from sampler_core import Graph, InputError, generate, kernel_features, read_graph, run
from sampler_core.analyses.kernel import ANALYSIS, features
from sampler_core.engine.driver import execute
from sampler_core.engine.plan import make_plan
from sampler_core.engine.walkers.couplings import COUPLINGS
from sampler_core.scenes.ranking import ranking_page
from tests.support.communities import community
from tests.support.graphs import awkward, graph_of, karate
from tests.support.kernels import dense_kernel

SHAPES = [{"order": 1}, {"order": 2}, {"order": 3}, {"kind": "diffusion"}]
DEFAULT = "repelling-antithetic"


def estimate(graph, **parameters):
    first, second = kernel_features(graph, threads=1, **parameters)
    return (first @ second.T + second @ first.T).toarray() / 2


def distance(matrix, truth):
    return np.linalg.norm(matrix - truth) / np.linalg.norm(truth)


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("sigma", [0.1, 1, 3, 12])
@pytest.mark.parametrize(("directed", "weighted"), [(False, True), (True, False)])
def test_exact_matches_the_dense_formula(shape, sigma, directed, weighted):
    graph = awkward(directed, weighted)
    result = run("kernel", graph, sources=[3, 25, 27], methods=["exact"], sigma=sigma, **shape)
    truth = dense_kernel(graph, sigma=sigma, **shape)[[3, 25, 27]].mean(axis=0)
    assert result.methods["exact"].columns["similarity"] == pytest.approx(truth, abs=1e-9)
    assert len(result.notes) == 1 + directed


@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("sigma", [1, 3])
def test_the_mean_estimate_converges_on_the_dense_formula_diagonal_included(shape, sigma):
    graph = karate(weighted=True)
    truth = dense_kernel(graph, sigma=sigma, **shape)
    estimates = np.array([estimate(graph, sigma=sigma, seed=seed, **shape) for seed in range(150)])
    # Unbiased, the error of a mean of 150 is a twelfth of that of one.
    assert distance(estimates.mean(axis=0), truth) < np.mean([distance(one, truth) for one in estimates]) / 8
    traces = np.trace(estimates, axis1=1, axis2=2)
    assert abs(traces.mean() - np.trace(truth)) < 4 * traces.std() / np.sqrt(150)


def test_one_set_of_features_would_inflate_the_diagonal():
    first, _ = kernel_features(karate(weighted=True), sigma=3, walkers=2)
    assert (first @ first.T).trace() > 1.2 * np.trace(dense_kernel(karate(weighted=True), sigma=3))


@pytest.mark.parametrize("method", COUPLINGS)
@pytest.mark.parametrize("moves", ["uniform", "weighted"])
def test_every_coupling_and_kind_of_move_estimates_the_same_kernel(method, moves):
    graph = awkward(weighted=True)
    matrix = estimate(graph, sigma=0.7, walkers=5000, method=method, moves=moves)
    assert distance(matrix, dense_kernel(graph, sigma=0.7)) < 0.01
    assert distance(matrix, dense_kernel(awkward(), sigma=0.7)) > 0.05


@pytest.mark.parametrize(
    ("name", "errors"),
    [
        ("karate", [0.00334, 0.00324, 0.00201, 0.00172]),
        ("dolphins", [0.00333, 0.00316, 0.00167, 0.00123]),
        ("football", [0.00341, 0.00332, 0.00184, 0.00174]),
    ],
)
def test_reference_errors(datasets, name, errors):
    methods = ["independent", "antithetic", "repelling", DEFAULT]
    result = run("kernel", community(datasets, name), methods=methods, sigma=0.1, repeats=30)
    assert [result.methods[method].summary["relative_error"].value for method in methods] == pytest.approx(
        errors, rel=0.1
    )


def test_the_first_repeat_uses_the_public_features():
    graph = awkward(weighted=True)
    method = run("kernel", graph, sources=[1], repeats=1, seed=7).methods[DEFAULT]
    matrix = estimate(graph, seed=7)
    assert method.columns["similarity"] == pytest.approx(matrix[1])
    assert method.summary["relative_error"].value == pytest.approx(distance(matrix, dense_kernel(graph)), rel=1e-6)


def test_blocks_and_threads_do_not_change_the_features(monkeypatch):
    whole = kernel_features(karate(), threads=1)
    monkeypatch.setattr(features, "_VISITS_A_BLOCK", 100)
    for one, other in zip(whole, kernel_features(karate(), threads=2), strict=True):
        assert one.toarray() == pytest.approx(other.toarray(), abs=1e-15)


def test_on_a_large_graph_the_error_is_measured_on_sampled_columns():
    graph = generate("small-world", nodes=600)
    result = run("kernel", graph, repeats=1)
    whole_error = distance(estimate(graph), dense_kernel(graph))
    assert result.methods[DEFAULT].summary["relative_error"].value == pytest.approx(whole_error, rel=0.05)
    assert any("random sums of 600" in note for note in result.notes)


def test_halt_falls_as_sigma_grows_and_a_warning_comes_past_the_limit():
    def warned(graph, **parameters):
        return any("infinite variance" in note for note in run("kernel", graph, repeats=1, **parameters).notes)

    halts = [run("kernel", karate(), methods=["exact"], sigma=sigma).parameters["halt"] for sigma in (0.1, 1, 2, 3)]
    assert halts == [0.5, 0.5, 0.2, 0.1]
    assert not warned(karate(), sigma=1.55, halt=0.5)
    assert warned(karate(), sigma=1.56, halt=0.5)
    assert warned(karate(weighted=True), sigma=1.5, halt=0.5)
    assert not warned(karate(weighted=True), sigma=1.5, halt=0.5, moves="weighted")
    assert not warned(karate(), sigma=3, halt=0.5, kind="diffusion")
    assert not any(warned(awkward(weighted=True), sigma=sigma) for sigma in (1, 3, 10))
    with pytest.warns(RuntimeWarning, match="infinite variance"):
        kernel_features(karate(), sigma=3, halt=0.5)


def test_moves_stay_uniform_unless_the_weights_are_too_uneven():
    assert run("kernel", karate(weighted=True), methods=["exact"]).parameters["moves"] == "uniform"
    uneven = graph_of([(0, 1, 1000), *((hub, (hub, leaf), 1) for hub in (0, 1) for leaf in range(9))])
    assert run("kernel", uneven, methods=["exact"]).parameters["moves"] == "weighted"


def test_the_answer_names_the_likest_other_node():
    graph = karate()
    runner_up = np.argsort(dense_kernel(graph)[0])[-2]
    assert run("kernel", graph, sources=[0], repeats=2).answer.startswith(f"“{runner_up}” is most like “0”")


def test_sources_count_by_their_weights():
    graph = karate()
    result = run("kernel", graph, sources={33: 1, 0: 3}, repeats=200)
    truth = dense_kernel(graph)[[0, 33]].T @ [0.75, 0.25]
    assert result.methods["exact"].columns["similarity"] == pytest.approx(truth, abs=1e-8)
    walked = result.methods[DEFAULT].columns
    assert np.all(np.abs(walked["similarity"] - truth) < 4 * walked["similarity_se"])


def test_intervals_hold_at_every_rank_of_a_weighted_graph_and_are_not_wide(datasets):
    graph = read_graph(datasets / "formats" / "USAir97.net")
    results = [
        run("kernel", graph, sources=[graph.labels[graph.degrees.argmax()]], seed=seed, repeats=25)
        for seed in range(10)
    ]
    truth = results[0].methods["exact"].columns["similarity"]
    mean, low, high = (
        np.array([each.methods[DEFAULT].columns[f"similarity{end}"] for each in results])
        for end in ("", "_low", "_high")
    )
    holding, bands = (low <= truth) & (truth <= high), np.split(np.argsort(-truth), [100, 200, 300])
    assert min(holding[:, band].mean() for band in bands) >= 0.9
    assert results[0].methods[DEFAULT].summary["interval_coverage"].value == pytest.approx(holding[0].mean())
    assert np.median((high - low)[:, bands[0]]) < 1.3 * 2 * 1.96 * np.sqrt(np.mean((mean - truth)[:, bands[0]] ** 2))


def test_exact_ranks_what_is_like_a_hub_of_facebook(datasets):
    graph = read_graph(datasets / "snap" / "facebook_combined.txt.gz")
    result = run("kernel", graph, sources=[107], repeats=2)
    best = graph.labels[np.argsort(-result.methods["exact"].columns["similarity"], kind="stable")[:10]]
    assert [row["label"] for row in ranking_page(result, limit=10)["rows"]] == best
    assert result.answer.startswith(f"“{best[1]}”")


def test_an_isolated_source_is_like_nothing_and_the_rest_get_a_bound():
    result = run("kernel", awkward(), sources=[27], repeats=3)
    columns = result.methods[DEFAULT].columns
    assert result.answer == "No other node was found to be like “27”."
    assert columns["similarity"] == pytest.approx(np.eye(28)[27] / 4)
    assert np.all(columns["similarity_high"] > 0)


def test_features_too_large_to_hold_are_refused_but_exact_is_not():
    graph = Graph.from_networkx(nx.empty_graph(20_000))
    with pytest.raises(InputError, match="fewer walkers"):
        run("kernel", graph, walkers=10**6)
    assert run("kernel", graph, sources=[0], walkers=10**6, methods=["exact"]).methods["exact"].columns


@pytest.mark.parametrize("unit", [1e-315, 1e300])
def test_the_unit_of_the_weights_does_not_matter(unit):
    scaled, plain = (
        run("kernel", graph_of([(0, 1, one), (1, 2, 2 * one), (1, 3, one)]), sources=[0], repeats=2)
        for one in (unit, 1)
    )
    for name, method in plain.methods.items():
        assert scaled.methods[name].columns["similarity"] == pytest.approx(method.columns["similarity"])


@pytest.mark.parametrize("walkers", [4, 1500])
def test_a_repeat_split_by_start_node_gives_the_same_result(walkers, monkeypatch):
    given = {"sources": ["0", "33"], "walkers": walkers, "repeats": 2}
    whole = execute(make_plan(ANALYSIS, karate(weighted=True), given))
    monkeypatch.setattr("sampler_core.engine.plan._STEPS_A_SHARD", 30_000)
    monkeypatch.setattr("sampler_core.analyses.kernel.analysis._MOST_WALKED_AGAIN", 1e4)
    plan = make_plan(ANALYSIS, karate(weighted=True), given)
    assert plan.shards[0].part_count > 1
    split = execute(plan, 2)
    assert split.to_dict() == execute(plan, 1).to_dict()
    before, after = (result.methods[result.display.method] for result in (whole, split))
    np.testing.assert_allclose(after.columns["similarity"], before.columns["similarity"], rtol=1e-12)
    assert after.summary["relative_error"].value == pytest.approx(before.summary["relative_error"].value, rel=1e-12)
    np.testing.assert_array_equal(after.trace.nodes, before.trace.nodes)


def test_a_source_of_weight_zero_is_a_node_like_any_other():
    alone, beside = (run("kernel", karate(), sources=each, methods=["exact"]) for each in (["11"], {"11": 1, "0": 0}))
    assert beside.answer == alone.answer
    assert alone.answer.startswith("“0” is most like “11”")
