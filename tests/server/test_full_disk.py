"""A disk that really fills: a small file system that only the launcher sees."""

import shutil
import subprocess
from pathlib import Path

import pytest

from tests.support.jobs import assert_same_as_library
from tests.support.server import Server


def on_a_small_disk(folder):
    mount = 'mount -t tmpfs -o size=16m none "$0" && exec "$@"'
    wrapper = ["unshare", "--map-root-user", "--mount", "sh", "-c", mount, folder]
    if not shutil.which("unshare") or subprocess.run([*wrapper, "true"], capture_output=True).returncode:
        pytest.skip("this system does not let a process mount a file system of its own")
    server = Server(folder / "data")
    server.wrapper = wrapper
    return server


def test_a_full_disk_is_named_corrupts_nothing_and_can_be_cleared_by_deleting(tmp_path, karate_file):
    with on_a_small_disk(tmp_path) as server:
        graph, spare = server.upload(karate_file), server.upload("a b\n" * 250_000)
        run = server.run(graph)
        too_large = server.post("graphs/generate/", {"model": "ring", "parameters": {"nodes": 900_000}})
        assert "is full" in server.ended("graphs", too_large, "failed")["error"]
        assert "is full" in server.post("graphs/", files={"file": b"a b\n" * 4_000_000}, expect=507)["error"]

        filler = Path(f"/proc/{server.process.pid}/root{tmp_path}/filler")
        with pytest.raises(OSError, match="No space"):
            filler.write_bytes(bytes(16 * 2**20))
        server.call("DELETE", f"graphs/{spare['id']}/", 204)
        assert_same_as_library(server, run, karate_file)
        assert_same_as_library(server, server.run(graph), karate_file)
