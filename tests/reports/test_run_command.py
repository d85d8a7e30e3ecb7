import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from sampler_core import read_graph, run
from webapp.cli import main


@pytest.fixture
def edges(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    path = Path("edges.csv")
    path.write_text("source,target\nhub,a\nhub,b\nhub,北京\na,b\n", "utf-8")
    return path


@pytest.fixture
def walkscope(capsys):
    return lambda line: (main(["run", *line.split()]), *capsys.readouterr())


def test_the_summary_goes_to_standard_output_and_notes_to_standard_error(edges, walkscope):
    status, output, errors = walkscope("pagerank edges.csv --directed")
    result = run("pagerank", read_graph(edges, directed=True))
    assert (status, output.splitlines()[0]) == (0, result.answer)
    assert all(part in output for part in ("95% interval", "Exact score", "北京", "Squared error"))
    assert "dead end" in errors
    assert "dead end" not in output
    assert "\r" not in errors  # no progress, since this is no terminal


def test_a_doubt_is_told_in_flags_by_run_and_by_inspect(edges, walkscope, capsys):
    edges.write_text("id,train,truth\n" + "".join(f"{node},c{node % 3},c{node % 3}\n" for node in range(60)))
    _, summary, errors = walkscope("pagerank edges.csv --methods exact")
    doubts = [line for line in errors.splitlines() if line.startswith("Doubt about the file: ")]
    assert "--source-column" in doubts[0]
    assert summary.splitlines()[1 : 1 + len(doubts)] == doubts
    main(["inspect", "edges.csv"])
    assert capsys.readouterr().err.splitlines()[-len(doubts) :] == doubts
    main(["inspect", "edges.csv", "--json"])
    assert len(json.loads(capsys.readouterr().out)["doubts"]) == len(doubts)


def test_json_is_the_librarys_document_and_the_json_report(edges, walkscope):
    flags = "--methods exact,repelling --seed 3 --repeats 4 --threads 2 --walkers 8 --sources a,b"
    _, output, _ = walkscope(f"pagerank edges.csv {flags} --json --report a.json --report b.CSV")
    given = {"methods": ["exact", "repelling"], "seed": 3, "repeats": 4, "walkers": 8, "sources": ["a", "b"]}
    assert json.loads(output) == run("pagerank", read_graph(edges), **given).to_dict()
    assert Path("a.json").read_text("utf-8") == output
    assert len(Path("b.CSV").read_bytes().splitlines()) == 5


@pytest.mark.parametrize(
    ("flags", "name", "value"),
    [
        ("--sources a --sources b", "sources", ["a", "b"]),
        ("--sources-file list.txt", "sources", ["hub", "北京"]),
        ("--sources b,a --sources-file list.txt --sources-file list.txt", "sources", ["b", "a", "hub", "北京"]),
        ("--sources a=2 --sources b=1,hub=0.5", "sources", {"a": 2, "b": 1, "hub": 0.5}),
        ("--methods exact --methods repelling,exact", "methods", ["exact", "repelling"]),
    ],
)
def test_a_list_may_come_in_parts_and_from_files(edges, walkscope, flags, name, value):
    Path("list.txt").write_text("hub\r\n北京\r\n", "utf-16")
    assert json.loads(walkscope(f"pagerank edges.csv --json {flags}")[1])["parameters"][name] == value


@pytest.mark.parametrize(("flag", "first", "last"), [("--seed", "2", "3"), ("--separator", ";", ",")])
def test_no_repeated_flag_drops_a_value_in_silence(edges, walkscope, flag, first, last):
    _, output, errors = walkscope(f"pagerank edges.csv {flag} {first} {flag} {last}")
    assert f"Warning: {flag} takes one value, so “{last}” counts and “{first}” does not." in errors
    _, expected, errors = walkscope(f"pagerank edges.csv {flag} {last} {flag} {last}")
    assert (output, "Warning" in errors) == (expected, False)


def test_a_sweep_reports_its_charts_and_no_picture(edges, walkscope):
    status, output, _ = walkscope("pagerank edges.csv --walkers 2,8 --report sweep.zip")
    assert (status, output.splitlines()[0]) == (0, run("pagerank", read_graph(edges), walkers=[2, 8]).answer)
    with zipfile.ZipFile("sweep.zip") as archive:
        assert "figures/1-squared-error.svg" in archive.namelist()
        assert "figures/picture.svg" not in archive.namelist()
        assert b"--walkers 2,8" in archive.read("report.html")
        assert archive.read("report.csv").startswith(
            b"figure,walkers,Method,Value,95% low,95% high\r\nsquared_error,2,"
        )


def test_walks_are_saved(edges, walkscope):
    assert "--save" in walkscope("walks edges.csv")[2]
    assert walkscope("walks edges.csv --walkers 2 --length 5 --repeats 1 --save mine.txt")[0] == 0
    assert len(Path("mine.txt").read_bytes().splitlines()) == 8


def test_a_name_that_fits_no_file_loses_nothing_and_overwrites_nothing(edges, walkscope):
    Path("mine-walks.txt").write_text("kept")
    assert walkscope("walks edges.csv --walkers 2 --length 5 --save mine.doc")[0] == 0
    assert sorted(map(str, Path().glob("mine*"))) == ["mine-2-walks.txt", "mine-walks.npy", "mine-walks.txt"]
    assert Path("mine-walks.txt").read_text() == "kept"


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("", "Name an analysis"),
        ("pagernk edges.csv", "Did you mean pagerank?"),
        ("pagerank", "FILE"),
        ("pagerank missing.csv", "missing.csv"),
        ("pagerank edges.csv --restart 0", "restart must be"),
        ("pagerank edges.csv --threads none", "threads must be"),
        ("pagerank edges.csv --sources hubs", "did you mean “hub”"),
        ("pagerank edges.csv --sources a=2 --sources b", "“b” has no weight"),
        ("pagerank edges.csv --jump 1", "--jump"),
        ("pagerank edges.csv --report ./edges.csv", "an input"),
        ("pagerank edges.csv --report link.csv", "an input"),
        ("pagerank missing.csv --sources-file edges.csv --report edges.csv", "an input"),
        ("pagerank edges.csv --sources-file nothing.txt", "nothing.txt"),
        ("walks edges.csv --report a.csv --save a.csv", "twice"),
        # The file is missing too: these are refused before it is read.
        ("pagerank missing.csv --save walks.txt", "offers no file"),
        ("pagerank missing.csv --report out.docx", "must end in"),
        ("pagerank missing.csv --report nowhere/out.html", "folder does not exist"),
        ("pagerank missing.csv --report folder.zip", "is a folder"),
    ],
)
def test_bad_input_exits_2_with_a_sentence(edges, walkscope, line, cause):
    before = edges.read_bytes()
    Path("link.csv").symlink_to(edges)
    Path("folder.zip").mkdir()
    status, _, errors = walkscope(line)
    assert status == 2
    assert errors.splitlines()[-1].startswith("walkscope: ")
    assert cause in errors.splitlines()[-1]
    assert edges.read_bytes() == before


@pytest.mark.parametrize("flags", ["", "--json"])
def test_control_characters_in_names_never_reach_the_terminal(edges, walkscope, flags):
    edges.write_text("source,target\nx\x1b[2Jy,b\nb,c\x9b1md\n" + "b,e\n" * 50, "utf-8")
    status, output, errors = walkscope(f"pagerank edges.csv {flags}")
    assert (status, "[2Jy" in output) == (0, True)
    assert (output + errors).replace("\n", "").isprintable()


def test_names_are_never_markup_and_a_pipe_breaks_no_line(edges, walkscope):
    names = ["[bold]a[/bold]", "[/]", ":smile:", "a\\", "a long name " * 3 + "indeed"]
    edges.write_text("source,target\n" + "".join(f"hub,{name}\n" for name in names), "utf-8")
    output = walkscope("pagerank edges.csv")[1]
    assert [name for name in names if f" {name}  " not in output] == []
    assert "\x1b" not in output


def test_a_plain_run_loads_nothing_heavy(edges):
    script = "import sys; from webapp.cli import main; main(sys.argv[1:]); print(*sys.modules)"
    command = [sys.executable, "-c", script, "run", "pagerank", edges.resolve(), "--report", Path.cwd() / "out.csv"]
    modules = subprocess.check_output(command, cwd=Path(__file__).parents[2], text=True).split()
    assert "numba" in modules
    assert not {"django", "celery", "matplotlib", "typst", "networkx", "pandas", "rich.progress"} & set(modules)
