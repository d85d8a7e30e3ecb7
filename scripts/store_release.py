"""Writes tests/server/releases/VERSION.tar.xz: a data folder of this release, and what its API says of it.

Run `python -m scripts.store_release` once for each release, and never change the file of an earlier one.
"""

import json
import shutil
import tarfile
import tempfile
from pathlib import Path
from typing import Any

import networkx as nx

from sampler_core import __version__
from sampler_core.analyses.registry import all_analyses
from tests.support.jobs import ENDLESS, jobs
from tests.support.releases import RELEASES, answers
from tests.support.server import Server, wait_until

RUNS: dict[str, dict[str, Any]] = {
    "pagerank": {"walkers": 2},
    "candidates": {"sources": {"m0": 2, "m1": 1, "m3": 1, "m7": 1, "m13": 1, "nobody": 1}, "walkers": 4, "nulls": 24},
    "community": {"sources": ["m5"], "walkers": 40},
    "clusters": {"sources": ["m0", "m33"], "methods": ["exact", "repelling"]},
    "kernel": {"predict": "club"},
    "graphlets": {},
    "hubs": {"methods": ["exact", "sawj"]},
    "minimum": {"potential": "age", "budget": 50, "methods": ["exact", "walk"]},
    "sample": {"methods": ["exact", "nmmc"], "agents": 2, "steps": 200},
    "walks": {},
}


def fill(server: Server) -> None:
    club = nx.karate_club_graph()
    edges = "source,target,weight\n" + "".join(f"m{a},m{b},{weight}\n" for a, b, weight in club.edges(data="weight"))
    table = "id,club,age\n" + "".join(f"m{n},{side},{20 + n * 7 % 34}\n" for n, side in club.nodes(data="club"))
    graph = server.upload(edges, "karate.csv")
    graph = server.ended(
        "graphs", server.post(f"graphs/{graph['id']}/attach/", files={"nodes": ("members.csv", table)})
    )
    graph = server.ended("graphs", server.post(f"graphs/{graph['id']}/reread/", {"options": {"weighted": False}}))
    runs = {each.name: server.run(graph, each.name, repeats=3, **RUNS[each.name]) for each in all_analyses()}
    change = {"name": "Two sides", "controls": {"threshold": 0.03}}
    server.call("PATCH", f"runs/{runs['clusters']['id']}/", 200, json=change)
    server.run(graph, methods=["independent"], walkers=[2, 4], repeats=3)
    cut_short = server.start(graph, **ENDLESS)
    wait_until(lambda: any(shard["progress"] for shard in jobs(server, cut_short, "shard")))
    server.cancel(cut_short)
    server.ended("graphs", server.post("graphs/generate/", {"model": "ring", "parameters": {"nodes": 30}}))
    server.upload("source,target,weight\n" + "".join(f"hub,n{row},{row}\n" for row in range(1, 60)), "doubted.csv")
    towns = {"file": ("roads.csv", "source,target\n1,2\n2,3\n"), "nodes": ("towns.csv", "id,name\n1,Ashby\n2,Bexley\n")}
    server.ended("graphs", server.post("graphs/", files=towns))
    server.upload(b"", "empty.csv", status="failed")


def anonymous(entry: tarfile.TarInfo) -> tarfile.TarInfo:
    return entry.replace(uid=0, gid=0, uname="", gname="", deep=False)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        data = Path(scratch, "data")
        with Server(data) as server:
            fill(server)
            Path(scratch, "answers.json").write_text(json.dumps(answers(server)))
            wait_until(lambda: not server.query("SELECT 1 FROM jobs_job WHERE status IN ('queued', 'running')"))
        server.query("PRAGMA wal_checkpoint(TRUNCATE)")
        # No release reads another's products, and the log and the lock speak of this machine.
        for derived in [*data.glob("files/*/products"), *data.glob("files/*/scratch")]:
            shutil.rmtree(derived)
        for name in ("walkscope.log", "launcher.lock", "reserve"):
            (data / name).unlink()
        RELEASES.mkdir(exist_ok=True)
        with tarfile.open(RELEASES / f"{__version__}.tar.xz", "w:xz") as archive:
            for name in ("data", "answers.json"):
                archive.add(Path(scratch, name), name, filter=anonymous)


if __name__ == "__main__":
    main()
