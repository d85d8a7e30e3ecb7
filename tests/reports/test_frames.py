from dataclasses import replace

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from sampler_core import Graph, InputError, crawl, run
from sampler_core.graph.columns import Categories
from sampler_core.graph.labels import Labels
from tests.support.graphs import graph_of, karate
from tests.support.made_results import result_of


def test_the_best_come_first_by_the_leading_method_or_the_one_named():
    walk = {"score": np.array([3, 2, np.nan]), "score_se": np.ones(3)}
    result = result_of(Labels.of(["007", "b", "c"]), {"walk": walk, "exact": {"score": np.array([1, 5, 5.0])}})
    result = replace(
        result,
        display=replace(result.display, leading="exact"),
        shown_names=Labels.of(["Bond", "Bea", "Cy"]),
        columns={"team": Categories.of(["x", None, "y"])},
    )
    frame = result.to_frame()
    assert list(frame.columns) == ["shown_name", "rank", "score", "team"]
    assert list(frame.fillna("gap").itertuples()) == [
        ("b", "Bea", 1, 5, "gap"),
        ("c", "Cy", 1, 5, "y"),
        ("007", "Bond", 3, 1, "x"),
    ]
    estimate = result.to_frame("walk")
    assert (list(estimate.index), estimate["rank"].tolist()) == (["007", "b", "c"], [1, 2, pd.NA])
    assert "score_se" in estimate
    with pytest.raises(InputError, match="Did you mean walk"):
        result.to_frame("walks")


def test_it_joins_to_integer_ids():
    club = nx.relabel_nodes(nx.karate_club_graph(), lambda node: 100 - node)
    frame = run("pagerank", Graph.from_networkx(club), methods="exact").to_frame()
    people = pd.DataFrame({"id": sorted(club), "name": "someone"}).join(frame, on="id")
    expected = nx.pagerank(club, tol=1e-12, max_iter=1000)
    assert people["score"].tolist() == pytest.approx([expected[node] for node in people["id"]], rel=1e-6)
    crawled = crawl("hubs", club.neighbors, start=[100], budget=34).to_frame()
    assert crawled["degree"].dropna().to_dict().items() <= dict(club.degree).items()
    assert crawl("hubs", lambda name: club[int(name)], start=["100"], budget=34).to_frame().index[0] == "67"


def test_text_that_looks_like_integers_stays_text():
    assert sorted(run("pagerank", graph_of([("1", "01")]), methods="exact").to_frame().index) == ["01", "1"]


def test_a_frame_may_be_changed_without_changing_the_result():
    result = run("pagerank", karate(), methods="exact")
    frame = result.to_frame()
    frame.loc[:, ["rank", "score"]] = 0
    assert result.to_frame()["score"].sum() == pytest.approx(1)
    assert result.to_frame()["rank"].iloc[0] == 1


def test_a_sweep_gives_its_figures():
    sweep = run("pagerank", karate(), methods=["independent", "repelling"], walkers=[2, 8], repeats=2)
    errors = sweep.to_frame("repelling").query("figure == 'squared_error'")
    assert errors["walkers"].tolist() == [2, 8]
    assert errors["Value"].tolist() == sweep.methods["repelling"].curves[0].y.tolist()
