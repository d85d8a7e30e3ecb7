"""The real launcher, and a client for its API.

Import the `server` fixture into a conftest.py to share one launcher, or make a `Server` of your own.
"""

import os
import re
import signal
import sqlite3
import subprocess
import sys
import time
from contextlib import closing
from pathlib import Path

import psutil
import pytest
import requests

ROOT = Path(__file__).parents[2]
SERVE = [sys.executable, "-m", "webapp", "serve", "--no-browser"]
SHARED_UPLOAD_LIMIT = 16 * 2**20
_SHARED = pytest.StashKey()


def wait_until(condition, seconds=180):
    """The first true value of `condition()`. Generous, since code may have to compile."""
    started = time.monotonic()
    while not (value := condition()):
        waited = time.monotonic() - started
        assert waited < seconds, f"Still waiting after {seconds} s."
        time.sleep(min(0.02 + waited / 10, 0.5))
    return value


def manage(environment, *arguments):
    command = [sys.executable, "manage.py", *arguments]
    return subprocess.run(command, cwd=ROOT, env=environment, capture_output=True, text=True, timeout=240)


def add_admin(environment, name, password):
    environment = environment | {"DJANGO_SUPERUSER_PASSWORD": password}
    made = manage(environment, "createsuperuser", "--noinput", "--skip-checks", "--username", name, "--email", "")
    assert made.returncode == 0, made.stderr


class Client:
    """Of the API at `url`. `log` gives the server's log, which a failure quotes."""

    def __init__(self):
        self.session = requests.Session()
        self.session.trust_env = False

    def request(self, method, path, **options):
        return self.session.request(method, f"{self.url}/api/v1/{path}", timeout=240, allow_redirects=False, **options)

    def call(self, method, path, expect, **options):
        response = self.request(method, path, **options)
        assert response.status_code == expect, f"{response.text}\n{self.log()[-3000:]}"
        return response.json() if response.content else None

    def get(self, path, expect=200, **query):
        return self.call("GET", path, expect, params=query)

    def post(self, path, body=None, expect=201, **options):
        return self.call("POST", path, expect, json=body, **options)

    def ended(self, kind, work, status="done"):
        """A graph or run once it has ended. `kind` is `graphs` or `runs`."""
        path = f"{kind}/{work['id']}/"
        work = wait_until(lambda: (now := self.get(path))["status"] not in ("queued", "running") and now)
        assert work["status"] == status, f"{work['error']}\n{self.log()[-3000:]}"
        return work

    def upload(self, content, name="edges.csv", status="done", **options):
        """The graph of a path, or of text or bytes."""
        file = (content.name, content.read_bytes()) if isinstance(content, Path) else (name, content)
        return self.ended("graphs", self.post("graphs/", files={"file": file}, data=options), status)

    def cancel(self, run):
        self.post(f"runs/{run['id']}/cancel/", expect=200)
        return self.ended("runs", run, "cancelled")

    def start(self, graph, analysis="pagerank", expect=201, **parameters):
        return self.post("runs/", {"graph": graph["id"], "analysis": analysis, "parameters": parameters}, expect)

    def run(self, graph, analysis="pagerank", **parameters):
        return self.ended("runs", self.start(graph, analysis, **parameters))


class Server(Client):
    """`with Server(folder) as server:` runs `walkscope serve` on a free port. Keywords set its environment."""

    # Words to put before the command.
    wrapper = ()

    def __init__(self, folder, **environment):
        super().__init__()
        self.folder = Path(folder)
        # Code compiles when a test first needs it.
        self.environment = os.environ | {"WALKSCOPE_WARM_UP": "false", "WALKSCOPE_WORKERS": "2"} | environment

    def __enter__(self):
        command = [*self.wrapper, *SERVE, "--port", "0", "--data-dir", self.folder]
        self.process = subprocess.Popen(command, cwd=ROOT, env=self.environment, stdout=subprocess.PIPE, text=True)
        with self.process.stdout as output:
            ready = re.search(r"(http://\S+)/", output.readline())
        assert ready, f"The launcher did not start.\n{self.log()}"
        self.url = ready[1]
        return self

    def __exit__(self, *error):
        self.stop()

    def stop(self, how=signal.SIGINT):
        self.session.close()
        self.process.send_signal(how)
        return self.process.wait(30)

    def log(self):
        path = self.folder / "walkscope.log"
        return path.read_text() if path.exists() else ""

    def processes(self):
        return psutil.Process(self.process.pid).children(recursive=True)

    def query(self, statement, *values):
        path = self.folder / "walkscope.sqlite3"
        with closing(sqlite3.connect(path, timeout=30, isolation_level=None)) as database:
            database.row_factory = sqlite3.Row
            return database.execute(statement, values).fetchall()

    def add_admin(self, name, password):
        add_admin(self.environment | {"WALKSCOPE_DATA_DIR": str(self.folder)}, name, password)


@pytest.fixture(scope="session")
def server(pytestconfig, tmp_path_factory):
    # Each conftest.py that imports this gets a fixture of its own, but they can share the launcher.
    if _SHARED not in pytestconfig.stash:
        running = Server(tmp_path_factory.mktemp("data"), WALKSCOPE_MAX_UPLOAD_BYTES=str(SHARED_UPLOAD_LIMIT))
        pytestconfig.stash[_SHARED] = running.__enter__()
        pytestconfig.add_cleanup(running.stop)
    return pytestconfig.stash[_SHARED]
