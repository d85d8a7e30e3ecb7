"""The formats that graph programs write."""

import json

import networkx as nx
import numpy as np
import pytest
from scipy import io, sparse

from sampler_core import InputError, read_graph
from sampler_core.graph.columns import column_values
from tests.support.graph_files import EDGES, GML, OLD_GEXF, PAJEK, YED
from tests.support.reading import edge_map, expected_map, notes, spelled


def _as_json(convert):
    return lambda graph, path: path.write_text(json.dumps(convert(graph)))


WRITERS = [nx.write_graphml, nx.write_gexf, nx.write_gml, nx.write_pajek]
WRITERS += [_as_json(convert) for convert in (nx.node_link_data, nx.adjacency_data, nx.cytoscape_data)]


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
@pytest.mark.parametrize("write", WRITERS)
def test_what_networkx_writes(tmp_path, write, kind):
    edges = [("New York", "é&<b>", 2.5), ("é&<b>", "007", 1e-7), ("007", "007", 3.0)]
    original = kind()
    original.add_weighted_edges_from(edges)
    original.add_node("alone")
    for at, node in enumerate(original):
        original.nodes[node].update(x=float(at), y=1.5, team=f"team {at % 2}")
    write(original, tmp_path / "graph")
    graph = read_graph(tmp_path / "graph")
    assert graph.directed == original.is_directed()
    assert list(graph.labels) == list(original)
    assert edge_map(graph) == expected_map(edges, graph.directed)
    assert column_values(graph.columns["team"]) == ["team 0", "team 1", "team 0", "team 1"]
    assert graph.positions[:, 0].tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize("write", [nx.write_adjlist, nx.write_edgelist, nx.write_weighted_edgelist])
def test_the_lists_that_networkx_writes(tmp_path, write):
    original = nx.les_miserables_graph()
    write(original, tmp_path / "graph")
    edges = original.edges if write is nx.write_adjlist else original.edges(data="weight")
    assert edge_map(read_graph(tmp_path / "graph")) == expected_map(edges, directed=False)


@pytest.mark.parametrize("dense", [False, True])
@pytest.mark.parametrize("symmetric", [False, True])
def test_what_scipy_writes(tmp_path, dense, symmetric):
    matrix = sparse.random_array((30, 30), density=0.2, rng=1)
    matrix = matrix + matrix.T if symmetric else matrix
    symmetry = "symmetric" if symmetric else "general"
    io.mmwrite(tmp_path / "graph.mtx", matrix.toarray() if dense else matrix, symmetry=symmetry)
    for directed in (None, True):
        graph = read_graph(tmp_path / "graph.mtx", directed=directed)
        assert graph.directed == (directed or not symmetric)
        assert np.array_equal(graph.to_scipy().toarray(), matrix.toarray())


@pytest.mark.parametrize(("text", "edges"), EDGES.items(), ids=range(len(EDGES)))
def test_what_other_programs_write(graph_of, text, edges):
    assert spelled(graph_of(text)) == edges


def test_attributes_and_coordinates_become_columns(graph_of):
    assert column_values(graph_of(OLD_GEXF).columns["size"]) == [7, 3, 3]
    assert column_values(graph_of(PAJEK).columns["team"]) == [1, 1, 2, 2]
    assert graph_of(GML).positions.tolist() == [[1, 2], [3, 4]]
    # yEd's y runs down the screen, and a box is placed by its corner.
    assert graph_of(YED).positions.tolist() == [[15, -25], [115, -65]]


def test_names_are_labels_only_where_distinct(graph_of):
    twins = OLD_GEXF.replace('label="b"', 'label="a"')
    graph = graph_of(twins)
    assert list(graph.labels) == ["1", "2", "3"]
    assert column_values(graph.columns["label"]) == ["a", "a", "c"]
    assert "2 nodes have the “label” “a”" in notes(graph)
    assert list(graph_of(OLD_GEXF, label_attribute="id").labels) == ["1", "2", "3"]
    with pytest.raises(InputError, match="must be distinct"):
        graph_of(twins, label_attribute="label")


def test_any_edge_attribute_can_be_the_weight(graph_of):
    text = GML.replace("value", "cost")
    assert "Not used: the edge attribute “cost”" in notes(graph_of(text))
    assert graph_of(text, weight_column="cost").weights.tolist() == [0.5]


def test_our_own_graphml_keeps_its_ids_and_origin(graph_of):
    graph = graph_of(
        '<graphml><key id="g" for="graph" attr.name="walkscope.origin"/><key id="n" for="node" attr.name="name"/>'
        '<graph><data key="g">{"model": "ring"}</data><node id="a"><data key="n">x</data></node>'
        '<edge source="a" target="b"/></graph></graphml>'
    )
    assert (list(graph.labels), graph.origin["generated"]) == (["a", "b"], {"model": "ring"})
    assert "does not declare, and these were added: “b”" in notes(graph)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (YED[:-30], "ends early"),
        (YED.replace("</graph>", "</grape>"), "broken on line 12"),
        (YED.replace(' target="n1"', ""), "edge on line 10 has no target"),
        (GML[:-1], "ends early"),
        (GML.replace("value 0.5", 'weight "much"'), "“much” on line 5"),
        (PAJEK.replace("4 1 2", "4 1 5"), "Line 13 has “5”"),
        ("*Vertices 2\n*Matrix\n0 1\n1\n", "3 entries, not 4"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 2\n1 2\n", "promises 2 entries, and the file has 1"),
        ("%%MatrixMarket matrix coordinate pattern general\n3 3 1\n0 2\n", "Line 3 has “0”"),
        ('{"links": [{"source": "a", ', "ends early"),
        ('{"name": "not a graph"}', "holds no graph"),
        ('{"nodes": [{"id": "a"}], "links": []}', "1 node and no edges"),
    ],
    ids=lambda value: value[:20],
)
def test_a_broken_file_gives_no_partial_graph(graph_of, text, words):
    with pytest.raises(InputError, match=words):
        graph_of(text)
