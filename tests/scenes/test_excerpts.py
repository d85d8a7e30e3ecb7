import base64
import io
import json
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from PIL import Image

from sampler_core import Graph, generate, run
from sampler_core.results.parts import Mark, MethodResult
from sampler_core.results.trace import Move
from sampler_core.scenes.excerpts.building import graph_scene, run_scene
from sampler_core.scenes.excerpts.choosing import thinned
from sampler_core.scenes.maps import NodeMap, map_of
from sampler_core.scenes.traces import fit_trace
from tests.support.graphs import awkward, karate
from tests.support.made_results import result_of, trace_of


@pytest.fixture(scope="module")
def large():
    return generate("power-law", nodes=20_000, edges=120_000)


def scattered(graph):
    return NodeMap(graph, np.random.default_rng(1).random((graph.node_count, 2)))


def tracks_of(offsets, nodes):
    return [tuple(nodes[first:stop]) for first, stop in pairwise(offsets)]


def test_a_small_graph_is_whole_with_one_layout_for_every_run():
    graph = karate()
    base, result = graph_scene(map_of(graph)), run("pagerank", graph, sources=["33"])
    scene = run_scene(map_of(graph), result)
    assert (base["whole"], base["caption"]) == (True, "34 nodes, 78 edges")
    assert scene["nodes"] == base["nodes"]
    assert scene["marks"] == [{"role": "source", "label": "Seen from", "nodes": [33]}]
    club = scene["columns"][0]
    assert [club["categories"][code] for code in club["values"]] == graph.columns["club"].tolist()
    assert scene["methods"][0]["columns"][0]["values"] == result.methods["exact"].columns["score"].tolist()


def test_an_awkward_graph_gives_strict_json():
    graph = awkward(directed=True, weighted=True)
    scene = run_scene(map_of(graph), run("pagerank", graph, repeats=1))
    assert json.loads(json.dumps(scene, allow_nan=False)) == scene
    assert scene["nodes"]["degree"] == [degree for _, degree in graph.to_networkx().degree]
    assert len(scene["edges"]["source"]) == graph.edge_count - 1  # the self-loop


def test_before_a_run_a_large_graph_shows_a_connected_part(large):
    scene = graph_scene(scattered(large))
    index, edges = scene["nodes"]["index"], list(zip(*scene["edges"].values(), strict=True))
    assert scene["caption"] == f"1,500 of 20,000 nodes, {len(edges):,} of {large.edge_count:,} edges"
    assert len(edges) <= 3 * len(index)
    assert len(nx.node_connected_component(nx.Graph(edges), 0)) == len(index)
    assert all(large.to_scipy()[tuple(np.array(index)[np.array(edges).T])])


def test_a_part_holds_the_leaders_the_sources_and_only_moves_that_happened(large):
    sources = [str(node) for node in range(7, 20_000, 200)]
    result = run("pagerank", large, methods=["independent", "repelling"], sources=sources, repeats=2)
    scene = run_scene(scattered(large), result)
    index = np.array(scene["nodes"]["index"])
    assert len(index) <= 5_000
    assert [scene["nodes"]["label"][node] for node in scene["marks"][0]["nodes"]] == sources
    assert np.isin(np.argsort(-result.methods["independent"].columns["score"])[:20], index).all()
    drawn = {frozenset(edge) for edge in zip(*scene["edges"].values(), strict=True)}
    for method in scene["methods"]:
        shown, true = method["trace"], result.methods[method["name"]].trace
        tracks = tracks_of(shown["offsets"], index[shown["nodes"]])
        assert set(tracks) <= set(tracks_of(true.offsets, true.nodes))
        assert shown["caption"].startswith(f"{len(tracks):,} of ")
        steps = np.flatnonzero(np.array(shown["moves"]) == Move.STEP)
        assert {frozenset(shown["nodes"][step - 1 : step + 1]) for step in steps} <= drawn


def test_many_short_tracks_are_dropped_whole():
    fitted = fit_trace(trace_of(np.arange(1000).reshape(100, 10), "100 of 5,000 walkers, first repeat"), 205)
    assert tracks_of(fitted.offsets, fitted.nodes) == [tuple(range(10 * t, 10 * t + 10)) for t in fitted.groups]
    assert fitted.caption == "20 of 5,000 walkers, first repeat"


def test_few_long_tracks_lose_their_ends():
    fitted = fit_trace(trace_of(np.arange(1000).reshape(2, 500)), 101)
    assert tracks_of(fitted.offsets, fitted.nodes) == [tuple(range(50)), tuple(range(500, 550))]
    assert fitted.caption == "Some walkers; drawn up to move 49"


def test_thinning_spares_nodes_with_few_edges():
    sources, targets = np.array(nx.lollipop_graph(100, 30).edges).T
    kept = thinned(130, sources, targets, sources == 7, 1000)
    assert len(kept) == 1000
    assert (targets[kept] >= 100).sum() == 30
    assert (sources[kept] == 7).sum() == (sources == 7).sum()


def test_a_result_with_nothing_to_show_still_has_a_picture(large):
    scene = run_scene(scattered(large), result_of(large.labels, {"exact": {}}, rank=None, colour=None))
    assert len(scene["nodes"]["index"]) == 1_500


# A pixel of the ring is the mean of some thirty nodes, among which the potential changes by up to 0.35.
@pytest.mark.parametrize(("model", "tolerance"), [("lattice", 0.005), ("ring", 0.2)])
def test_a_landscape_is_painted_the_right_way_up_under_given_coordinates(model, tolerance):
    graph = generate(model, nodes=10_000)
    potential = graph.columns["potential"]
    method = MethodResult(trace=trace_of([[0, 1, 2]]))
    marks = [Mark("target", "Lowest", np.array([potential.argmin()]))]
    scene = run_scene(
        map_of(graph), result_of(graph.labels, {"walk": method}, rank=None, colour="potential", marks=marks)
    )
    assert np.array_equal(np.c_[scene["nodes"]["x"], scene["nodes"]["y"]], graph.positions[scene["nodes"]["index"]])
    backdrop = scene["backdrop"]
    assert backdrop == graph_scene(map_of(graph))["backdrop"]
    shades = np.array(Image.open(io.BytesIO(base64.b64decode(backdrop["image"].partition(",")[2]))))
    x, y = graph.positions.T
    across = (x - backdrop["left"]) / (backdrop["right"] - backdrop["left"]) * shades.shape[1]
    down = (backdrop["top"] - y) / (backdrop["top"] - backdrop["bottom"]) * shades.shape[0]
    shown = backdrop["low"] + shades[down.astype(int), across.astype(int)] / 254 * (backdrop["high"] - backdrop["low"])
    assert np.abs(shown - potential).max() < tolerance


def test_a_large_graph_of_small_pieces_shows_the_largest_of_them():
    graph = nx.empty_graph(7_000)
    graph.add_edges_from((node, node + 1) for node in range(5_000, 7_000, 2))
    assert graph_scene(scattered(Graph.from_networkx(graph)))["caption"] == "1,500 of 7,000 nodes, 750 of 1,000 edges"
