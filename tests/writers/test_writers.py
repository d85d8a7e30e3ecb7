import csv
import io
import itertools
import json
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sampler_core import InputError, generate, read_graph
from sampler_core.graph.columns import column_of
from sampler_core.graph.origin import recipe
from sampler_core.spreadsheets import unguarded
from sampler_core.writers import edge_list_chunks, graphml_chunks, lines
from tests.support.graphs import awkward, graph_of

AWKWARD_NAMES = [
    "a,b",
    'say "hi"',
    "<b>&amp;</b>",
    "#tag",
    "%x",
    "two\nlines",
    "tab\there",
    "007",
    "-1",
    "Zürich",
    "]]>",
]
NAMES = st.lists(
    st.text(st.characters(exclude_categories=["Cs", "Cc", "Cn"]), min_size=1) | st.sampled_from(AWKWARD_NAMES),
    min_size=2,
    max_size=6,
    unique=True,
)


def through_networkx(graph, **options):
    return nx.read_graphml(io.BytesIO(b"".join(graphml_chunks(graph, **options))))


def csv_rows(graph):
    return list(csv.reader(io.StringIO(b"".join(edge_list_chunks(graph)).decode(), newline="")))


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weighted", [False, True])
def test_networkx_reads_the_same_graph_from_both_formats(directed, weighted, monkeypatch):
    monkeypatch.setattr(lines, "LINES_A_CHUNK", 7)
    graph = awkward(directed, weighted)
    columns = {"size": column_of([None, 1e-300, *range(26)]), "<kind>": column_of([None, "a&b"] * 14)}
    graph = replace(graph, columns=columns)
    plain, copy = graph.to_networkx(), through_networkx(graph)
    assert copy.is_directed() == directed
    assert list(copy.nodes(data=True)) == list(plain.nodes(data=True))
    assert list(copy.edges(data=True)) == list(plain.edges(data=True))

    header, *rows = csv_rows(graph)
    assert header == ["source", "target"] + ["weight"] * weighted + ["type"] * directed
    data = [("weight", float)] * weighted + [("type", str)] * directed
    listed = nx.parse_edgelist(map(",".join, rows), delimiter=",", create_using=type(plain), data=data)
    assert len(rows) == graph.edge_count
    assert all(listed.edges[edge].get("weight") == plain.edges[edge].get("weight") for edge in plain.edges)


@given(NAMES)
def test_any_names_stay_text(names):
    graph = graph_of((names[0], name) for name in names[1:])
    assert list(through_networkx(graph)) == names
    assert [unguarded(row[1]) for row in csv_rows(graph)[1:]] == names[1:]


def test_no_cell_is_a_formula():
    graph = graph_of([("=1+1", "@SUM(A1)"), ("+1+1", "-1+1"), ("-1.5", "x")])
    assert csv_rows(graph)[1:] == [["'=1+1", "'@SUM(A1)"], ["'+1+1", "'-1+1"], ["-1.5", "x"]]


def test_control_characters_that_xml_cannot_hold_become_their_pictures():
    assert list(through_networkx(graph_of([("bell\a", "b")]))) == ["bell␇", "b"]
    with pytest.raises(InputError, match="control characters"):
        graphml_chunks(graph_of([("\a", "␇")]))


def test_coordinates_extra_columns_and_the_recipe_are_written():
    graph = generate("tree", nodes=7)
    graph = replace(graph, columns={"x": column_of("abcdefg"), "y": graph.positions[:, 1]})
    copy = through_networkx(graph, extra_columns={"score": np.arange(7.0)})
    x, y = graph.positions[3]
    assert copy.nodes["3"] == {"x": x, "y": y, "x_column": "d", "score": 3}
    assert json.loads(copy.graph["walkscope.origin"]) == graph.origin


def read_back(graph, write, folder):
    (path := folder / "graph").write_bytes(b"".join(write(graph)))
    return read_graph(path)


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weighted", [False, True])
def test_our_reader_gets_the_same_edges_from_both_formats(directed, weighted, tmp_path):
    names = [*AWKWARD_NAMES, "=1+1", "@ada"]
    pairs = [pair for one, other in itertools.pairwise([names[0], *names]) for pair in ((one, other), (other, one))]
    graph = graph_of([(*pair, 1 / 3) if weighted else pair for pair in pairs], directed)
    for write in (edge_list_chunks, graphml_chunks):
        copy = read_back(graph, write, tmp_path)
        assert copy.directed == directed
        assert nx.utils.graphs_equal(copy.to_networkx(), graph.to_networkx())


@pytest.mark.parametrize("model", ["assortative", "blocks", "lattice"])
def test_our_reader_gets_a_generated_graph_back_whole(model, tmp_path):
    graph = generate(model, nodes=100)
    graph = replace(graph, columns={**graph.columns, "name": column_of(f"n{node}" for node in range(100))})
    copy = read_back(graph, graphml_chunks, tmp_path)
    assert copy.labels == graph.labels
    assert np.array_equal(copy.targets, graph.targets)
    assert np.array_equal(copy.positions, graph.positions)
    assert all(copy.columns[name].tolist() == column.tolist() for name, column in graph.columns.items())
    assert recipe(copy) == graph.origin
    assert b"".join(graphml_chunks(copy)) == b"".join(graphml_chunks(graph))
