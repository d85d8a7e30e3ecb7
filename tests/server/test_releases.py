"""What was stored with any release opens, whole, in this one."""

import json
import tarfile

import pytest

from tests.support.releases import RELEASES, answers
from tests.support.server import Server


def differences(then, now, place=""):
    """A later release may add keys. What it works out again, after a control, may differ in the last bits."""
    if isinstance(then, dict) and isinstance(now, dict):
        return [found for key in then for found in differences(then[key], now.get(key, ...), f"{place}/{key}")]
    if isinstance(then, list) and isinstance(now, list) and len(then) == len(now):
        return [found for pair in zip(then, now, strict=True) for found in differences(*pair, place)]
    same = then == now or (isinstance(then, float) and now == pytest.approx(then, rel=1e-12))
    return [] if same else [place]


def test_a_lost_key_or_a_changed_number_is_a_difference():
    assert differences({"a": [1.0], "b": None}, {"a": [1.001], "c": 1}) == ["/a", "/b"]
    assert list(RELEASES.glob("*.tar.xz"))


@pytest.mark.parametrize("release", sorted(RELEASES.glob("*.tar.xz")), ids=lambda path: path.name)
def test_the_data_folder_of_a_release_opens_whole(release, tmp_path):
    with tarfile.open(release) as archive:
        archive.extractall(tmp_path, filter="data")
    with Server(tmp_path / "data") as server:
        assert differences(json.loads((tmp_path / "answers.json").read_text()), answers(server)) == []
        runs = server.get("runs/")["results"]
        for run in runs:
            assert server.get(f"runs/{run['id']}/view/")["nodes"]["label"]
        again = server.ended("graphs", server.post(f"graphs/{runs[0]['graph']}/reread/", {"options": {}}))
        assert (again["weighted"], [column["name"] for column in again["columns"]]) == (True, ["club", "age"])
        server.run(again, methods=["exact"])
