"""The commands that Windows has, as far as a stand-in on Linux can show."""

import errno
import gzip
import json
import subprocess
import sys

import pytest

from sampler_core import read_graph
from sampler_core.reports.shell import shell_lines, shell_word
from tests.support.server import ROOT
from webapp import cli

EDGES = "source,target\r\n图,b\r\nb,c\r\nc,图\r\nc,d\r\n".encode()


@pytest.fixture
def walkscope(tmp_path):
    if sys.platform != "linux":
        pytest.skip("the stand-in looks at /proc")

    def run(*arguments, given=b"", status=0):
        command = [sys.executable, "-X", "warn_default_encoding", "-m", "tests.support.as_on_windows", *arguments]
        ended = subprocess.run(command, cwd=ROOT, input=given, capture_output=True, timeout=280)
        assert ended.returncode == status, ended.stderr.decode()
        return ended.stdout if status == 0 else ended.stderr.decode()

    return run


def test_serve_says_in_one_sentence_where_it_runs(walkscope):
    said = walkscope(status=2)
    assert ("WSL" in said, "Docker" in said, said.count("."), said.count("\n")) == (True, True, 1, 1)


def test_inspect_and_run_read_standard_input_and_write_reports(walkscope, tmp_path):
    assert b"\\u56fe" in walkscope("inspect", "-", given=gzip.compress(EDGES))
    reports = [f"--report={tmp_path / name}" for name in ("report.csv", "report.zip")]
    result = json.loads(walkscope("run", "pagerank", "-", "--methods", "exact", "--json", *reports, given=EDGES))
    assert result["analysis"] == "pagerank"
    assert "图" in (tmp_path / "report.csv").read_text(encoding="utf-8")


def test_generate_and_crawl(walkscope, tmp_path):
    walkscope("generate", "ring", "--nodes", "30", "--output", tmp_path / "ring.csv.gz")
    assert read_graph(tmp_path / "ring.csv.gz").node_count == 30
    (tmp_path / "ring.py").write_text("def around(node):\n    return [str((int(node) + step) % 9) for step in (-1, 1)]")
    files = ["--journal", tmp_path / "crawl.db", "--save", tmp_path / "seen.graphml"]
    walkscope(
        "crawl", "sample", f"{tmp_path / 'ring.py'}:around", "--start", "0", "--budget", "50", "--undirected", *files
    )
    assert read_graph(tmp_path / "seen.graphml").node_count == 9


@pytest.mark.parametrize(
    ("word", "typed"),
    [
        (r"C:\graphs\edges.csv", r"C:\graphs\edges.csv"),
        ("O'Neil & sons.csv", '"O\'Neil & sons.csv"'),
        ("a,b", '"a,b"'),
        ("$(calc) `a` “b”", '"`$(calc) ``a`` `“b`”"'),
        ("a\tb", '"a$([char]::ConvertFromUtf32(9))b"'),
    ],
)
def test_a_word_is_quoted_for_powershell(monkeypatch, word, typed):
    monkeypatch.setattr(sys, "platform", "win32")
    assert shell_word(word) == typed
    assert (
        shell_lines([["first"], ["--name", word]], [["second"], ["x" * 100]])
        == f"first --name {typed}\nsecond {'x' * 100}"
    )


def test_a_pipe_that_closes_is_no_fault_there_either(monkeypatch, capsys):
    def write_to_closed_pipe(arguments):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(sys, "platform", "win32")
    monkeypatch.setattr(cli, "_dispatch", write_to_closed_pipe)
    assert (cli.main([]), capsys.readouterr().err) == (141, "")
