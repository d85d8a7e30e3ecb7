"""Bodies of unknown length. `requests` sends one in chunks when it is given an iterator."""

import json
import socket
from urllib.parse import urlsplit

import pytest

from tests.support.server import SHARED_UPLOAD_LIMIT
from tests.support.uploads import FORM, streamed_file

JSON = {"Content-Type": "application/json"}


@pytest.mark.parametrize(
    ("headers", "chunks"),
    [
        (FORM, list(streamed_file([b"a b\nb", b" c\n"]))),
        (JSON, [b'{"text": "a b', b'\\nb c"}']),
        ({"Content-Type": "application/x-www-form-urlencoded"}, [b"text=a+b%0", b"Ab+c"]),
    ],
    ids=["a file", "JSON", "a form"],
)
def test_a_body_in_chunks_is_read_whole(server, headers, chunks):
    graph = server.ended("graphs", server.post("graphs/", data=iter(chunks), headers=headers))
    assert (graph["nodes"], graph["edges"]) == (3, 2)


def test_the_limits_hold_without_a_length(server):
    before = server.get("graphs/")["count"]
    file = streamed_file([b"a b\n" * (SHARED_UPLOAD_LIMIT // 4), b"a"])
    assert "WALKSCOPE_MAX_UPLOAD_BYTES" in server.post("graphs/", data=file, headers=FORM, expect=413)["error"]
    text = iter([json.dumps({"text": " " * 32 * 2**20}).encode()])
    assert "32 MiB" in server.post("graphs/", data=text, headers=JSON, expect=413)["error"]
    assert server.get("graphs/")["count"] == before
    assert not list((server.folder / "drafts").glob("*upload*"))


def test_a_stream_that_breaks_off_makes_no_graph_of_the_part_that_came(server):
    before, address, part = server.get("graphs/")["count"], urlsplit(server.url), "text=a+b%0Ab+c"
    head = f"POST /api/v1/graphs/ HTTP/1.1\r\nHost: {address.netloc}\r\nTransfer-Encoding: chunked\r\n"
    head += "Content-Type: application/x-www-form-urlencoded\r\n\r\n"
    with socket.create_connection((address.hostname, address.port), timeout=60) as connection:
        connection.sendall(f"{head}{len(part):x}\r\n{part}\r\n".encode())
        connection.shutdown(socket.SHUT_WR)
        assert connection.recv(12) == b"HTTP/1.1 400"
    assert server.get("graphs/")["count"] == before
