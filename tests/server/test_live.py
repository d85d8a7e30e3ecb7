import pytest

from tests.support.jobs import ENDLESS, SHARDED, assert_same_as_library, jobs, wait_for_shards
from tests.support.server import wait_until


def estimate(server, graph, **parameters):
    return server.post("runs/estimate/", {"graph": graph["id"], "analysis": "pagerank", "parameters": parameters}, 200)


def test_a_result_fills_in_while_it_runs_and_ends_with_the_same_bits(server, karate, karate_file):
    blocker = server.start(karate, **ENDLESS)
    wait_until(lambda: len(wait_for_shards(server, blocker)) == 2)
    run = server.start(karate, **SHARDED)
    path = f"runs/{run['id']}/"
    wait_until(lambda: jobs(server, run, "exact", "done"))
    # One shard is kept from the workers, as if a slow one had it, so that the run cannot end under the test.
    held = jobs(server, run, "shard")[-1]["id"]
    server.query("UPDATE jobs_job SET status = 'running', lease_ends = '2999-01-01' WHERE id = ?", held)

    first = wait_until(lambda: (now := server.get(path))["interim"] and now)
    assert (first["status"], first["has_result"]) == ("running", False)
    assert [method["name"] for method in server.get(f"{path}result/")["methods"]] == ["exact"]
    assert wait_until(lambda: server.get(f"runs/{blocker['id']}/")["seconds_left"]) > 60
    server.post(f"runs/{blocker['id']}/cancel/", expect=200)

    wait_until(lambda: server.get(path)["interim"] == len(jobs(server, run, "shard")))
    result = server.get(f"{path}result/")
    assert (result["partial"], result["answer"]) == (True, server.get(path)["answer"])
    assert 0 < result["methods"][1]["repeats"] < SHARDED["repeats"]
    assert server.get(f"{path}ranking/")["rows"][0]["label"] == "m33"
    assert server.get(f"{path}view/")["methods"][1]["trace"]

    server.query("UPDATE jobs_job SET lease_ends = '2000-01-01' WHERE id = ?", held)
    run = server.ended("runs", run)
    assert (run["interim"], run["seconds_left"], run["partial"]) == (0, None, False)
    assert_same_as_library(server, run, karate_file, **SHARDED)
    wait_until(lambda: not (server.folder / "files" / run["id"] / "scratch").exists())


def test_an_estimate_grows_with_the_work_and_counts_the_workers(server, karate):
    before = server.get("runs/")["count"]
    small, large, double = (estimate(server, karate, **asked) for asked in ({}, ENDLESS, ENDLESS | {"repeats": 2e6}))
    assert 0 < small["seconds"] == small["core_seconds"] < 1
    assert large["seconds"] == pytest.approx(large["core_seconds"] / 2, rel=0.01)
    assert double["core_seconds"] == pytest.approx(2 * large["core_seconds"], rel=0.01)
    assert server.get("runs/")["count"] == before


@pytest.mark.parametrize(
    ("parameters", "at_fault", "cause"),
    [({"walkers": 10**9, "repeats": 10**7}, None, "days on one core"), ({"restart": 0}, "restart", "at least")],
)
def test_an_estimate_foretells_a_refusal(server, karate, parameters, at_fault, cause):
    answer = estimate(server, karate, **parameters)
    assert (answer["seconds"], answer["refusal"]["parameter"]) == (None, at_fault)
    assert cause in answer["refusal"]["error"]
