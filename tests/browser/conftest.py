import pytest
from playwright.sync_api import expect

from tests.support.browser import PATIENCE_MS, chromium, watched_page
from tests.support.server import ROOT, server  # noqa: F401

expect.set_options(timeout=PATIENCE_MS)


@pytest.fixture(scope="module")
def browser():
    assert (ROOT / "webapp/explorer/index.html").exists(), "Build the explorer first: npm run build, in frontend/."
    with chromium() as launched:
        yield launched


@pytest.fixture
def page(browser, server):  # noqa: F811
    with watched_page(browser, server.url) as opened:
        yield opened
