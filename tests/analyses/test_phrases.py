"""Answers and notes that could mislead, each beside the case in which it must stay silent."""

import re
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from sampler_core import Graph, generate, run
from sampler_core.analyses.minimum.answer import _chance_by_scanning
from sampler_core.analyses.phrases import Podium, leaders_found
from sampler_core.graph.columns import column_of
from tests.support.crawls import LEAKY, notes_with, with_columns
from tests.support.figures import figure
from tests.support.graphs import graph_of, karate


@pytest.mark.parametrize(
    ("scores", "sentence"),
    [
        ([1, 3, 2, np.nan], "“b” wins, with 3, ahead of “c” and “a”."),
        ([0, 3, 0, 0], "“b” wins, with 3."),
        ([3, 1, 3 - 1e-12, 2], "“a” and “c” win, with 3 each."),
    ],
)
def test_the_podium(scores, sentence):
    assert Podium.of(np.array(scores, float)).sentence(graph_of([], isolated="abcd"), "wins", "win") == sentence


def test_a_leader_that_no_walker_reached_was_not_found():
    truth = np.arange(20.0, 0, -1)
    assert leaders_found(truth, truth) == "all of the exact top 10"
    assert leaders_found(truth, np.where(truth > 17, truth, 0)) == "3 of the exact top 10"
    assert leaders_found(truth, truth[::-1]) == "none of the exact top 10"
    assert leaders_found(np.ones(20), truth) is None


@pytest.mark.parametrize(
    ("analysis", "setting", "reader", "other"),
    [
        ("sample", {"alpha": 5}, "nmmc", "metropolis"),
        ("sample", {"jump_cost": 2}, "durw", "urn"),
        ("hubs", {"direction": "descend"}, "sawj", "walk-jump"),
        ("minimum", {"teleports": 2}, "teleport", "walk"),
    ],
)
def test_a_parameter_that_no_method_reads_gets_a_note(analysis, setting, reader, other):
    def notes(method, **setting):
        size = {"steps": 10} if analysis == "sample" else {"budget": 10}
        return notes_with(run(analysis, karate(), methods=[method], repeats=2, **size, **setting), "had no effect")

    assert [note.split()[0] for note in notes(other, **setting)] == list(setting)
    assert not notes(reader, **setting)
    assert not notes(other)


def test_degree_means_the_same_whatever_the_columns():
    graph = replace(karate(), columns={"degree": column_of(["PhD"] * 34)})
    result = run("minimum", graph, maximize=True, methods=["exact"])
    assert result.answer == "“33” has the highest degree, 17."
    assert notes_with(result, "rename it")


def test_minimum_says_when_random_picks_would_do_better():
    assert _chance_by_scanning(10, 1, 3) == pytest.approx(0.3)
    assert _chance_by_scanning(10, 2, 3) == pytest.approx(1 - 8 / 10 * 7 / 9 * 6 / 8)
    assert _chance_by_scanning(10, 8, 3) == 1
    setting = {"methods": ["walk"], "budget": 500, "repeats": 200}
    assert notes_with(run("minimum", generate("tree", nodes=2500), **setting), "succeed in 20% of tries")
    assert not notes_with(run("minimum", generate("lattice", nodes=10_000), **setting), "at random")


def test_hubs_blames_components_only_where_there_are_several():
    result = run("hubs", generate("small-world"), methods=["frontier"], budget=5, repeats=20)
    assert figure(result, "frontier", "found") < 1
    assert not notes_with(result, "never jumps")


def test_hubs_names_a_cheaper_method_only_if_it_clearly_is():
    def cheaper(graph, methods):
        return notes_with(run("hubs", graph, methods=methods, repeats=300), "is cheapest")

    assert cheaper(generate("power-law", nodes=20_000, edges=100_000), ["sawj", "star"])
    for seed in range(6):
        assert not cheaper(generate("erdos-renyi", nodes=2000, seed=seed), ["star", "star-no-replacement"])


def test_searches_that_the_budget_cut_short_are_not_set_beside_a_prediction():
    def star(budget):
        result = run("hubs", generate("small-world"), methods=["exact", "star"], budget=budget, repeats=2000)
        return result.tables[0].rows[1][2:4]

    predicted, observed = star(10**5)
    assert observed == pytest.approx(predicted, rel=0.1)
    assert star(3) == [predicted, None]


def test_a_blind_answer_says_what_one_search_finds():
    result = run("hubs", generate("erdos-renyi", nodes=20_000), methods=["star"], blind=True, budget=3, repeats=200)
    assert result.answer.endswith(f"a single search has {figure(result, 'star', 'best_degree'):.1f} on average.")


def test_with_an_estimate_methods_are_judged_by_it_and_not_by_their_fairness():
    results = [run("sample", karate(), estimate="degree", steps=20, repeats=2, seed=seed) for seed in range(8)]
    for result in results:
        errors = {name: abs(figure(result, name, "estimate") - 156 / 34) for name in list(result.methods)[1:]}
        assert result.leading == min(errors, key=errors.get)
        assert re.match(rf"The true mean degree is 4\.5\d+; {result.leading} ", result.answer)
    assert any(result.leading != result.display.method for result in results)
    assert "“size” in the crawled part is 4.50" in run("sample", with_columns(LEAKY), estimate="size", steps=20).answer


def test_predictions_that_are_no_better_than_a_guess_say_so():
    def warns(values):
        graph = replace(Graph.from_networkx(nx.cycle_graph(100)), columns={"y": column_of(values)})
        return "no better than a guess" in run("kernel", graph, predict="y", methods=["exact"], repeats=20).caveat

    assert warns([0.5, 1.5] * 50)
    assert warns(["a", "b"] * 50)
    assert not warns(["a"] * 50 + ["b"] * 50)
    assert not warns([2.5] * 100)


def test_holding_out_the_same_nodes_again_does_not_narrow_the_score():
    graph = replace(karate(), columns={"y": np.random.default_rng(1).random(34)})

    def width(repeats):
        score = run("kernel", graph, predict="y", methods=["exact"], repeats=repeats).methods["exact"].summary["rmse"]
        return score.high - score.low

    assert width(272) == pytest.approx(width(17), rel=0.3)


def test_numbers_that_one_cell_turned_into_categories_get_a_note():
    def notes(values):
        graph = replace(karate(), columns={"year": column_of(values)})
        return notes_with(run("kernel", graph, predict="year", methods=["exact"], repeats=2), "as a category")

    assert "text for “1”," in notes([None, "c. 1660", *map(str, range(1600, 1632))])[0]
    assert not notes(["1", "2"] * 17)
    assert not notes(["1", *["a"] * 33])


def test_intervals_of_similarity_allow_for_rare_meetings():
    graph, above = generate("power-law", nodes=600, edges=1800), []
    for source in range(4):
        result = run("kernel", graph, sources=[source], repeats=20)
        truth, columns = (method.columns for method in result.methods.values())
        plain, met = columns["similarity"] + 2.093 * columns["similarity_se"], columns["similarity"] > 0
        above.append([np.mean((truth["similarity"] > high)[met]) for high in (columns["similarity_high"], plain)])
    ours, plain = np.mean(above, axis=0)
    assert ours < 0.05 < 0.2 < plain
