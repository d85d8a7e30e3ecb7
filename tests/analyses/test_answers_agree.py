"""For every analysis, the sentence is about what the table and the reports show first."""

import csv
import re
from dataclasses import astuple, replace
from functools import cache

import networkx as nx
import pytest

from sampler_core import Graph, run
from sampler_core.analyses.registry import analysis_names, find_analysis
from sampler_core.graph.columns import column_of
from sampler_core.reports.tables import ranking_grid, without_caveat
from sampler_core.scenes.ranking import ranking_page
from tests.support.example_analysis import EXAMPLE, documented_example

NAMES = [f"Member {chr(ord('A') + node // 26)}{chr(ord('a') + node % 26)}" for node in range(34)]
# Counts that a sentence works out for itself, and that are no figure of a method.
OWN_COUNTS = (
    r"and [\d,]+ more|95% interval|[\d,]+ of [\d,]+|[\d,]+ (walks|gaps?|sources|known nodes?)|(about|in) [\d,]+ steps"
)
CASES = [(name, exact) for name in [*analysis_names(), EXAMPLE] for exact in (True, False)]
pytestmark = pytest.mark.parametrize(("name", "with_exact"), CASES)


@cache
def results(name, with_exact):
    """Of each question, with so few walkers that they disagree with exact, on a graph whose nodes have shown names."""
    analysis = documented_example() if name == EXAMPLE else find_analysis(name)
    columns = {"who": column_of(NAMES), "value": column_of([1.0 + node * 7 % 34 for node in range(34)])}
    graph = replace(Graph.from_networkx(nx.karate_club_graph()), columns=columns, name_column="who")
    takes, found = {parameter.name for parameter in analysis.parameters}, []
    for question in analysis.questions:
        given = analysis.warm_up_runs(graph)[0] | dict(question.preset) | {"repeats": 2}
        given = {key: value for key, value in given.items() if key in question.preset or key not in question.hides}
        given |= {key: 2 for key in ("walkers", "agents") if key in takes}
        walkers = analysis.preferred or next(iter(analysis.methods))
        methods = ["exact", walkers] if with_exact and "exact" in analysis.methods else [walkers]
        found.append(run(analysis, graph, **given | {"methods": methods}))
    return found


def named_nodes(result):
    """Those that the sentence names, in its order, other than the ones that the question gave."""
    given = {NAMES[node] for mark in result.display.marks if mark.role == "source" for node in mark.nodes}
    named = dict.fromkeys(re.findall("“(.*?)”", without_caveat(result)))
    return [name for name in named if name in NAMES and name not in given], given


def test_the_answer_is_one_sentence_and_a_caveat_in_shown_names(name, with_exact):
    for result in results(name, with_exact):
        assert result.answer.endswith(result.caveat or ".")
        assert not any(re.search(r"\. ", part) for part in (without_caveat(result), result.caveat))
        assert not re.search(r"“\d+”", " ".join([result.answer, *result.notes]))
        assert not any(
            cell["text"] in list(result.labels) for row in ranking_page(result)["rows"] for cell in row["cells"]
        )


def test_exact_leads_unless_the_question_is_about_the_walkers(name, with_exact):
    for result in results(name, with_exact):
        about_walkers = result.leading in without_caveat(result)
        assert result.leading == "exact" or "exact" not in result.methods or about_walkers


def test_the_named_nodes_head_the_table_and_the_reports(name, with_exact, tmp_path):
    for result in results(name, with_exact):
        named, given = named_nodes(result)
        if not named:
            continue
        result.write_report(tmp_path / "report.csv")
        with (tmp_path / "report.csv").open(encoding="utf-8-sig", newline="") as file:
            in_the_csv = [next(cell for cell in row if cell in NAMES) for row in list(csv.reader(file))[1:]]
        on_the_page = [row["name"] for row in ranking_page(result)["rows"]]
        on_paper = [row[1] for row in ranking_grid(result, 20).rows]
        for order in (on_the_page, on_paper, in_the_csv):
            assert [node for node in order if node not in given][: len(named)] == named, result.answer


def test_the_figures_in_the_sentence_are_the_ones_shown_beside_it(name, with_exact):
    for result in results(name, with_exact):
        assert not stray_figures(result), result.answer


def stray_figures(result):
    sentence, (named, given) = without_caveat(result), named_nodes(result)
    methods = [found for method, found in result.methods.items() if method == result.leading or method in sentence]
    rows = [row for row in ranking_page(result)["rows"] if row["name"] in {*named, *given}]
    shown = [row["cells"][0]["value"] for row in rows]
    shown += [end for method in methods for figure in method.summary.values() for end in astuple(figure)]
    shown += [cell for holder in (result, *methods) for table in holder.tables for row in table.rows for cell in row]
    shown += [curve.y[-1] for curve in result.curves if curve.label] + list(result.parameters.values())
    values = [value for value in shown if isinstance(value, int | float)]
    stray = []
    for text, percent in re.findall(r"(\d[\d,]*(?:\.\d+)?)(%?)", re.sub(f"“.*?”|{OWN_COUNTS}", "", sentence)):
        said, unit = float(text.replace(",", "")), 10.0 ** -len(text.partition(".")[2])
        if not any(abs(abs(value) * (100 if percent else 1) - said) <= 0.501 * unit for value in values):
            stray.append(text)
    return stray
