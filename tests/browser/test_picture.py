"""Exploring the picture, and saving it."""

import base64
import json

import networkx as nx
import numpy as np
import pytest
from PIL import Image
from playwright.sync_api import expect

from tests.support.browser import button, drop, ink, open_run, report, saved, tip
from tests.support.server import ROOT, wait_until

BARBELL = "\n".join(nx.generate_edgelist(nx.barbell_graph(5, 6), data=False))

# The video's length, and its picture at two moments.
_PLAY = """async (source) => {
    const video = Object.assign(document.createElement("video"), { src: source });
    await new Promise((loaded, failed) => Object.assign(video, { onloadeddata: loaded, onerror: failed }));
    const canvas = Object.assign(document.createElement("canvas"), { width: 300, height: 200 });
    const frames = [];
    for (const time of [0.01, video.duration - 1]) {
        await new Promise((sought) => Object.assign(video, { onseeked: sought, currentTime: time }));
        // On a busy machine the seek is announced before its frame can be drawn.
        for (let tries = 0; tries < 50; tries++) {
            await new Promise((later) => setTimeout(later, 100));
            canvas.getContext("2d").drawImage(video, 0, 0, 300, 200);
            if (canvas.toDataURL() !== frames[0]) break;
        }
        frames.push(canvas.toDataURL());
    }
    return { seconds: video.duration, frames };
}"""

_WITHOUT_H264 = """const ask = VideoEncoder.isConfigSupported.bind(VideoEncoder);
VideoEncoder.isConfigSupported = async (config) => (/^avc/.test(config.codec) ? { supported: false } : ask(config));"""


def centre_on(page, name):
    """A node that is selected while the picture is zoomed in comes to its middle."""
    button(page, "Zoom in").click()
    page.get_by_role("combobox", name="Find a node").fill(name)
    page.get_by_role("option", name=name, exact=True).click()


def test_size_arrows_and_hover(page, server):
    run = server.run(server.upload("a b\nb c\nc a\nd a\n", directed=True), repeats=2)
    open_run(page, run)
    wait_until(lambda: ink(page, "arrows")["amount"] > 0)
    arrows = ink(page, "arrows")
    page.get_by_label("Size").select_option("degree")
    expect(page.get_by_role("region", name="Legend")).to_contain_text("Size: Degree13")
    # Arrowheads touch their nodes, so they move when the sizes change.
    wait_until(lambda: ink(page, "arrows") != arrows)
    page.reload()
    expect(page.get_by_label("Size")).to_have_value("degree")
    centre_on(page, "b")
    expect(tip(page)).to_contain_text("Score")
    expect(tip(page)).to_contain_text("Leads to: c")


def filmed(page, browser):
    """The name of a saved video, once it has proved to play."""
    page.get_by_label("Speed").select_option("16")
    button(page, "Save the walk as a video").click()
    video = saved(page, button(page, "Save the video"))
    kind = video.suggested_filename.split(".")[-1]
    with browser.new_page() as player:
        source = f"data:video/{kind};base64,{base64.b64encode(video.path().read_bytes()).decode()}"
        played = player.evaluate(_PLAY, source)
    assert played["seconds"] == pytest.approx(2.5, abs=0.5)
    assert len(set(played["frames"])) == 2
    return video.suggested_filename


def test_all_methods_race_and_save_as_a_picture_and_a_video(page, browser, server):
    run = server.run(server.upload(BARBELL, "barbell"), "minimum", budget=12, repeats=4)
    methods = [method["name"] for method in server.get(f"runs/{run['id']}/result/")["methods"] if method["repeats"]]
    assert len(methods) > 2
    open_run(page, run)
    button(page, "Race all").click()
    expect(page.get_by_role("group", name="Picture").get_by_role("heading")).to_have_text(methods)
    page.get_by_role("slider", name="Step").fill("1")
    wait_until(lambda: all(ink(page, "walkers", pane)["amount"] for pane in range(len(methods))))

    picture = saved(page, button(page, "Save the view as PNG"))
    assert picture.suggested_filename == "barbell-minimum.png"
    with Image.open(picture.path()) as image:
        walkers_blue = (0x15, 0x60, 0xE8)
        assert max(image.size) == 2400
        assert walkers_blue in {colour for _, colour in image.convert("RGB").crop((0, 0, 2400, 1000)).getcolors(2**24)}

    assert filmed(page, browser) in ("barbell-minimum.mp4", "barbell-minimum.webm")
    page.add_init_script(_WITHOUT_H264)
    page.reload()
    assert filmed(page, browser) == "barbell-minimum.webm"


def test_a_saved_picture_cuts_nothing_off_the_graph(page, server):
    ring = server.ended("graphs", server.post("graphs/generate/", {"model": "ring", "parameters": {"nodes": 60}}))
    page.set_viewport_size({"width": 1300, "height": 500})
    page.goto(f"/graphs/{ring['id']}")
    with Image.open(saved(page, button(page, "Save the view as PNG")).path()) as image:
        # Right of the legend, only the nodes have a strong colour.
        is_node = np.ptp(np.array(image.convert("RGB"))[:, image.width // 2 :], axis=2) > 80
    # The ring ends in the tip of a disc, and not in a straight cut.
    assert is_node[is_node.any(axis=1)][-1].sum() < 30


def test_names_stay_text_in_the_page_and_in_file_names(page):
    names = ["<b>bold</b>", "=1+1", "</script>", "$x_1$", "東京", "القاهرة"]
    edges = (ROOT / "tests/readers/inputs/markup-in-names.csv").read_text().strip() + "\n$x_1$,東京\n東京,القاهرة\n"
    page.goto("/")
    drop(page, "<i>東京 сеть.csv", edges.encode())
    expect(page.get_by_role("heading", level=1)).to_have_text("<i>東京 сеть.csv")
    button(page, "Run").click()
    document = report(page, "JSON")
    assert json.loads(document.path().read_text())["labels"] == names
    ranked = page.get_by_role("table", name="Ranking").get_by_role("rowheader")
    expect(ranked).to_have_count(len(names))
    assert sorted(ranked.all_text_contents()) == sorted(names)
    centre_on(page, "=1+1")
    expect(tip(page)).to_contain_text("</script>, <b>bold</b>")
    expect(page.get_by_role("region", name="Selected node")).to_contain_text("<b>bold</b>")
    expect(page.locator("i, b:text-is('bold')")).to_have_count(0)

    assert saved(page, button(page, "Save the view as PNG")).suggested_filename == "i-東京-сеть-pagerank.png"
    assert "東京" in document.suggested_filename
    assert not set("<>/") & set(document.suggested_filename)
