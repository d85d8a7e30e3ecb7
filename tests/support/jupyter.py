"""The example notebook in a real JupyterLab."""

import json
import os
import secrets
import subprocess
import sys
import time
from contextlib import contextmanager
from pathlib import Path

import nbformat

from tests.support.manual import DOCS

EXAMPLE = DOCS / "example.ipynb"


def own_folders(folder):
    """An environment in which Jupyter neither reads nor changes the user's settings."""
    names = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    return os.environ | {name: str(folder / name) for name in names}


@contextmanager
def example_in_jupyterlab(folder, *more_cells):
    """The address of a copy in `folder`."""
    notebook, environment = nbformat.read(EXAMPLE, 4), own_folders(folder)
    notebook.cells += map(nbformat.v4.new_code_cell, more_cells)
    nbformat.write(notebook, folder / EXAMPLE.name)
    token = secrets.token_hex()
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"]
    command += [f"--IdentityProvider.token={token}", "--expose-app-in-browser", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.news_url=None", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with subprocess.Popen(command, cwd=folder, env=environment) as server:
        try:
            opener = Path(environment["JUPYTER_RUNTIME_DIR"], f"jpserver-{server.pid}-open.html")
            while not opener.exists():
                assert server.poll() is None
                time.sleep(0.1)
            port = json.loads(opener.with_name(f"jpserver-{server.pid}.json").read_text())["port"]
            yield f"http://127.0.0.1:{port}/lab/tree/{EXAMPLE.name}?token={token}"
        finally:
            server.terminate()


def run_all_cells(page, address):
    page.goto(address)
    page.get_by_text("| Idle").wait_for()
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
