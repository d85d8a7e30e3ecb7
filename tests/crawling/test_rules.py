"""The plain rules of a crawl agree in distribution with the compiled ones."""

import random
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from scipy import stats

import sampler_core
from sampler_core import Graph
from sampler_core.crawling.rules import walk_teleport
from sampler_core.crawling.rules.chains import Chains
from sampler_core.crawling.rules.out_links import Nmmc, Proposer, Urn
from sampler_core.crawling.rules.walk_jump import WalkJump
from sampler_core.results.trace import Move
from tests.support.crawls import LEAKY, with_columns
from tests.support.sources import Counting, Valued, known_of
from tests.support.statistics import SIGNIFICANCE, fits

REPEATS = 1000
CLUB = nx.karate_club_graph()
nx.set_node_attributes(CLUB, {node: node * 7 % 11 / 4 for node in CLUB}, "value")


def explored(source):
    """With the nodes numbered as the graph has them."""
    known = known_of(source)
    known.explore([known.number(node) for node in sorted(source.graph)])
    return known


def agree(plain, mean, error):
    """Whether repeats of a plain rule have the compiled rule's mean, in every entry."""
    gaps = np.abs(np.mean(plain, axis=0) - mean)
    allowed = stats.norm.isf(SIGNIFICANCE / 2 / gaps.size) * np.hypot(stats.sem(plain), np.nan_to_num(error))
    return bool((gaps <= allowed + 1e-12).all())


def compiled_column(analysis, graph, method, name, **parameters):
    result = sampler_core.run(analysis, graph, methods=[method], repeats=REPEATS, threads=1, **parameters)
    columns = result.methods[method].columns
    return np.nan_to_num(columns[name]), columns[f"{name}_se"]


def test_chains_visit_as_the_compiled_ones_do():
    known, rng = explored(Counting(CLUB)), random.Random(1)

    def shares(backtracking):
        chains = Chains(known, [16] * 4, rng)
        for _ in range(4):
            chains.play()
            chains._previous = [None] * 4 if backtracking else chains._previous
        mass = np.bincount(np.array(chains.paths)[:, 1:].ravel(), minlength=34) / known.degrees()
        return mass / mass.sum()

    graph = Graph.from_networkx(CLUB, weight=None)
    truth = compiled_column("sample", graph, "non-backtracking", "probability", sources=[16], agents=4, steps=4)
    assert agree([shares(False) for _ in range(REPEATS)], *truth)
    assert not agree([shares(True) for _ in range(REPEATS)], *truth)


def test_a_chain_that_bounces_still_visits_by_the_degrees_given():
    graph = nx.DiGraph(CLUB)
    graph.add_edges_from([(11, 34), (11, 35), (0, 34), (16, 33)])  # to two dead ends, and one way
    chains = Chains(explored(Counting(graph)), [0] * 4000, random.Random(1))
    for _ in range(60):
        chains.play()
    degrees = np.array([graph.out_degree(node) for node in range(36)])
    assert fits(np.bincount(chains.nodes, minlength=36), degrees)
    assert not fits(np.bincount(chains.nodes, minlength=36)[:34], np.array([len(CLUB[node]) for node in CLUB]))


@pytest.mark.parametrize(("method", "rule", "other"), [("nmmc", Nmmc, Urn), ("urn", Urn, Nmmc)])
def test_samplers_of_links_out_agree_with_the_compiled_ones(method, rule, other):
    known, rng, graph = explored(Counting(nx.DiGraph(LEAKY))), random.Random(1), with_columns(LEAKY)

    def shares(kind):
        teams = kind(Proposer(known, [0, 1]), rng, 1, 4)
        for _ in range(15):
            teams.play()
        mass = np.nan_to_num(known.column(teams.masses[0]))
        return mass / mass.sum()

    settings = {"scope": "reachable", "in_degree": "estimated", "sources": [0, 1], "agents": 4, "steps": 15}
    truth = compiled_column("sample", graph, method, "probability", **settings)
    assert agree([shares(rule) for _ in range(REPEATS)], *truth)
    assert not agree([shares(other) for _ in range(REPEATS)], *truth)


def test_the_search_for_hubs_looks_up_as_many_nodes_as_the_compiled_one():
    graph = nx.gnm_random_graph(80, 140, seed=1)

    def queries(seed, jump):
        known = known_of(Counting(graph), seed=seed)
        known.draw = lambda: known.number(rng.randrange(80))
        known.explore([start := known.draw()])
        walker = WalkJump(known, start, rng, jump, 100)
        for _ in range(8):
            walker.play()
        known.explore(known.rows[walker.nodes[0]])
        return len(known.queried)

    rng, settings = random.Random(1), {"blind": True, "budget": 8, "jump": 0.3, "repeats": 20_000, "threads": 1}
    result = sampler_core.run("hubs", Graph.from_networkx(graph), methods=["sawj"], **settings)
    figure = result.methods["sawj"].summary["queries"]
    assert agree([queries(seed, 0.3) for seed in range(500)], figure.value, figure.se)
    assert not agree([queries(seed, 1) for seed in range(500)], figure.value, figure.se)


def test_the_search_for_the_minimum_spends_its_time_as_the_compiled_one(monkeypatch):
    monkeypatch.setattr(walk_teleport, "PATIENCE", 10**9)
    known = explored(Valued(CLUB))

    def shares(teleports):
        settings = {"maximize": False, "temperature": 0.7, "teleports": teleports, "cycles": 0, "most_a_step": 100}
        walker, visits = walk_teleport.WalkTeleport(known, [0], random.Random(1), settings), []
        for _ in range(15_000):
            walker.play()
            visits.append(walker.nodes[0])
        return [np.bincount(batch, minlength=34) / len(batch) for batch in np.reshape(visits, (50, -1))]

    graph, settings = Graph.from_networkx(CLUB, weight=None), {"potential": "value", "temperature": 0.7, "teleports": 2}
    truth = compiled_column("minimum", graph, "walk-teleport", "visits", budget=20_000, **settings)
    assert agree(shares(2), *truth)
    assert not agree(shares(6), *truth)


@pytest.mark.parametrize(
    ("analysis", "parameters"),
    [("sample", {}), ("sample", {"directed": True}), ("hubs", {}), ("minimum", {"cycles": 3, "fresh_starts": True})],
)
def test_every_step_of_a_trace_follows_a_link(analysis, parameters):
    result = sampler_core.crawl(analysis, Valued(CLUB), start=[16], budget=30, **parameters)
    for method in result.methods.values():
        nodes = [int(label) for label in result.labels[method.trace.nodes]]
        moves = [(Move(move), ends) for move, ends in zip(method.trace.moves[1:], pairwise(nodes), strict=True)]
        assert all(CLUB.has_edge(*ends) for move, ends in moves if move in (Move.STEP, Move.DESCEND))
        assert all(ends[0] == ends[1] for move, ends in moves if move == Move.STAY)
        assert len(set(nodes)) > 1
