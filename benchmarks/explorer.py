"""The wait from dropping ca-GrQc on the page to moving walkers, on a warm server and with WebGL in software."""

import tempfile
import time

from playwright.sync_api import Browser

from benchmarks.harness import dataset, report
from tests.support.browser import await_moving_walkers, button, chromium, drop
from tests.support.server import Server

ROUNDS = 3


def seconds_to_walkers(browser: Browser, url: str, content: bytes) -> float:
    with browser.new_context(viewport={"width": 1440, "height": 900}) as context:
        page = context.new_page()
        page.goto(url)
        page.get_by_text("Drop an edge list here").wait_for()
        start = time.perf_counter()
        drop(page, "ca-GrQc.txt", content)
        # As a user would, look at the layout before asking.
        page.get_by_role("img", name="The graph").wait_for(timeout=0)
        button(page, "Run").click(timeout=0)
        await_moving_walkers(page)
        return time.perf_counter() - start


def main() -> None:
    path = dataset("snap/ca-GrQc.txt")
    if path is None:
        return
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, chromium() as browser:
        # The first round warms the workers. Every round uploads the file anew, and lays it out anew.
        _, *warm = (seconds_to_walkers(browser, server.url, path.read_bytes()) for _ in range(1 + ROUNDS))
    report("from dropping ca-GrQc to moving walkers", min(warm), "s", at_most=6)


if __name__ == "__main__":
    main()
