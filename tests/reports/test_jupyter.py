"""Notebooks, on a real kernel and in real JupyterLab."""

import json
import os
import secrets
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import pytest
from jupyter_client.manager import run_kernel
from playwright.sync_api import expect

from tests.support.browser import PATIENCE_MS, chromium, ink

EXAMPLE = Path(__file__).parents[2] / "docs" / "example.ipynb"
NAMES = ["<b>bold</b>", "$x_1$", "</iframe></script>", 'it\'s "a" &amp;', "<img src=x onerror=alert(1)>"]
ODD_NAMES = f"sampler_core.run('pagerank', sampler_core.Graph.from_networkx(nx.star_graph({NAMES!r})))"


@pytest.fixture
def own_folders(tmp_path):
    """An environment in which Jupyter neither reads nor changes the user's settings."""
    names = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR")
    return os.environ | {name: str(tmp_path / name) for name in names}


@pytest.fixture
def lab(tmp_path, own_folders):
    """The address of the example notebook, with one more cell, in a running JupyterLab."""
    notebook = nbformat.read(EXAMPLE, 4)
    notebook.cells.append(nbformat.v4.new_code_cell(ODD_NAMES))
    nbformat.write(notebook, tmp_path / EXAMPLE.name)
    token = secrets.token_hex()
    command = [sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1", "--port=0"]
    command += [f"--IdentityProvider.token={token}", "--expose-app-in-browser", "--LabApp.extension_manager=readonly"]
    command += ["--LabApp.news_url=None", "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    with subprocess.Popen(command, cwd=tmp_path, env=own_folders) as server:
        try:
            opener = Path(own_folders["JUPYTER_RUNTIME_DIR"], f"jpserver-{server.pid}-open.html")
            while not opener.exists():
                assert server.poll() is None
                time.sleep(0.1)
            port = json.loads(opener.with_name(f"jpserver-{server.pid}.json").read_text())["port"]
            yield f"http://127.0.0.1:{port}/lab/tree/{EXAMPLE.name}?token={token}"
        finally:
            server.terminate()


def watch_every_walk(page):
    frames = page.locator(".walkscope iframe")
    expect(frames).to_have_count(3, timeout=PATIENCE_MS)
    for frame in frames.all():
        frame.scroll_into_view_if_needed()
        walk, places = frame.content_frame, set()
        expect(walk.get_by_role("button", name="Pause")).to_be_visible(timeout=PATIENCE_MS)
        assert walk.locator("html").evaluate("page => page.scrollHeight <= innerHeight")
        for _ in range(100):
            if len(places := places | {ink(walk, "walkers")["place"]} - {0}) == 3:
                break
            page.wait_for_timeout(100)
        assert len(places) == 3
        walk.get_by_role("button", name="Pause").click()


def test_the_example_runs_in_jupyterlab_and_its_walkers_move_again_after_it_is_saved(lab, tmp_path):
    with chromium() as browser:
        page = browser.new_page(viewport={"width": 1400, "height": 1000})
        page.set_default_timeout(PATIENCE_MS)
        page.goto(lab)
        page.get_by_text("| Idle").wait_for()
        page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
        assert page.locator(".jp-OutputArea [data-mime-type*=stderr]").all_inner_texts() == []
        watch_every_walk(page)
        page.evaluate("jupyterapp.commands.execute('docmanager:save')")

        page.reload()
        watch_every_walk(page)
        graph, ranking, _, odd = page.locator(".walkscope").all()
        expect(graph).to_contain_text("77 nodes, 254 edges")
        expect(ranking.locator(".answer")).to_contain_text("Valjean")
        for output in (graph, ranking):
            assert output.locator("img").first.evaluate("image => image.naturalWidth > 0")
        assert set(NAMES) <= set(odd.locator("td").all_text_contents())
        expect(odd.locator("b, mjx-container, img[src=x]")).to_have_count(0)
    assert (tmp_path / "ranking.html").exists()


def test_a_cell_says_that_it_compiles_shows_its_progress_and_can_be_interrupted(own_folders, tmp_path):
    def outputs_of(kernel, code, interrupt_at=None):
        outputs = []

        def note(message):
            content = message["content"]
            if (text := content.get("ename") or content.get("data", {}).get("text/plain")) is not None:
                outputs.append(text)
                if interrupt_at and [each for each in outputs if interrupt_at in each] == [text]:
                    kernel.parent.interrupt_kernel()

        kernel.execute_interactive(code, output_hook=note, timeout=PATIENCE_MS / 1000)
        return outputs

    with run_kernel(env=own_folders) as kernel:
        outputs_of(kernel, "import numpy, sampler_core\ngraph = sampler_core.Graph.from_scipy(numpy.ones((9, 9)))")
        outputs_of(kernel, "sampler_core.run('pagerank', graph, methods='independent');")
        hours = "sampler_core.run('pagerank', graph, methods='independent', walkers=10_000, repeats=100_000, threads=2)"
        *bars, wiped, error = outputs_of(kernel, hours, interrupt_at="Walking")
        assert (bars[0].split()[0], wiped, error) == ("Walking", "", "KeyboardInterrupt")
        assert outputs_of(kernel, "import threading; sum('ThreadPool' in t.name for t in threading.enumerate())") == [
            "0"
        ]

        forget = f"import os; os.environ['NUMBA_CACHE_DIR'] = {str(tmp_path / 'cache')!r}"
        first_use = f"{forget}\nsampler_core.generate('small-world', nodes=20);"
        assert ["compiling" in output for output in outputs_of(kernel, first_use)] == [True]
        assert outputs_of(kernel, first_use) == []
