"""Sweeps, and runs that are long enough to watch filling in."""

import re

import networkx as nx
from playwright.sync_api import expect

from tests.support.browser import button, field, open_run, report
from tests.support.server import wait_until

KARATE = "\n".join(nx.generate_edgelist(nx.karate_club_graph(), data=False))


def test_a_large_run_warns_first_fills_in_and_is_partial_once_cancelled(page, server):
    graph = server.upload(KARATE)
    page.goto(f"/graphs/{graph['id']}")
    page.get_by_text("Advanced").click()
    held = []
    page.route("**/runs/estimate/", lambda route: held.append(route))
    # Minutes of work, in shards of under a second.
    field(page, "walkers").get_by_role("textbox").fill("2000")
    field(page, "repeats").get_by_role("textbox").fill("40000")
    # The click comes before the estimate does.
    button(page, "Run").click()
    warning = page.get_by_text("This is a large run")
    wait_until(lambda: (held and held.pop().continue_()) or warning.is_visible())
    assert server.get("runs/", graph=graph["id"])["count"] == 0
    button(page, "Run anyway").click()

    answer = page.get_by_role("complementary", name="Answer")
    try:
        expect(answer).to_contain_text(re.compile(r"about [\d,]+ \w+ left"))
        expect(page.get_by_role("table", name="Ranking").get_by_role("rowheader").first).to_have_text("33")
        expect(page.get_by_role("img", name="Squared error against Walkers")).to_be_visible()
        expect(page.get_by_role("region", name="Download the report")).to_be_hidden()
        button(page, "Cancel").click()
        expect(answer).to_contain_text("This result is partial")
        assert '"partial":true' in report(page, "JSON").path().read_text().replace(" ", "")
    finally:
        # The workers are shared with other tests.
        server.request("DELETE", f"graphs/{graph['id']}/")


def test_a_sweep_is_set_up_in_the_form(page, server):
    page.goto(f"/graphs/{server.upload(KARATE)['id']}")
    button(page, "Sweep a parameter").click()
    choice = page.get_by_label("Sweep", exact=True)
    expect(choice.locator("optgroup")).to_have_count(1)
    choice.select_option("restart")
    page.get_by_label("Values of the sweep").fill("0.2, 0.4")
    button(page, "Run").click()
    expect(page.get_by_role("img", name="against Restart").first).to_be_visible()
    page.reload()
    expect(page.get_by_label("Values of the sweep")).to_have_value("0.2, 0.4")

    button(page, "No sweep").click()
    button(page, "Run again").click()
    expect(page.get_by_role("table", name="Ranking")).to_be_visible()


def test_a_generator_is_swept_after_a_round_trip_through_graphml(page, server):
    made = server.ended("graphs", server.post("graphs/generate/", {"model": "regular", "parameters": {"nodes": 30}}))
    graph = server.upload(server.request("GET", f"graphs/{made['id']}/graph.graphml").content, "regular.graphml")
    open_run(page, server.run(graph, repeats=2))
    button(page, "Sweep a parameter").click()
    page.get_by_label("Sweep", exact=True).select_option("graph.degree")
    page.get_by_label("Values of the sweep").fill("4, 400")
    expect(page.get_by_role("alert")).to_contain_text("degree")
    page.get_by_label("Values of the sweep").fill("4, 6")
    button(page, "Run again").click()
    expect(page.get_by_role("img", name="against Degree").first).to_be_visible()
    assert server.get("runs/", graph=graph["id"])["results"][0]["parameters"]["generator"] == {"degree": [4, 6]}
