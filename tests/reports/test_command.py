"""The command that a report prints is run in a real shell."""

import html
import json
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from sampler_core import generate, read_graph, run
from sampler_core.reports.command import recipe_of
from sampler_core.reports.content import provenance_of
from sampler_core.reports.shell import shell_word
from tests.support.graphs import graph_of, karate
from webapp.cli import main


def document_from(command, folder):
    script = f'walkscope() {{ {shlex.quote(sys.executable)} -m webapp "$@"; }}\n{command} --json'
    environment = os.environ | {"PYTHONPATH": str(Path(__file__).parents[2])}
    finished = subprocess.run(["sh", "-c", script], cwd=folder, env=environment, capture_output=True)
    assert finished.returncode == 0, finished.stderr
    return json.loads(finished.stdout)


def document_from_the_zip(result, capsys):
    """In this process, which is quicker than a shell."""
    result.write_report("report.zip")
    shutil.unpack_archive("report.zip")
    command = recipe_of(result, provenance_of(result)).code.replace("\\\n", "")
    assert main([*shlex.split(command)[1:], "--json"]) == 0
    return json.loads(capsys.readouterr().out)


def test_the_command_in_the_html_gives_its_numbers(hostile):
    page = (hostile.folder / "report.html").read_text("utf-8")
    command = html.unescape(re.search(r"<pre><code>(.*?)</code>", page, re.DOTALL)[1])
    assert document_from(command, hostile.folder) == hostile.result.to_dict()


def test_a_generated_graph_is_generated_again_and_swept(tmp_path):
    graph = generate("power-law", nodes=300, edges=900, directed=True, seed=5)
    result = run("pagerank", graph, repeats=2, generator={"exponent": [2.2, 3]})
    assert document_from(recipe_of(result, provenance_of(result)).code, tmp_path) == result.to_dict()


def test_a_graph_from_no_file_is_read_from_the_zips_graphml(tmp_path):
    graph = karate(weighted=True)
    result = run("pagerank", graph, repeats=2)
    recipe = recipe_of(result, provenance_of(result))
    assert "zip" in recipe.needs
    result.write_report(tmp_path / "report.zip")
    shutil.unpack_archive(tmp_path / "report.zip", tmp_path)
    assert document_from(recipe.code, tmp_path) == result.to_dict()


@pytest.mark.parametrize("count", [0, 1500], ids=["printed", "too long to print"])
def test_a_list_with_weights_and_a_programs_own_column_come_back(count, tmp_path, monkeypatch, capsys):
    names = ["a=1", "Doe, Ann", 'a "b"', "-7", "2", *(f"gene{number}" for number in range(count))]
    graph = graph_of([("hub", name) for name in names])
    weights = {name: 1 / (3 + place) for place, name in enumerate(names)}
    monkeypatch.chdir(tmp_path)
    for result in (
        run("pagerank", graph, sources=weights, methods="exact"),
        *([] if count else [run("minimum", graph, potential=weights | {"hub": 1}, repeats=2)]),
    ):
        assert ("--sources-file" in recipe_of(result, provenance_of(result)).code) == bool(count)
        assert document_from_the_zip(result, capsys) == result.to_dict()


def test_shown_names_from_a_frame_come_back_through_the_zip(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("edges.csv").write_text("source,target\n1,2\n2,3\n")
    people = pd.DataFrame({"id": [1, 2, 3], "name": ["Ann", "Bob", "Cy"], "town": ["Ashby", "Brigg", "Corby"]})
    result = run("pagerank", read_graph("edges.csv", nodes=people, name_column="town"), sources="Ashby", repeats=2)
    assert document_from_the_zip(result, capsys) == result.to_dict()


@settings(max_examples=30)
@given(st.text(st.characters(codec="utf-8", exclude_characters="\0") | st.sampled_from("'\"\\$`!\n\x1b a1")))
def test_any_word_survives_the_shell_and_is_safe_to_print(word):
    assert shell_word(word).isprintable()
    assert subprocess.check_output(["bash", "-c", f"printf %s {shell_word(word)}"]).decode() == word
