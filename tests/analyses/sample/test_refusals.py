"""What cannot work gets a sentence that says what to do instead."""

import networkx as nx
import pytest

from sampler_core import Graph, InputError
from sampler_core.analyses.sample import ANALYSIS
from tests.support.crawls import LEAKY, TANGLE, crawl, notes_with, shares, with_columns
from tests.support.graphs import graph_of, karate

ACYCLIC = [(0, 1), (1, 2), (0, 2)]


def triangle_with(**columns):
    network = nx.cycle_graph("abc")
    network.add_node("apart")
    for name, values in columns.items():
        nx.set_node_attributes(network, dict(zip("abc", values, strict=False)), name)
    return Graph.from_networkx(network)


@pytest.mark.parametrize(
    ("graph", "parameters", "at_fault", "words"),
    [
        (with_columns(ACYCLIC), {}, "scope", "no cycle.*Set scope to reachable and name the sources"),
        (with_columns(ACYCLIC), {"scope": "reachable"}, "scope", "name the sources"),
        (with_columns([*ACYCLIC, (1, 1)]), {"target": "eigenvector"}, "target", "no cycle.*Rank by pagerank"),
        (graph_of([("a", "a")]), {}, "scope", "every component has one node.*use a graph with edges"),
        (graph_of([], isolated="ab"), {"target": "eigenvector"}, "target", "nowhere to crawl"),
        (with_columns(LEAKY), {"scope": "reachable", "sources": [6]}, "sources", "away from “6”.*Choose a source"),
        (with_columns(LEAKY), {"sources": [0, 6]}, "sources", "does not hold “6”.*set scope to reachable"),
        (with_columns(TANGLE), {"methods": ["urn", "simple"]}, "methods", "^simple cannot crawl a directed.*Use nmmc"),
        (
            graph_of([(0, 1), (2, 3)]),
            {"scope": "reachable", "sources": [0, 2], "methods": ["metropolis"]},
            "methods",
            "sources in one component",
        ),
        (karate(), {"target": "eigenvector", "methods": ["durw"]}, "methods", "know the eigenvector.*Use nmmc"),
        (karate(), {"target": "eigenvector", "scope": "reachable"}, "scope", "Set scope to component"),
        (karate(), {"target": "eigenvector", "estimate": "degree"}, "estimate", "Leave out estimate"),
        (karate(), {"target": "club"}, "target", "needs a number for every node"),
        (triangle_with(x=[1, 0, 2]), {"target": "x"}, "target", "zero or less for “b”. Add a constant"),
        (triangle_with(x=[1e-200, 1, 1e200]), {"target": "x"}, "target", "too wide a range"),
        (triangle_with(x=[1, 2]), {"estimate": "x"}, "estimate", "has none for “c”"),
        (
            with_columns(ACYCLIC),
            {"scope": "reachable", "sources": [0], "target": "in-degree"},
            "target",
            "in-degree is zero for “0”.*use the target uniform",
        ),
        (karate(), {"methods": ["nmmc"], "steps": 10**8}, "steps", "GiB.*or the urn"),
    ],
)
def test_refusals(graph, parameters, at_fault, words):
    with pytest.raises(InputError, match=words) as refusal:
        crawl(graph, **parameters)
    assert refusal.value.parameter == at_fault


def test_only_centrality_is_closed_to_an_acyclic_graph():
    def obstacles(graph):
        return [ANALYSIS.obstacle(graph, question) is not None for question in ANALYSIS.questions]

    assert obstacles(with_columns(TANGLE)) == [False, False]
    assert obstacles(with_columns(ACYCLIC)) == [False, True]
    assert obstacles(graph_of([("a", "a")])) == [True, True]


def test_columns_need_values_only_in_scope():
    result = crawl(triangle_with(x=[1, 1, 2]), target="x", estimate="x", steps=10)
    assert shares(result, "exact")[:3].tolist() == [0.25, 0.25, 0.5]


def test_weights_and_self_loops_are_ignored_with_a_note():
    network = nx.karate_club_graph()
    network.add_edge(0, 0)
    plain, marked = (crawl(graph, steps=50) for graph in (karate(), Graph.from_networkx(network)))
    assert shares(plain, "metropolis").tolist() == shares(marked, "metropolis").tolist()
    for words in ("weights were ignored", "1 self-loop"):
        assert notes_with(marked, words)
        assert not notes_with(plain, words)


def test_a_column_that_a_keyword_hides_gets_a_note():
    assert notes_with(crawl(triangle_with(degree=[5, 6, 7]), estimate="degree", steps=10), "rename it")
