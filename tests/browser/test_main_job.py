"""From a dropped file to a report, against the real launcher, broker and workers."""

import json
import re

import networkx as nx
from playwright.sync_api import expect

from tests.support.browser import await_moving_walkers, button, drop, ink, open_run, report

NOVEL = nx.les_miserables_graph()
EDGES = "source,target\n" + "".join(f"{source},{target}\n" for source, target in NOVEL.edges)


def test_drop_run_watch_and_download(page):
    page.emulate_media(reduced_motion="no-preference")
    page.goto("/")
    drop(page, "novel.csv", EDGES.encode())
    expect(page.get_by_role("banner")).to_contain_text("77 nodes · 254 edges · undirected, unweighted")
    expect(page.get_by_role("img", name="The graph: 77 nodes")).to_be_visible()
    button(page, "Run").click()

    await_moving_walkers(page)
    button(page, "Pause").click()
    step, dot = page.get_by_role("slider", name="Step"), page.locator(".chart-dot").first
    step.fill("10")
    walkers, heat, cursor = ink(page, "walkers"), ink(page, "heat"), dot.bounding_box()["x"]
    button(page, "Step forward").click()
    assert ink(page, "walkers")["place"] not in (walkers["place"], 0)
    button(page, "Step back").click()
    assert ink(page, "walkers")["place"] == walkers["place"]
    step.fill("100")
    assert ink(page, "heat")["amount"] > heat["amount"] > 0
    assert dot.bounding_box()["x"] > cursor
    expect(page.get_by_role("region", name="Legend")).to_contain_text("Step along an edge")
    expect(page.get_by_text(re.compile("of [\\d,]+ walkers, first repeat"))).to_be_visible()

    exact = nx.pagerank(NOVEL, weight=None, tol=1e-12)["Valjean"]
    leader = page.get_by_role("table", name="Ranking").locator("tbody tr").first
    expect(leader).to_contain_text("so far")
    button(page, "Final ranking").click()
    expect(leader).to_contain_text(re.compile(rf"1Valjean{exact:.3}\d*0\.07\d+0\.07\d+ to 0\.07\d+"))
    assert "Valjean" in report(page, "HTML").path().read_text()
    assert len(report(page, "CSV").path().read_text().splitlines()) == 1 + 77
    document = report(page, "JSON")
    assert document.suggested_filename == "novel-pagerank.json"
    assert json.loads(document.path().read_text())["labels"][0] == "Napoleon"


def test_rows_nodes_and_search_hits_select_each_other(page, server):
    run = server.run(server.upload(EDGES))
    open_run(page, run)
    ranking, card = page.get_by_role("table", name="Ranking"), page.get_by_role("region", name="Selected node")
    current = ranking.locator("[aria-current=true]")
    button(ranking, "Myriel").click()
    expect(card.get_by_role("heading", level=2)).to_have_text("Myriel")

    page.get_by_role("combobox", name="Find a node").fill("napol")
    page.get_by_role("option", name="Napoleon").click()
    expect(current).to_contain_text("Napoleon")
    page.reload()
    expect(current).to_contain_text("Napoleon")

    # A node that is selected while the picture is zoomed in comes to its middle, where it can be clicked.
    button(page, "Zoom in").click()
    button(card, "Myriel").last.click()
    page.keyboard.press("Escape")
    expect(card).to_be_hidden()
    page.get_by_role("img", name="The graph").click()
    expect(current).to_contain_text("Myriel")

    button(ranking, "Node").click()
    expect(ranking.get_by_role("rowheader").first).to_have_text(min(NOVEL))
    page.get_by_label("Filter the ranking").fill("thenardier")
    expect(ranking.get_by_role("rowheader")).to_have_text(["MmeThenardier", "Thenardier"])


def test_a_run_is_changed_compared_and_deleted(page, server):
    run = server.run(server.upload(EDGES), restart=0.3)
    open_run(page, run)
    expect(page.get_by_label("Restart", exact=True)).to_have_value("0.3")
    page.get_by_text("Advanced").click()
    for method in ("independent", "repelling"):
        page.locator(f"input[value={method}]").check()
    button(page, "Run again").click()
    runs = page.get_by_role("region", name="Runs on this graph").get_by_role("link")
    expect(runs).to_have_count(2)

    page.get_by_label("Method", exact=True).select_option("repelling")
    page.get_by_label("Beside").select_option("independent")
    page.get_by_role("slider", name="Step").fill("20")
    expect(page.get_by_role("region", name="Legend")).to_contain_text("Visits")
    assert len({0, ink(page, "walkers", 0)["place"], ink(page, "walkers", 1)["place"]}) == 3

    page.get_by_role("button", name="Delete Which").first.click()
    page.keyboard.press("Escape")
    assert server.get("runs/", graph=run["graph"])["count"] == 2
    page.get_by_role("button", name="Delete Which").first.click()
    button(page.get_by_role("dialog"), "Delete").click()
    expect(runs).to_have_count(1)
    assert [left["id"] for left in server.get("runs/", graph=run["graph"])["results"]] == [run["id"]]


def test_an_example_plays_without_webgl(page):
    page.emulate_media(reduced_motion="no-preference")
    page.goto("/")
    page.get_by_role("region", name="watch an example").get_by_role("button", name="Florentine families").click()
    await_moving_walkers(page)
    assert ink(page, "ground")["amount"] > 0
    expect(page.get_by_role("table", name="Ranking").get_by_role("rowheader").first).to_have_text("Medici")
    expect(page.get_by_role("img", name="Squared error against Walkers")).to_be_visible()
