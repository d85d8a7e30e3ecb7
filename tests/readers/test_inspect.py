import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from sampler_core.readers.limits import Limits
from sampler_core.readers.options import FORMATS, READING_OPTIONS
from sampler_core.reports.flags import flag, reading_flags
from webapp.cli import main
from webapp.cli.flags import Parser
from webapp.cli.reading import add_reading_flags, in_flags, reading_from_flags


def test_json_lists_the_edges(saved, capsys):
    assert main(["inspect", "--directed", str(saved("a,b,2\n")), "--edges", "--json"]) == 0
    document = json.loads(capsys.readouterr().out)
    expected = {"nodes": 2, "edges": 1, "directed": True, "weighted": True, "edge_list": [["a", "b", 2]]}
    assert {key: document[key] for key in expected} == expected


def test_notes_go_to_standard_error_and_names_cannot_steer_the_terminal(saved, capsys):
    assert main(["inspect", str(saved("a\x1b[2J,b\n")), "--edges"]) == 0
    output, notes = capsys.readouterr()
    assert output.startswith("2 nodes, 1 edge, undirected, unweighted")
    assert "\x1b" not in output
    assert "direction is a guess" in notes


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--directed", "--undirected"], "not allowed with"),
        (["--encoding", "zlib"], "name of an encoding"),
        (["--weight-column", "cost"], "no column “cost”"),
        (["--weighted"], "No weights were found"),
        (["--nodes", "missing.csv"], "no file missing.csv"),
    ],
)
def test_bad_input_exits_with_a_sentence(saved, capsys, flags, words):
    assert main(["inspect", str(saved("a,b\n")), *flags]) == 2
    assert words in capsys.readouterr().err


def test_printed_flags_give_the_same_options(saved):
    options = {"directed": False, "header": True, "separator": "->", "source_column": "-p", "skip_lines": 0}
    parser = Parser("test", "")
    add_reading_flags(parser)
    flags = parser.parse_args([*reading_flags(options), str(saved("-p->q\na->b\n"))])
    assert reading_from_flags(flags).graph.origin["options"] == options


def test_every_option_format_and_limit_is_documented():
    docs = Path(__file__).parents[2] / "docs"
    page = "".join((docs / name).read_text(encoding="utf-8") for name in ("file-formats.md", "formats.md"))
    limits = [f"WALKSCOPE_MAX_{name.upper()}" for name in vars(Limits())]
    names = [*(flag(option.name) for option in READING_OPTIONS), *FORMATS, *limits]
    assert [name for name in names if f"`{name}`" not in page] == []


def test_a_pipe_and_a_terminal_that_knows_only_ascii():
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    command = [sys.executable, "-m", "webapp", "inspect", "-"]
    finished = subprocess.run(command, input="東京,b\n".encode(), env=environment, capture_output=True, check=True)
    assert b"\\u6771\\u4eac" in finished.stdout


def test_advice_is_given_in_flags():
    advice = "There is no “set format”. Set format or weight_column, or choose undirected."
    assert in_flags(advice) == "There is no “set format”. Set --format or --weight-column, or add --undirected."
