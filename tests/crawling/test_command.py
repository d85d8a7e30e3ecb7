"""`walkscope crawl`, its reports, and the examples of its page in the manual."""

import json
import re
import shlex
import signal
import sqlite3
import subprocess
import sys
import zipfile
from contextlib import closing
from html import unescape
from pathlib import Path

import numpy as np
import pytest

import sampler_core
from sampler_core.crawling.running import Crawl
from sampler_core.results.storage import open_result, save_result
from sampler_core.waiting import TimeLeft
from tests.support.sources import Valued, network
from webapp.cli import main
from webapp.cli.crawl import _status

MANUAL = (Path(__file__).parents[2] / "docs" / "crawling.md").read_text(encoding="utf-8")
SOURCE = """
import os, signal

def neighbours(name):
    if name == os.environ.get("FATAL_NODE"):
        os.kill(os.getpid(), getattr(signal, os.environ["FATAL_SIGNAL"]))
    with open("asked.txt", "a") as log:
        print(name, file=log)
    print("chatter")
    node = int(name)
    return [(node + step) % 5000 for step in (1, -1, 71, -71, 1234, -1234)]

def broken(name):
    return {}[name]
"""
ARGUMENTS = ["crawl", "sample", "api.py:neighbours", "--start", "0", "--budget", "300", "--json"]


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.syspath_prepend(tmp_path)
    (tmp_path / "api.py").write_text(SOURCE)
    return tmp_path


@pytest.mark.skipif(sys.platform == "win32", reason="sends POSIX signals")
def test_after_ctrl_c_and_kill_9_the_same_command_gives_the_same_bytes(folder, capsys, monkeypatch):
    assert main(ARGUMENTS) == 0
    expected, asked = capsys.readouterr().out, (folder / "asked.txt").read_text()
    assert json.loads(expected)["methods"]["non-backtracking"]["summary"]["queries"]["value"] == 300
    (folder / "asked.txt").unlink()
    for place, name, status in ((100, "SIGINT", 130), (200, "SIGKILL", -signal.SIGKILL)):
        with monkeypatch.context() as patch:
            patch.setenv("FATAL_NODE", asked.split()[place])
            patch.setenv("FATAL_SIGNAL", name)
            command = [sys.executable, "-m", "webapp", *ARGUMENTS, "--journal", "crawl.db"]
            stopped = subprocess.run(command, capture_output=True, text=True, check=False)
        assert (stopped.returncode, stopped.stdout) == (status, "")
        assert ("Stopped after 100 queries. The same command goes on" in stopped.stderr) == (name == "SIGINT")
    assert main([*ARGUMENTS, "--journal", "crawl.db"]) == 0
    output = capsys.readouterr()
    assert (output.out, (folder / "asked.txt").read_text()) == (expected, asked)
    assert "about 100 nodes, and took 200 from the journal" in output.err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("crawl", "Name an analysis first"),
        ("crawl sample api.py:neighbours --start 0", "budget is needed"),
        ("crawl sample api:absent --start 0 --budget 5", "no attribute 'absent'"),
        ("crawl sample api.py:neighbors --start 0 --budget 5", "Did you mean neighbours?"),
        ("crawl sample api:broken --start 0 --budget 5", "KeyError in api.py, line 14: '0'. For a node that does not"),
        ("crawl sample api:neighbours --start 0 --budget 5 --journal a.json --report a.json", "named twice"),
        ("crawl sample api:neighbours --start 0 --budget 5 --report a.txt", "must end in"),
        ("crawl sample mediawiki:api.php --start 0 --budget 5", "the address of its api.php"),
    ],
)
def test_a_slip_gets_one_sentence_and_costs_nothing(arguments, words, folder, capsys):
    assert main(arguments.split()) == 2
    assert words in capsys.readouterr().err.splitlines()[-1]
    assert not (folder / "asked.txt").exists()


def test_the_progress_tells_the_queries_the_estimate_and_the_time_left(monkeypatch):
    monkeypatch.setattr("sampler_core.waiting._SECONDS_BEFORE_A_GUESS", 0)
    crawl, time_left, lines = (
        Crawl("sample", Valued(network()), {"start": 0, "budget": 400}, None, None),
        TimeLeft(),
        [],
    )
    crawl.run(lambda share: lines.append(_status(crawl, time_left)))
    assert re.fullmatch(r"3\d\d of 400 queries; about \d+ s left; nodes [\d,]+, mean degree .*", lines[-2])


@pytest.mark.parametrize("analysis", ["sample", "hubs", "minimum"])
def test_a_result_is_stored_and_reported_like_any_other(analysis, folder):
    result = sampler_core.crawl(analysis, Valued(network()), start=[2000], budget=150)
    result.write_report("report.html")
    page = unescape((folder / "report.html").read_text(encoding="utf-8"))
    for words in (
        result.answer.removesuffix(result.caveat).strip(),
        "against queries",
        "sampler_core.crawl(",
        "a crawl of",
    ):
        assert words in page
    save_result(result, folder / "stored")
    assert open_result(folder / "stored").to_dict() == result.to_dict()


def test_the_saved_graph_says_who_was_queried_and_a_report_s_command_asks_nothing_again(folder, capsys):
    assert main([*ARGUMENTS, "--undirected", "--journal", "j.db", "--save", "seen.graphml", "--report", "r.zip"]) == 0
    printed, asked = capsys.readouterr().out, (folder / "asked.txt").read_text()
    graph = sampler_core.read_graph("seen.graphml")
    queried, weights = graph.columns["queried"] == 1, graph.columns["sample_weight"]
    assert sorted(graph.labels[queried]) == sorted(asked.split())
    assert np.array_equal(graph.degrees[queried], graph.columns["full_degree"][queried])
    assert weights[queried].sum() == pytest.approx(weights.sum()) == 1

    with zipfile.ZipFile("r.zip") as archive:
        page = archive.read("report.html").decode()
    command = unescape(re.search(r"walkscope (crawl [^<]*)", page)[1]).replace("\\\n", "")
    assert main([*shlex.split(command), "--json"]) == 0
    assert (capsys.readouterr().out, (folder / "asked.txt").read_text()) == (printed, asked)


def test_the_examples_of_the_manual_run(folder, capsys):
    with closing(sqlite3.connect("shop.db")) as shop:
        shop.executescript("CREATE TABLE purchases (buyer, product); INSERT INTO purchases VALUES ('ann', 'tea')")
    names = {}
    for language, code in re.findall(r"```(\w+)\n(.*?)```", MANUAL, re.DOTALL):
        if "example.org" in code:
            continue
        if code.startswith("# friends.py"):
            (folder / "friends.py").write_text(code)
        elif language == "python":
            exec(code, names)
        else:
            assert main(shlex.split(code.replace("\\\n", ""))[1:]) == 0
    assert re.search(r"^> (.*)", MANUAL, re.MULTILINE)[1] in capsys.readouterr().out
    assert names["result"].analysis == "minimum"
