"""A node's card and its neighbourhood, by pointer and by keyboard."""

import networkx as nx
from playwright.sync_api import expect

from tests.support.browser import button, serious_findings

NOVEL = nx.les_miserables_graph()
EDGES = "source,target\n" + "".join(f"{source},{target}\n" for source, target in NOVEL.edges)
STAR = "source,target,weight\n" + "".join(f"hub,leaf{weight},{weight}\n" for weight in range(1, 501))


def find(page, name):
    page.get_by_role("combobox", name="Find a node").fill(name)
    page.get_by_role("option", name=name, exact=True).click()
    return page.get_by_role("region", name="Selected node")


def listed(page):
    return page.get_by_role("list", name="Nodes in the neighbourhood").get_by_role("listitem")


def test_the_card_lists_the_most_related_nodes(page, server):
    page.goto(f"/graphs/{server.upload(EDGES)['id']}")
    card = find(page, "Cosette")
    scores = nx.pagerank(NOVEL, personalization={"Cosette": 1}, weight=None, tol=1e-12, max_iter=1000)
    best = sorted(set(scores) - {"Cosette"}, key=scores.get, reverse=True)[:8]
    expect(card.get_by_role("list", name="Most related").get_by_role("button")).to_have_text(best)
    button(card.get_by_role("list", name="Most related"), best[1]).click()
    expect(card.get_by_role("heading", level=2)).to_have_text(best[1])


def test_a_neighbourhood_expands_moves_on_and_leads_back(page, server):
    page.goto(f"/graphs/{server.upload(EDGES)['id']}")
    card = find(page, "Napoleon")
    button(card, "Show its neighbourhood").click()
    expect(listed(page)).to_have_text(["Napoleon", "Myriel+9"])
    page.get_by_role("button", name="Show more around Myriel").click()
    expect(page.get_by_role("img", name="The neighbourhood: 11 nodes, 13 edges")).to_be_visible()

    button(listed(page), "Valjean").click()
    expect(card.get_by_role("heading", level=2)).to_have_text("Valjean")
    button(card, "Show its neighbourhood").click()
    expect(listed(page)).to_have_count(1 + NOVEL.degree["Valjean"])
    button(page, "Two hops").click()
    page.reload()
    expect(listed(page)).to_have_count(len(nx.ego_graph(NOVEL, "Valjean", 2)))
    assert serious_findings(page) == []

    page.go_back()
    expect(listed(page)).to_have_count(1 + NOVEL.degree["Valjean"])
    for count in (11, 2):
        button(page, "Back").click()
        expect(listed(page)).to_have_count(count)
    button(page, "Back").click()
    expect(page.get_by_role("img", name="The graph: 77 nodes")).to_be_visible()


def test_a_hub_by_keyboard(page, server):
    page.goto(f"/graphs/{server.upload(STAR, weight_column='weight')['id']}")
    button(find(page, "hub"), "Show its neighbourhood").press("Enter")
    around = page.get_by_role("region", name="Neighbourhood")
    expect(around.get_by_role("status")).to_contain_text("hub has 440 more neighbours than the 60 strongest")
    expect(listed(page).nth(1)).to_have_text("leaf500")
    button(listed(page), "hub").focus()
    for key in ("Tab", "Enter"):
        page.keyboard.press(key)
    expect(listed(page).last).to_have_text("leaf416")
    page.keyboard.press("Enter")
    expect(listed(page).first).to_have_text("hub+390")
    page.keyboard.press("Escape")
    expect(page.get_by_role("img", name="The graph: 501 nodes")).to_be_visible()
