"""From a pasted list to its candidates, and from a node to its community."""

import gzip
import re

import networkx as nx
from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support.browser import button, field, open_run, report, saved


def test_a_list_of_gene_symbols_becomes_a_report(server, page, datasets):
    folder = datasets / "lists"
    files = {"file": folder / "interactome.txt.gz", "nodes": folder / "gene-symbols.tsv.gz"}
    uploads = {part: (path.name, path.read_bytes()) for part, path in files.items()}
    graph = server.ended("graphs", server.post("graphs/", files=uploads))
    symbols = dict(line.split("\t")[1::-1] for line in gzip.decompress(uploads["nodes"][1]).decode().splitlines())
    rows = (
        line.split("\t") for line in gzip.decompress((folder / "diseases.tsv.gz").read_bytes()).decode().splitlines()
    )
    genes = [symbols[gene] for gene in next(row for row in rows if row[0] == "Radial aplasia")[1:] if gene in symbols]
    genes[genes.index("FANCA")] = "FANKA"

    page.goto(f"/graphs/{graph['id']}")
    button(page, "What else belongs on my list?").click()
    sources = field(page, "sources")
    page.context.grant_permissions(["clipboard-write"])
    page.evaluate("(text) => navigator.clipboard.writeText(text)", "\n".join(genes))
    sources.get_by_role("combobox").press("ControlOrMeta+v")
    expect(sources).to_contain_text(re.compile(rf"Matched \d+ of {len(genes)} names by “Approved Symbol”"))
    expect(sources.get_by_role("status")).to_contain_text("“FANKA”")
    page.get_by_text("Advanced").click()
    page.get_by_label("Random lists").fill("24")
    button(page, "Run").click()

    expect(page.locator(".answer")).to_contain_text(re.compile(r"came back in the top 100, against \d"))
    ranking = page.get_by_role("table", name="Ranking")
    ranking.get_by_role("button", name="FANCF", exact=True).click()
    card = page.get_by_role("region", name="Selected node")
    expect(card).to_contain_text(re.compile("Why “FANCF”\\?.*FANC", re.DOTALL), use_inner_text=True)
    headings = page.locator(".heading").all_inner_texts()
    assert headings.index("Ranking") < headings.index("The share of hidden members that came back")

    shortlist = nx.read_graphml(saved(page, page.get_by_role("link", name="best candidates")).path())
    assert {"Approved Symbol": "FANCF", "role": "candidate"}.items() <= shortlist.nodes["2188"].items()
    text = " ".join(" ".join(sheet.extract_text().split()) for sheet in PdfReader(report(page, "PDF").path()).pages)
    assert all(words in text for words in ("“FANKA”", "FANCF", "10-fold cross-validation", "degree alone"))


def test_a_dropped_list_keeps_its_weights(server, page):
    graph = server.upload("source,target\na,b\nb,c\nc,d\nd,e\n", "path.csv")
    page.goto(f"/graphs/{graph['id']}")
    button(page, "What else belongs on my list?").click()
    sources = field(page, "sources")
    sources.get_by_label("Open a list").set_input_files({"name": "list.csv", "mimeType": "", "buffer": b"A;1\ne;2,5\n"})
    expect(sources.locator(".chip")).to_have_text(["a1", "e2.50"])
    button(page, "Run").click()
    expect(page.locator(".answer")).to_contain_text("too short to tell")
    expect(page.get_by_role("region", name="Ranking")).to_contain_text("1–3 of 3")
    assert server.get(f"runs/?graph={graph['id']}")["results"][0]["given"]["sources"] == {"a": 1, "e": 2.5}


def test_the_size_of_a_community_needs_no_new_run(server, page):
    edges = "".join(f"n{a},n{b}\n" for a, b in nx.ring_of_cliques(8, 6).edges)
    run = server.run(server.upload(f"source,target\n{edges}", "ring.csv"), "community", sources=["n3"], walkers=200)
    open_run(page, run)
    expect(page.locator(".answer")).to_contain_text("has 6 nodes")
    page.get_by_role("slider", name="Size, slider").press("End")
    expect(page.locator(".answer")).to_contain_text("has 48 nodes")
    assert [each["id"] for each in server.get(f"runs/?graph={run['graph']}")["results"]] == [run["id"]]
