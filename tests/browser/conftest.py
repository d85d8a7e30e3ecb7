import pytest
from playwright.sync_api import expect

from tests.support.browser import PATIENCE_MS, chromium
from tests.support.server import ROOT, server  # noqa: F401

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def browser():
    assert (ROOT / "webapp/explorer/index.html").exists(), "Build the explorer first: npm run build, in frontend/."
    with chromium() as launched:
        yield launched


@pytest.fixture
def page(browser, server):  # noqa: F811
    """A page that must end with no error in its console and no request to another host.

    It asks for reduced motion, so that a walk costs nothing until a test plays it.
    """
    size = {"width": 1200, "height": 760}
    with browser.new_context(base_url=server.url, viewport=size, reduced_motion="reduce") as context:
        opened, trouble = context.new_page(), []
        opened.set_default_timeout(PATIENCE_MS)

        def read_console(message):
            # Chromium logs every refusal, though the page expects it and shows its sentence.
            refused = "status of 4" in message.text and "/api/" in message.location["url"]
            if message.type == "error" and not refused:
                trouble.append(message.text)

        own = (server.url, f"blob:{server.url}", "data:")
        opened.on("console", read_console)
        opened.on("pageerror", lambda error: trouble.append(error.stack))
        opened.on("request", lambda request: request.url.startswith(own) or trouble.append(request.url))
        yield opened
    assert trouble == []
