"""Several workers on PostgreSQL, and what may befall them."""

import os
import signal
import subprocess
from contextlib import contextmanager
from functools import partial

import psutil
import pytest
from celery import Celery

from tests.support import compose
from tests.support.jobs import (
    ENDLESS,
    SHARDED,
    assert_same_as_library,
    files_holding,
    jobs,
    stored_files,
    wait_for_shards,
)
from tests.support.server import manage, wait_until

WORKERS = ("worker 1", "worker 2")
# A sweep has one shard for each value, so this holds each worker with one shard for hours.
BLOCKER = ENDLESS | {"walkers": [2000, 2001]}


@contextmanager
def workers_busy(user, graph):
    blocker = user.start(graph, **BLOCKER)
    try:
        wait_until(lambda: len(jobs(user, blocker, "shard", "running")) == 2)
        yield blocker
    finally:
        user.post(f"runs/{blocker['id']}/cancel/", expect=200)
        wait_until(lambda: user.get(f"runs/{blocker['id']}/")["finished"])


def queued_run(user, graph):
    """While the workers are busy: a run whose shards' messages have all been sent."""
    run = user.start(graph, **SHARDED)
    wait_until(lambda: jobs(user, run, "exact", "done") and all(shard["sent"] for shard in jobs(user, run, "shard")))
    return run


def test_shards_spread_over_the_workers_and_a_message_delivered_twice_counts_once(team, ann, karate, karate_file):
    app = Celery(broker=team.environment("web")["REDIS_URL"], set_as_current=False)
    with workers_busy(ann, karate) as blocker, app:
        assert {team.taker(shard)[0] for shard in jobs(team, blocker, "shard")} == set(WORKERS)
        run = queued_run(ann, karate)
        for shard in jobs(team, run, "shard"):
            app.send_task("walkscope.job", [shard["id"]], queue="shards", ignore_result=True)
    assert_same_as_library(ann, ann.ended("runs", run), karate_file, **SHARDED)
    assert {shard["attempts"] for shard in jobs(team, run, "shard")} == {1}


def test_a_long_run_holds_up_no_newcomer_and_a_cancel_frees_the_workers(team, ann, bob, karate, karate_file):
    with workers_busy(ann, karate) as blocker:
        bob.run(bob.upload(karate_file))
        assert len(jobs(team, blocker, "shard", "running")) == 2
    ann.ended("runs", blocker, "cancelled")
    assert [shard["status"] for shard in jobs(team, blocker, "shard")] == ["cancelled"] * 2


def test_a_worker_killed_mid_shard_loses_nothing(team, ann, karate, karate_file):
    run = ann.start(karate, **SHARDED | {"repeats": 32})

    def frozen_mid_shard():
        # Stopped first, so that it cannot finish its shard between the look and the kill.
        (process,) = team.processes("worker 1")
        process.suspend()
        held = [shard for shard in jobs(team, run, "shard", "running") if f"job {shard['id']} " in team.log("worker 1")]
        held = [shard for shard in held if not (team.folder / "files" / shard["key"]).exists()]
        if not held:
            process.resume()
        return held

    (shard,) = wait_until(frozen_mid_shard)
    team.kill("worker 1")
    team.start("worker 1")
    assert_same_as_library(ann, ann.ended("runs", run), karate_file, **SHARDED | {"repeats": 32})
    assert team.query("SELECT attempts FROM jobs_job WHERE id = ?", shard["id"]) == [{"attempts": 2}]


def test_a_killed_broker_is_named_and_its_lost_queue_costs_nothing(team, ann, karate, karate_file):
    with workers_busy(ann, karate):
        run = queued_run(ann, karate)
        team.kill("broker")
        assert "broker" in ann.get("health/", 503)["down"]
        meanwhile = ann.start(karate)
        team.start("broker")
    assert_same_as_library(ann, ann.ended("runs", run), karate_file, **SHARDED)
    assert {shard["attempts"] for shard in jobs(team, run, "shard")} == {1}
    ann.ended("runs", meanwhile)
    team.wait_until_ready()


def test_a_shard_that_always_crashes_fails_its_run_after_three_attempts(team, ann, karate):
    def lease_has_run_out(shard, attempt):
        # Hurried along. The test of a killed worker waits for a real one.
        held = "id = ? AND attempts = ? AND status = 'running'"
        return not team.query(f"UPDATE jobs_job SET lease_ends = now() WHERE {held} RETURNING id", shard["id"], attempt)

    with workers_busy(ann, karate) as run:
        shard = jobs(team, run, "shard")[0]
        for attempt in (1, 2, 3):
            os.kill(team.taker(shard, attempt)[1], signal.SIGKILL)
            wait_until(partial(lease_has_run_out, shard, attempt))
        assert "3 times" in ann.ended("runs", run, "failed")["error"]
    assert jobs(team, run, "shard")[0]["attempts"] == 3


def test_work_carries_on_when_the_database_drops_every_connection(team, ann, karate, karate_file):
    with workers_busy(ann, karate):
        run = queued_run(ann, karate)
        team.query(
            "SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity "
            "WHERE backend_type = 'client backend' AND pid <> pg_backend_pid()"
        )
    assert_same_as_library(ann, ann.ended("runs", run), karate_file, **SHARDED)


def test_deleting_a_graph_under_a_running_job_is_clean(team, ann, karate, karate_file):
    graph = ann.upload(karate_file.read_text() + "m0,to be deleted\n")
    run = ann.start(graph, **ENDLESS)
    shard = wait_for_shards(team, run)[0]
    ann.call("DELETE", f"graphs/{graph['id']}/", 204)
    ann.get(f"runs/{run['id']}/", 404)
    wait_until(lambda: f"job {shard['id']} (shard of {run['id']}) was deleted" in team.log())
    wait_until(lambda: not any((team.folder / "files" / work["id"]).exists() for work in (graph, run)))
    wait_until(lambda: not files_holding(team, b"to be deleted"))
    assert not [line for line in team.log().splitlines() if run["id"] in line and "ERROR" in line]


@pytest.mark.skipif(not hasattr(psutil, "RLIMIT_FSIZE"), reason="needs limits on another process")
def test_a_full_disk_fails_the_job_clearly_and_corrupts_nothing(team, ann, karate, karate_file):
    request = {"model": "ring", "parameters": {"nodes": 200_000}}
    earlier = {path: path.read_bytes() for path in stored_files(team) if karate["id"] in str(path)}
    # The system refuses these processes' writes past a size, as it does on a full disk.
    limits = {process: process.rlimit(psutil.RLIMIT_FSIZE) for process in team.processes("short-worker")}
    for process, (_, hard) in limits.items():
        process.rlimit(psutil.RLIMIT_FSIZE, (2**20, hard))
    try:
        graph = ann.ended("graphs", ann.post("graphs/generate/", request), "failed")
    finally:
        for process, limit in limits.items():
            process.rlimit(psutil.RLIMIT_FSIZE, limit)
    assert "disk" in graph["error"]
    assert not (team.folder / "files" / graph["id"]).exists()
    wait_until(lambda: not any((team.folder / "drafts").iterdir()))
    assert earlier == {path: path.read_bytes() for path in earlier}
    assert_same_as_library(ann, ann.run(karate), karate_file)


def test_postgresql_keeps_values_as_they_were_given(ann):
    graph = ann.upload("a b\nb c\n")
    given = {"restart": 0.5, "seed": 3, "methods": ["exact"]}
    assert list(ann.run(graph, **given)["given"].items()) == list(given.items())
    again = ann.post(f"graphs/{graph['id']}/reread/", {"options": {"weight_column": "a\0b"}})
    assert ann.ended("graphs", again, "failed")["options"] == {"weight_column": "a\0b"}


def test_the_health_check_of_a_container_follows_its_pulse(team):
    def healthy(name, **changes):
        _, script = team.services[name.split()[0]]["healthcheck"]["test"]
        return subprocess.run(script, shell=True, env=team.environment(name) | changes).returncode == 0

    wait_until(lambda: all(map(healthy, ("sweep", "short-worker", *WORKERS))))
    stale = team.root / "stale"
    stale.touch()
    os.utime(stale, (0, 0))
    assert not healthy("sweep", WALKSCOPE_PULSE_FILE=str(stale))


def test_a_database_from_a_newer_release_is_refused(team):
    team.query("INSERT INTO django_migrations (app, name, applied) VALUES ('runs', '9999_future', now())")
    refused = manage(team.environment("migrate"), *compose.words(team.services["migrate"])[2:])
    team.query("DELETE FROM django_migrations WHERE name = '9999_future'")
    assert (refused.returncode, "written by a newer Walkscope" in refused.stderr) == (1, True)
