"""The map of a million nodes in the explorer: its first picture, opening it, its size, and panning."""

import time
from datetime import datetime
from typing import Any

from playwright.sync_api import Page

from benchmarks.harness import report
from tests.support.browser import frame_script_seconds, fresh_explorer
from tests.support.server import Server

NODES = 1_000_000
_PAINTED = f"() => document.querySelector('canvas[data-nodes=\"{NODES}\"]')"
_BYTES = "performance.getEntries().reduce((sum, each) => sum + (each.transferSize ?? 0), 0)"
# An arrow key in every frame, to and fro.
_PAN = """async (frames) => {
    for (let frame = 0; frame < frames; frame++) {
        const key = frame % 8 < 4 ? "ArrowLeft" : "ArrowRight";
        document.body.dispatchEvent(new KeyboardEvent("keydown", { key, bubbles: true }));
        await new Promise(requestAnimationFrame);
    }
}"""


def main() -> None:
    with fresh_explorer() as (server, page):
        # Every worker loads its compiled code, as it has on a server that is in use.
        for graph in [_generate(server, 6_000) for _ in range(2)]:
            server.request("GET", f"graphs/{server.ended('graphs', graph)['id']}/map/")
        graph = _generate(server, NODES)
        page.goto(f"/graphs/{graph['id']}")
        page.get_by_text("1,000,000 nodes ·").wait_for()
        imported = datetime.fromisoformat(server.get(f"graphs/{graph['id']}/")["finished"]).timestamp()
        page.wait_for_function(_PAINTED, polling=20)
        report("from the end of the import to a first picture on the page", time.time() - imported, "s", at_most=3)
        page.get_by_text("A first picture").wait_for(state="hidden")
        report("from the end of the import to the finished map", time.time() - imported, "s")

        _open(page, "the finished map", f"/graphs/{graph['id']}")
        for view, presses in (("all nodes", 0), ("a close view", 10)):
            for _ in range(presses):
                page.keyboard.press("+")
            page.wait_for_timeout(1500)
            script = frame_script_seconds(page, _PAN)
            report(f"script in a frame of panning, {view}", 1000 * script, "ms", at_most=16)
        page.goto("about:blank")
        run = server.run(graph, walkers=1, repeats=2)
        _open(page, "a run on it", f"/graphs/{graph['id']}/runs/{run['id']}")


def _generate(server: Server, nodes: int) -> dict[str, Any]:
    parameters = {"nodes": nodes, "blocks": 50, "degree": 20, "mixing": 0.2, "seed": 1}
    return server.post("graphs/generate/", {"model": "blocks", "parameters": parameters})


def _open(page: Page, what: str, address: str) -> None:
    """The middle one of three loads, each with nothing in the browser's cache."""
    times = []
    for _ in range(3):
        page.goto("about:blank")
        page.context.new_cdp_session(page).send("Network.clearBrowserCache")
        started = time.perf_counter()
        page.goto(address)
        page.wait_for_function(_PAINTED, polling=20)
        times.append(time.perf_counter() - started)
    report(f"opening {what}, until every node is painted", sorted(times)[1], "s", at_most=2)
    report(f"opening {what}, with the page itself", page.evaluate(_BYTES) / 1e6, "MB", at_most=15)
