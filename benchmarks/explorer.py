"""The explorer on ca-GrQc, with a warm server and WebGL in software: the wait for walkers, and the cost of a frame."""

import tempfile
import time

from playwright.sync_api import Page

from benchmarks.harness import dataset, report
from tests.support.browser import await_moving_walkers, button, chromium, drop
from tests.support.server import Server

ROUNDS = 3
FRAMES = 120


def seconds_to_walkers(page: Page, url: str, content: bytes) -> float:
    page.goto(url)
    page.get_by_text("Drop an edge list here").wait_for()
    start = time.perf_counter()
    drop(page, "ca-GrQc.txt", content)
    # As a user would, wait for the layout before asking.
    page.get_by_role("img", name="The graph").wait_for(timeout=0)
    button(page, "Run").click(timeout=0)
    await_moving_walkers(page)
    return time.perf_counter() - start


def script_seconds_a_frame(page: Page) -> float:
    """In the middle of the walk, when the most walkers are about."""
    step = page.get_by_role("slider", name="Step")
    step.fill(str(int(step.get_attribute("max") or 0) // 3))
    tools = page.context.new_cdp_session(page)
    tools.send("Performance.enable", {"timeDomain": "threadTicks"})
    page.evaluate("async (frames) => { while (frames--) await new Promise(requestAnimationFrame); }", FRAMES)
    metrics = {metric["name"]: metric["value"] for metric in tools.send("Performance.getMetrics")["metrics"]}
    assert button(page, "Pause").is_visible(), "The walk ended before the frames were counted."
    return metrics["ScriptDuration"] / FRAMES


def main() -> None:
    path = dataset("snap/ca-GrQc.txt")
    if path is None:
        return
    with tempfile.TemporaryDirectory() as folder, Server(folder) as server, chromium() as browser:
        page = browser.new_page(viewport={"width": 1440, "height": 900})
        # The first round warms the workers. Every round uploads the file anew, and lays it out anew.
        _, *warm = (seconds_to_walkers(page, server.url, path.read_bytes()) for _ in range(1 + ROUNDS))
        report("from dropping ca-GrQc to moving walkers", min(warm), "s", at_most=6)
        report("script a frame while they walk", 1000 * script_seconds_a_frame(page), "ms", at_most=4)


if __name__ == "__main__":
    main()
