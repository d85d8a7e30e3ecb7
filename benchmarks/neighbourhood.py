"""A node's card and its neighbourhood in the explorer, on a million nodes."""

import statistics

from playwright.sync_api import Page

from benchmarks.harness import report
from tests.support.browser import button, fresh_explorer

_NODES = (11, 222_222, 444_444, 666_666, 888_888)
# From a click to the frame that shows a neighbourhood with another number of nodes.
_CLICK = """async (button) => {
    const drawn = () => document.querySelector(".neighbourhood canvas[data-nodes]")?.dataset.nodes;
    const [before, started] = [drawn(), performance.now()];
    button.click();
    while (!drawn() || drawn() === before) await new Promise(requestAnimationFrame);
    await new Promise(requestAnimationFrame);
    return performance.now() - started;
}"""


def main() -> None:
    with fresh_explorer() as (server, page):
        parameters = {"nodes": 1_000_000, "blocks": 50, "degree": 20, "mixing": 0.2, "seed": 1}
        graph = server.ended("graphs", server.post("graphs/generate/", {"model": "blocks", "parameters": parameters}))
        page.goto(f"/graphs/{graph['id']}")
        page.get_by_role("img", name="The graph").wait_for()
        page.get_by_text("A first picture").wait_for(state="hidden")
        times = [_look_around(page, node) for node in _NODES]
    for what, taken in zip(("one hop", "two hops", "an expansion"), zip(*times, strict=True), strict=True):
        report(f"from the click to {what} on the page, the middle of 5", statistics.median(taken), "ms", at_most=300)
        report("  the slowest", max(taken), "ms")


def _look_around(page: Page, node: int) -> list[float]:
    page.get_by_role("combobox", name="Find a node").fill(str(node))
    page.get_by_role("option", name=str(node)).first.click()
    page.get_by_role("list", name="Most related").wait_for()
    page.wait_for_timeout(1000)  # for the flight to the node
    more = page.get_by_role("button", name="Show more around").last
    times = [each.evaluate(_CLICK) for each in (button(page, "Show its neighbourhood"), button(page, "Two hops"), more)]
    button(page, "Back to the map").click()
    return times
