"""Work that is under way stops at its owner's limit."""

import signal

from tests.support.jobs import SHARDED
from tests.support.server import wait_until
from tests.support.uploads import FORM, streamed_file
from webapp.storage.disk import bytes_under

RING = {"model": "ring", "parameters": {"nodes": 500}}


def test_imports_runs_reports_and_streams_all_stop_at_the_limit(team):
    ivy = team.add_user("ivy")

    def used():
        wait_until(lambda: not team.query("SELECT 1 FROM jobs_job WHERE status IN ('queued', 'running')"))
        return ivy.get("account/")["user"]["storage_used"]

    def allow(most):
        team.query("UPDATE accounts_user SET storage_limit = ? WHERE username = 'ivy'", most)

    def on_disk(*works):
        return sum(bytes_under(team.folder / "files" / work["id"]) for work in works)

    first = ivy.ended("graphs", ivy.post("graphs/generate/", RING))
    one_graph = used()
    assert one_graph == on_disk(first)

    # Four are let in while there is room, and then race for a place that holds one.
    limit = one_graph + bytes_under(team.folder / "files" / first["id"] / "graph") + 100
    allow(limit)
    workers = team.running["short-worker"]
    workers.send_signal(signal.SIGSTOP)
    try:
        racing = [ivy.post("graphs/generate/", RING) for _ in range(4)]
    finally:
        workers.send_signal(signal.SIGCONT)
    assert used() == on_disk(first, *racing) <= limit
    ended = [ivy.get(f"graphs/{graph['id']}/") for graph in racing]
    assert sorted(graph["status"] for graph in ended) == ["done", "failed", "failed", "failed"]
    assert all("no room" in graph["error"] for graph in ended if graph["error"])

    # The tallies of a run count while it runs, and no longer.
    before = used()
    allow(before + 5000)
    assert "no room" in ivy.ended("runs", ivy.start(first, **SHARDED), "failed")["error"]
    assert used() == before
    assert "no room" in ivy.post("graphs/", data=streamed_file([b"a b\n" * 2000]), headers=FORM, expect=413)["error"]

    allow(None)
    run = ivy.run(first, methods=["exact"])
    allow(used() + 100)
    assert "no room" in ivy.get(f"runs/{run['id']}/report.json", 409)["error"]
    allow(None)
    assert ivy.get(f"runs/{run['id']}/report.json")["answer"]
