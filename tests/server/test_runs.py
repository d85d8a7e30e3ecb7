import csv
import io

import networkx as nx
import pytest

from sampler_core.analyses.registry import all_analyses
from tests.support.jobs import SHARDED, assert_same_as_library, jobs, stored_files


def test_a_small_run_is_one_job_with_the_bits_of_the_library(server, karate_run, karate_file):
    assert (karate_run["progress"], karate_run["error"], karate_run["has_result"]) == (1, None, True)
    assert not jobs(server, karate_run, "shard")
    assert_same_as_library(server, karate_run, karate_file)
    with pytest.raises(AssertionError):
        assert_same_as_library(server, karate_run, karate_file, seed=2)


@pytest.mark.parametrize("changes", [{}, {"walkers": 250_000, "repeats": 1}], ids=["blocks", "parts of one repeat"])
def test_shards_on_workers_give_the_bits_of_the_library(server, karate, karate_file, changes):
    run = server.run(karate, **SHARDED | changes)
    assert len(jobs(server, run, "shard", "done")) > 1
    assert_same_as_library(server, run, karate_file, **SHARDED | changes)


def test_every_traced_step_is_an_edge(server, karate_run):
    scene = server.get(f"runs/{karate_run['id']}/view/")
    trace = next(method["trace"] for method in scene["methods"] if method["trace"])
    members = [int(scene["nodes"]["label"][node][1:]) for node in trace["nodes"]]
    steps = [(members[at - 1], members[at]) for at, move in enumerate(trace["moves"]) if move == 1]
    assert len(steps) > 100
    assert all(nx.karate_club_graph().has_edge(*step) for step in set(steps))


def test_a_run_is_drawn_on_the_layout_of_its_graph(server, karate, karate_run):
    assert server.get(f"runs/{karate_run['id']}/view/")["nodes"] == server.get(f"graphs/{karate['id']}/view/")["nodes"]


def test_the_ranking_is_paged_sorted_and_searched(server, karate_run):
    def labels(**query):
        return [row["label"] for row in server.get(f"runs/{karate_run['id']}/ranking/", **query)["rows"]]

    assert labels(limit=3) == ["m33", "m0", "m32"]
    assert labels(limit=2, offset=1) == ["m0", "m32"]
    assert labels(search="M3", sort="label", descending="false") == ["m3", "m30", "m31", "m32", "m33"]
    assert "banana" in server.get(f"runs/{karate_run['id']}/ranking/", 400, sort="banana")["error"]


@pytest.mark.parametrize("analysis", ["pagerank", "hubs", "minimum"])
def test_a_ranking_without_a_method_keeps_the_columns_of_the_walkers(server, karate, analysis):
    path = f"runs/{server.run(karate, analysis, repeats=4)['id']}/"
    result, page = server.get(f"{path}result/"), server.get(f"{path}ranking/")
    exact, staged = (server.get(f"{path}ranking/", method=name) for name in ("exact", result["display"]["method"]))
    assert page["method"] == result["ranked_by"] == "exact" != staged["method"]
    assert [row["label"] for row in page["rows"]] == [row["label"] for row in exact["rows"]]
    keys = [column["key"] for column in staged["columns"]]
    assert [column["key"] for column in page["columns"]][: len(keys)] == keys
    assert [server.get(f"{path}ranking/", sort=key)["sort"] for key in keys] == keys


def test_one_node_has_its_values_by_method(server, karate_run):
    node = server.get(f"runs/{karate_run['id']}/nodes/0/")
    expected = nx.pagerank(nx.karate_club_graph(), weight=None, tol=1e-12)[int(node["label"][1:])]
    assert node["methods"]["exact"]["score"] == pytest.approx(expected)
    assert "0 to 33" in server.get(f"runs/{karate_run['id']}/nodes/34/", 404)["error"]


def test_the_first_request_for_a_report_gives_the_file(server, karate_run):
    table = server.request("GET", f"runs/{karate_run['id']}/report.csv", headers={"Accept": "text/csv"})
    assert table.headers["Content-Disposition"] == 'attachment; filename="karate-pagerank.csv"'
    assert len(list(csv.DictReader(io.StringIO(table.content.decode("utf-8-sig"))))) == 34
    page = server.request("GET", f"runs/{karate_run['id']}/report.html")
    assert page.headers["Content-Type"].startswith("text/html")
    assert "m33" in page.text
    assert "html" in server.get(f"runs/{karate_run['id']}/report.htm", 404)["error"]


def test_a_name_cannot_break_out_of_a_file_name(server, karate):
    run = server.run(karate, methods=["exact"])
    server.call("PATCH", f"runs/{run['id']}/", 200, json={"name": '../"a";\r\nX: 图'})
    disposition = server.request("GET", f"runs/{run['id']}/report.json").headers["Content-Disposition"]
    assert disposition == "attachment; filename*=utf-8''a-X-%E5%9B%BE-pagerank.json"


def test_deleting_a_run_frees_its_files_and_spares_the_graph(server, karate):
    run = server.run(karate, methods=["exact"])
    server.get(f"runs/{run['id']}/view/")
    assert any(run["id"] in str(path) for path in stored_files(server))
    server.call("DELETE", f"runs/{run['id']}/", 204)
    assert not any(run["id"] in str(path) for path in stored_files(server))
    server.get(f"runs/{run['id']}/", 404)
    assert server.get(f"graphs/{karate['id']}/nodes/")["total"] == 34


def test_every_example_opens_into_a_finished_run(server):
    questions = {(analysis.name, question.name) for analysis in all_analyses() for question in analysis.questions}
    for example in server.get("examples/"):
        assert (example["analysis"], example["question"]) in questions
        run = server.ended("runs", server.post(f"examples/{example['name']}/open/"))
        path, shown = ("result", "curves") if example["sweep"] else ("view", "trace")
        assert any(method[shown] for method in server.get(f"runs/{run['id']}/{path}/")["methods"]), example["name"]


def test_an_example_that_is_opened_again_keeps_its_graph(server):
    assert server.post("examples/karate/open/")["graph"] == server.post("examples/karate/open/")["graph"]


def test_a_sweep_on_workers_gives_the_bits_of_the_library(server, karate, karate_file):
    sweep = SHARDED | {"walkers": [5_000, 10_000]}
    run = server.run(karate, **sweep)
    assert len(jobs(server, run, "shard", "done")) == 2
    assert_same_as_library(server, run, karate_file, **sweep)


def test_a_control_is_stored_and_everything_follows_it(server, karate, karate_file):
    asked = {"sources": ["m0", "m33"], "methods": ["exact"]}
    run = server.run(karate, "clusters", **asked)
    path = f"runs/{run['id']}/"
    before = [server.get(path + part) for part in ("result/", "view/", "report.json")]

    changed = server.call("PATCH", path, 200, json={"controls": {"threshold": 0.03}})
    assert (changed["controls"], changed["answer"]) == ({"threshold": 0.03}, server.get(f"{path}result/")["answer"])
    assert changed["answer"] != run["answer"]
    assert server.get(f"{path}view/") != before[1]
    assert_same_as_library(server, run, karate_file, **asked, threshold=0.03)

    for controls in ({"threshold": "high"}, {"restart": 0.5}):
        assert server.call("PATCH", path, 400, json={"controls": controls})["parameter"] in controls
    assert server.get(path) == changed
    assert server.call("PATCH", path, 200, json={"controls": {"threshold": None}}) == run
    assert [server.get(path + part) for part in ("result/", "view/", "report.json")] == before


def test_a_result_offers_its_downloads(server, karate):
    run = server.run(karate, "walks")
    assert "walks.txt" in [download["name"] for download in server.get(f"runs/{run['id']}/result/")["downloads"]]
    walks = server.request("GET", f"runs/{run['id']}/downloads/walks.txt").text.splitlines()
    assert {walk.split()[0] for walk in walks} == {f"m{member}" for member in range(34)}
    assert "walks.txt" in server.get(f"runs/{run['id']}/downloads/walk.txt", 404)["error"]


def test_a_report_that_has_gone_is_built_again(server, karate):
    run = server.run(karate, methods=["exact"])
    report = server.get(f"runs/{run['id']}/report.json")
    next((server.folder / "files" / run["id"]).rglob("report.json")).unlink()
    assert server.get(f"runs/{run['id']}/report.json") == report
