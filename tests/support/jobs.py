"""Looking at a server's jobs from outside, and runs that are long enough to disturb."""

import os
from contextlib import suppress
from pathlib import Path

import networkx as nx

from sampler_core import read_graph, run
from tests.support.server import wait_until

# On the karate club: several shards, and too much for one job.
SHARDED = {"methods": ["exact", "independent"], "walkers": 20_000, "repeats": 16, "seed": 7}
ENDLESS = {"methods": ["independent"], "walkers": 2_000, "repeats": 1_000_000}


def write_karate(folder):
    path = folder / "karate.csv"
    path.write_text("source,target\n" + "".join(f"m{a},m{b}\n" for a, b in nx.karate_club_graph().edges))
    return path


def jobs(server, work, kind, status="%"):
    statement = "SELECT * FROM jobs_job WHERE work_id = ? AND kind = ? AND status LIKE ? ORDER BY id"
    return server.query(statement, work["id"].replace("-", ""), kind, status)


def wait_for_shards(server, work):
    return wait_until(lambda: jobs(server, work, "shard", "running"))


def stored_files(server):
    """The sweep may be removing some meanwhile."""
    return {Path(folder, name) for folder, _, names in os.walk(server.folder / "files") for name in names}


def files_holding(server, text):
    found = []
    for path in stored_files(server):
        with suppress(FileNotFoundError):
            found += [path] if text in path.read_bytes() else []
    return found


def assert_same_as_library(server, finished, path, **parameters):
    """JSON writes each float in full, so equal documents mean equal bits."""
    expected = run(finished["analysis"], read_graph(path), threads=1, **parameters).to_dict()
    report = server.get(f"runs/{finished['id']}/report.json")
    assert {key: report[key] for key in expected} == expected
