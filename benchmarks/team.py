"""A team's server: the gain from a second worker, the time that a cancel takes, and 50 clients at once."""

import tempfile
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime
from pathlib import Path
from typing import Any

import numpy as np
import requests

from benchmarks.harness import report, seconds
from tests.support.jobs import ENDLESS, SHARDED, jobs, write_karate
from tests.support.server import Client, Server, wait_until
from tests.support.team import Team, Visitor

CLIENTS = 50
RUNS_EACH = 10
POLL_SECONDS = 0.5
SMALL = {"methods": ["exact", "repelling"], "walkers": 8, "repeats": 20}
LARGE = SHARDED | {"repeats": 100}


def crowd(database: str, new_client: Callable[[], Client], graph: dict[str, Any], *, waiting: bool) -> None:
    """Clients that keep asking for their run's status, or that ask the server to answer when it ends."""
    delays: list[float] = []

    def follow(client: Client, run: dict[str, Any]) -> requests.Response:
        if waiting:
            response = client.request("GET", f"runs/{run['id']}/?wait=30")
            if finished := response.json().get("finished"):
                delays.append(time.time() - datetime.fromisoformat(finished).timestamp())
            return response
        time.sleep(POLL_SECONDS)
        start = time.perf_counter()
        response = client.request("GET", f"runs/{run['id']}/")
        delays.append(time.perf_counter() - start)
        return response

    def visit(number: int) -> int:
        """How many of its runs were done, with no error on the way."""
        client, done = new_client(), 0
        for turn in range(RUNS_EACH):
            request = {
                "graph": graph["id"],
                "analysis": "pagerank",
                "parameters": SMALL | {"seed": number * RUNS_EACH + turn},
            }
            response = client.request("POST", "runs/", json=request)
            while response.ok and (run := response.json())["status"] in ("queued", "running"):
                response = follow(client, run)
            done += response.ok and run["status"] == "done"
        return done

    start = time.perf_counter()
    with ThreadPoolExecutor(CLIENTS) as clients:
        done = sum(clients.map(visit, range(CLIENTS)))
    total, case = CLIENTS * RUNS_EACH, f"{database}, {'waiting' if waiting else 'asking'}"
    delay = "from a run's end to the answer" if waiting else "a status request"
    report(f"{case}: of {total} runs from {CLIENTS} clients, lost or refused", total - done, at_most=0)
    report(f"{case}: runs a second", total / (time.perf_counter() - start))
    report(f"{case}: {delay}, 95th percentile", 1000 * np.percentile(delays, 95), "ms", at_most=200)


def seconds_to_cancel(user: Client, graph: dict[str, Any]) -> float:
    run = user.start(graph, **ENDLESS)
    wait_until(lambda: sum(shard["progress"] > 0 for shard in jobs(user, run, "shard", "running")) == 2)
    start = time.perf_counter()
    user.post(f"runs/{run['id']}/cancel/", expect=200)
    wait_until(lambda: not jobs(user, run, "shard", "running"))
    return time.perf_counter() - start


def busy_share(user: Client, run: dict[str, Any]) -> float:
    """Twice this bounds the gain, and other load on the machine hardly changes it."""
    busy = sum((shard["finished"] - shard["started"]).total_seconds() for shard in jobs(user, run, "shard"))
    return busy / 2 / (datetime.fromisoformat(run["finished"]) - datetime.fromisoformat(run["created"])).total_seconds()


def on_postgresql(file: Path) -> None:
    with Team(WALKSCOPE_USER_JOBS=str(2 * CLIENTS), WALKSCOPE_LEASE_SECONDS="20") as team:
        user = team.add_user("ann")
        graph = user.upload(file)
        user.run(graph, **SHARDED)
        user.run(graph, **SMALL)
        for waiting in (False, True):
            crowd("PostgreSQL", lambda: Visitor(team, **user.session.headers), graph, waiting=waiting)
        report("from a cancel to free workers", seconds_to_cancel(user, graph), "s", at_most=2)
        two = seconds(lambda: user.run(graph, **LARGE), rounds=2)
        report("the share of a large run in which both workers are busy", busy_share(user, user.run(graph, **LARGE)))
        team.kill("worker 2")
        one = seconds(lambda: user.run(graph, **LARGE), rounds=2)
        report("a large run on two workers, against one", one / two, "times", at_least=1.7)


def on_sqlite(file: Path) -> None:
    with Server(file.parent / "data") as server:

        def new_client() -> Client:
            client = Client()
            client.url = server.url
            return client

        graph = server.upload(file)
        server.run(graph, **SMALL)
        for waiting in (False, True):
            crowd("SQLite", new_client, graph, waiting=waiting)


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        file = write_karate(Path(folder))
        on_sqlite(file)
        on_postgresql(file)


if __name__ == "__main__":
    main()
