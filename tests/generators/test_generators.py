import itertools
import json

import networkx as nx
import numpy as np
import pytest
from scipy import stats

from sampler_core import InputError, generate
from sampler_core.errors import Cancelled
from sampler_core.generators import generator as generator_module
from sampler_core.generators import power_law
from sampler_core.generators.assortative import rewired
from sampler_core.generators.generator import Draft
from sampler_core.generators.registry import all_generators, find_generator

MODELS = [generator.name for generator in all_generators()]
LANDSCAPES = ["lattice", "ring", "tree"]


def edges_of(graph):
    return list(zip(*(ends.tolist() for ends in graph.edges()[:2]), strict=True))


@pytest.mark.parametrize("model", MODELS)
def test_the_seed_and_the_recorded_origin_decide_the_graph(model):
    graph = generate(model, nodes=400, seed=7)
    origin = json.loads(json.dumps(graph.origin))
    assert (graph.node_count, graph.loop_count) == (400, 0)
    assert None not in origin["parameters"].values()
    assert edges_of(generate(origin["model"], seed=origin["seed"], **origin["parameters"])) == edges_of(graph)
    assert (edges_of(generate(model, nodes=400, seed=8)) == edges_of(graph)) == (model in LANDSCAPES)


@pytest.mark.parametrize("model", MODELS)
def test_progress_ends_at_one_and_a_cancel_stops_the_work(model):
    generator, shares = find_generator(model), []
    generator.build(generator.parse({}), shares.append)
    assert shares == sorted(shares)
    assert (shares[0], shares[-1]) == (0, 1)

    def cancel_once_begun(share):
        if share > 0:
            raise Cancelled

    with pytest.raises(Cancelled):
        generator.build(generator.parse({}), cancel_once_begun)


@pytest.mark.parametrize("model", MODELS)
def test_tiny_sizes_give_a_graph_or_a_sentence(model):
    refusals = []
    for nodes in range(2, 14):
        try:
            assert generate(model, nodes=nodes).loop_count == 0
        except InputError as error:
            refusals.append(error.parameter)
    assert None not in refusals


@pytest.mark.parametrize(
    ("model", "parameters", "words"),
    [
        ("erdos-renyi", {"nodes": 10**6, "density": 0.5}, "limit of 200,000,000"),
        ("assortative", {"nodes": 10**6, "density": 0.5}, "limit of 200,000,000"),
        ("power-law", {"nodes": 10**6, "edges": 200_000_001}, "limit of 200,000,000"),
        ("small-world", {"nodes": 10**6, "degree": 1000}, "limit of 200,000,000"),
        ("blocks", {"nodes": 10**6, "degree": 1000}, "limit of 200,000,000"),
        ("regular", {"nodes": 10**6, "degree": 1000}, "limit of 200,000,000"),
        ("ring", {"nodes": 10**8}, "limit of 200,000,000"),
        ("lattice", {"nodes": 10**9}, "to 100,000,000"),
        ("power-law", {"nodes": 5, "edges": 11}, "at most 10 edges"),
        ("regular", {"nodes": 5, "degree": 3}, "must be even"),
        ("regular", {"nodes": 4, "degree": 4}, "at most 3 neighbours"),
        ("small-world", {"degree": 3}, "must be even"),
        ("blocks", {"nodes": 20, "degree": 10, "mixing": 0}, "at most 4"),
        ("assortative", {"assortativity": -0.99}, r"out of reach.*stalls at -0\.9"),
        ("assortative", {"nodes": 10, "density": 1}, "no assortativity"),
        ("assortative", {"density": 0}, "no assortativity"),
        ("latice", {}, "Did you mean lattice"),
        ("tree", {"degree": 3}, "no parameter"),
    ],
)
def test_refusals_name_the_cause(model, parameters, words):
    with pytest.raises(InputError, match=words):
        generate(model, **parameters)


@pytest.mark.parametrize("directed", [False, True])
def test_erdos_renyi_joins_every_pair_equally_often(directed):
    runs = 300
    graphs = [generate("erdos-renyi", nodes=7, density=0.3, directed=directed, seed=seed) for seed in range(runs)]
    counts = sum(graph.to_scipy().toarray() for graph in graphs)
    pairs = counts[~np.eye(7, dtype=bool) if directed else np.tri(7, k=-1, dtype=bool)]

    def p_value(density):
        return stats.chi2.sf(((pairs - runs * density) ** 2).sum() / (runs * density * (1 - density)), len(pairs))

    assert p_value(0.3) > 0.001 > p_value(0.35)
    assert generate("erdos-renyi", nodes=7, density=1, directed=directed).edge_count == len(pairs)
    for density in (0, 5e-324):
        assert generate("erdos-renyi", nodes=7, density=density, directed=directed).edge_count == 0


@pytest.mark.parametrize("target", np.linspace(-0.8, 0.8, 9).round(1).tolist())
def test_assortative_reaches_its_target_by_the_measure_of_networkx(target):
    for seed in range(3):
        graph = generate("assortative", nodes=1000, density=0.005, assortativity=target, seed=seed)
        assert nx.degree_assortativity_coefficient(graph.to_networkx()) == pytest.approx(target, abs=0.001)


def test_rewiring_keeps_every_degree():
    graph = generate("erdos-renyi", nodes=200, density=0.1)
    draft = rewired(Draft(*graph.edges()[:2]), 0.6, np.random.RandomState(1))
    copy = nx.Graph(zip(draft.sources.tolist(), draft.targets.tolist(), strict=True))
    assert [copy.degree[node] for node in range(200)] == graph.degrees.tolist()


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("edges", [0, 1, 100, 300, 435])
def test_power_law_has_exactly_the_edges_asked_for(edges, directed):
    edges *= 1 + directed
    graph = generate("power-law", nodes=30, edges=edges, directed=directed, exponent=2.0001)
    assert (graph.edge_count, graph.loop_count, graph.directed) == (edges, 0, directed)


@pytest.mark.parametrize("exponent", [2.3, 3])
def test_power_law_has_the_tail_asked_for(exponent):
    graph = generate("power-law", nodes=30_000, edges=300_000, exponent=exponent, directed=True)
    for degrees in (graph.degrees, np.bincount(graph.targets)):
        tail = degrees[degrees >= 30]
        assert 1 + 1 / np.log(tail / 29.5).mean() == pytest.approx(exponent, abs=0.2)


def test_both_ways_to_draw_a_power_law_agree(monkeypatch):
    def largest_degrees(dense, exponent=2.5):
        monkeypatch.setattr(power_law, "_DENSE", dense)
        return [generate("power-law", nodes=40, edges=150, exponent=exponent, seed=s).degrees.max() for s in range(150)]

    drawn = largest_degrees(1)
    assert stats.ttest_ind(drawn, largest_degrees(0)).pvalue > 0.001
    assert stats.ttest_ind(drawn, largest_degrees(0, exponent=3)).pvalue < 0.001


def test_regular_graphs_of_every_small_size():
    for nodes, degree in itertools.product(range(2, 13), range(1, 12)):
        if degree < nodes and nodes * degree % 2 == 0:
            assert set(generate("regular", nodes=nodes, degree=degree).degrees.tolist()) == {degree}


def test_graphs_made_in_many_slices_are_whole(monkeypatch):
    monkeypatch.setattr(generator_module, "EDGES_A_SLICE", 100)
    assert set(generate("regular", nodes=100, degree=30).degrees.tolist()) == {30}
    assert generate("small-world", nodes=100, degree=30, rewire=0.5).edge_count == 1500


def test_small_world_loses_triangles_as_theory_says():
    assert nx.transitivity(generate("small-world", rewire=0).to_networkx()) == pytest.approx(0.6)
    graph = generate("small-world", nodes=3000, rewire=0.2)
    assert graph.edge_count == 9000
    assert nx.transitivity(graph.to_networkx()) == pytest.approx(0.6 * 0.8**3, abs=0.025)
    assert generate("small-world", nodes=7, rewire=1).edge_count == 21


def test_blocks_have_the_degree_and_mixing_asked_for():
    graph = generate("blocks", nodes=5000, blocks=3, degree=12, mixing=0.25)
    block = np.array(graph.columns["block"].tolist())
    sources, targets, _ = graph.edges()
    assert np.unique(block, return_counts=True)[1].tolist() == [1667, 1667, 1666]
    assert graph.degrees.mean() == pytest.approx(12, rel=0.02)
    assert np.mean(block[sources] != block[targets]) == pytest.approx(0.25, abs=0.01)


def test_the_lattice_is_a_grid_with_its_deepest_well_in_place():
    graph = generate("lattice", nodes=10_190)
    sources, targets, _ = graph.edges()
    assert (graph.node_count, graph.edge_count) == (101**2, 2 * 101 * 100)
    assert np.abs(graph.positions[sources] - graph.positions[targets]).sum(axis=1) == pytest.approx(0.01)
    potential = graph.columns["potential"]
    assert (potential.min(), *graph.positions[potential.argmin()]) == pytest.approx((-1, 0.34, 0.14))


def test_the_ring_and_the_tree():
    ring, tree = generate("ring", nodes=100), generate("tree", nodes=15)
    assert set(edges_of(ring)) == {tuple(sorted(edge)) for edge in nx.circulant_graph(100, [1, 2, 3]).edges}
    assert (ring.columns["potential"].argmin(), ring.columns["potential"].min()) == pytest.approx((37, -1.02))
    assert edges_of(tree) == list(nx.balanced_tree(2, 3).edges)
    assert tree.columns["potential"] == pytest.approx(np.linspace(2, -2, 15))
    assert len(np.unique(tree.positions.round(6), axis=0)) == 15
