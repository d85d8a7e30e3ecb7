"""The result: its defaults, its answer, its controls and its files."""

import csv
import io
import json

import networkx as nx
import numpy as np
import pytest

from sampler_core import Graph
from sampler_core.analyses.running import adjust
from sampler_core.analyses.sample import ANALYSIS
from sampler_core.analyses.sample.curves import BY_QUERIES, BY_STEPS, find_curve
from sampler_core.analyses.sample.drawing import sample_order
from sampler_core.engine.driver import execute
from sampler_core.engine.plan import make_plan
from sampler_core.engine.study import Study
from sampler_core.errors import Cancelled
from sampler_core.progress import unwatched
from sampler_core.results.storage import open_result, save_result
from sampler_core.spreadsheets import unguarded
from tests.support.crawls import LEAKY, TANGLE, crawl, figure, shares, with_columns
from tests.support.graphs import graph_of, karate


def downloaded(graph, result, name):
    assert name in [download.name for download in result.downloads]
    return b"".join(ANALYSIS.download(Study(graph, result.parameters), result, name, unwatched))


def rows_of(content):
    return list(csv.reader(io.StringIO(content.decode(), newline="")))[1:]


@pytest.mark.parametrize(
    ("graph", "parameters", "methods"),
    [
        (with_columns(TANGLE), {}, ["nmmc", "urn"]),
        (with_columns(LEAKY), {"scope": "reachable"}, ["nmmc", "urn"]),
        (karate(), {"target": "eigenvector"}, ["nmmc", "urn"]),
        (karate(), {"estimate": "degree"}, ["metropolis", "non-backtracking", "history-driven"]),
        (graph_of([(0, 1), (2, 3)]), {"scope": "reachable", "sources": [0, 2]}, ["nmmc", "urn"]),
    ],
)
def test_recorded_parameters_reproduce_the_run_on_any_threads(graph, parameters, methods):
    result = crawl(graph, steps=200, **parameters)
    assert result.parameters["methods"] == ["exact", *methods]
    assert crawl(graph, **result.parameters, threads=3).to_dict() == result.to_dict()
    assert crawl(graph, **result.parameters | {"seed": 2}).to_dict()["methods"] != result.to_dict()["methods"]


@pytest.mark.parametrize("question", ANALYSIS.questions, ids=lambda question: question.name)
@pytest.mark.parametrize("size", [{"agents": 1, "steps": 1, "repeats": 1}, {"steps": 50}])
def test_the_smallest_graph_gives_a_whole_document(question, size):
    result = crawl(graph_of([("a", "b")]), **question.preset, **size)
    json.dumps(result.to_dict(), allow_nan=False)
    for method in result.methods.values():
        assert {*method.summary, *result.columns, "probability"} <= set(result.terms)
        assert all(figure.value is not None for figure in method.summary.values())


def test_the_answer_is_read_off_the_curves():
    result = crawl(karate(), methods=["metropolis-max", "history-driven"], steps=300, accuracy=0.02, repeats=5)
    method = result.methods["history-driven"]
    steps, curve = method.summary["steps_to_accuracy"], find_curve(method.curves, BY_STEPS)
    assert np.exp(np.interp(np.log(steps.value), np.log(curve.x), np.log(curve.y))) == pytest.approx(0.02, rel=0.01)
    assert steps.low < steps.value < steps.high
    assert (curve.low < curve.y).all()
    assert (curve.y < curve.high).all()
    assert find_curve(method.curves, BY_QUERIES).x[-1] == 34
    assert result.answer == (
        f"The method history-driven is first to come within 0.02 of the target, after {steps.value:,.0f} steps and 34 "
        "queries. By then history-driven has queried every one of the nodes, so sampling saves little."
    )


def test_a_winner_that_queried_few_nodes_needs_no_caveat():
    result = crawl(Graph.from_networkx(nx.complete_graph(200)), agents=1, steps=200, accuracy=0.7, repeats=3)
    assert figure(result, result.leading, "queries_to_accuracy") < 100
    assert result.caveat == ""


def test_an_accuracy_out_of_reach_names_the_closest_method_and_the_ideal_cost():
    result = crawl(karate(), steps=100, accuracy=0.001)
    assert result.answer.startswith("No method comes within 0.001 of the target in 10,000 steps: history-driven gets")
    # (n − 1) / (2π · accuracy²)
    assert "independent draws would need about 5,300,000 steps." in result.answer


def test_the_ideal_cost_does_not_depend_on_the_length_of_the_crawl():
    graph = Graph.from_networkx(nx.cycle_graph(1000))
    for steps in (1, 10_000):
        assert "about 16,000 independent draws" in crawl(graph, methods=["exact"], steps=steps).answer


def test_nrmse_is_the_papers():
    result = crawl(karate(), methods=["simple"], steps=20, repeats=4)
    columns = result.methods["simple"].columns
    squared_errors = (columns["probability"] - 1 / 34) ** 2 + 3 * columns["probability_se"] ** 2
    assert figure(result, "simple", "nrmse") == pytest.approx(34 * np.sqrt(squared_errors).mean())


@pytest.mark.parametrize("controls", [{"accuracy": 0.03, "sample_size": 5}, {"accuracy": 1e-5}])
def test_controls_on_a_stored_result_give_what_a_new_run_would(controls, tmp_path):
    graph, settings = karate(), {"steps": 200, "estimate": "degree"}
    first, fresh = crawl(graph, **settings), crawl(graph, **settings, **controls)
    save_result(first, tmp_path / "result")
    adjusted = adjust(open_result(tmp_path / "result"), graph, controls)
    assert adjusted.to_dict() != first.to_dict()
    assert adjusted.to_dict() == fresh.to_dict()
    assert adjusted.downloads == fresh.downloads


def test_the_sample_downloads_as_nodes_and_as_their_subgraph():
    network = nx.karate_club_graph()
    graph = Graph.from_networkx(network)
    result = crawl(graph, steps=100, sample_size=12)
    nodes = [int(name) for name, _ in rows_of(downloaded(graph, result, "sample-nodes.csv"))]
    assert len(set(nodes)) == 12
    induced = {(*sorted(ends), weight) for *ends, weight in network.subgraph(nodes).edges(data="weight")}
    rows = rows_of(downloaded(graph, result, "sample-edges.csv"))
    assert {(int(source), int(target), float(weight)) for source, target, weight in rows} == induced
    subgraph = nx.parse_graphml(downloaded(graph, result, "sample.graphml"), node_type=int)
    assert nx.utils.edges_equal(subgraph.edges, network.subgraph(nodes).edges)
    assert dict(subgraph.nodes(data="sample_order")) == {node: place + 1 for place, node in enumerate(nodes)}
    smaller = adjust(result, graph, {"sample_size": 4})
    assert [int(name) for name, _ in rows_of(downloaded(graph, smaller, "sample-nodes.csv"))] == nodes[:4]


def test_a_sample_holds_only_nodes_that_the_crawl_reached():
    result = crawl(karate(), methods=["simple"], agents=1, steps=5, repeats=1, sample_size=30)
    assert np.array_equal(result.columns["sample_order"] > 0, shares(result, "simple") > 0)
    assert "all that it reached" in result.downloads[0].label


def test_a_nodes_chance_to_be_sampled_follows_its_share():
    graph = with_columns(nx.cycle_graph(200).edges, nx.Graph)
    result = crawl(graph, methods=["exact"], target="size", sample_size=20)
    chosen = np.mean([sample_order(Study(graph, result.parameters | {"seed": s}), result) > 0 for s in range(500)], 0)
    for size in (3, 4, 5, 6):
        assert chosen[graph.columns["size"] == size].mean() == pytest.approx(20 * size / 900, rel=0.08)


def test_names_stay_text_in_a_spreadsheet():
    names = ["=1+1", "@sum", "-x", 'say "hi", twice', "two\nlines", "東京"]
    graph = Graph.from_networkx(nx.cycle_graph(names))
    cells = [row[0] for row in rows_of(downloaded(graph, crawl(graph, steps=20, sample_size=6), "sample-nodes.csv"))]
    assert sorted(map(unguarded, cells)) == sorted(names)
    assert not any(cell.startswith(("=", "+", "-", "@")) for cell in cells)


@pytest.mark.parametrize("method", ["nmmc", "urn", "durw", "simple"])
def test_a_long_repeat_reports_often_and_a_cancel_keeps_the_finished_ones(method):
    reported = []

    def progress(share):
        reported.append(share)
        if share > 0.55:
            raise Cancelled

    plan = make_plan(ANALYSIS, karate(), {"methods": [method], "steps": 50_000, "repeats": 2})
    result = execute(plan, 1, progress)
    assert result.partial
    assert result.methods[method].repeats == 1
    assert np.diff(reported).max() < 0.11
