"""Headless Chromium, and what a user does in the explorer."""

import shutil
from contextlib import contextmanager
from tempfile import TemporaryDirectory

from playwright.sync_api import sync_playwright

from tests.support.server import ROOT, Server, wait_until

# A kernel may have to compile first.
PATIENCE_MS = 120_000

_AXE = ROOT / "frontend/node_modules/axe-core/axe.min.js"

_HIDE_WEBGL = """const getContext = HTMLCanvasElement.prototype.getContext;
HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind === "2d" ? getContext.call(this, kind, ...rest) : null;
};"""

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


@contextmanager
def watched_page(browser, url, **options):
    """A page that must end with no error in its console and no request to another host.

    It asks for reduced motion, so that a walk costs nothing until it is played. WebGL is hidden from it, since the
    page must never need it.
    """
    options = {"viewport": {"width": 1200, "height": 760}, "reduced_motion": "reduce"} | options
    with browser.new_context(base_url=url, **options) as context:
        context.add_init_script(_HIDE_WEBGL)
        page, trouble = context.new_page(), []
        page.set_default_timeout(PATIENCE_MS)

        def read_console(message):
            # Chromium logs every refusal, though the page expects it and shows its sentence.
            refused = "status of 4" in message.text and "/api/" in message.location["url"]
            if message.type == "error" and not refused:
                trouble.append(message.text)

        own = (url, f"blob:{url}", "data:", "file:")
        page.on("console", read_console)
        page.on("pageerror", lambda error: trouble.append(error.stack))
        page.on("request", lambda request: request.url.startswith(own) or trouble.append(request.url))
        yield page
    assert trouble == []


@contextmanager
def fresh_explorer(**options):
    """A server with nothing stored, and a page on it as a user has it: 1440 by 900."""
    window = {"width": 1440, "height": 900}
    with (
        TemporaryDirectory() as folder,
        Server(folder) as server,
        chromium() as browser,
        watched_page(browser, server.url, viewport=window, **options) as page,
    ):
        yield server, page


def open_run(page, run, query=""):
    page.goto(f"/graphs/{run['graph']}/runs/{run['id']}{query}")


def saved(page, control):
    """The download that a click on a link or button gives."""
    with page.expect_download() as download:
        control.click()
    return download.value


def report(page, label):
    return saved(page, page.get_by_role("link", name=label, exact=True))


def field(page, name):
    return page.locator(f"[data-parameter={name}]")


def serious_findings(page):
    """What axe finds wrong with the page as it stands, if serious or critical."""
    if not page.evaluate("'axe' in window"):
        page.evaluate(_AXE.read_text())
    found = page.evaluate("axe.run({ resultTypes: ['violations'], preload: false })")["violations"]
    return [
        f"{rule['id']}: {node['html']}: {node['failureSummary']}"
        for rule in found
        if rule["impact"] in ("serious", "critical")
        for node in rule["nodes"]
    ]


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
    after_next_frame = f"async (canvas) => (await new Promise(requestAnimationFrame), ({_INK})(canvas))"
    return page.locator(f"canvas[data-layer={layer}]").nth(pane).evaluate(after_next_frame)


def tip(page):
    """The tip of the node in the middle of the picture."""
    picture = page.get_by_role("img", name="The graph")
    wait_until(lambda: page.mouse.move(0, 0) or picture.hover() or page.get_by_role("tooltip").is_visible())
    return page.get_by_role("tooltip")


def frame_script_seconds(page, frames_script, frames=240):
    """The mean time that the page's own thread spends on script in a frame, while a script awaits so many."""
    tools = page.context.new_cdp_session(page)
    tools.send("Performance.enable", {"timeDomain": "threadTicks"})
    page.evaluate(frames_script, frames)
    metrics = {each["name"]: each["value"] for each in tools.send("Performance.getMetrics")["metrics"]}
    tools.detach()
    return metrics["ScriptDuration"] / frames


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
