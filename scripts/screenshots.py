"""Writes the manual's pictures of the explorer and of a notebook: `python -m scripts.screenshots`, after a build.

Two of them show public graphs, and are made only if WALKSCOPE_DATASETS is set.
"""

import io
import os
from contextlib import chdir
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image
from playwright.sync_api import FrameLocator, Locator, Page

from tests.support.browser import PATIENCE_MS, button, chromium, field, fresh_explorer, open_run
from tests.support.jupyter import example_in_jupyterlab, run_all_cells
from tests.support.manual import DOCS, python_examples
from tests.support.server import Server

FOLDER = DOCS / "images"
# For the canvases to follow the last change.
REST_MS = 1000
FILM_WIDTH, FRAMES, STEPS_A_FRAME, FRAME_MS, ANSWER_MS = 1080, 75, 0.2, 80, 2500


def main() -> None:
    with fresh_explorer(device_scale_factor=1.5) as (server, page):
        examples(server, page)
        tutorial(page)
        moving_picture(server, page)
        if datasets := os.environ.get("WALKSCOPE_DATASETS"):
            public_graphs(server, page, Path(datasets))
    notebook()


def examples(server: Server, page: Page) -> None:
    def open_example(name: str, query: str = "") -> None:
        page.emulate_media(color_scheme="light")
        open_run(page, server.ended("runs", server.post(f"examples/{name}/open/")), query)
        page.get_by_role("region", name="Curves").wait_for()

    page.goto("/")
    page.get_by_role("button", name="Les Misérables").first.wait_for()
    photograph(page, "start")

    open_example("landscape", "?versus=*")
    button(page, "Fold the questions away").click()
    stop_at(page, 0.073)
    photograph(page, "race")

    open_example("temperature")
    photograph(page, "sweep")


def tutorial(page: Page) -> None:
    """Does what the tutorial tells its reader to."""
    with TemporaryDirectory() as folder, chdir(folder):
        exec(python_examples(DOCS / "tutorial.md")[0], {})
        page.emulate_media(color_scheme="light")
        page.goto("/")
        page.locator("input[type=file]").first.set_input_files("novel.csv")
        page.get_by_role("img", name="The graph: 77 nodes").wait_for()
        photograph(page, "tutorial-graph")

        button(page, "What else belongs on my list?").click()
        field(page, "sources").get_by_label("Open a list").set_input_files("rebels.txt")
        page.get_by_text("Matched 6 of 6 names").wait_for()
    button(page, "Run").click()
    button(page, "Skip to the result").click()
    button(page.get_by_role("table", name="Ranking"), "Bossuet").click()
    page.get_by_text("Why “Bossuet”?").wait_for()
    photograph(page, "tutorial-answer")


def moving_picture(server: Server, page: Page) -> None:
    """The start of a walk, frame by frame, and then its answer."""
    novel = {"id": server.post("examples/les-miserables/open/")["graph"]}
    page.emulate_media(color_scheme="dark")
    open_run(page, server.run(server.ended("graphs", novel)))
    button(page, "Fold the questions away").click()
    settle(page)
    answer, frames = screenshot(page, FILM_WIDTH), []
    for frame in range(FRAMES):
        seek(page, frame * STEPS_A_FRAME)
        page.evaluate("new Promise(requestAnimationFrame)")
        frames.append(screenshot(page, FILM_WIDTH))
    first, *rest = [*frames, answer]
    durations = [FRAME_MS] * FRAMES + [ANSWER_MS]
    first.save(FOLDER / "run.webp", save_all=True, append_images=rest, duration=durations, quality=70, kmax=0)


def public_graphs(server: Server, page: Page, datasets: Path) -> None:
    enron, facebook = (server.upload(datasets / f"snap/{name}.txt.gz") for name in ("email-Enron", "facebook_combined"))
    server.request("GET", f"graphs/{enron['id']}/map/")
    page.emulate_media(color_scheme="dark")
    page.goto(f"/graphs/{enron['id']}")
    button(page, "Hide the side panels").click()
    photograph(page, "enron")

    page.emulate_media(color_scheme="light")
    open_run(page, server.run(facebook), '?where=[{"column":"degree","low":25}]')
    button(page, "Fold the questions away").click()
    photograph(page, "filter")


def notebook() -> None:
    """The example's first result, a few steps into its walk."""
    with TemporaryDirectory() as folder, example_in_jupyterlab(Path(folder)) as address, chromium() as browser:
        page = browser.new_page(viewport={"width": 1560, "height": 1300})
        page.set_default_timeout(PATIENCE_MS)
        run_all_cells(page, address)
        page.add_style_tag(content=".Toastify { display: none }")  # Jupyter's offer of its news
        cell = page.locator(".jp-CodeCell", has=page.locator(".walkscope iframe")).first
        cell.scroll_into_view_if_needed()
        walk = cell.locator("iframe").content_frame
        button(walk, "Pause").click()
        seek(walk, 3.6, "Move")
        page.wait_for_timeout(REST_MS)
        screenshot(cell, 1200).save(FOLDER / "notebook.webp", quality=82)


def stop_at(page: Page, share: float) -> None:
    """At a share of the walk, and between two moves."""
    seek(page, int(share * int(page.get_by_role("slider", name="Step").get_attribute("max"))) + 0.6)


def seek(page: Page | FrameLocator, step: float, name: str = "Step") -> None:
    """The slider alone would stop only at whole steps."""
    slider = page.get_by_role("slider", name=name)
    slider.evaluate("(slider) => (slider.step = 'any')")
    slider.fill(f"{step:g}")
    slider.blur()


def settle(page: Page) -> None:
    page.mouse.move(0, 0)
    page.wait_for_timeout(REST_MS)
    page.locator("[data-layer=ground]:not([data-nodes])").first.wait_for(state="detached")


def screenshot(page: Page | Locator, width: int) -> Image.Image:
    with Image.open(io.BytesIO(page.screenshot())) as image:
        return image.resize((width, round(width * image.height / image.width)), Image.Resampling.LANCZOS)


def photograph(page: Page, name: str) -> None:
    settle(page)
    screenshot(page, page.viewport_size["width"]).save(FOLDER / f"{name}.webp", quality=82)


if __name__ == "__main__":
    main()
