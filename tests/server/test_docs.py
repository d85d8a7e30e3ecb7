import os
import re
import subprocess
import sys
from pathlib import Path

from tests.support.server import ROOT

API = (ROOT / "docs" / "api.md").read_text()


def test_the_examples_run(server, tmp_path, karate_file):
    (tmp_path / "edges.csv").write_bytes(karate_file.read_bytes())
    script = "\n".join(re.findall(r"```sh\n(.*?)```", API, re.DOTALL)).replace("http://127.0.0.1:8765", server.url)
    environment = os.environ | {"PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}", "no_proxy": "*"}
    subprocess.run(["sh", "-eu", "-c", script], cwd=tmp_path, env=environment, check=True, timeout=240)
    assert "m33" in (tmp_path / "ranking.csv").read_text()


def test_every_route_is_documented(server):
    manual = API + (ROOT / "docs" / "map-routes.md").read_text()
    for path in server.get("schema/")["paths"]:
        route = re.sub(r"\{extension\}$", "", path.removeprefix("/api/v1/"))
        assert f" {route}" in manual, route


def test_every_setting_is_documented():
    sources = "".join(path.read_text() for path in (ROOT / "webapp").rglob("*.py"))
    variables = set(re.findall(r'"(WALKSCOPE_\w+|DATABASE_URL|REDIS_URL)"', sources))
    assert {"WALKSCOPE_DATA_DIR", "WALKSCOPE_WORKERS"} < variables
    manual = (ROOT / "docs" / "settings.md").read_text()
    assert [name for name in variables if f"`{name}`" not in manual] == []
