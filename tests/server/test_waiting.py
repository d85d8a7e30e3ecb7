"""Requests that are held until a graph or a run has ended."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.jobs import ENDLESS
from tests.support.server import Client


def test_many_can_wait_and_all_hear_of_the_end(server, karate):
    run = server.start(karate, **ENDLESS)
    path = f"runs/{run['id']}/"

    def wait(_):
        client = Client()
        client.url, client.log = server.url, server.log
        return client.get(path, wait=60)["status"]

    with ThreadPoolExecutor(50) as clients:
        answers = clients.map(wait, range(50))
        started = time.monotonic()
        assert server.get(path, wait=0.5)["status"] in ("queued", "running")
        assert time.monotonic() - started >= 0.5
        server.post(f"{path}cancel/", expect=200)
        assert set(answers) == {"cancelled"}
    assert time.monotonic() - started < 60


def test_a_graph_is_waited_for_too_and_what_has_ended_is_not(server, karate_run):
    graph = server.post("graphs/", {"text": "a b"})
    assert server.get(f"graphs/{graph['id']}/", wait=1e9)["status"] == "done"
    assert server.get(f"runs/{karate_run['id']}/", wait=60) == karate_run


@pytest.mark.parametrize("seconds", ["-1", "soon"])
def test_a_time_that_is_none_is_refused(server, karate_run, seconds):
    assert server.get(f"runs/{karate_run['id']}/", 400, wait=seconds)["parameter"] == "wait"
