"""The wait from a dropped file to walkers, the page's script in a frame, and showing a run on a million nodes."""

import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from playwright.sync_api import Page, Route, expect

from benchmarks.harness import dataset, report
from tests.support.browser import (
    PATIENCE_MS,
    await_moving_walkers,
    button,
    frame_script_seconds,
    fresh_explorer,
    open_run,
)
from tests.support.server import Server

WALKERS, MOVES = 200, 2000
_AWAIT_FRAMES = "async (frames) => { while (frames--) await new Promise(requestAnimationFrame); }"


def main() -> None:
    expect.set_options(timeout=PATIENCE_MS)
    with fresh_explorer() as (server, page):
        frame_script(page, server)
        million_nodes(page, server)
        if path := dataset("snap/ca-GrQc.txt"):
            page.emulate_media(reduced_motion="no-preference")
            seconds_to_walkers(page, path)  # warms the workers
            report("from choosing ca-GrQc to moving walkers", seconds_to_walkers(page, path), "s", at_most=6)


def seconds_to_walkers(page: Page, path: Path) -> float:
    def main_job() -> None:
        page.locator("input[type=file]").first.set_input_files(path)
        button(page, "Run").click()
        await_moving_walkers(page)

    page.goto("/")
    button(page, "Choose a file").wait_for()
    return once(main_job)


def finished_run(server: Server, nodes: int, edges: int, **parameters: Any) -> dict[str, Any]:
    recipe = {"model": "power-law", "parameters": {"nodes": nodes, "edges": edges}}
    return server.run(server.ended("graphs", server.post("graphs/generate/", recipe)), repeats=2, **parameters)


def frame_script(page: Page, server: Server) -> None:
    run = finished_run(server, 5000, 25_000)
    walk = steady_walk(server.get(f"graphs/{run['graph']}/view/"))

    def crowd(route: Route) -> None:
        walks = route.fetch().json()
        for method in walks["methods"]:
            method["trace"] = method["trace"] and method["trace"] | walk
        route.fulfill(json=walks)

    page.route("**/runs/*/walks/", crowd, times=1)
    open_run(page, run)
    page.get_by_role("img", name="The graph: 5,000 nodes").wait_for()
    button(page, "Play again").click()
    await_moving_walkers(page)
    script = frame_script_seconds(page, _AWAIT_FRAMES)
    button(page, "Pause").click()
    report(f"script in a frame, {WALKERS} walkers on 5,000 nodes", 1000 * script, "ms", at_most=4)


def steady_walk(scene: dict[str, Any]) -> dict[str, Any]:
    """A trace in which every walker steps at every tick. A run's own walkers come and go, and are fewer at a time."""
    ends = np.array([scene["edges"]["source"], scene["edges"]["target"]])
    sources, targets = np.hstack([ends, ends[::-1]])
    order, rng = np.argsort(sources), np.random.default_rng(1)
    sources, targets = sources[order], targets[order]
    walk = [rng.choice(sources, WALKERS)]
    for _ in range(MOVES):
        walk.append(targets[rng.integers(np.searchsorted(sources, walk[-1]), np.searchsorted(sources, walk[-1] + 1))])
    return {
        "nodes": np.transpose(walk).ravel().tolist(),
        "offsets": [track * (MOVES + 1) for track in range(WALKERS + 1)],
        "moves": ([0] + [1] * MOVES) * WALKERS,
        "starts": [0] * WALKERS,
        "duration": MOVES,
    }


def million_nodes(page: Page, server: Server) -> None:
    run = finished_run(server, 1_000_000, 10_000_000, walkers=1)
    ranking = page.get_by_role("table", name="Ranking")

    def wait_for(condition: str) -> None:
        page.wait_for_function(f"() => {condition}", polling=20)

    def open_it() -> None:
        open_run(page, run)
        wait_for("document.querySelector('.ranking') && document.querySelector('canvas[data-nodes]')")

    def turn() -> None:
        button(page, "Next page").dispatch_event("click")
        wait_for("[...document.querySelectorAll('.readout')].some((each) => each.textContent.startsWith('11–20'))")

    def search() -> None:
        page.get_by_label("Filter the ranking").fill("765432")
        wait_for("document.querySelectorAll('.ranking tbody tr').length === 1")

    server.request("GET", f"graphs/{run['graph']}/map/")
    report("a million nodes: opening a run for the first time", once(open_it), "s")
    page.goto("about:blank")
    for what, action in (("opening a finished run", open_it), ("paging its ranking", turn), ("searching it", search)):
        report(f"a million nodes: {what}", once(action), "s", at_most=1)
    expect(ranking.get_by_role("rowheader")).to_have_text("765432")


def once(action: Callable[[], None]) -> float:
    start = time.perf_counter()
    action()
    return time.perf_counter() - start
