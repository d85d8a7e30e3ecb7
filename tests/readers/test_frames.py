"""Data frames, open files and other libraries' graphs."""

import gzip
import io
from types import SimpleNamespace

import networkx
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from sampler_core import DoubtWarning, Graph, InputError, read_graph
from sampler_core.graph.columns import column_values
from sampler_core.readers.tables import typed_table
from tests.support.reading import edge_map, notes, spelled

LIBRARIES = pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table, pa.record_batch])
BIG = 2**60 + 1


@LIBRARIES
@pytest.mark.parametrize(
    ("columns", "edges", "integer_ids"),
    [
        ({"source": [1, 2], "target": [2, -3], "weight": [0.1, None]}, "-3-2:1 1-2:0.1", True),
        ({"to": ["#b", " c"], "when": [1, 2], "from": ["a", "#b"]}, "#b-a #b-c", False),
        ({"source": [1, None, 3], "target": [2, 3, 2], "weight": [2, 3, None]}, "1-2:2 2-3:1", True),
        ({"source": ["1", None], "target": ["2", "3"]}, "1-2", False),
        ({"source": [BIG], "target": [BIG + 1]}, f"{BIG}-{BIG + 1}", True),
        ({"userId": [1, 1, 2], "movieId": [1, 2, 1]}, "movie 1-user 1 movie 1-user 2 movie 2-user 1", False),
        ({"source": ["a"], "target": ["b"], "Type": ["Directed"], "tags": [[1, 2]]}, "a>b", False),
    ],
)
def test_edges(make, columns, edges, integer_ids):
    graph = read_graph(make(columns))
    assert spelled(graph) == edges
    assert graph.origin.get("integer_ids", False) == integer_ids
    assert "file" not in graph.origin


@LIBRARIES
def test_a_long_frame_is_read_as_its_file_is(make, monkeypatch, graph_of):
    monkeypatch.setattr(typed_table, "_BATCH_ROWS", 70)
    monkeypatch.setattr("sampler_core.readers.cells.ids.SHORTCUT_FROM", 100)
    rng = np.random.default_rng(0)
    columns = {
        "row": np.arange(500),
        "p": rng.integers(0, 90, 500),
        "q": rng.integers(0, 90, 500),
        "cost": rng.random(500),
    }
    graph, from_file = read_graph(make(columns)), graph_of(pd.DataFrame(columns).to_csv(index=False))
    assert (graph.labels, edge_map(graph), graph.doubts) == (from_file.labels, edge_map(from_file), from_file.doubts)


@pytest.mark.parametrize("corner", ["word", "source", None])
def test_a_wide_cross_table_is_a_matrix_though_some_columns_are_named_like_ends_or_weights(corner):
    words = ["gene1", "gene2", "count", "from", "to", "target", *"uvwxyz"]
    table = pd.DataFrame(np.eye(12, dtype=int)[:9], pd.Index([*"abcdefghi"], name=corner), words)
    assert len({spelled(read_graph(given)) for given in as_frame_and_file(table)}) == 1
    assert len(edges := edge_map(read_graph(table))) == 9
    assert {frozenset(pair) for pair in edges} == set(map(frozenset, zip("abcdefghi", words, strict=False)))
    # With ends in them, the same columns make an edge list.
    table = table.drop(columns=["gene1", "gene2", "target"]).assign(**{"from": 0, "to": range(1, 10), "count": 1})
    assert read_graph(table.rename_axis(None)).node_count == 10


def as_frame_and_file(frame):
    return frame, io.StringIO(frame.to_csv())


@pytest.mark.parametrize(("corner", "nodes"), [("userId", 6 + 12), ("source", 12)])
def test_a_pivot_of_numbered_rows_and_columns_is_a_matrix_with_a_doubt(corner, nodes):
    ratings = pd.DataFrame({corner: np.arange(12) // 2 + 1, "to": np.arange(12, 0, -1), "stars": 4.5})
    table = ratings.pivot(index=corner, columns="to", values="stars")
    for given in as_frame_and_file(table):
        with pytest.warns(DoubtWarning, match="turn two_mode"):
            graph = read_graph(given, directed=True)
        assert (graph.node_count, len(edge_map(graph))) == (nodes, 12)
    settled = [read_graph(table, two_mode=choice) for choice in (True, False)]
    assert [(graph.node_count, graph.doubts) for graph in settled] == [(18, ()), (12, ())]


@pytest.mark.parametrize("collect", [list, set, np.array])
def test_a_column_of_lists_gets_a_doubt(collect):
    frame = pd.DataFrame({"source": ["a", "b"], "target": [collect(["x", "y"]), collect(["y", "z"])]})
    for given in as_frame_and_file(frame):
        with pytest.warns(DoubtWarning, match="may be a list"):
            read_graph(given)
    assert not read_graph(pd.DataFrame({"source": ["[0, 1]"], "target": ["[1, 1]"]})).doubts


def test_the_edge_from_0_to_1_is_no_repeat_of_a_numbered_header():
    text = pd.DataFrame([(0, 1), (1, 2), (2, 0), (0, 3)]).to_csv()
    assert spelled(read_graph(io.StringIO(text))) == "0-1 0-2 0-3 1-2"


@LIBRARIES
def test_nodes(make):
    nodes = make({"size": [0.25, None], "id": [3, 1], "name": ["Oakum", "Ashby"]})
    graph = read_graph(make({"source": [1, 2], "target": [2, 3]}), nodes=nodes)
    assert (list(graph.names), column_values(graph.columns["size"])) == (["Ashby", "2", "Oakum"], [None, None, 0.25])


def test_what_is_special_to_pandas():
    edges = pd.DataFrame({"source": list("aab"), "target": list("bbc")}, index=[7, 8, 9])
    assert spelled(read_graph(edges.astype("category"))) == "a-b b-c"
    assert spelled(read_graph(edges.groupby(["source", "target"]).size())) == "a-b:2 b-c:1"
    assert spelled(read_graph(pd.DataFrame([(5, 6), (6, 7)]), source_column=1, directed=True)) == "6>5 7>6"
    assert spelled(read_graph(pd.DataFrame({"from": [BIG, None], "to": [1, 2]}, dtype="Int64"))) == f"1-{BIG}"
    assert spelled(read_graph(networkx.to_pandas_adjacency(networkx.path_graph("abc")))) == "a-b b-c"
    assert spelled(read_graph(networkx.to_pandas_adjacency(networkx.path_graph(3)))) == "0-1 1-2"


@pytest.mark.parametrize(
    "nodes",
    [
        pd.DataFrame({"age": [30, 40, 50]}),
        pd.DataFrame({"age": [50, 40, 30]}, index=[2, 1, 0]),
        pd.DataFrame({"person": [2, 1, 0], "age": [50, 40, 30]}),
        pd.Series({1: 40, 0: 30, 2: 50}, name="age"),
    ],
)
def test_the_index_holds_the_ids_unless_a_column_does(nodes):
    graph = read_graph(io.StringIO("0 1\n1 2\n"), nodes=nodes)
    assert {name: column.tolist() for name, column in graph.columns.items()} == {"age": [30, 40, 50]}


def test_a_doubt_is_a_warning_at_the_callers_line():
    with pytest.warns(DoubtWarning, match="zeros would delete") as caught:
        graph = read_graph(pd.DataFrame({"source": list("abc"), "target": list("bcd"), "value": [0, 0, 1]}))
    assert [(str(each.message), each.filename) for each in caught] == [(graph.doubts[0], __file__)]


def test_open_files(saved):
    path = saved("\ufeffa pp é\n", "links.sif")
    declared = '<?xml version="1.0" encoding="latin-1"?><graphml><graph><edge source="a" target="é"/></graph></graphml>'
    with path.open("rb") as binary, path.open(encoding="utf-8") as text:
        for file in (binary, text, io.BytesIO(gzip.compress("a,é".encode())), io.StringIO(declared)):
            assert spelled(read_graph(file)) == "a-é"
            assert not file.closed
    assert "a row for 1 of 2" in notes(read_graph(path, nodes=io.StringIO("id,age\na,1\n")))
    with pytest.raises(InputError, match="closed file"):
        read_graph(binary)
    with path.open(encoding="ascii") as text, pytest.raises(InputError, match="wrong encoding"):
        read_graph(text)


@pytest.mark.parametrize(
    ("given", "words"),
    [
        (None, "a path, an open file, or a pandas, polars or Arrow table"),
        ([("a", "b")], "list. To make a table"),
        ("https://example.org/edges.csv", "downloads nothing"),
        ("a,b\n" * 2000, "wrap it in io.StringIO"),
        (networkx.path_graph(2), "from_networkx"),
        (pl.LazyFrame({"a": [1]}), "collect"),
        (pd.DataFrame(), "no rows"),
        (pd.DataFrame({"source": [], "target": []}), "no rows"),
        (pa.table({"a": [5, 6]}), "two columns"),
    ],
)
def test_anything_else_is_refused_with_what_is_taken(given, words):
    with pytest.raises(InputError, match=words):
        read_graph(given)


def test_an_array_is_no_node_table():
    with pytest.raises(InputError, match="Node table: Walkscope reads a path"):
        read_graph(io.StringIO("a b"), nodes=np.zeros(2))


class Edges(dict):
    def attributes(self):
        return list(self)


def like_igraph(edges, vertices, **edge_attributes):
    """igraph's licence keeps it out of the dependencies, so this stands in with the same few methods."""
    nodes = [SimpleNamespace(attributes=vertex.copy) for vertex in vertices]
    return SimpleNamespace(get_edgelist=lambda: edges, is_directed=lambda: True, vs=nodes, es=Edges(edge_attributes))


def test_igraph():
    named = Graph.from_igraph(like_igraph([(0, 1), (1, 0)], [{"name": "a", "age": 3}, {"name": "b"}], weight=[2, None]))
    assert (spelled(named), list(named.columns), named.origin) == ("a>b:2 b>a:1", ["age"], {})
    alike = Graph.from_igraph(like_igraph([(0, 1), (0, 1)], [{"name": "a"}, {"name": "a"}]))
    assert (spelled(alike), list(alike.names), alike.origin) == ("0>1:2", ["a", "a"], {"integer_ids": True})
    with pytest.raises(InputError, match="must be an igraph graph"):
        Graph.from_igraph(networkx.path_graph(2))


def test_networkx_records_whether_its_ids_were_integers():
    assert Graph.from_networkx(networkx.path_graph(2)).origin == {"integer_ids": True}
    assert Graph.from_networkx(networkx.path_graph("01")).origin == {}
