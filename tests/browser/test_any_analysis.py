"""Each analysis from upload to report, and what its declaration and Result ask of the page."""

import html
import re

import networkx as nx
import pytest
from playwright.sync_api import expect

from tests.support.browser import button, drop, field, ink, report
from tests.support.server import wait_until

# Two groups of six, joined by a path of three.
BARBELL = "".join(f"n{source} n{target}\n" for source, target in nx.barbell_graph(6, 3).edges)

# Each analysis's first question, and the nodes that it needs.
QUESTIONS = {
    "pagerank": ("Which nodes matter most?", []),
    "candidates": ("What else belongs on my list?", ["n0", "n1"]),
    "community": ("Which group is this node in?", ["n0"]),
    "clusters": ("Which of these rival seeds does each node join?", ["n0", "n14"]),
    "kernel": ("What is like this node?", ["n0"]),
    "graphlets": ("How closely knit is the graph?", []),
    "hubs": ("Where is the best-connected node?", []),
    "minimum": ("Which node has the lowest value?", []),
    "sample": ("Which sampler, and how many queries, do I need?", []),
    "walks": ("Can I just have the walks?", []),
}


def test_no_analysis_is_left_out(server):
    assert {analysis["name"] for analysis in server.get("analyses/")} == set(QUESTIONS)


@pytest.mark.parametrize("analysis", QUESTIONS)
def test_from_upload_to_report(page, analysis):
    question, sources = QUESTIONS[analysis]
    page.goto("/")
    drop(page, "barbell.txt", BARBELL.encode())
    opener = button(page, question)
    if opener.get_attribute("aria-expanded") == "false":
        opener.click()
    for count, name in enumerate(sources, 1):
        field(page, "sources").get_by_role("combobox").fill(name)
        page.keyboard.press("Enter")
        expect(page.locator(".chip")).to_have_count(count)
    button(page, "Run").click()

    page.get_by_role("region", name="Download the report").wait_for()
    page.get_by_role("slider", name="Step").fill("0")
    wait_until(lambda: ink(page, "walkers")["amount"] > 0)
    saved = report(page, "HTML")
    assert saved.suggested_filename == f"barbell-{analysis}.html"
    text = html.unescape(re.sub("</?span[^>]*>", "", saved.path().read_text()))
    wait_until(lambda: page.locator(".answer").text_content() in text)


def test_nodes_are_picked_and_a_cutoff_recolours_before_it_is_stored(page, server):
    graph = server.upload(BARBELL)
    page.goto(f"/graphs/{graph['id']}")
    button(page, "Which of these rival seeds does each node join?").click()
    button(page, "Run").click()
    expect(page.locator("[data-parameter=sources]").get_by_role("alert")).to_contain_text("Seeds")

    button(page, "Zoom in").click()
    page.get_by_role("combobox", name="Find a node").fill("n14")
    page.get_by_role("option", name="n14").click()
    page.get_by_role("img", name="The graph").click()
    page.get_by_role("combobox", name="Seeds").fill("n0")
    page.keyboard.press("Enter")
    expect(page.locator(".chip")).to_have_text(["n14", "n0"])
    button(page, "Run").click()

    slider, legend = page.get_by_role("slider", name="Threshold"), page.get_by_role("region", name="Legend")
    slider.wait_for()
    page.get_by_role("slider", name="Step").press("End")
    expect(legend).to_contain_text("n14")
    expect(legend).not_to_contain_text("none")
    held = []
    page.route("**/runs/*/", lambda route: held.append(route))
    slider.fill("1")
    expect(legend).to_contain_text("none")
    wait_until(lambda: page.wait_for_timeout(20) or held)
    held[0].continue_()
    sizes = page.get_by_role("region", name="Clusters").locator("tbody td:nth-child(2)")
    expect(sizes).to_have_text(["1", "1"])
    page.unroute("**/runs/*/")
    page.reload()
    expect(legend).to_contain_text("none")
