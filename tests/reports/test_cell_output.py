"""What a notebook is given, where no browser is needed to tell. test_jupyter.py plays it."""

from dataclasses import replace

import networkx as nx
import pytest

from sampler_core import Graph, run
from sampler_core.reports import cell_output
from tests.support.graphs import karate
from tests.support.reports import Page


@pytest.fixture(scope="module")
def result():
    return run("pagerank", replace(karate(), doubts=("It may be <b>a clock</b>.",)), repeats=2)


def test_the_words_and_the_curves_need_no_script(result):
    page = Page(result._repr_html_())
    assert (page.tags.count("iframe"), page.tags.count("img"), {"script", "b"} & set(page.tags)) == (1, 2, set())
    assert all(part in "".join(page.texts) for part in (result.answer, *result.doubts, *result.notes, "Exact score"))


def test_a_walk_that_takes_too_much_room_gives_way_to_a_still_picture(result, monkeypatch):
    monkeypatch.setattr(cell_output, "_MOST_BYTES_OF_A_WALK", 1000)
    monkeypatch.setattr(cell_output, "_MOST_BYTES_OF_CHARTS", 1000)
    tags = Page(result._repr_html_()).tags
    assert (tags.count("iframe"), tags.count("img")) == (0, 1)


def test_a_graph_shows_its_summary_and_its_doubts():
    graph = replace(Graph.from_networkx(nx.DiGraph([(1, 2), (2, 1), (2, 3), (4, 4)])), doubts=("Is it?",))
    texts = Page(graph._repr_html_()).texts
    assert "Doubt about the file: Is it?" in texts
    figures = {name: texts[texts.index(name) + 1] for name in ("Components", "Dead ends", "Self-loops")}
    assert figures == {"Components": "2, the largest with 3 nodes", "Dead ends": "1", "Self-loops": "1"}
