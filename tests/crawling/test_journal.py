"""Nothing is paid for twice."""

import random
import shutil
import sqlite3
import time
import warnings
from contextlib import closing
from functools import partial
from pathlib import Path

import networkx as nx
import numpy as np
import pytest

from sampler_core import InputError, crawl
from sampler_core.crawling.journal import FORMAT_VERSION
from tests.support.sources import Counting, Valued, bits, network, values

GRAPH = network(1000)
CRAWLS = pytest.mark.parametrize(
    ("analysis", "parameters"),
    [("sample", {}), ("sample", {"directed": True}), ("hubs", {}), ("minimum", {}), ("minimum", {"cycles": 4})],
    ids=["chains", "links-out", "hubs", "minimum", "cycles"],
)


@pytest.fixture
def journal(tmp_path):
    return tmp_path / "crawl.db"


@CRAWLS
@pytest.mark.parametrize("parallel", [1, 4])
def test_the_budget_is_kept_and_nothing_is_asked_twice(analysis, parameters, parallel):
    source = Valued(GRAPH)
    result = crawl(analysis, source, start=[7, 8], budget=203, parallel=parallel, **parameters)
    assert len(source.asked) == values(result)["queries"] == 203
    assert set(source.calls.values()) == {1}


@CRAWLS
@pytest.mark.filterwarnings("ignore:Since the journal")
@pytest.mark.parametrize("failure", [KeyboardInterrupt, ZeroDivisionError])
def test_a_crawl_that_is_stopped_and_resumed_gives_the_same_bits(analysis, parameters, failure, journal):
    settings, whole = {"start": [7], "budget": 200, **parameters}, Valued(GRAPH)
    expected = bits(crawl(analysis, whole, **settings))
    source = Valued(GRAPH, failure=failure)
    for source.fails_at in (2, 50, 151):
        with pytest.raises(failure):
            crawl(analysis, source, journal=journal, **settings)
    assert bits(crawl(analysis, source, journal=journal, **settings)) == expected
    assert source.calls == whole.calls


@CRAWLS
def test_neither_the_order_of_a_list_nor_of_the_replies_changes_the_result(analysis, parameters):
    class Erratic(Valued):
        def neighbours(self, node):
            time.sleep(random.random() / 2000)
            return random.sample(super().neighbours(node), len(GRAPH[node]))

    settings = {"start": [7], "budget": 150, **parameters}
    expected = bits(crawl(analysis, Valued(GRAPH), **settings))
    assert bits(crawl(analysis, Erratic(GRAPH), parallel=6, **settings)) == expected
    assert bits(crawl(analysis, Valued(GRAPH), seed=2, **settings))[0]["labels"] != expected[0]["labels"]


@pytest.mark.parametrize("analysis", ["sample", "hubs", "minimum"])
def test_a_larger_budget_pays_only_for_the_difference(analysis, journal):
    source = Valued(GRAPH)
    crawl(analysis, source, start=[7], budget=100, journal=journal)
    larger = crawl(analysis, source, start=[7], budget=300, journal=journal)
    assert (len(source.asked), max(source.calls.values())) == (300, 1)
    assert bits(larger) == bits(crawl(analysis, Valued(GRAPH), start=[7], budget=300))


def test_one_journal_serves_several_questions(journal):
    source = Valued(GRAPH)
    for analysis in ("hubs", "sample", "minimum"):
        result = crawl(analysis, source, start=[7], budget=300, journal=journal)
        assert bits(result) == bits(crawl(analysis, Valued(GRAPH), start=[7], budget=300))
    assert max(source.calls.values()) == 1
    assert [path.name for path in journal.parent.iterdir()] == ["crawl.db"]


def test_replies_in_flight_reach_the_journal_when_another_fails(journal):
    class Slow(Counting):
        def neighbours(self, node):
            reply = super().neighbours(node)
            time.sleep(0.002)
            return reply

    source = Slow(GRAPH, fails_at=40, failure=ZeroDivisionError)
    with pytest.raises(ZeroDivisionError):
        crawl("sample", source, start=[7], budget=100, journal=journal, parallel=8)
    crawl("sample", source, start=[7], budget=100, journal=journal, parallel=8)
    assert (len(source.asked), max(source.calls.values())) == (100, 1)


def test_tuples_come_back_from_the_journal_as_tuples(journal):
    def grid(node):
        assert type(node) is tuple
        return [(node[0] + x, node[1] + y) for x, y in ((0, 0.5), (0, -0.5), (1, 0), (-1, 0))]

    crawl("sample", grid, start=[(0, 0.0)], budget=30, journal=journal)
    assert values(crawl("sample", grid, start=[(0, 0.0)], budget=60, journal=journal))["mean_degree"] == 4


def test_a_journal_refuses_a_different_source_unless_it_is_told_of_a_move(journal):
    settings = {"start": [7], "budget": 20, "journal": journal}
    crawl("sample", lambda node: GRAPH[node], **settings)
    for other in (lambda node: [node - 1, node + 1], GRAPH.neighbors, Counting(GRAPH)):
        with pytest.raises(InputError, match="replies of a different source") as refusal:
            crawl("sample", other, **settings)
    old_name = str(refusal.value).split("different source, ")[1].split(", and this one")[0]
    crawl("sample", moved := Counting(GRAPH), source_name=old_name, **settings)
    assert not moved.calls


class Ring:
    __slots__ = ("asked", "log", "password", "size")

    def __init__(self, size, log="", password=""):
        self.size, self.log, self.password, self.asked = size, log, password, []

    def neighbours(self, node):
        self.asked.append(node)
        return [(node - 1) % self.size, (node + 1) % self.size]


def among(rows):
    return lambda node: [each for each in range(len(rows)) if rows[node][each]]


@pytest.mark.parametrize(
    "make",
    [
        Ring,
        lambda size: Counting(nx.cycle_graph(size)),
        lambda size: nx.cycle_graph(size).neighbors,
        lambda size: nx.to_dict_of_lists(nx.cycle_graph(size)).get,
        lambda size: partial(nx.neighbors, nx.cycle_graph(size)),
        lambda size: among(np.roll(np.eye(size), 1, 0) + np.roll(np.eye(size), -1, 0)),
        lambda size: lambda node, last=size - 1: [last if node == 0 else node - 1, 0 if node == last else node + 1],
    ],
    ids=["number", "graph", "method", "dict", "partial", "closure", "default"],
)
def test_the_same_code_over_another_graph_is_refused_and_the_journal_is_unharmed(make, journal):
    settings = {"start": [0], "budget": 100, "journal": journal}
    crawl("sample", make(10), **settings)
    with pytest.raises(InputError, match=r"different source: a setting .* reply about “0”"):
        crawl("sample", make(12), **settings)
    with warnings.catch_warnings(action="error"):
        assert values(crawl("sample", make(10), **settings))["nodes"] == 10


def test_a_function_whose_module_now_holds_another_graph_is_refused(journal, monkeypatch):
    def neighbours(node):
        return GRAPH[node]

    crawl("sample", neighbours, start=[7], budget=20, journal=journal)
    monkeypatch.setitem(globals(), "GRAPH", nx.path_graph(5))  # it lacks the start, and raises KeyError
    with pytest.raises(InputError, match=r"has changed \(GRAPH"):
        crawl("sample", neighbours, start=[7], budget=20, journal=journal)


def test_a_setting_that_changes_no_reply_costs_three_queries_once_and_a_password_none(journal):
    settings = {"start": [0], "budget": 100, "journal": journal}
    crawl("sample", Ring(10, "monday.log", "hunter2"), **settings)
    with pytest.warns(UserWarning, match=r"has changed \(self.log\)"):
        crawl("sample", ring := Ring(10, "tuesday.log", "hunter2"), **settings)
    assert len(ring.asked) == 3
    crawl("sample", ring := Ring(10, "tuesday.log", "hunter3"), **settings)
    assert not ring.asked
    assert not any(word in journal.read_bytes() for word in (b"hunter", b"password", b"day.log"))


def test_a_start_that_a_slip_made_missing_is_not_held_against_the_repair(journal):
    source = Counting(GRAPH)
    source.neighbours = lambda node: None
    with pytest.raises(InputError, match="does not have"):
        crawl("sample", source, start=[7], budget=20, journal=journal)
    assert values(crawl("sample", GRAPH.neighbors, start=[7], budget=20, journal=journal))["queries"] == 20


def test_a_journal_serves_one_crawl_at_a_time(journal):
    def nested(node):
        with pytest.raises(InputError, match="another crawl is using it"):
            crawl("sample", nested, start=[7], budget=1, journal=journal)
        return []

    assert values(crawl("sample", nested, start=[7], budget=1, journal=journal))["complete"] == 1


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("CREATE TABLE edges (a, b)", "not the journal of a crawl"),
        (f"PRAGMA application_id = 1466002539; PRAGMA user_version = {FORMAT_VERSION + 1}", "a newer Walkscope"),
        (None, "not a database"),
    ],
)
def test_another_file_is_refused_untouched(script, words, journal):
    journal.write_text("" if script else "source,target\n" * 20)
    with closing(sqlite3.connect(journal)) as database:
        database.executescript(script or "")
    before = journal.read_bytes()
    with pytest.raises(InputError, match=words):
        crawl("sample", Counting(GRAPH), start=[7], budget=5, journal=journal)
    assert journal.read_bytes() == before


def test_a_journal_of_version_1_still_answers(journal):
    """The stored script is what version 1 wrote. Never edit it."""
    with closing(sqlite3.connect(journal)) as database:
        database.executescript((Path(__file__).parent / "journal-1.sql").read_text())
    shutil.copy(journal, moved := journal.with_name("moved.db"))
    source = Valued(GRAPH)
    result = crawl("sample", source, start=[(0, "a")], budget=10, journal=moved, source_name="example")
    assert not source.calls
    expected = {"nodes": 3, "mean_degree": 2, "estimate": 1.25, "missing": 1, "private": 1, "repeated": 1}
    assert {name: values(result)[name] for name in expected} == expected
