"""What must reach the reader reaches them, whichever way they read the result."""

import csv
import io
import json
import pickle
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

import sampler_core
from sampler_core import InputError, run
from sampler_core.analyses.registry import find_analysis
from sampler_core.graph.columns import column_of
from sampler_core.graph.labels import Labels
from sampler_core.reports.content import provenance_of
from sampler_core.reports.tables import figures_grid, ranking_grid, titled_grids
from sampler_core.results.parts import Figure, MethodResult, Table
from tests.support.graphs import graph_of
from tests.support.made_results import result_of
from tests.support.reports import text_of
from webapp.cli.summary import print_summary

DOUBT = "The column “to” may be a clock."


@pytest.fixture(scope="module")
def result():
    graph = graph_of([("n1", "n2"), ("n2", "n3"), ("n2", "n4")])
    towns = {"town": column_of(["Ashby", "Brigg", None, "Derby"])}
    graph = replace(graph, columns=towns, name_column="town", doubts=(DOUBT,))
    found = run("pagerank", graph, sources={"n1"}, repeats=2)
    return replace(
        found, answer="One sentence. But mind this.", caveat="But mind this.", methods_paragraph="We walked."
    )


@pytest.mark.parametrize("format", ["html", "pdf", "csv", "json"])
def test_every_report_has_the_doubts_and_the_shown_names(result, format, tmp_path):
    result.write_report(path := tmp_path / f"report.{format}")
    text = text_of(path)
    wanted = [DOUBT, "Ashby", "Brigg", "n1", "n3", *([] if format == "csv" else [result.answer, "We walked."])]
    assert [part for part in wanted if part not in text] == []


def test_the_csv_keeps_its_labels_beside_the_shown_names(result, tmp_path):
    result.write_report(path := tmp_path / "report.csv")
    rows = list(csv.DictReader(io.StringIO(path.read_text("utf-8-sig"))))
    assert {row["label"]: row["shown_name"] for row in rows} == {
        "n1": "Ashby",
        "n2": "Brigg",
        "n3": "n3",
        "n4": "Derby",
    }
    assert [row["doubts_about_the_file"] for row in rows] == [DOUBT, "", "", ""]
    # The columns of the first release keep their places.
    assert list(rows[0])[-2:] == ["shown_name", "doubts_about_the_file"]


def test_a_saved_summary_has_the_doubts_and_the_shown_names(result, capsys):
    print_summary(result)
    answer, doubt, _, _, _, first, *_ = capsys.readouterr().out.splitlines()
    assert (answer, doubt) == (result.answer, f"Doubt about the file: {DOUBT}")
    assert first.split()[:3] == ["1", "Brigg", "n2"]


def test_the_leading_method_comes_first_everywhere_with_the_estimate_beside_it(tmp_path):
    def method(scores, **interval):
        sizes = [Table("sizes", "Sizes", ["Size"], [[scores[0]]])]
        return MethodResult({"size": Figure(scores[0])}, {"score": np.array(scores), **interval}, tables=sizes)

    walk = method([9.0, 2.0], score_low=np.array([8.0, 1.0]), score_high=np.array([10.0, 3.0]))
    result = result_of(Labels.of("ab"), {"walk": walk, "exact": method([4.0, 5.0])}, leading="exact")
    ranking = ranking_grid(result, 5)
    assert ranking.header == ["Rank", "Node", "Exact score", "Estimated score", "95% interval"]
    assert ranking.rows == [["1", "b", "5", "2", "1 to 3"], ["2", "a", "4", "9", "8 to 10"]]
    assert [row[1] for row in figures_grid(result).rows] == ["exact", "walk"]
    assert [title for title, _ in titled_grids(result, 5)] == ["Sizes (exact)", "Sizes (walk)"]
    result.write_report(tmp_path / "report.csv")
    assert [line[:3] for line in (tmp_path / "report.csv").read_text().splitlines()[1:]] == ["b,1", "a,2"]


def test_a_pickled_result_writes_its_report_in_another_process_without_django(result, tmp_path):
    script = (
        "import json, pickle, sys; pickle.load(sys.stdin.buffer).write_report(sys.argv[1]); "
        "print(json.dumps(list(sys.modules)))"
    )
    command, root = [sys.executable, "-c", script, tmp_path / "report.html"], Path(__file__).parents[2]
    modules = json.loads(subprocess.check_output(command, input=pickle.dumps(result), cwd=root))
    assert not {"django", "celery", "webapp"} & set(modules)
    assert "4 nodes, 3 edges" in text_of(tmp_path / "report.html")


def test_an_analysis_from_outside_has_a_report_that_outlives_its_class(tmp_path):
    class Mine(type(find_analysis("pagerank"))):
        name, description = "mine", "My own way."

    graph = graph_of([("a", "b"), ("b", "c")])
    result = pickle.loads(pickle.dumps(run(Mine(), graph, repeats=2, sources={"a": 2})))
    result.write_report(tmp_path / "report.html")
    assert "My own way." in text_of(tmp_path / "report.html")
    names = {"sampler_core": sampler_core, "Mine": Mine, "graph": graph}
    exec(provenance_of(result).recipe.code, names)
    assert names["result"].to_dict() == result.to_dict()


def test_a_result_pickled_before_it_had_the_newer_fields_still_gives_its_numbers(tmp_path):
    result = result_of(Labels.of("ab"), {"walk": {"score": np.array([1.0, 2.0])}})
    document = result.to_dict()
    for name in ("doubts", "caveat", "shown_names", "_provenance"):
        del vars(result)[name]
    old = pickle.loads(pickle.dumps(result))
    assert old.to_dict() == document
    with pytest.raises(InputError, match="does not hold its graph"):
        old.write_report(tmp_path / "report.html")


@pytest.mark.parametrize(
    ("path", "cause"),
    [("report.docx", "must end in .html"), ("nowhere/report.pdf", "folder does not exist"), (io.BytesIO(), "a file")],
)
def test_a_path_that_cannot_be_a_report_is_refused(result, path, cause):
    with pytest.raises(InputError, match=cause):
        result.write_report(path)
