import redis

from tests.support.jobs import ENDLESS, SHARDED, assert_same_as_library, jobs, query, stored_files, wait_for_shards
from tests.support.server import wait_until
from webapp.environment import broker_socket


def cancel(server, run):
    server.post(f"runs/{run['id']}/cancel/", expect=200)
    return server.ended("runs", run, "cancelled")


def expire_leases(server, run):
    """Makes the sweep believe that the workers on this run's shards have died."""
    statement = "UPDATE jobs_job SET lease_ends = '2000-01-01', claim = ? WHERE work_id = ? AND status = 'running'"
    query(server, statement, "0" * 32, run["id"].replace("-", ""))


def test_a_cancelled_run_keeps_its_finished_repeats(server, karate):
    run = server.start(karate, **ENDLESS)
    wait_until(lambda: any(shard["progress"] for shard in jobs(server, run, "shard", "running")))
    assert "not finished" in server.get(f"runs/{run['id']}/report.json", 409)["error"]
    run = cancel(server, run)
    assert (run["partial"], run["has_result"], 0 < run["progress"] < 1) == (True, True, True)
    assert not jobs(server, run, "shard", "running")
    result = server.get(f"runs/{run['id']}/result/")
    assert 0 < result["methods"][0]["repeats"] < ENDLESS["repeats"]
    assert "partial" in result["notes"][0]
    assert server.get(f"runs/{run['id']}/report.json")["partial"] is True


def test_cancelling_a_finished_run_changes_nothing(server, karate_run):
    assert server.post(f"runs/{karate_run['id']}/cancel/", expect=200) == karate_run


def test_a_long_run_holds_up_no_import_and_no_small_run(server, karate, karate_file):
    long_run = server.start(karate, **ENDLESS)
    wait_for_shards(server, long_run)
    server.run(server.upload(karate_file))
    assert server.get(f"runs/{long_run['id']}/")["status"] == "running"
    cancel(server, long_run)


def test_deleting_a_graph_under_a_running_job_is_clean(server, karate, karate_file):
    graph = server.upload(karate_file)
    run = server.start(graph, **ENDLESS)
    wait_for_shards(server, run)
    server.call("DELETE", f"graphs/{graph['id']}/", 204)
    server.get(f"runs/{run['id']}/", 404)
    server.run(karate, **SHARDED)  # so the workers are free again
    wait_until(lambda: not any(run["id"] in str(path) or graph["id"] in str(path) for path in stored_files(server)), 10)
    assert not [line for line in server.log().splitlines() if run["id"] in line and "ERROR" in line]


def test_lost_messages_are_sent_again(server, karate, karate_file):
    blocker = server.start(karate, **ENDLESS)
    wait_until(lambda: len(jobs(server, blocker, "shard", "running")) == 2)
    run = server.start(karate, **SHARDED)
    wait_until(lambda: jobs(server, run, "exact", "done"))
    with redis.Redis(unix_socket_path=str(broker_socket(server.folder))) as broker:
        wait_until(lambda: broker.llen("shards") >= 62 + len(jobs(server, run, "shard")))
        broker.delete("shards")
    cancel(server, blocker)
    assert_same_as_library(server, server.ended("runs", run), karate_file, **SHARDED)
    assert {shard["attempts"] for shard in jobs(server, run, "shard")} == {1}


def test_a_shard_whose_worker_keeps_dying_fails_its_run_after_three_attempts(server, karate):
    run = server.start(karate, **ENDLESS | {"walkers": 1_000_000, "repeats": 1000})
    first = wait_for_shards(server, run)[0]["id"]
    query(server, "DELETE FROM jobs_job WHERE kind = 'shard' AND status = 'queued' AND id > ?", first)
    for attempt in (1, 2, 3):
        wait_until(lambda n=attempt: any(job["attempts"] == n for job in jobs(server, run, "shard", "running")))
        expire_leases(server, run)
    assert "3 times" in server.ended("runs", run, "failed")["error"]
    assert max(shard["attempts"] for shard in jobs(server, run, "shard")) == 3


def test_a_run_can_follow_a_graph_that_is_still_being_made(server):
    graph = server.post("graphs/generate/", {"model": "ring", "parameters": {"nodes": 200_000}})
    run = server.start(graph, methods=["exact"], restart=0.9)
    assert server.ended("runs", run)["started"] >= server.get(f"graphs/{graph['id']}/")["finished"]
    server.call("DELETE", f"graphs/{graph['id']}/", 204)
