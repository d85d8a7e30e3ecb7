"""What was stored with any release opens, whole, in this one."""

import base64
import json
import tarfile

import pytest
import redis

from tests.support.jobs import SHARDED, assert_same_as_library
from tests.support.releases import RELEASES, answers
from tests.support.server import Server, wait_until
from webapp.environment import broker_socket


def differences(then, now, place=""):
    """A later release may add keys. What it works out again, after a control, may differ in the last bits."""
    if isinstance(then, dict) and isinstance(now, dict):
        return [found for key in then for found in differences(then[key], now.get(key, ...), f"{place}/{key}")]
    if isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        return [found for pair in zip(then, now, strict=True) for found in differences(*pair, place)]
    same = then == now or (isinstance(then, float) and now == pytest.approx(then, rel=1e-12))
    return [] if same else [place]


def unpack(release, folder):
    with tarfile.open(release) as archive:
        archive.extraction_filter = getattr(tarfile, "data_filter", None)  # new in Python 3.11.4
        archive.extractall(folder)


def test_a_lost_key_or_a_changed_number_is_a_difference():
    assert differences({"a": [1.0], "b": None}, {"a": [1.001], "c": 1}) == ["/a", "/b"]
    assert list(RELEASES.glob("*.tar.xz"))


@pytest.mark.parametrize("release", sorted(RELEASES.glob("*.tar.xz")), ids=lambda path: path.name)
def test_the_data_folder_of_a_release_opens_whole(release, tmp_path):
    unpack(release, tmp_path)
    with Server(tmp_path / "data") as server:
        assert differences(json.loads((tmp_path / "answers.json").read_text()), answers(server)) == []
        runs = server.get("runs/")["results"]
        for run in runs:
            assert server.get(f"runs/{run['id']}/view/")["nodes"]["label"]
        again = server.ended("graphs", server.post(f"graphs/{runs[0]['graph']}/reread/", {"options": {}}))
        assert (again["weighted"], [column["name"] for column in again["columns"]]) == (True, ["club", "age"])
        server.run(again, methods=["exact"])


@pytest.mark.parametrize("release", sorted(RELEASES.glob("unfinished/*.tar.xz")), ids=lambda path: path.name)
def test_jobs_and_messages_that_a_release_left_waiting_are_done(release, tmp_path, karate_file):
    unpack(release, tmp_path)
    server = Server(tmp_path / "data")
    message = json.loads((tmp_path / "messages.json").read_text())[0]
    (job,) = json.loads(base64.b64decode(json.loads(message)["body"]))[0]
    sizes = {work["id"]: work["size"] for work in server.query("SELECT * FROM jobs_work")}
    # The launcher sends new messages for all that waits. This job is hidden from it, so only the old one can start it.
    server.query("UPDATE jobs_job SET status = 'cancelled' WHERE id = ?", job)
    with server:
        server.query("UPDATE jobs_job SET status = 'queued', sent = '2999-01-01' WHERE id = ?", job)
        with redis.Redis(unix_socket_path=str(broker_socket(server.folder))) as broker:
            broker.lpush("short", message)
        wait_until(lambda: not server.query("SELECT 1 FROM jobs_job WHERE status IN ('queued', 'running')"))
        assert [
            (row["kind"], row["error"]) for row in server.query("SELECT * FROM jobs_job WHERE status != 'done'")
        ] == []
        runs = server.get("runs/")["results"]
        assert [run["status"] for run in runs] == ["done"] * 4
        # It was half way through its shards.
        assert_same_as_library(server, runs[2], karate_file, **SHARDED)
        assert dict(server.query("SELECT work_id, size FROM jobs_storedfile WHERE key NOT LIKE '%/%'")) == sizes
