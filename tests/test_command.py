"""What all subcommands share."""

import subprocess
import sys
from pathlib import Path

import pytest

from sampler_core import __version__
from webapp.cli import COMMANDS, main


def test_help_names_every_command_and_version_the_version(capsys):
    for flag in ("--help", "--version"):
        with pytest.raises(SystemExit, match="0"):
            main([flag])
    output = capsys.readouterr().out
    assert [word for word in (*COMMANDS, __version__) if word not in output] == []


def test_an_unknown_command_gets_a_sentence(capsys):
    assert main(["\x1b[2Jrank"]) == 2
    assert capsys.readouterr().err.startswith("walkscope: There is no command “\\x1b[2Jrank”. Choose from serve")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_output_that_cannot_be_written_gets_a_sentence(tmp_path):
    (tmp_path / "edges.txt").write_text("a b\n")
    with Path("/dev/full").open("w") as full:
        command = [sys.executable, "-m", "webapp", "inspect", tmp_path / "edges.txt", "--json"]
        ended = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, text=True, check=False)
    assert (ended.returncode, ended.stderr.splitlines()[-1]) == (2, "walkscope: No space left on device.")
