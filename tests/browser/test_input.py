"""Getting a graph in, reading it another way, and the sentences for bad input."""

import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.support.browser import button, drop, field

MARKUP = "<img src=x onerror=alert(1)>"


def test_a_reading_is_changed_with_no_new_upload(page):
    page.goto("/")
    button(page, "Paste edges").click()
    page.get_by_role("textbox", name="Edges").fill("from,to,weight,via\na,b,2,x\nb,c,3,y\nc,a,1,z\n")
    button(page, "Read these edges").click()
    page.get_by_role("link", name="See or change the reading").click()
    rows = page.get_by_role("table", name="First rows")
    expect(rows.locator(".role")).to_have_text(["source", "target", "weight", "unused"])
    expect(page.get_by_role("main")).to_contain_text("3 nodes · 3 edges · undirected, weighted")

    page.get_by_label("Weight column").select_option("via")
    button(page, "Read again").click()
    expect(page.get_by_role("alert")).to_contain_text("The weight “x” on line 2")

    page.get_by_label("Weight column").select_option("")
    page.get_by_label("Target column").select_option("via")
    page.get_by_label("Directed").select_option("Yes")
    button(page, "Read again").click()
    expect(rows.locator(".role")).to_have_text(["source", "unused", "weight", "target"])
    page.get_by_role("link", name="Explore this graph").click()
    expect(page.get_by_role("banner")).to_contain_text("6 nodes · 3 edges · directed, weighted")
    expect(page.get_by_role("region", name="Summary")).to_contain_text("Dead ends3")

    table = {"name": "nodes.csv", "mimeType": "text/csv", "buffer": b"id,team\na,red\nb,blue\nq,red\n"}
    page.get_by_label("Attach a node table").set_input_files(table)
    expect(page.get_by_role("region", name="Node columns")).to_contain_text("team")
    page.get_by_label("Colour").select_option("team")
    expect(page.get_by_role("region", name="Legend")).to_contain_text("blue")


def test_a_doubt_opens_the_preview_with_the_other_reading_one_click_away(page):
    rows = page.get_by_role("table", name="First rows")
    page.goto("/")
    drop(page, "calls.csv", b"from,to,value\n1,2,0\n2,3,0\n3,4,1\n4,1,2\n")
    expect(page.get_by_role("status").filter(has_text="zeros would delete 2 of 4 rows")).to_be_visible()
    expect(rows.locator(".role")).to_have_text(["source", "target", "unused"])
    button(page, "Read it that way").click()
    expect(rows.locator(".role")).to_have_text(["source", "target", "weight"])
    expect(page.get_by_text("zeros would delete")).to_have_count(0)

    page.go_back()
    page.get_by_role("link", name="Explore this graph").click()
    page.reload()
    table = {"name": "towns.csv", "mimeType": "text/csv", "buffer": b"id~name~code\n1~Ashby~ASH\n2~Elmet~ELM\n"}
    page.get_by_label("Attach a node table").set_input_files(table)
    expect(page.get_by_role("heading", name="The node table was not read")).to_be_visible()
    page.get_by_text("Advanced").click()
    page.get_by_label("Node table: separator").fill("~")
    button(page, "Read again").click()
    page.get_by_label("Shown names").select_option("code")
    button(page, "Read again").click()
    expect(page.get_by_text("Answers show each node by")).to_have_count(0)
    page.get_by_role("link", name="Explore this graph").click()
    button(page, "Run").click()
    expect(page.get_by_role("table", name="Ranking")).to_contain_text("ASH")
    expect(page.get_by_role("link", name="Check the reading")).to_be_visible()


@pytest.mark.parametrize(
    ("content", "cause"), [(b"", "empty"), (bytes(range(256)) * 8, "binary")], ids=["empty", "binary"]
)
def test_a_file_that_holds_no_graph_gets_a_sentence(page, content, cause):
    page.goto("/")
    drop(page, "edges.txt", content)
    expect(page.get_by_role("alert")).to_contain_text(cause)


def test_a_generator_refuses_and_then_generates(page):
    page.goto("/")
    button(page, "Generate").click()
    page.get_by_label("Model").select_option("regular")
    field(page, "nodes").get_by_role("textbox").fill("many")
    button(page, "Generate the graph").click()
    expect(field(page, "nodes").get_by_role("alert")).to_contain_text("whole number")
    field(page, "nodes").get_by_role("textbox").fill("30")
    field(page, "degree").get_by_role("textbox").fill("4")
    button(page, "Generate the graph").click()
    expect(page.get_by_role("banner")).to_contain_text("30 nodes · 60 edges")


def test_parameters_are_refused_beside_their_field_and_names_stay_text(page, server):
    graph = server.upload(f"source,target\nAda,Grace\nGrace,{MARKUP}\n{MARKUP},Edsger\n{MARKUP},Ada\n", f"{MARKUP}.csv")
    page.goto(f"/graphs/{graph['id']}")
    page.get_by_label("Restart", exact=True).fill("0")
    button(page, "Run").click()
    expect(field(page, "restart").get_by_role("alert")).to_contain_text(re.compile("restart must be .*at least"))
    page.get_by_label("Restart", exact=True).fill("0.2")

    sources = field(page, "sources")
    sources.get_by_role("combobox").evaluate(
        """(box, text) => {
            const clipboardData = new DataTransfer();
            clipboardData.setData("text/plain", text);
            box.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true }));
        }""",
        f"{MARKUP}\nGraec\n",
    )
    expect(sources.get_by_role("status")).to_contain_text("1 name matched no node:“Graec”")
    button(sources, "Grace").click()
    expect(sources.locator(".chip")).to_have_text([MARKUP, "Grace"])
    button(page, "Run").click()
    expect(page.get_by_role("table", name="Ranking").get_by_role("rowheader").first).to_have_text(MARKUP)
    expect(page.locator(".answer")).to_contain_text(MARKUP)
    expect(page.locator("img[src=x]")).to_have_count(0)


def test_a_workbook_with_a_parquet_node_table(page):
    files = Path(__file__).parents[1] / "readers" / "binary"
    page.goto("/")
    drop(page, "old.xls", (files / "old.xls").read_bytes())
    expect(page.get_by_role("banner")).to_contain_text("3 nodes · 2 edges · undirected, weighted")
    page.get_by_label("Attach a node table").set_input_files(files / "nodes.parquet")
    expect(page.get_by_role("region", name="Node columns")).to_contain_text("team")
