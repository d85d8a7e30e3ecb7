"""What a declaration and a Result ask of the page, on the analyses that use it."""

import networkx as nx
from playwright.sync_api import expect

from tests.support.browser import button
from tests.support.server import wait_until

# Two groups of six, joined by a path of three.
BARBELL = "".join(f"n{source} n{target}\n" for source, target in nx.barbell_graph(6, 3).edges)


def test_nodes_are_picked_and_a_cutoff_recolours_before_it_is_stored(page, server):
    graph = server.upload(BARBELL)
    page.goto(f"/graphs/{graph['id']}")
    button(page, "Which nodes belong with these?").click()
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
    held = []
    page.route("**/runs/*/", lambda route: held.append(route))
    slider.fill("1")
    expect(legend.get_by_title("n0: 1 drawn")).to_be_visible()
    wait_until(lambda: page.wait_for_timeout(20) or held)
    held[0].continue_()
    sizes = page.get_by_role("region", name="Clusters").locator("tbody td:nth-child(2)")
    expect(sizes).to_have_text(["1", "1"])
    page.unroute("**/runs/*/")
    page.reload()
    expect(legend.get_by_title("n0: 1 drawn")).to_be_visible()


def test_a_long_run_shows_progress_and_is_cancelled(page, server):
    run = server.start(server.upload(BARBELL), walkers=10**7, repeats=1000, methods=["independent"])
    page.goto(f"/graphs/{run['graph']}/runs/{run['id']}")
    expect(page.get_by_role("progressbar")).to_be_visible()
    button(page, "Cancel").click()
    expect(page.get_by_role("complementary", name="Answer")).to_contain_text("cancelled")
    assert server.get(f"runs/{run['id']}/")["status"] == "cancelled"
