import gzip
import json
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from matplotlib.path import Path

from sampler_core import Graph, InputError, generate
from sampler_core.graph.columns import Categories
from sampler_core.graph.summary import summarise
from sampler_core.results.parts import MethodResult
from sampler_core.scenes.binary import narrowed, pack
from sampler_core.scenes.legends import legend_of, ramp_of, shares_on
from sampler_core.scenes.map_columns import MapColumns
from sampler_core.scenes.maps import NodeMap, edges_at, fitted, some_edges
from sampler_core.scenes.selections import histogram, read_conditions, select
from sampler_core.scenes.standalone import standalone_run
from tests.support.graphs import awkward
from tests.support.made_results import result_of, trace_of
from tests.support.maps import unpack


def scattered(graph):
    return NodeMap(graph, np.random.default_rng(1).random((graph.node_count, 2)))


def pairs(edges, directed):
    return sorted(
        pair if directed else tuple(sorted(pair)) for pair in zip(edges["source"], edges["target"], strict=True)
    )


@pytest.fixture(scope="module")
def people():
    columns = {
        "age": np.array([1, 2.5, 3, 40, 500, np.nan, 7, 8, 9]),
        "team": Categories.of(["a", "b", "a", None, "c", "a", "b", "a", "a"]),
        "floor": np.array([7, 2, 7, 2, 2, 7, 2, 7, np.nan]),
    }
    return replace(Graph.from_networkx(nx.path_graph(9)), columns=columns)


@pytest.mark.parametrize("directed", [False, True])
def test_the_map_has_each_edge_once_and_the_degrees_of_the_summary(directed):
    graph = awkward(directed=directed, weighted=False)
    document, plain = unpack(pack(scattered(graph).document())), nx.convert_node_labels_to_integers(graph.to_networkx())
    assert document["degrees"].tolist() == [degree for _, degree in plain.degree]
    assert MapColumns(graph).document("degree")["legend"]["high"] == summarise(graph)["max_degree"]
    edges = sorted(edge if directed else tuple(sorted(edge)) for edge in plain.edges if edge[0] != edge[1])
    assert pairs(document["edges"], directed) == edges
    for chosen in np.random.default_rng(0).random((10, graph.node_count)) < 0.4:
        assert pairs(edges_at(graph, chosen), directed) == [edge for edge in edges if chosen[list(edge)].any()]


def test_a_sample_of_edges_says_that_it_is_one():
    graph = generate("erdos-renyi", nodes=500)
    sample = some_edges(graph, 300)
    assert not sample["complete"]
    assert 250 < len(sample["source"]) < 350
    assert graph.to_scipy()[sample["source"], sample["target"]].all()


def test_places_keep_their_proportions_at_any_scale():
    assert fitted(np.array([[10.0, 5], [20, 5], [30, 15]])).tolist() == [[0, 0.25], [0.5, 0.25], [1, 0.75]]
    assert fitted(np.array([[-1.7e308, 0], [1.7e308, 0]])).tolist() == [[0, 0.5], [1, 0.5]]
    assert fitted(np.array([[3.0, 3]])).tolist() == [[0.5, 0.5]]


@pytest.mark.parametrize(
    "values", [[0, 255, 256], [-129, 128], [-1, 2**31], [0.5, np.nan], [1e300, 1], [1e-300, 3e-300], [1e9 + 0.1, 1e9]]
)
def test_narrowing_keeps_a_long_column_drawable(values):
    column = np.tile(np.array(values, float), 30_000)
    assert np.allclose(
        narrowed(column), column, rtol=0, atol=1e-6 * np.ptp(column[np.isfinite(column)]), equal_nan=True
    )


def test_skewed_numbers_take_a_log_scale_with_zero_at_its_foot():
    for values, shares in ([-1, 0, 1], [0, 0.5, 1]), ([0, 1, 10, 100], [0, 0, 0.5, 1]), ([3, 3], [0.5, 0.5]):
        column = np.array(values, float)
        assert shares_on(ramp_of(column), column) == pytest.approx(shares)


def test_a_legend_names_the_largest_categories_and_colours_all():
    legend = legend_of(Categories.of(f"group {size}" for size in range(1, 61) for _ in range(size)))
    assert [each["name"] for each in legend["named"]] == [f"group {size}" for size in range(49, 61)]
    assert legend["unnamed"] == 48
    assert [len(set(colours)) for colours in legend["colours"].values()] == [60, 60]


def test_numbered_groups_are_categories_and_measurements_are_not(people):
    floor, age = (MapColumns(people).document(name) for name in ("floor", "age"))
    assert (floor["values"].tolist(), floor["numbers"]) == ([1, 0, 1, 0, 0, 1, 0, 1, -1], [2, 7])
    assert (floor["legend"]["kind"], age["legend"]["kind"]) == ("swatches", "ramp")


def test_colours_follow_the_leading_method_unless_another_is_named(people):
    methods = {"walk": {"score": np.arange(9.0)}, "exact": {"score": np.arange(9.0)[::-1]}}
    result = result_of(people.labels, methods)
    result = replace(result, display=replace(result.display, method="walk", leading="exact"))
    assert [MapColumns(people, result, method).values("score")[0] for method in (None, "walk")] == [8, 0]


@pytest.mark.parametrize(
    ("where", "nodes"),
    [
        ([], list(range(9))),
        ([{"column": "age", "low": 2.5, "high": 7}], [1, 2, 6]),
        ([{"column": "team", "categories": ["b", None, "absent"]}], [1, 3, 6]),
        ([{"column": "floor", "categories": ["7"]}, {"column": "degree", "high": 1}], [0]),
        ([{"column": "team", "categories": []}], []),
    ],
)
def test_a_selection_meets_every_condition(people, where, nodes):
    assert np.flatnonzero(select(read_conditions(json.dumps(where)), MapColumns(people), None)).tolist() == nodes


@pytest.mark.parametrize(
    ("where", "cause"),
    [
        ("{", "JSON list"),
        ('[{"colum": "age"}]', "colum"),
        ('[{"column": "aeg", "low": 1}]', "age"),
        ('[{"column": "age", "categories": ["1"]}]', "holds numbers"),
        ('[{"column": "team", "low": 1}]', "holds text"),
        ('[{"lasso": [0, 0, 1, 1]}]', "corners"),
        ('[{"low": 1}]', "A condition is"),
    ],
)
def test_a_bad_selection_is_refused_with_its_cause(people, where, cause):
    with pytest.raises(InputError, match=cause):
        select(read_conditions(where), MapColumns(people), None)


def test_a_lasso_agrees_with_matplotlib():
    node_map = scattered(Graph.from_networkx(nx.empty_graph(2000)))
    for corners in np.random.default_rng(2).random((10, 9, 2)).round(1):
        conditions = read_conditions(json.dumps([{"lasso": corners.ravel().tolist()}]))
        chosen = select(conditions, MapColumns(node_map.graph), node_map)
        assert np.array_equal(chosen, Path(corners).contains_points(node_map.places))


@pytest.mark.parametrize("name", ["age", "team", "floor", "degree"])
def test_each_bar_of_a_histogram_selects_as_many_nodes_as_it_counts(people, name):
    bars = histogram(MapColumns(people), name)["bars"]
    assert sum(bar["count"] for bar in bars) == (8 if name == "age" else 9)
    for bar in bars:
        condition = (
            {"categories": [bar["category"]]} if "category" in bar else {end: bar[end] for end in ("low", "high")}
        )
        conditions = read_conditions(json.dumps([{"column": name, **condition}]))
        assert select(conditions, MapColumns(people), None).sum() == bar["count"]


def test_a_replay_of_a_large_graph_is_bounded_and_counts_every_node_in_its_place():
    graph = generate("lattice", nodes=300**2)
    walked = [5, 6, 306, 307]
    method = MethodResult(trace=trace_of([walked]))
    result = result_of(graph.labels, {"walk": method}, rank=None, colour="potential")
    node_map = scattered(graph)
    packed = standalone_run(node_map, result)
    run = unpack(gzip.decompress(packed))
    drawing = run["drawing"]
    nodes = np.array(drawing["names"], int)
    assert len(packed) <= 1_300_000
    assert len(nodes) < graph.node_count <= drawing["crowds"].sum() <= 1.02 * graph.node_count
    assert np.allclose(np.c_[drawing["x"], drawing["y"]], node_map.places[nodes], atol=1e-6)
    assert nodes[run["methods"][0]["trace"]["nodes"]].tolist() == walked
    assert run["colour"]["legend"] == MapColumns(graph, result).document("potential")["legend"]
