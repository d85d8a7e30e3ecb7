"""Writes the pictures in docs/images: `python -m scripts.screenshots`, after a build.

Two of them show public graphs, and are made only if WALKSCOPE_DATASETS is set.
"""

import io
import os
from pathlib import Path

from PIL import Image
from playwright.sync_api import Page

from tests.support.browser import button, fresh_explorer, open_run
from tests.support.server import ROOT, Server

FOLDER = ROOT / "docs" / "images"
# For the canvases to follow the last change.
REST_MS = 1000


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    with fresh_explorer(device_scale_factor=1.5) as (server, page):

        def open_example(name: str, query: str = "") -> None:
            page.emulate_media(color_scheme="light")
            open_run(page, server.ended("runs", server.post(f"examples/{name}/open/")), query)
            page.get_by_role("region", name="Curves").wait_for()

        page.goto("/")
        page.get_by_role("button", name="Les Misérables").wait_for()
        photograph(page, FOLDER / "start.webp")

        novel = {"id": server.post("examples/les-miserables/open/")["graph"]}
        page.emulate_media(color_scheme="dark")
        open_run(page, server.run(server.ended("graphs", novel)))
        stop_at(page, 0.78)
        photograph(page, FOLDER / "workspace.png")

        open_example("landscape", "?versus=*")
        button(page, "Fold the questions away").click()
        stop_at(page, 0.073)
        photograph(page, FOLDER / "race.webp")

        open_example("temperature")
        photograph(page, FOLDER / "sweep.webp")

        if datasets := os.environ.get("WALKSCOPE_DATASETS"):
            public_graphs(server, page, Path(datasets))


def public_graphs(server: Server, page: Page, datasets: Path) -> None:
    enron, facebook = (server.upload(datasets / f"snap/{name}.txt.gz") for name in ("email-Enron", "facebook_combined"))
    server.request("GET", f"graphs/{enron['id']}/map/")
    page.emulate_media(color_scheme="dark")
    page.goto(f"/graphs/{enron['id']}")
    button(page, "Hide the side panels").click()
    photograph(page, FOLDER / "enron.webp")

    page.emulate_media(color_scheme="light")
    open_run(page, server.run(facebook), '?where=[{"column":"degree","low":25}]')
    button(page, "Fold the questions away").click()
    photograph(page, FOLDER / "filter.webp")


def stop_at(page: Page, share: float) -> None:
    """At a share of the walk and between two moves, where the slider alone would not stop."""
    slider = page.get_by_role("slider", name="Step")
    slider.evaluate("(slider) => (slider.step = 'any')")
    slider.fill(str(int(share * int(slider.get_attribute("max"))) + 0.6))
    slider.blur()


def photograph(page: Page, path: Path) -> None:
    page.mouse.move(0, 0)
    page.wait_for_timeout(REST_MS)
    page.wait_for_function("!document.querySelector('[data-layer=ground]:not([data-nodes])')")
    with Image.open(io.BytesIO(page.screenshot())) as image:
        if path.suffix == ".png":
            image.save(path, optimize=True)
        else:
            image.resize((page.viewport_size["width"], page.viewport_size["height"]), Image.Resampling.LANCZOS).save(
                path, quality=82
            )


if __name__ == "__main__":
    main()
