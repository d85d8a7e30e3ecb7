"""The manual stays true: its examples run, its links lead somewhere, and its reference is current."""

import re
import shlex
from pathlib import Path

import networkx as nx
import pytest

import sampler_core
from sampler_core.analyses.registry import all_analyses
from scripts.reference import PAGE, reference
from tests.support.manual import DOCS, PAGES, README, code_blocks, run_python_examples, text_of
from webapp.cli import main

TUTORIAL = DOCS / "tutorial.md"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", text_of(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def links(page):
    """Pairs of a file and an anchor in it, which may be empty."""
    found = re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", text_of(page))
    return [((page.parent / path).resolve() if path else page, anchor) for path, anchor in found]


def commands(page):
    """The arguments of each `walkscope` command that works without a server."""
    lines = "".join(code for language, code in code_blocks(page) if language == "sh").replace("\\\n", "").splitlines()
    return [shlex.split(line, comments=True)[1:] for line in lines if re.match(r"walkscope (?!serve)\w", line)]


def test_the_reference_is_current():
    assert text_of(PAGE) == reference(), "Run: python -m scripts.reference"


def test_the_library_examples_run():
    nx.write_edgelist(nx.karate_club_graph(), "edges.csv", delimiter=",", data=False)
    page = DOCS / "library.md"
    assert run_python_examples(page)["graph"].edge_count == 78
    assert [name for name in sampler_core.__all__ if f"sampler_core.{name}" not in text_of(page)] == ["__version__"]


@pytest.mark.parametrize("name", [analysis.name for analysis in all_analyses()])
def test_each_analysis_opens_with_a_picture_and_an_example_that_runs(name):
    page = DOCS / "analyses" / f"{name}.md"
    opening = text_of(page).split("\n## ")[0]
    assert f"(../images/{name}.webp)" in opening
    assert "```python" in opening
    assert run_python_examples(page)["result"].analysis == name


def test_the_readme_examples_run():
    nx.write_edgelist(nx.relabel_nodes(nx.karate_club_graph(), {0: "ann"}), "edges.csv", delimiter=",", data=False)
    Path("list.txt").write_text("ann\n1\n2\n")
    Path("api.py").write_text("def friends(name):\n    return {'ann', 'bob', 'cy'} - {name}\n")
    assert [main(arguments) for arguments in commands(README)] == [0, 0]
    assert len(run_python_examples(README)["nearest"]) == 10
    assert Path("candidates.html").exists()


def test_the_tutorial_gives_what_it_says(capsys):
    names = run_python_examples(TUTORIAL)
    answer = " ".join(re.findall(r"^> (.*)", text_of(TUTORIAL), re.MULTILINE))
    assert names["result"].answer == answer
    assert (names["graph"].node_count, names["graph"].edge_count) == (77, 254)
    ranking = names["ranking"]
    assert ranking["rank"][["Grantaire", "Valjean"]].tolist() == [4, 8]
    assert ranking["p"]["Bossuet"] == pytest.approx(0.001, rel=0.01)
    assert ranking["p"]["Valjean"] > 0.9

    capsys.readouterr()
    assert [main(arguments) for arguments in commands(TUTORIAL)] == [0, 0]
    printed = " ".join(capsys.readouterr().out.split())
    assert answer in printed
    assert "…" not in printed, "a cell was cut short"


@pytest.mark.parametrize("page", [page for page in PAGES if commands(page)], ids=lambda page: page.name)
def test_commands_use_flags_that_exist(page, capsys):
    for arguments in commands(page):
        with pytest.raises(SystemExit, match="0"):
            main([*arguments[:2], "--help"])
        offered = re.findall(r"--[\w-]+", capsys.readouterr().out)
        assert {word for word in arguments if word.startswith("--")} <= set(offered), arguments


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in links(page):
        assert target.exists(), target
        assert not anchor or anchor in anchors(target), f"{target}#{anchor}"


def test_the_readme_lists_every_page():
    assert set(PAGES) - {target for target, _ in links(README)} == {README}


def test_every_picture_is_used():
    assert set((DOCS / "images").iterdir()) <= {target for page in PAGES for target, _ in links(page)}
