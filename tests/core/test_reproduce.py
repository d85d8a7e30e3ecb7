"""The verdicts of docs/evidence.md. The experiments themselves take minutes, and `make reproduce` runs them."""

import sys

import pytest

from reproduce import __main__ as command
from reproduce.measuring import public_graph
from reproduce.page import Claim, Experiment, Section, by_case


def test_verdicts_follow_the_cases():
    claims = [Claim("", "", dict(zip("ab", passed, strict=True))) for passed in ((1, 1), (1, 0), (0, 0), (0, 0))]
    assert [claim.verdict for claim in claims[:3]] == ["**Holds**", "**In part**: not for b", "**Does not hold**"]
    assert Section("A b", "", [Experiment("", "", [], claims)]).score() == ["[A b](#a-b)", 1, 1, 2]


def test_a_table_keeps_three_digits_and_its_gaps():
    rows = by_case("", {"a": {"x": 0.000342, "y": 1383}, "b": {"x": 8.0}}).splitlines()[2:]
    assert rows == ["| x | 0.000342 | 8.00 |", "| y | 1,383 |  |"]


@pytest.mark.parametrize(("folder", "words"), [("", "Set WALKSCOPE_DATASETS"), ("nowhere", "has no file community/")])
def test_without_the_graphs_it_says_so_and_writes_nothing(folder, words, monkeypatch, capsys, tmp_path):
    public_graph.cache_clear()
    monkeypatch.setenv("WALKSCOPE_DATASETS", folder)
    monkeypatch.setattr(sys, "argv", ["reproduce"])
    monkeypatch.setattr(command, "PAGE", tmp_path / "page.md")
    assert command.main() == 2
    assert words in capsys.readouterr().err
    assert not command.PAGE.exists()
