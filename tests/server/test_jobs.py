from tests.support.jobs import ENDLESS, SHARDED, jobs, stored_files, wait_for_shards
from tests.support.server import wait_until


def test_a_cancelled_run_keeps_its_finished_repeats(server, karate):
    run = server.start(karate, **ENDLESS)
    wait_until(lambda: any(shard["progress"] for shard in jobs(server, run, "shard", "running")))
    assert "not finished" in server.get(f"runs/{run['id']}/report.json", 409)["error"]
    run = server.cancel(run)
    assert (run["partial"], run["has_result"], 0 < run["progress"] < 1) == (True, True, True)
    assert not jobs(server, run, "shard", "running")
    result = server.get(f"runs/{run['id']}/result/")
    assert 0 < result["methods"][0]["repeats"] < ENDLESS["repeats"]
    assert "partial" in result["notes"][0]
    assert server.get(f"runs/{run['id']}/report.json")["partial"] is True


def test_cancelling_a_finished_run_changes_nothing(server, karate_run):
    assert server.post(f"runs/{karate_run['id']}/cancel/", expect=200) == karate_run


def test_deleting_a_graph_under_a_running_job_is_clean(server, karate, karate_file):
    graph = server.upload(karate_file)
    run = server.start(graph, **ENDLESS)
    wait_for_shards(server, run)
    server.call("DELETE", f"graphs/{graph['id']}/", 204)
    server.get(f"runs/{run['id']}/", 404)
    server.run(karate, **SHARDED)  # so the workers are free again
    wait_until(lambda: not any(run["id"] in str(path) or graph["id"] in str(path) for path in stored_files(server)))
    assert not [line for line in server.log().splitlines() if run["id"] in line and "ERROR" in line]


def test_a_run_can_follow_a_graph_that_is_still_being_made(server):
    graph = server.post("graphs/generate/", {"model": "ring", "parameters": {"nodes": 200_000}})
    run = server.start(graph, methods=["exact"], restart=0.9)
    assert server.ended("runs", run)["started"] >= server.get(f"graphs/{graph['id']}/")["finished"]
    server.call("DELETE", f"graphs/{graph['id']}/", 204)
