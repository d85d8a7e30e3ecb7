"""The pieces of the samplers, each against its definition."""

import networkx as nx
import numba
import numpy as np
import pytest

from sampler_core.analyses.sample import ANALYSIS
from sampler_core.analyses.sample.crawlers.base import AGENT
from sampler_core.analyses.sample.crawlers.history import Weighting, past_time, remembered_steps
from sampler_core.analyses.sample.crawlers.nmmc import Nmmc
from sampler_core.analyses.sample.curves import BY_QUERIES, find_curve, independent_draws
from sampler_core.analyses.sample.scope import survey
from sampler_core.engine.plan import make_plan
from sampler_core.results.trace import Move
from tests.support.crawls import LEAKY, TANGLE, crawl, figure, notes_with, shares, with_columns
from tests.support.graphs import karate
from tests.support.results import tracks
from tests.support.statistics import fits


@numba.njit
def past_times(weighting, agents, latest, count):
    return np.array([past_time(weighting, agents[0], latest) for _ in range(count)])


def follow(times, log_weights):
    """Whether the times fit the weights, in stretches of about equal weight."""
    chances = np.exp(log_weights - log_weights.max())
    stretches = (np.cumsum(chances) / chances.sum() * 39.99).astype(int)
    return fits(np.bincount(stretches[times], minlength=40), np.bincount(stretches, chances))


def paths(result, method):
    """Each track's nodes and moves."""
    return [np.array(track).T for track in tracks(result.methods[method].trace)]


@pytest.mark.parametrize("latest", [1, 6, 300])
@pytest.mark.parametrize("alpha", [0.0, 0.5, 3.0, 4.5, 7.0])
def test_polynomial_past_times(alpha, latest):
    times = past_times(Weighting(False, alpha), np.zeros(1, AGENT), latest, 50_000)
    logs = np.log(np.arange(latest + 1) + 1)
    assert follow(times, alpha * logs)
    assert not follow(times, (alpha - 0.5) * logs)


@pytest.mark.parametrize("latest", [1, 6, 300, 2_000_000])
def test_subexponential_past_times(latest):
    weighting = Weighting(True, 0.0)
    times = past_times(weighting, np.zeros(1, AGENT), latest, 50_000)
    roots = np.sqrt(np.arange(latest + 1))
    assert follow(times, np.log(2) * roots)
    assert not follow(times, np.log(2.3) * roots)
    assert latest - times.min() < remembered_steps(weighting, latest + 1)


@pytest.mark.parametrize("sources", [[0], [0, 1, 2], [1, 6, 3]])
def test_the_static_ceiling_is_the_largest_worth_of_equation_9(sources):
    graph = with_columns(LEAKY)
    study = make_plan(
        ANALYSIS, graph, {"scope": "reachable", "sources": sources, "follow": 0.8, "target": "size"}
    ).study
    edges, target = graph.to_scipy().toarray()[:8, :8], graph.columns["size"][:8]
    degrees = edges.sum(axis=1, keepdims=True)
    proposal = 0.8 * edges / np.maximum(degrees, 1)
    proposal[:, sources] += np.where(degrees > 0, 0.2, 1) / len(sources)
    with np.errstate(divide="ignore"):
        worths = target / (target[:, None] * proposal * (proposal > 0).sum(axis=0))
    crawler = Nmmc(study, survey(graph, study.values), "nmmc-static", 0)
    assert crawler.crawl.agents["number"] == pytest.approx(worths[proposal > 0].max())


@pytest.mark.parametrize(
    ("settings", "weight"),
    [({"alpha": 2}, lambda k: (k + 1) ** 2), ({"weighting": "subexponential"}, lambda k: 2 ** np.sqrt(k))],
)
def test_the_estimate_is_the_weighted_history_that_the_trace_shows(settings, weight):
    result = crawl(karate(), methods=["nmmc"], agents=5, steps=200, repeats=1, **settings)
    mass = sum(np.bincount(nodes, weight(np.arange(201)), 34) for nodes, _ in paths(result, "nmmc"))
    assert shares(result, "nmmc") == pytest.approx(mass / mass.sum())


def plain_nmmc(graph, target, update, steps, agents):
    """Algorithm 2 as the paper has it, with a whole history vector for each agent."""
    random, everyone = np.random.default_rng(0), np.arange(agents)
    edges = graph.to_scipy().toarray()
    worths = target / target[:, None] * edges.sum(axis=1, keepdims=True) / edges.sum(axis=0)

    def choose(rows):
        return (rows.cumsum(axis=1) < random.random((agents, 1)) * rows.sum(axis=1, keepdims=True)).sum(axis=1)

    nodes, ceilings = random.integers(len(edges), size=agents), np.ones(agents)
    histories = np.eye(len(edges))[nodes]
    for time in range(1, steps + 1):
        proposals = choose(edges[nodes])
        worth = worths[nodes, proposals]
        ceilings = np.where(random.random(agents) < update, np.maximum(ceilings, worth), ceilings)
        nodes = np.where(random.random(agents) < worth / ceilings, proposals, choose(histories))
        histories[everyone, nodes] += (time + 1) ** 3
    return histories.sum(axis=0) / histories.sum()


def test_nmmc_has_the_early_bias_of_a_plain_implementation():
    graph, size = with_columns(TANGLE), {"steps": 30, "agents": 30_000}
    found = shares(crawl(graph, methods=["nmmc"], target="size", update=0.1, **size), "nmmc")
    assert found == pytest.approx(plain_nmmc(graph, graph.columns["size"], 0.1, **size), abs=0.005)
    assert found != pytest.approx(plain_nmmc(graph, graph.columns["size"], 0.01, **size), abs=0.005)


def test_the_urn_replayed_from_its_trace():
    graph, agents = karate(), 6
    result = crawl(graph, methods=["urn"], target="eigenvector", agents=agents, steps=100, repeats=1)
    places = np.array([nodes for nodes, _ in paths(result, "urn")])
    urn, worths = np.bincount(places[:, 0], minlength=34).astype(float), []
    for time in range(1, 101):
        drawn, proposed = places[:, 2 * time - 1], places[:, 2 * time]
        # Evenly spaced points give every stretch of nodes its due, to within one draw.
        assert np.abs(np.cumsum(np.bincount(drawn, minlength=34) - agents * urn / urn.sum())).max() < 1
        worths.append(graph.degrees[drawn].mean())
        radius = np.average(worths, weights=np.arange(1, time + 1))
        np.add.at(urn, proposed, urn.sum() * min(1, 3 / time) * graph.degrees[drawn] / (agents * radius))
    assert shares(result, "urn") == pytest.approx(urn / urn.sum())
    assert figure(result, "urn", "spectral_radius") == pytest.approx(radius)


@pytest.mark.parametrize(
    ("method", "kinds"),
    [
        ("nmmc", {Move.STEP, Move.RELOCATE}),
        ("urn", {Move.STEP, Move.RELOCATE}),
        ("durw", {Move.STEP, Move.JUMP}),
        ("metropolis", {Move.STEP, Move.STAY}),
        ("metropolis-max", {Move.STEP, Move.STAY}),
        ("history-driven", {Move.STEP, Move.STAY}),
        ("simple", {Move.STEP}),
        ("non-backtracking", {Move.STEP}),
    ],
)
def test_traces_hold_real_moves_in_the_whole_graphs_numbering(method, kinds):
    network = nx.disjoint_union(nx.path_graph(3), nx.karate_club_graph())
    result = crawl(with_columns(network.edges, nx.Graph), methods=[method], agents=4, steps=100)
    seen = set()
    for nodes, moves in paths(result, method):
        assert moves[0] == Move.START
        seen |= set(moves[1:].tolist())
        for tick in range(1, len(nodes)):
            before, here, move = nodes[tick - 1], nodes[tick], moves[tick]
            assert move != Move.STEP or network.has_edge(before, here)
            assert move != Move.STAY or before == here
            assert method != "nmmc" or move != Move.RELOCATE or here in nodes[:tick]
            if method == "non-backtracking" and tick > 1:
                assert (here == nodes[tick - 2]) == (network.degree[before] == 1)
    assert seen == kinds
    assert all(curve.ticks[-1] == result.methods[method].trace.duration for curve in result.methods[method].curves)


@pytest.mark.parametrize("method", ["simple", "urn"])
def test_queries_at_each_tick_are_the_distinct_nodes_of_the_trace(method):
    result = crawl(karate(), methods=[method], agents=2, steps=60, repeats=1)
    curve, places = (
        find_curve(result.methods[method].curves, BY_QUERIES),
        [nodes for nodes, _ in paths(result, method)],
    )
    assert curve.x.tolist() == [len(np.unique(np.array(places)[:, : int(tick) + 1])) for tick in curve.ticks]


def test_durw_pays_for_every_jump_and_for_new_nodes_that_it_steps_on():
    result = crawl(karate(), methods=["durw"], agents=2, steps=40, repeats=1, jump_cost=7)
    [(nodes, moves)] = paths(result, "durw")
    firsts = np.unique(nodes, return_index=True)[1]
    assert figure(result, "durw", "queries") == 7 * (moves == Move.JUMP).sum() + (moves[firsts] != Move.JUMP).sum()
    assert figure(result, "durw", "queried") == len(firsts) / 34


def test_sources_are_the_starts_and_the_first_history():
    result = crawl(karate(), methods=["nmmc-static"], sources=[1, 4], agents=12, steps=1)
    walked = paths(result, "nmmc-static")
    assert sorted(nodes[0] for nodes, _ in walked) == [1] * 6 + [4] * 6
    relocations = {tuple(nodes) for nodes, moves in walked if moves[1] == Move.RELOCATE}
    assert relocations & {(1, 4), (4, 1)}
    assert result.display.marks[0].nodes.tolist() == [1, 4]
    assert not notes_with(result, "head start")
    assert notes_with(crawl(karate(), steps=1), "head start")


def test_jumps_go_to_sources():
    result = crawl(with_columns(LEAKY), scope="reachable", sources=[0, 1], follow=0.5, steps=200)
    for method in ("nmmc", "urn"):
        trace = result.methods[method].trace
        assert set(trace.nodes[trace.moves == Move.JUMP].tolist()) == {0, 1}


def test_independent_draws_match_a_simulation():
    random = np.random.default_rng(1)
    target, draws = random.dirichlet(np.full(300, 0.5)), np.array([1.0, 20, 400, 50_000])
    for count, distance, distinct in zip(draws, *independent_draws(target, draws), strict=True):
        hits = random.multinomial(int(count), target, 2000)
        assert np.abs(hits / count - target).sum(axis=1).mean() / 2 == pytest.approx(distance, rel=0.01)
        assert (hits > 0).sum(axis=1).mean() == pytest.approx(distinct, rel=0.01)
