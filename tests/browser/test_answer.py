"""The questions in their groups, an answer that follows the exact method, and the ranking that moves with the clock."""

import networkx as nx
import numpy as np
from PIL import Image
from playwright.sync_api import expect

from tests.support.browser import button, open_run, report, saved, serious_findings

NOVEL = nx.les_miserables_graph()
EDGES = "source,target\n" + "".join(f"{source},{target}\n" for source, target in NOVEL.edges)
EXACT = nx.pagerank(NOVEL, weight=None, tol=1e-12)
LEADERS = sorted(EXACT, key=EXACT.get, reverse=True)[:10]
NAMES = "id,name\n1,Ada\n2,Bea\n3,Cleo\n4,Dora\n"


def rows(page):
    return page.get_by_role("table", name="Ranking").locator("tbody tr")


def from_top_to_bottom(page):
    placed = rows(page).evaluate_all("rows => rows.map(row => [row.getBoundingClientRect().y, row.cells[1].innerText])")
    return [name for _, name in sorted(placed)]


def test_questions_stand_under_what_they_are_for(page, server):
    page.goto(f"/graphs/{server.upload(EDGES)['id']}")
    questions = page.get_by_role("region", name="Ask a question")
    titles = {"rank": "Rank", "group": "Group", "predict": "Predict", "search": "Search and crawl"}
    expect(questions.get_by_role("heading", level=3)).to_have_text(list(titles.values()))
    for question in (question for analysis in server.get("analyses/") for question in analysis["questions"]):
        group = questions.get_by_role("list", name=titles[question["group"]], exact=True)
        expect(button(group, question["text"])).to_be_visible()
    button(questions, "Search and crawl").press("Enter")
    first = questions.get_by_role("list", name="Search and crawl").get_by_role("button").first
    expect(first).to_be_in_viewport()
    page.keyboard.press("Enter")
    expect(first).to_have_attribute("aria-expanded", "true")


def test_the_ranking_moves_through_the_recorded_estimates(page, server):
    run = server.run(server.upload(EDGES), walkers=16, repeats=3, seed=1)
    moving = server.get(f"runs/{run['id']}/result/")["methods"][1]["moving_ranking"]
    tick, estimates = int(moving["ticks"][1]) - 1, moving["values"][0][:10]
    early = [LEADERS[row] for row in np.argsort(-np.array(estimates), kind="stable")]
    assert early != LEADERS
    open_run(page, run)
    page.get_by_role("slider", name="Step").fill(str(tick))
    # Just before the second checkpoint, nothing has crept on from the first.
    expect(page.get_by_text("After 154 walkers")).to_be_visible()
    expect(rows(page).first).to_contain_text(f"{estimates[0]:.3}"[:-1])
    assert from_top_to_bottom(page) == early
    assert "antithetic" not in page.locator("body").inner_text()
    assert serious_findings(page) == []

    def leaders_in_a_saved_picture():
        with Image.open(saved(page, button(page, "Save the view as PNG")).path()) as image:
            return image.crop((0.8 * image.width, 0, image.width, image.height / 2)).tobytes()

    earlier = leaders_in_a_saved_picture()
    button(page, "Final ranking").press("Enter")
    expect(page.get_by_text("From all 3,696 walkers")).to_be_visible()
    assert from_top_to_bottom(page) == LEADERS
    page.keyboard.press("Enter")
    assert from_top_to_bottom(page) == early
    page.get_by_role("slider", name="Step").fill(str(tick + 2))
    assert leaders_in_a_saved_picture() != earlier

    replay = report(page, "HTML").path()
    page.goto(replay.rename(replay.with_suffix(".html")).as_uri())
    page.get_by_role("slider").fill(str(tick))
    expect(page.get_by_role("img", name=f"After 154 walkers: {', '.join(early)}")).to_be_visible()
    button(page, "Final ranking").click()
    expect(page.get_by_role("img", name=f"From all 3,696 walkers: {', '.join(LEADERS)}")).to_be_visible()


def test_the_exact_answer_comes_before_any_walker_has_finished(page, server):
    graph = server.upload(EDGES)
    try:
        open_run(page, server.start(graph, walkers=50_000_000, repeats=1))
        expect(rows(page).get_by_role("rowheader")).to_have_text(LEADERS)
        answer = page.get_by_role("complementary", name="Answer")
        expect(answer).to_contain_text("“Valjean” matters most")
        expect(answer).to_contain_text("This is the exact answer")
        expect(button(answer, "Cancel")).to_be_visible()
    finally:
        # The workers are shared with other tests.
        server.request("DELETE", f"graphs/{graph['id']}/")


def test_the_caveat_is_lighter_and_names_are_the_shown_ones(page, server):
    files = {"file": ("edges.csv", "source,target\n1,2\n2,3\n3,1\n3,4\n4,4\n"), "nodes": ("nodes.csv", NAMES)}
    graph = server.ended("graphs", server.post("graphs/", files=files, data={"directed": True}))
    run = server.run(graph, repeats=2)
    caveat = server.get(f"runs/{run['id']}/result/")["caveat"]
    assert "Dora" in caveat  # who leads only by her loop
    open_run(page, run)
    expect(page.get_by_text(caveat, exact=True)).to_have_css("font-weight", "400")
    expect(page.get_by_role("status").filter(has_text=caveat)).to_have_css("font-weight", "550")
    button(rows(page), "Ada").click()
    card = page.get_by_role("region", name="Selected node")
    expect(card.get_by_role("heading", level=2)).to_have_text("Ada")
    expect(card.get_by_role("list", name="Most related").get_by_role("button")).to_have_text(["Dora", "Bea", "Cleo"])
