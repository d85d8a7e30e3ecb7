"""Writes tests/server/releases/unfinished/VERSION.tar.xz: a data folder with jobs waiting, and the broker's messages.

Run `python -m scripts.store_unfinished` once for each release, and never change the file of an earlier one.
"""

import json
import socket
import sqlite3
import tarfile
import tempfile
from contextlib import closing, suppress
from pathlib import Path

import redis
import requests

from sampler_core import __version__
from scripts.store_release import anonymous
from tests.support.jobs import SHARDED, jobs, write_karate
from tests.support.releases import RELEASES
from tests.support.server import Server, wait_until
from webapp.environment import broker_socket


def freeze_workers(server: Server) -> None:
    with closing(sqlite3.connect(server.folder / "walkscope.sqlite3", timeout=30)) as database:
        database.execute("BEGIN IMMEDIATE")  # so that none is frozen while it holds the database
        for process in server.processes():
            if "celery" in process.cmdline():
                process.suspend()


def fill(server: Server, file: Path) -> None:
    graph = server.upload(file)
    walks = server.run(graph, "walks")
    sharded = server.start(graph, **SHARDED)
    wait_until(lambda: jobs(server, sharded, "shard", "done"))
    freeze_workers(server)
    unread = server.post("graphs/", files={"file": (file.name, file.read_bytes())})
    for each in (graph, unread):
        server.start(each, methods=["exact"])
    (download, *_) = server.get(f"runs/{walks['id']}/result/")["downloads"]
    routes = [f"graphs/{graph['id']}/{name}" for name in ("summary/", "graph.csv")]
    routes += [f"runs/{walks['id']}/{name}" for name in ("report.csv", f"downloads/{download['name']}")]
    for route in routes:
        with suppress(requests.Timeout):
            server.session.get(f"{server.url}/api/v1/{route}", timeout=3)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch:
        data = Path(scratch, "data")
        with Server(data, WALKSCOPE_LEASE_SECONDS="600") as server:
            fill(server, write_karate(Path(scratch)))
            messages = redis.Redis(unix_socket_path=str(broker_socket(data)), decode_responses=True).lrange(
                "short", 0, -1
            )
        Path(scratch, "messages.json").write_text(json.dumps(messages).replace(f"@{socket.gethostname()}", "@host"))
        server.query("PRAGMA wal_checkpoint(TRUNCATE)")
        for name in ("walkscope.log", "launcher.lock", "reserve"):
            (data / name).unlink()
        (RELEASES / "unfinished").mkdir(exist_ok=True)
        with tarfile.open(RELEASES / "unfinished" / f"{__version__}.tar.xz", "w:xz") as archive:
            for name in ("data", "messages.json"):
                archive.add(Path(scratch, name), name, filter=anonymous)


if __name__ == "__main__":
    main()
