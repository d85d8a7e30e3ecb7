import weakref
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sampler_core import InputError
from sampler_core.graph.columns import Categories
from sampler_core.graph.labels import Labels
from sampler_core.scenes.ranking import ranked_by, ranking_page, standings_of
from sampler_core.scenes.sorting import alphabetical_places
from tests.support.made_results import result_of

LABELS = Labels.of(["ann", "Bob", "Joanna", "dan", "Émile", "fay"])
SCORES = np.array([0.1, 0.5, 0.3, np.nan, 0.29, 0.1])
COLUMNS = {
    "team": Categories.of(["y", None, "X", "z", "y", "X"]),
    "score": SCORES,
    "score_se": np.full(6, 0.01),
    "score_low": SCORES - 0.02,
    "score_high": SCORES + 0.02,
}
RESULT = result_of(LABELS, {"walk": COLUMNS, "exact": {"score": np.array([0.1, 0.4, 0.2, 0.05, 0.25, 0])}})


def names(result=RESULT, **query):
    return [row["label"] for row in ranking_page(result, **query)["rows"]]


def test_ties_share_a_rank_gaps_have_none_and_overlaps_are_too_close():
    rows = [(row["label"], row["rank"], row["too_close"]) for row in ranking_page(RESULT)["rows"]]
    assert rows == [
        ("Bob", 1, False),
        ("Joanna", 2, True),
        ("Émile", 3, True),
        ("ann", 4, True),
        ("fay", 4, True),
        ("dan", None, False),
    ]
    assert not any(row["too_close"] for row in ranking_page(RESULT, method="exact")["rows"])


def test_nodes_without_a_number_to_sort_by_can_be_left_out():
    totals = {sort: ranking_page(RESULT, sort=sort, gaps=False)["total"] for sort in ("rank", "score", "team", "label")}
    assert totals == {"rank": 5, "score": 5, "team": 6, "label": 6}
    assert len(names(result_of(LABELS, {"walk": {"score": np.full(6, np.nan)}}), gaps=False)) == 6


def test_an_estimate_stands_with_its_interval_and_the_exact_value():
    page = ranking_page(RESULT, limit=1)
    assert [(column["key"], column["label"]) for column in page["columns"]] == [
        ("score", "Score"),
        ("exact.score", "Exact score"),
        ("team", "team"),
    ]
    estimate, exact, team = page["rows"][0]["cells"]
    assert (estimate["value"], estimate["low"], estimate["high"]) == (0.5, 0.48, 0.52)
    assert (exact["value"], exact["low"], team["text"]) == (0.4, None, None)


def test_a_leading_exact_answer_ranks_the_nodes_with_the_estimate_beside_it():
    led = replace(RESULT, display=replace(RESULT.display, leading="exact"))
    page = ranking_page(led, method=ranked_by(led))
    assert [row["label"] for row in page["rows"]] == ["Bob", "Émile", "Joanna", "ann", "dan", "fay"]
    assert [(column["key"], column["label"], column["interval"]) for column in page["columns"][:2]] == [
        ("score", "Exact score", False),
        ("walk.score", "Estimated score", True),
    ]
    assert [(cell["value"], cell["low"]) for cell in page["rows"][0]["cells"][:2]] == [(0.4, None), (0.5, 0.48)]


def test_rows_sort_by_the_shown_name_and_either_name_finds_them():
    result = replace(RESULT, shown_names=Labels.of(["Zed", "Yves", "Xavi", "Will", "Vera", "Yve"]))
    assert [row["name"] for row in ranking_page(result, sort="label", limit=2)["rows"]] == ["Vera", "Will"]
    assert (names(result, search="Yve"), names(result, search="bob")) == (["fay", "Bob"], ["Bob"])


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({"sort": "exact.score"}, "Bob Émile Joanna ann dan fay"),
        ({"sort": "score", "descending": False}, "ann fay Émile Joanna Bob dan"),
        ({"sort": "label"}, "ann Bob dan fay Joanna Émile"),
        ({"sort": "team"}, "Joanna fay Émile ann dan Bob"),
        ({"sort": "rank", "descending": True}, "fay ann Émile Joanna Bob dan"),
        ({"search": "AN"}, "Joanna ann dan"),
        ({"search": "ann"}, "ann Joanna"),
        ({"search": "é"}, "Émile"),
        ({"search": "nobody"}, ""),
        ({"offset": 2, "limit": 2}, "Émile ann"),
        ({"offset": 99}, ""),
        ({"node": 5, "limit": 2}, "fay dan"),
    ],
)
def test_sorting_searching_and_paging(query, expected):
    assert names(**query) == expected.split()


def test_the_lowest_may_rank_first_and_a_result_need_not_rank():
    assert names(result_of(LABELS, {"walk": COLUMNS}, ascending=True), limit=3) == ["ann", "fay", "Émile"]
    assert names(result_of(LABELS, {"walk": {}}, rank=None)) == list(LABELS)


@pytest.mark.parametrize(("query", "cause"), [({"sort": "scor"}, "Did you mean score"), ({"method": "x"}, "no method")])
def test_unknown_names_are_refused(query, cause):
    with pytest.raises(InputError, match=cause):
        ranking_page(RESULT, **query)


@given(st.lists(st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=14)))
def test_names_sort_as_python_sorts_them(texts):
    texts = [*texts, "a"]
    order = np.argsort(alphabetical_places(Labels.of(texts)))
    assert [texts[place] for place in order] == sorted(texts, key=str.casefold)


def test_numbers_sort_by_value():
    assert alphabetical_places(Labels.of(["10", "9", "100", "0"])).tolist() == [2, 1, 3, 0]


def test_a_result_is_ranked_once_and_not_kept_alive_by_it():
    result = result_of(LABELS, {"walk": COLUMNS})
    standings = weakref.ref(standings_of(result, "walk"))
    assert names(result, descending=True, search="a") == ["fay", "ann", "Joanna", "dan"]
    assert standings() is standings_of(result, "walk")
    assert names(result) == names()
    del result
    assert standings() is None
