"""Sources in Python that are flawed, fail or are given wrongly."""

import itertools
import threading
import time
import urllib.request
from email.utils import formatdate

import networkx as nx
import numpy as np
import pytest
import requests

import sampler_core
from sampler_core import InputError, crawl
from sampler_core.crawling.failures import retry_after
from tests.support.sources import Counting, bits, holds, network, summary, values
from tests.support.wiki import Wiki

GRAPH = network()
CLUB = nx.karate_club_graph()


def notes(result):
    return " ".join(result.notes)


def test_missing_and_private_nodes_are_counted_and_bias_nothing():
    def neighbours(node):
        if node % 10 == 3:
            raise PermissionError("private")
        return None if node % 10 == 6 else GRAPH[node]

    open_part = GRAPH.subgraph(node for node in GRAPH if node % 10 not in (3, 6))
    truths = {"nodes": len(open_part), "mean_degree": 2 * len(open_part.edges) / len(open_part)}
    results = [crawl("sample", neighbours, start=[0], budget=1200, seed=seed) for seed in range(12)]
    for name, truth in truths.items():
        assert sum(holds(summary(result)[name], truth) for result in results) >= 10
        assert np.mean([values(result)[name] for result in results]) == pytest.approx(truth, rel=0.05)
    assert min(values(results[0])["missing"], values(results[0])["private"]) > 80
    assert "does not have" in notes(results[0])
    assert "would not show" in notes(results[0])
    for analysis, directed in (("hubs", False), ("sample", True)):
        assert values(crawl(analysis, neighbours, start=[0], budget=300, directed=directed))["private"] > 10


def test_repeated_neighbours_blanks_and_self_loops_change_no_degree():
    result = crawl("sample", lambda node: [*CLUB[node], node, "", *map(np.int64, CLUB[node])], start=[0], budget=50)
    assert (values(result)["mean_degree"], values(result)["repeated"]) == (2 * 78 / 34, 2 * 78 + 34)
    assert "34 self-loops" in notes(result)


def test_a_stream_that_goes_round_in_a_circle_is_cut_and_told():
    result = crawl("hubs", lambda node: itertools.cycle(CLUB[node]) if node == 33 else CLUB[node], start=[0], budget=50)
    assert (values(result)["best_degree"], values(result)["cut_short"]) == (17, 1)
    assert "round in a circle" in result.caveat
    assert "exact" not in result.answer


def test_a_hub_does_not_eat_the_budget():
    def neighbours(node):
        """A star of 100,000 leaves, with a path from its centre."""
        return range(-1, 100_000) if node == 0 else [0] if node > 0 else [node + 1, node - 1]

    result = crawl("hubs", neighbours, start=[-1], budget=300, most_a_step=20)
    assert values(result)["best_degree"] == 100_000
    assert values(result)["steps"] > 100


def test_a_dead_end_start():
    graph = CLUB.copy()
    graph.add_node("alone")
    only = crawl("sample", Counting(graph), start=["alone"], budget=50)
    assert (values(only)["nodes"], values(only)["mean_degree"]) == (1, 0)
    assert "no neighbours" in only.caveat
    beside = crawl("hubs", lambda node: graph.adj.get(node), start=["alone", "nobody", 0], budget=50)
    assert values(beside)["best_degree"] == 17
    assert "“alone”" in notes(beside)
    assert "“nobody”" in notes(beside)


def test_a_source_that_is_not_undirected_is_found_out():
    graph = nx.gnm_random_graph(1000, 6000, seed=1, directed=True)
    for analysis in ("sample", "hubs"):
        result = crawl(analysis, Counting(graph), start=[0], budget=300, directed=False)
        assert "listed at one end only" in result.caveat
        assert values(result)["one_way"] > 0 == values(result)["settled"]


def test_a_few_one_way_links_get_only_a_note():
    graph = nx.DiGraph(GRAPH)
    graph.remove_edges_from(list(GRAPH.edges)[::100])
    result = crawl("sample", Counting(graph), start=[0], budget=1200)
    assert not result.caveat
    assert "listed at one end only" in notes(result)
    assert holds(summary(result)["nodes"], len(GRAPH))


def test_names_reach_the_source_in_the_form_of_the_start():
    for start, kind in (("0", str), (0, int)):
        given = set()
        crawl("hubs", lambda node, given=given: given.add(type(node)) or CLUB[int(node)], start=start, budget=50)
        assert given == {kind}
    assert crawl("hubs", lambda node: [], start="Paris, Texas", budget=1).labels == ["Paris, Texas"]


def test_a_passing_failure_is_tried_again_and_changes_nothing():
    turns = itertools.count()

    def flaky(node):
        for place, neighbour in enumerate(CLUB[node]):
            if place == 1 and next(turns) % 3:
                raise ConnectionResetError
            yield neighbour

    expected = bits(crawl("sample", CLUB.neighbors, start=[0], budget=20))
    assert bits(crawl("sample", flaky, start=[0], budget=20)) == expected


@pytest.mark.parametrize("failure", [TimeoutError(), KeyError("friends"), PermissionError(13, "Locked")], ids=repr)
def test_a_failure_is_never_recorded_as_no_neighbours(failure, tmp_path):
    settings = {"start": [0], "budget": 50, "journal": tmp_path / "crawl.db", "retries": 0}
    with pytest.raises(InputError if isinstance(failure, TimeoutError) else type(failure), match="The journal keeps"):
        crawl("sample", Counting(CLUB, 10, failure), **settings)
    assert values(crawl("sample", Counting(CLUB), **settings))["mean_degree"] == 2 * 78 / 34


@pytest.mark.parametrize("client", ["requests", "urllib"])
def test_own_code_gets_retries_from_the_errors_of_its_http_client(client):
    def neighbours(node):
        if client == "requests":
            requests.get(f"{wiki.url}?titles={node}", timeout=5).raise_for_status()
        else:
            urllib.request.urlopen(f"{wiki.url}?titles={node}", timeout=5).close()
        return ["b"]

    with Wiki({}) as wiki:
        wiki.faults += [(429, "", {"Retry-After": 0.2}), (502, "", {}), "hang up", None, (404, "", {})]
        assert values(crawl("hubs", neighbours, start=["a"], budget=5))["missing"] == 1
    assert len(wiki.requests) == 5
    assert wiki.requests[1]["time"] - wiki.requests[0]["time"] >= 0.2


def test_retry_after_may_be_a_date():
    assert 50 < retry_after({"Retry-After": formatdate(time.time() + 100, usegmt=True)}) <= 100
    assert retry_after({"Retry-After": "soon"}) == retry_after({"Retry-After": "-5"}) == retry_after({}) == 0


def test_the_rate_and_the_requests_in_flight_are_limited():
    flying, most = set(), []

    def neighbours(node):
        flying.add(threading.get_ident())
        time.sleep(0.03)
        most.append(len(flying))
        flying.remove(threading.get_ident())
        return GRAPH[node]

    crawl("hubs", neighbours, start=[0], budget=16, parallel=3)
    assert 1 < max(most) <= 3
    started = time.monotonic()
    crawl("hubs", GRAPH.neighbors, start=[0], budget=16, parallel=8, rate=50)
    assert time.monotonic() - started >= 15 / 50


@pytest.mark.parametrize(
    ("reply", "words"),
    [
        ("bob", "must be a list of names"),
        (7, "must be a list of names"),
        ([{"id": 1}], "must be text, a whole number or a tuple"),
        ([None], "must be text, a whole number or a tuple"),
        ([1.5], "must be text, a whole number or a tuple"),
        ([("bob", 0.5)], "The start is named by text"),
        (["a\0b"], "zero byte"),
        (None, "does not have, or will not show, the start “ann”"),
    ],
)
def test_a_reply_that_cannot_be_read_is_refused(reply, words):
    with pytest.raises(InputError, match=words):
        crawl("sample", lambda node: reply, start=["ann"], budget=5)


def test_values_may_have_gaps_but_not_be_text():
    source = Counting(CLUB)
    source.value = lambda node: [None, np.nan, -np.inf, np.float32(node)][node % 4]
    result = crawl("minimum", source, start=[0], budget=50)
    assert values(result)["best_value"] == 3
    assert "no value for 26 nodes" in notes(result)
    source.value = lambda node: None
    assert "no value for any" in crawl("minimum", source, start=[0], budget=20).answer
    assert values(crawl("sample", source, start=[0], budget=20))["estimate"] is None
    source.value = lambda node: "3"
    with pytest.raises(InputError, match="A value must be a number"):
        crawl("minimum", source, start=[0], budget=50)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"analysis": "pagerank"}, "Choose from sample, hubs or minimum"),
        ({"analysis": "minimum"}, "needs each node's value"),
        ({"source": {"a": ["b"]}}, "this is a dict"),
        ({"source": Counting}, "the class Counting itself"),
        ({"source": sampler_core.Graph.from_networkx(CLUB)}, "needs no crawl"),
        ({"source": "edges.csv"}, "one of the forms"),
        ({"source": "nowhere.py:f"}, "no file “nowhere.py”"),
        ({"start": None}, "start is needed"),
        ({"start": []}, "start is empty"),
        ({"start": range(6)}, "Each start costs a query"),
        ({"budget": 0}, "budget must be"),
        ({"table": "links"}, "applies only to a database"),
        ({"methods": ["urn", "non-backtracking"]}, "a crawl of its own"),
        ({"journal": "no/such/folder/crawl.db"}, "folder does not exist"),
        ({"save": "seen.csv"}, "does not end in .graphml"),
        ({"budgit": 3}, "Did you mean budget"),
    ],
)
def test_bad_input_is_refused_before_any_query(changes, words):
    source = Counting(CLUB)
    with pytest.raises(InputError, match=words):
        crawl(**{"analysis": "sample", "source": source, "start": [0], "budget": 5} | changes)
    assert not source.calls
