"""Services that are frozen, and so neither answer nor refuse."""

import signal
from concurrent.futures import ThreadPoolExecutor

from tests.support.server import manage
from tests.support.team import Visitor

FREEZE_OWN_BACKEND = """
import os, signal
from django.db import OperationalError, connection, transaction

def backend():
    return connection.cursor().execute("SELECT pg_backend_pid()").fetchone()[0]

def freeze():
    frozen.append(backend())
    os.kill(frozen[-1], signal.SIGSTOP)

frozen = []
try:
    for steps in ((freeze, backend), (transaction.atomic(freeze),)):
        try:
            for step in steps:
                step()
        except OperationalError as error:
            print(error)
        connection.close_if_unusable_or_obsolete()
    print(backend() not in frozen)
finally:
    for process in frozen:
        os.kill(process, signal.SIGCONT)
"""


def test_requests_are_answered_while_the_broker_is_frozen_and_their_work_is_done_afterwards(team, bob):
    def paste(_):
        return Visitor(team, **bob.session.headers).post("graphs/", {"text": "a b"})

    bob.upload("a b")  # so that one connection is already open
    team.running["broker"].send_signal(signal.SIGSTOP)
    try:
        with ThreadPoolExecutor(5) as clients:
            health = clients.submit(team.health)
            graphs = list(clients.map(paste, range(4)))
        assert "broker" in health.result()["down"]
    finally:
        team.running["broker"].send_signal(signal.SIGCONT)
    for graph in graphs:
        bob.ended("graphs", graph)
    team.wait_until_ready()


def test_a_query_and_a_commit_give_up_on_a_frozen_database_and_the_next_connects_anew(team):
    environment = team.environment("web") | {"WALKSCOPE_TIMEOUT_SECONDS": "1"}
    ended = manage(environment, "shell", "--no-imports", "--command", f"exec({FREEZE_OWN_BACKEND!r}, {{}})")
    assert ended.stdout.splitlines() == ["The database gave no answer in 1 s."] * 2 + ["True"], ended.stderr


def test_a_queued_graph_shows_every_change_and_only_to_its_owner(team, ann, bob):
    workers = team.running["short-worker"]
    workers.send_signal(signal.SIGSTOP)
    try:
        graph = bob.post("graphs/", {"text": "a b"})
        path = f"graphs/{graph['id']}/"
        assert bob.get(path) == bob.get(path) == graph
        ann.get(path, 404)
        bob.call("PATCH", path, 200, json={"name": "Renamed"})
        assert [bob.get(path)["name"] for _ in range(8)] == ["Renamed"] * 8
        bob.call("DELETE", path, 204)
        for _ in range(8):
            bob.get(path, 404)
    finally:
        workers.send_signal(signal.SIGCONT)
