"""The HTML report in a real browser, from a file, with no server."""

import re

import pytest
from playwright.sync_api import expect

from sampler_core.reports.html import PLAYER
from tests.support.browser import chromium

WALKERS = "document.querySelector('[data-layer=walkers]').toDataURL()"


@pytest.fixture(scope="module")
def browser():
    with chromium() as launched:
        yield launched


def test_the_walk_replays_offline(browser, hostile):
    assert PLAYER.exists(), "Build the front end first: cd frontend && npm run build"
    page, trouble = browser.new_page(offline=True), []
    page.on("console", lambda message: trouble.append(message.text))
    page.on("pageerror", lambda error: trouble.append(error))
    page.on("request", lambda request: request.url.startswith(("file:", "data:")) or trouble.append(request.url))
    page.goto((hostile.folder / "report.html").as_uri())
    page.get_by_role("button", name="Replay the walk").click()
    expect(page.locator("output")).to_contain_text(re.compile("Move [1-9]"))
    page.get_by_role("slider").fill("1")
    earlier = page.evaluate(WALKERS)
    page.get_by_role("slider").fill("3")
    expect(page.locator("output")).to_contain_text("Move 3 of")
    assert page.evaluate(WALKERS) != earlier

    page.get_by_role("slider").fill("7")
    expect(page.locator("output")).to_contain_text("Move 7 of")
    expect(page.locator(".legend")).to_contain_text("Step along an edge")
    cursor = page.locator(".cursor").first
    earlier = cursor.bounding_box()["x"]
    page.get_by_role("slider").fill(str(int(page.get_by_role("slider").get_attribute("max")) - 1))
    assert cursor.bounding_box()["x"] > earlier
    page.get_by_role("button", name="Still picture").click()
    expect(page.locator("#picture > img")).to_be_visible()
    assert trouble == []


def test_the_pictures_stand_without_script(browser, hostile):
    page = browser.new_page(java_script_enabled=False)
    page.goto((hostile.folder / "report.html").as_uri())
    assert [image.bounding_box()["height"] > 200 for image in page.locator("img").all()] == [True] * 3
    expect(page.get_by_role("button")).to_have_count(0)
    expect(page.get_by_role("cell", name="<b>bold</b>", exact=True)).to_be_visible()
