"""Headless Chromium, and what a user does in the explorer."""

import shutil
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

# A kernel may have to compile first.
PATIENCE_MS = 120_000

_INK = """(canvas) => {
    const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
    let [amount, place] = [0, 0];
    for (let alpha = 3; alpha < pixels.length; alpha += 4) {
        amount += pixels[alpha];
        place += pixels[alpha] * alpha;
    }
    return { amount, place };
}"""


@contextmanager
def chromium(*flags):
    """The Chromium on PATH, or else Playwright's own."""
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"), args=["--disable-gpu", *flags])


def drop(page, name, content):
    """Drop a file on the first screen."""
    files = page.evaluate_handle(
        """([name, text]) => {
            const transfer = new DataTransfer();
            transfer.items.add(new File([Uint8Array.from(text, (letter) => letter.charCodeAt(0))], name));
            return transfer;
        }""",
        [name, content.decode("latin-1")],
    )
    page.get_by_text("Drop an edge list here").dispatch_event("drop", {"dataTransfer": files})


def button(within, name):
    return within.get_by_role("button", name=name, exact=True)


def ink(page, layer, pane=0):
    """How much is drawn on a layer of the stage, and a number that changes when it moves."""
    return page.locator(f"canvas[data-layer={layer}]").nth(pane).evaluate(_INK)


def await_moving_walkers(page):
    """Wait until the clock has begun to run with walkers on the stage."""
    page.wait_for_function(
        f"""() => {{
            const canvas = document.querySelector("canvas[data-layer=walkers]");
            const step = document.querySelector("input[aria-label=Step]");
            return step?.valueAsNumber > 0 && step.value !== step.max && ({_INK})(canvas).amount > 0;
        }}""",
        polling=50,
        timeout=PATIENCE_MS,
    )
