"""Logging in, API tokens and shared links, on a server with accounts."""

import re
import secrets

import pytest
from playwright.sync_api import expect

from tests.support.browser import button, drop, open_run, report, serious_findings, watched_page
from tests.support.server import Server

PASSWORD = secrets.token_urlsafe()


@pytest.fixture
def team(tmp_path):
    with Server(tmp_path, WALKSCOPE_ACCOUNTS="true", WALKSCOPE_SECRET_KEY=secrets.token_hex(32)) as running:
        running.add_admin("ada", PASSWORD)
        yield running


def log_in(page, password):
    page.get_by_label("User name").fill("ada")
    page.get_by_label("Password").fill(password)
    button(page, "Log in").click()


def test_one_machine_shows_nothing_of_accounts(page, server):
    open_run(page, server.run(server.upload("a b\nb c\n"), methods=["exact"]))
    page.get_by_role("region", name="Download the report").wait_for()
    expect(button(page, "Share").or_(page.get_by_role("button", name="Account"))).to_have_count(0)


def test_a_user_logs_in_shares_a_run_makes_a_token_and_logs_out(browser, team):
    with watched_page(browser, team.url) as page, watched_page(browser, team.url) as guest:
        page.goto("/")
        log_in(page, "not the password")
        expect(page.get_by_role("alert")).to_contain_text("password")
        assert serious_findings(page) == []
        log_in(page, PASSWORD)
        drop(page, "star.txt", b"hub a\nhub b\nhub c\n")
        button(page, "Run").click()
        button(page, "Share").click()
        button(page, "Make a link").click()
        link = page.get_by_role("textbox", name="Link").input_value()

        guest.goto(page.url)
        expect(button(guest, "Log in")).to_be_visible()
        guest.goto(link)
        button(guest.get_by_role("table", name="Ranking"), "hub").click()
        guest.reload()
        expect(guest.get_by_role("region", name="Selected node")).to_contain_text("Neighbours3")
        expect(guest.get_by_text("Shared, read-only")).to_be_visible()
        for name in ("Run", "Rename", "Delete", "Share", "Add to"):
            expect(guest.get_by_role("button", name=re.compile(f"^{name}"))).to_have_count(0)
        assert "hub" in report(guest, "CSV").path().read_text()
        button(page, "Revoke the link").click()
        button(page, "Make a link").wait_for()
        guest.reload()
        expect(guest.get_by_role("alert")).to_be_visible()
        expect(guest.get_by_role("table")).to_have_count(0)

        page.keyboard.press("Escape")
        button(page, "Account: ada").click()
        page.get_by_label("Token’s name").fill("notebook")
        button(page, "Make a token").click()
        bearer = {"Authorization": f"Bearer {page.get_by_label('New token').input_value()}"}
        assert serious_findings(page) == []
        assert team.call("GET", "graphs/", 200, headers=bearer)["count"] == 1
        button(page, "Revoke notebook").click()
        expect(page.get_by_label("New token")).to_be_hidden()
        team.call("GET", "graphs/", 401, headers=bearer)

        page.locator("summary", has_text="Change the password").click()
        page.get_by_label("Present password").fill(PASSWORD)
        page.get_by_label("New password").fill(PASSWORD[::-1])
        button(page, "Change the password").click()
        expect(page.get_by_text("The password is changed.")).to_be_visible()

        button(page, "Log out").click()
        expect(button(page, "Log in")).to_be_visible()
        page.reload()
        expect(button(page, "Log in")).to_be_visible()
        log_in(page, PASSWORD[::-1])
        expect(button(page, "Account: ada")).to_be_visible()
