"""Notebooks, on a real kernel and in real JupyterLab."""

from jupyter_client.manager import run_kernel
from playwright.sync_api import expect

from tests.support.browser import PATIENCE_MS, chromium, ink
from tests.support.jupyter import example_in_jupyterlab, own_folders, run_all_cells

NAMES = ["<b>bold</b>", "$x_1$", "</iframe></script>", 'it\'s "a" &amp;', "<img src=x onerror=alert(1)>"]
ODD_NAMES = f"sampler_core.run('pagerank', sampler_core.Graph.from_networkx(nx.star_graph({NAMES!r})))"
LONG_CALLS = [
    ("Walking", "run('pagerank', graph, methods='independent', walkers=10_000, repeats=100_000, threads=2)"),
    ("Walking", "random_walks(graph, [0] * 50_000, 10_000, q=2, threads=2)"),
    ("Walking", "kernel_features(graph, walkers=1_000_000, halt=0.01, threads=2)"),
    ("Generating", "generate('erdos-renyi', nodes=100_000, density=0.02)"),
]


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


def test_the_example_runs_in_jupyterlab_and_its_walkers_move_again_after_it_is_saved(tmp_path):
    with example_in_jupyterlab(tmp_path, ODD_NAMES) as address, chromium() as browser:
        page = browser.new_page(viewport={"width": 1400, "height": 1000})
        page.set_default_timeout(PATIENCE_MS)
        run_all_cells(page, address)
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


def test_a_cell_says_that_it_compiles_shows_its_progress_and_can_be_interrupted(tmp_path):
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

    with run_kernel(env=own_folders(tmp_path)) as kernel:
        outputs_of(kernel, "import numpy, sampler_core\ngraph = sampler_core.Graph.from_scipy(numpy.ones((9, 9)))")
        outputs_of(kernel, "sampler_core.run('pagerank', graph, methods='independent');")
        empty_cache = f"mock.patch.dict('os.environ', NUMBA_CACHE_DIR={str(tmp_path / 'cache')!r})"
        first_use = f"from unittest import mock\nwith {empty_cache}: sampler_core.generate('small-world', nodes=20)"
        assert [sum("compiling" in output for output in outputs_of(kernel, first_use)) for _ in range(2)] == [1, 0]

        outputs_of(kernel, "sampler_core.notebook._SECONDS_BEFORE_A_BAR = 0")
        for doing, call in LONG_CALLS:
            *_, bar, wiped, error = outputs_of(kernel, f"sampler_core.{call}", interrupt_at=doing)
            assert (bar.split()[0], wiped, error) == (doing, "", "KeyboardInterrupt")
            threads = "import threading; sum('ThreadPool' in each.name for each in threading.enumerate())"
            assert outputs_of(kernel, threads) == ["0"]
