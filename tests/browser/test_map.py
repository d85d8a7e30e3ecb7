"""The whole map: its first picture, going to a node, filtering and selecting. None of these pages has WebGL."""

import base64
import csv
import re

import networkx as nx
from playwright.sync_api import expect

from sampler_core.scenes.binary import pack
from tests.support.browser import button, field, ink, open_run, report, saved, serious_findings, tip
from tests.support.maps import unpack
from tests.support.server import wait_until

CLUB = nx.karate_club_graph()

_NOTE_LABELS = """window.written = new Set();
const fillText = CanvasRenderingContext2D.prototype.fillText;
CanvasRenderingContext2D.prototype.fillText = function (text, ...rest) {
    if (this.canvas.dataset.layer === "annotations") written.add(text);
    fillText.call(this, text, ...rest);
};"""


def nodes_in_view(page):
    return int(page.locator("canvas[data-nodes]").get_attribute("data-nodes"))


def ranked(page):
    return page.get_by_role("table", name="Ranking").get_by_role("rowheader")


def club(server):
    nodes = "id,name,club\n" + "".join(f"{node},Member {node},{side}\n" for node, side in CLUB.nodes(data="club"))
    files = {"file": ("club.txt", "\n".join(nx.generate_edgelist(CLUB, data=False))), "nodes": ("nodes.csv", nodes)}
    return server.ended("graphs", server.post("graphs/", files=files))


def test_the_keyboard_goes_to_any_node_of_a_large_map_whose_names_and_edges_come_with_the_zoom(page, server):
    side = 460
    lattice = {"model": "lattice", "parameters": {"nodes": side**2}}
    graph = server.ended("graphs", server.post("graphs/generate/", lattice))
    page.add_init_script(_NOTE_LABELS)
    page.goto(f"/graphs/{graph['id']}")
    wait_until(lambda: nodes_in_view(page) == side**2)

    with page.expect_response(re.compile("map/edges/.*left=")) as close:
        page.keyboard.press("/")
        page.keyboard.type("123456")
        page.keyboard.press("Enter")
    wait_until(lambda: nodes_in_view(page) < 1000)
    expect(tip(page)).to_contain_text(re.compile("^123456"))
    assert nodes_in_view(page) > 100
    edges = unpack(close.value.body())
    assert edges["complete"]
    assert len(edges["source"]) >= 2 * nodes_in_view(page)
    wait_until(lambda: {str(123456 + step) for step in (-side, 0, side)} <= set(page.evaluate("[...written]")))

    page.get_by_role("group", name="Picture").focus()
    labels = ink(page, "annotations")
    page.keyboard.press("ArrowRight")
    wait_until(lambda: ink(page, "annotations") != labels)
    page.keyboard.press("0")
    wait_until(lambda: nodes_in_view(page) == side**2)


def test_a_question_does_not_wait_for_the_finished_map_and_moves_no_node(page, server):
    graph, held = club(server), []
    first = lambda route: route.fulfill(body=pack(unpack(route.fetch().body()) | {"finished": False}))  # noqa: E731
    page.route("**/map/?finished=false", first)
    page.route("**/map/?finished=true", lambda route: held.append(route))
    page.goto(f"/graphs/{graph['id']}")
    expect(page.get_by_text("A first picture")).to_be_visible()
    button(page, "Zoom in").click()
    page.get_by_role("combobox", name="Find a node").fill("member 16")
    page.get_by_role("option", name="Member 16").click()
    expect(tip(page)).to_contain_text("Member 16")

    button(page, "Run").click()
    expect(ranked(page).first).to_have_text("Member 33")
    button(page, "Filter").click()
    expect(button(page, "Lasso")).to_be_hidden()
    held[0].continue_()
    expect(button(page, "Lasso")).to_be_visible()
    expect(page.get_by_text("A first picture")).to_be_hidden()
    expect(tip(page)).to_contain_text(re.compile("^Member 16Score"))


def test_the_map_goes_to_an_answer_that_is_one_small_group(page, server):
    cliques = server.upload("\n".join(nx.generate_edgelist(nx.ring_of_cliques(150, 6), data=False)))
    open_run(page, server.run(cliques, "community", sources=["3"], walkers=200, size=6))
    wait_until(lambda: 6 <= nodes_in_view(page) < 600)


def test_filters_by_keyboard_choose_the_ranking_the_sources_a_file_and_a_graph(page, server):
    open_run(page, server.run(club(server), repeats=2))
    page.get_by_role("group", name="Picture").focus()
    page.keyboard.press("f")
    panel = page.get_by_role("region", name="Filter and select")
    panel.get_by_label("Add a filter").select_option(label="Degree")
    panel.get_by_label("Degree, from", exact=True).press_sequentially("10")
    panel.get_by_label("Add a filter").select_option(label="club")
    panel.get_by_role("checkbox", name="Officer").press("Space")
    for _ in range(2):
        expect(panel.get_by_role("status")).to_have_text("2 of 34 nodes")
        expect(ranked(page)).to_have_text(["Member 33", "Member 32"])
        page.reload()
    expect(panel.get_by_role("checkbox", name="Officer")).to_be_checked()
    assert serious_findings(page) == []

    with saved(page, panel.get_by_role("link", name="CSV")).path().open() as file:
        assert {row["name"] for row in csv.DictReader(file)} == {"Member 32", "Member 33"}
    panel.get_by_role("button", name="Use as").press("Enter")
    expect(field(page, "sources")).to_contain_text(re.compile("Member 3[23].*Member 3[23]"))
    button(panel, "New graph").press("Enter")
    expect(page.get_by_role("banner")).to_contain_text("2 nodes · 1 edge")


def test_a_drag_selects_on_a_histogram_and_on_the_map(page, server):
    run = server.run(club(server), repeats=2)
    open_run(page, run)
    button(page, "Filter").click()
    count = page.get_by_role("region", name="Filter and select").get_by_role("status")

    def drag(box, *corners):
        for step, (x, y) in enumerate(corners):
            page.mouse.move(box["x"] + x * box["width"], box["y"] + y * box["height"], steps=3)
            if not step:
                page.mouse.down()
        page.mouse.up()

    page.get_by_label("Add a filter").select_option(label="Degree")
    drag(page.get_by_role("img", name="Histogram of Degree").bounding_box(), (0.9, 0.5), (0.99, 0.5))
    expect(ranked(page)).to_have_text(["Member 33", "Member 0"])
    button(page, "Remove all filters").click()

    button(page, "Lasso").click()
    drag(
        page.get_by_role("img", name="The graph").bounding_box(), (0.5, 0.01), (0.5, 0.99), (0.005, 0.99), (0.005, 0.01)
    )
    x = unpack(server.request("GET", f"graphs/{run['graph']}/map/").content)["x"]
    expect(count).to_have_text(f"{(x < 0.5).sum()} of 34 nodes")
    page.reload()
    expect(count).to_have_text(f"{(x < 0.5).sum()} of 34 nodes")

    button(page, "Zoom in").press("Enter")
    button(page, "Zoom in").press("Enter")
    wait_until(lambda: nodes_in_view(page) < 34)
    button(page, "All in view").press("Enter")
    wait_until(lambda: count.text_content() == f"{nodes_in_view(page)} of 34 nodes")


def test_page_replay_and_still_picture_have_one_legend(page, server, tmp_path):
    caves = "\n".join(nx.generate_edgelist(nx.connected_caveman_graph(15, 5), data=False))
    seeds = [str(5 * cave + 2) for cave in range(15)]
    open_run(page, server.run(server.upload(caves), "clusters", sources=seeds, methods=["exact", "repelling"]))

    def key(legend):
        expect(legend).to_contain_text("and 3 more")
        return legend.locator(".swatch:not(.size)").evaluate_all(
            "(all) => all.map((each) => [each.nextSibling.textContent, each.style.background])"
        )

    on_page = key(page.get_by_role("region", name="Legend"))
    assert len(on_page) == 12
    report(page, "HTML").save_as(tmp_path / "report.html")
    page.goto((tmp_path / "report.html").as_uri())
    still = base64.b64decode(page.locator("#picture > img").get_attribute("src").partition(",")[2]).decode()
    in_still = re.findall(r"fill: #(\w{6}); stroke: #\1.*?>([^<>]+)</text>", still.partition("legend_1")[2], re.DOTALL)
    assert [[name, "rgb({}, {}, {})".format(*bytes.fromhex(colour))] for colour, name in in_still] == on_page
    button(page, "Replay the walk").click()
    slider = page.get_by_role("slider")
    slider.fill(slider.get_attribute("max"))
    assert key(page.locator(".legend")) == on_page
