import re
import socket
import uuid
from urllib.parse import urlsplit

import pytest

from tests.support.server import SHARED_UPLOAD_LIMIT

JSON = {"Content-Type": "application/json"}


@pytest.mark.parametrize(("content", "cause"), [(b"", "empty"), (bytes(range(256)) * 8, "binary")], ids=lambda x: x[:6])
def test_an_unreadable_file_fails_with_its_cause(server, content, cause):
    graph = server.upload(content, status="failed")
    assert cause in graph["error"]
    assert graph["error"] in server.get(f"graphs/{graph['id']}/view/", 409)["error"]
    assert graph["error"] in server.start(graph, expect=400)["error"]


@pytest.mark.parametrize(
    ("parameters", "at_fault", "cause"),
    [
        ({"sources": ["m1", "m333"]}, "sources", "no node named “m333” (did you mean “m33”"),
        ({"restart": 0}, "restart", "restart must be a number that is at least"),
        ({"restrat": 0.5}, "restrat", "Did you mean restart?"),
        ({"methods": ["magic"]}, "methods", "no method “magic”"),
        ({"repeats": 2.5}, "repeats", "whole number"),
    ],
)
def test_bad_parameters_are_refused_at_once_and_store_nothing(server, karate, parameters, at_fault, cause):
    before = server.get("runs/")["count"]
    refusal = server.start(karate, expect=400, **parameters)
    assert refusal["parameter"] == at_fault
    assert cause in refusal["error"]
    assert server.get("runs/")["count"] == before


def test_a_run_that_would_never_end_fails_before_it_starts(server, karate):
    run = server.ended("runs", server.start(karate, walkers=10**9, repeats=10**7), "failed")
    assert "days on one core" in run["error"]
    assert run["error"] in server.get(f"runs/{run['id']}/report.json", 409)["error"]


@pytest.mark.parametrize(
    ("path", "request_parts", "status", "at_fault", "cause"),
    [
        ("graphs/", {"json": {}}, 400, "file", "either file or text"),
        ("graphs/", {"data": {"file": "edges.csv"}}, 400, "file", "not a file"),
        ("graphs/", {"files": {"file": "a b"}, "data": {"directd": "true"}}, 400, "directd", "Did you mean directed?"),
        ("graphs/", {"files": {"file": "a b"}, "data": {"directed": "maybe"}}, 400, "directed", "true or false"),
        ("graphs/", {"files": [("file", "a b"), ("file", "c d")]}, 400, "file", "more than once"),
        ("graphs/generate/", {"json": {"model": "latice"}}, 400, "model", "Did you mean lattice?"),
        ("graphs/generate/", {"json": {"model": "ring", "parameters": {"nodes": -1}}}, 400, "nodes", "whole number"),
        ("runs/", {"json": {"analysis": "pagerank"}}, 400, "graph", "required"),
        ("runs/", {"json": {"graph": str(uuid.UUID(int=1)), "analysis": "pagerank"}}, 400, "graph", "no such graph"),
        ("runs/", {"json": [1]}, 400, None, "JSON object"),
        ("runs/", {"data": "{", "headers": JSON}, 400, None, "JSON parse error"),
        ("runs/", {"data": "[" * 500_000, "headers": JSON}, 400, None, "nested"),
        ("runs/", {"data": '{"name": "\\ud800"}', "headers": JSON}, 400, None, "Unicode"),
        ("examples/karat/open/", {}, 404, None, "Did you mean karate?"),
        ("nothing/", {}, 404, None, "nothing at"),
        ("graphs", {}, 404, None, "Add a slash"),
        ("analyses/", {}, 405, None, "not allowed"),
    ],
)
def test_every_refusal_has_one_shape(server, path, request_parts, status, at_fault, cause):
    refusal = server.call("POST", path, status, **request_parts)
    assert refusal == {"error": refusal["error"], "parameter": at_fault}
    assert cause in refusal["error"]


def test_an_upload_past_the_limit_is_refused_and_leaves_nothing(server):
    before = server.get("graphs/")["count"]
    refusal = server.post("graphs/", files={"file": b"a b\n" * (SHARED_UPLOAD_LIMIT // 4 + 1)}, expect=413)
    assert "WALKSCOPE_MAX_UPLOAD_BYTES" in refusal["error"]
    assert server.get("graphs/")["count"] == before
    assert not list((server.folder / "drafts").glob("*upload*"))


def test_a_foreign_host_gets_neither_data_nor_the_page(server):
    for path in ("/api/v1/graphs/", "/", "/favicon.svg"):
        response = server.session.get(server.url + path, headers={"Host": "elsewhere.example"})
        assert (response.status_code, "host name" in response.json()["error"]) == (400, True)


@pytest.mark.parametrize(
    "headers",
    [{"Origin": "https://elsewhere.example"}, {"Origin": "null"}, {"Sec-Fetch-Site": "same-site"}],
    ids=["another origin", "a local file", "another port"],
)
def test_another_site_cannot_write_though_the_page_can(server, headers):
    server.post("graphs/", files={"file": "a b"}, headers=headers, expect=403)
    server.post("graphs/", files={"file": "a b"}, headers={"Origin": server.url})


def test_the_request_behind_a_refused_one_is_answered(server):
    """A web server that discards the unread body may read the next request along with it."""
    address = urlsplit(server.url)
    host = f"HTTP/1.1\r\nHost: {address.netloc}\r\n"
    refused = f"POST /api/v1/graphs/ {host}Origin: null\r\nContent-Length: 3\r\n\r\na b"
    with socket.create_connection((address.hostname, address.port), timeout=30) as connection:
        connection.sendall(f"{refused}GET /api/v1/graphs/ {host}Connection: close\r\n\r\n".encode())
        with connection.makefile("rb") as replies:
            assert re.findall(rb"HTTP/1.1 (\d+) ", replies.read()) == [b"403", b"200"]


@pytest.mark.parametrize(("size", "connection"), [(2**16 - 1, "keep-alive"), (2**16, "close"), (None, "close")])
def test_a_reply_says_so_if_an_unread_body_may_end_its_connection(server, size, connection):
    body = iter([b"a b"]) if size is None else bytes(size)
    reply = server.request("POST", "graphs/", data=body, headers={"Origin": "null"})
    assert (reply.status_code, reply.headers["Connection"]) == (403, connection)
    server.get("graphs/")
