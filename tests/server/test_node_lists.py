"""Lists of nodes through the API."""

import gzip

import pytest


@pytest.fixture(scope="module")
def towns(server):
    graph = server.upload("source,target\n1,2\n2,3\n3,4\n", "roads.csv")
    table = "id,name\n1,Ashby\n2,Bexley\n3,Newton\n4,Newton\n"
    return server.ended("graphs", server.post(f"graphs/{graph['id']}/attach/", files={"nodes": ("towns.csv", table)}))


def test_each_name_of_a_list_is_told_what_it_matches(server, towns):
    path, text = f"graphs/{towns['id']}/nodes/match/", "town;weight\nashby;1,5\nBexly;2\nNewton;1\n2;1\n"
    matched = server.call("POST", path, 200, json={"nodes": text})
    assert server.call("POST", path, 200, files={"file": ("list.csv", text.encode("utf-16"))}) == matched
    assert matched["column"] == "name"
    assert [
        (each["given"], each["weight"], each["node"] and each["node"]["label"], each["ambiguous"])
        for each in matched["entries"]
    ] == [("ashby", 1.5, "1", False), ("Bexly", 2, None, False), ("Newton", 1, None, True), ("2", 1, None, True)]
    assert [[near["label"] for near in each["near"]] for each in matched["entries"]] == [[], ["2"], ["3", "4"], ["2"]]


@pytest.mark.parametrize("body", [{}, {"nodes": []}, {"nodes": [[1]]}, {"nodes": {"1": -1}}, {"nodes": {"1": 10**400}}])
def test_what_is_no_list_is_refused(server, towns, body):
    assert server.call("POST", f"graphs/{towns['id']}/nodes/match/", 400, json=body)["parameter"] == "nodes"


def test_an_edge_list_dropped_by_mistake_is_too_long_for_a_list(server, towns):
    path, text = f"graphs/{towns['id']}/nodes/match/", "1,2\n" * 1_000_001
    for request in {"json": {"nodes": text}}, {"files": {"file": ("list.csv.gz", gzip.compress(text.encode()))}}:
        assert "too much for a list" in server.call("POST", path, 400, **request)["error"]
    run = {"graph": towns["id"], "analysis": "pagerank", "parameters": {"sources": text}}
    for path, body in ("runs/", run), ("runs/estimate/", run), (f"graphs/{towns['id']}/related/", {"sources": text}):
        refusal = server.post(path, body, 400)
        assert (refusal["parameter"], "too much for a list" in refusal["error"]) == ("sources", True)
