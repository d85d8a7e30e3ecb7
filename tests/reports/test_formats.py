import csv
import io
import json
import shlex
from dataclasses import replace
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pypdf
import pytest

from sampler_core import InputError, run
from sampler_core.analyses.registry import all_analyses
from sampler_core.errors import Cancelled
from sampler_core.graph.columns import Categories, column_of
from sampler_core.graph.labels import Labels
from sampler_core.reports import write_report
from sampler_core.reports.charts import draw_charts
from sampler_core.reports.content import compose, provenance_of
from sampler_core.reports.csv_and_json import csv_chunks, flat_columns
from sampler_core.reports.fonts import lift_labels
from sampler_core.reports.html import html_bytes
from sampler_core.reports.pdf import pdf_bytes
from sampler_core.reports.tables import ranking_grid
from sampler_core.scenes.maps import map_of
from sampler_core.writers import graphml_chunks
from tests.support.graphs import graph_of, karate
from tests.support.made_results import result_of
from tests.support.reports import Page, pdf_text
from webapp.cli import main


def report_of(graph, result):
    return compose(result, provenance_of(result), map_of(graph))


def test_html_holds_everything_as_text_and_needs_no_other_file(hostile):
    page = Page((hostile.folder / "report.html").read_text("utf-8"))
    assert {*hostile.names, *hostile.result.notes, *hostile.graph.notes} <= set(page.texts)
    assert hostile.result.answer in "".join(page.texts)
    assert not {"b", "i"} & set(page.tags)
    assert all(address.startswith("data:") for address in page.addresses)
    for part in ("Reid", "seed 7", hostile.result.version, "walkscope run pagerank", "95% interval", "Exact score"):
        assert any(part in text for text in page.texts), part


def test_figures_hold_names_as_text(hostile):
    figures = {path.name: ElementTree.parse(path) for path in (hostile.folder / "figures").iterdir()}
    assert sorted(figures) == ["1-squared-error.svg", "2-leaders-found.svg", "picture.svg"]
    texts = {element.text for element in figures["picture.svg"].iterfind(".//{*}text")}
    assert {"<b>bold</b>", "$x_1$", "</script>", "北京", "القاهرة"} <= texts


def test_a_chart_names_methods_only_to_compare_them(hostile):
    alone = (hostile.folder / "figures/1-squared-error.svg").read_text("utf-8")
    assert (">walkers<" in alone, "repelling" in alone) == (True, False)
    compared = draw_charts(run("pagerank", karate(), methods=["exact", "independent", "repelling"], repeats=2))[0].svg
    assert ">repelling<" in compared


def test_pdf_has_every_script_on_a_machine_without_fonts(hostile):
    content = pdf_bytes(report_of(hostile.graph, hostile.result), system_fonts=False)
    text = pdf_text(content)
    for name in hostile.names:
        assert name in text or name[::-1] in text  # right-to-left names may be extracted in the order of the page
    pages = pypdf.PdfReader(io.BytesIO(content)).pages
    fonts = " ".join(font["/BaseFont"] for page in pages for font in page["/Resources"]["/Font"].values())
    assert all(family in fonts for family in ("CJK", "Devanagari", "Thai"))


def test_labels_in_other_scripts_are_set_by_typst_itself(hostile):
    lifted = lift_labels((hostile.folder / "figures/picture.svg").read_text("utf-8"))
    assert {label["text"] for label in lifted["labels"]} == {name for name in hostile.names if not name.isascii()}
    assert lifted["svg"].isascii()


def test_pdf_spells_out_a_character_that_no_font_has():
    graph = graph_of([("a", "ক")])
    text = pdf_text(pdf_bytes(report_of(graph, run("pagerank", graph, methods=["exact"])), system_fonts=False))
    assert "[U+0995]" in text
    assert "no font" in text


def test_json_csv_and_graphml_have_the_results_own_numbers(hostile):
    document = hostile.result.to_dict()
    assert json.loads((hostile.folder / "report.json").read_bytes()) == document
    scores = dict(zip(document["labels"], document["methods"]["repelling-antithetic"]["columns"]["score"], strict=True))
    assert dict(nx.read_graphml(hostile.folder / "graph.graphml").nodes(data="repelling-antithetic.score")) == scores
    with (hostile.folder / "report.csv").open(encoding="utf-8-sig", newline="") as file:
        rows = list(csv.DictReader(file))
    assert {row["label"].removeprefix("'"): float(row["repelling-antithetic.score"]) for row in rows} == scores
    exact = [round(float(row["exact.score"]), 12) for row in rows]
    assert exact == sorted(exact, reverse=True)
    assert [int(row["rank"]) for row in rows] == [exact.index(score) + 1 for score in exact]


def test_csv_keeps_formulas_from_running_and_numbers_as_numbers():
    labels = Labels.of(["=1+1", "-5", "@a;=b", "'+x", "a-b", "é\nf"])
    columns = {"score": np.array([6, 5, -1e-20, -2.5, np.nan, np.nan]), "=c": Categories.of(["+1", None, *"abcd"])}
    result = replace(result_of(labels, {"m": {}}), columns=columns)
    assert b"".join(csv_chunks(result)).decode().split("\r\n") == [
        "\ufefflabel,rank,score,'=c",
        "'=1+1,1,6.0,'+1",
        "-5,2,5.0,",
        '"\'@a;=b",3,-1e-20,a',
        "''+x,4,-2.5,b",
        "a-b,,,c",
        '"é\nf",,,d',
        "",
    ]


@pytest.mark.parametrize("analysis", all_analyses(), ids=lambda analysis: analysis.name)
def test_every_analysis_has_a_report_whose_command_gives_its_numbers(analysis, tmp_path, monkeypatch, capsys):
    graph = replace(karate(), columns={"value": column_of(np.arange(34) + 1.0)})
    result = run(analysis.name, graph, **analysis.warm_up_runs(graph)[0])
    report = report_of(graph, result)
    assert result.answer in "".join(Page(html_bytes(report).decode()).texts)
    assert "".join(result.answer.split()) in "".join(pdf_text(pdf_bytes(report)).split())

    monkeypatch.chdir(tmp_path)
    (tmp_path / "graph.graphml").write_bytes(b"".join(graphml_chunks(graph, flat_columns(result))))
    command = report.sections[-1].blocks[-1].text.replace("\\\n", "")
    assert main([*shlex.split(command)[1:], "--json"]) == 0
    assert json.loads(capsys.readouterr().out) == result.to_dict()


@pytest.mark.parametrize("edges", [[("a", "a")], [("\x1b[2J\x07", "x" * 4000)]], ids=["one node", "unruly names"])
def test_odd_graphs_have_reports(edges, tmp_path):
    graph = graph_of(edges)
    write_report("pdf", tmp_path / "report.pdf", graph, run("pagerank", graph, repeats=1, walkers=2))
    assert "Which nodes matter most?" in pdf_text((tmp_path / "report.pdf").read_bytes())


def test_a_partial_result_says_so(hostile):
    texts = Page(html_bytes(report_of(hostile.graph, replace(hostile.result, partial=True))).decode()).texts
    assert sum("partial" in text for text in texts) == 2  # beside the answer, and beside the command


def test_a_failure_leaves_the_old_file(hostile, tmp_path):
    def cancel(share):
        raise Cancelled

    path = tmp_path / "report.csv"
    path.write_text("old")
    with pytest.raises(Cancelled):
        write_report("csv", path, hostile.graph, hostile.result, None, cancel)
    with pytest.raises(InputError, match="no report format"):
        write_report("docx", path, hostile.graph, hostile.result)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def test_a_ranking_shows_how_values_near_a_million_differ():
    result = result_of(Labels.of("abc"), {"m": {"score": 1e6 + np.array([0.25, 0.5, 0.125])}})
    assert [row[2] for row in ranking_grid(result, 5).rows] == ["1,000,000.50", "1,000,000.25", "1,000,000.13"]


def test_a_ranking_counts_only_the_nodes_that_have_a_rank():
    result = result_of(Labels.of("abc"), {"m": {"score": np.array([1, np.nan, 2])}})
    assert ranking_grid(result, 1).remarks[0] == "The first 1 of 2 ranked nodes, by m."
