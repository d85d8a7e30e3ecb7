import copy
import json

import networkx as nx
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import sparse

from sampler_core import Graph, InputError
from sampler_core.graph import views
from sampler_core.graph.columns import column_of, column_values
from sampler_core.graph.components import strong_components, weak_components
from sampler_core.graph.graph import build_graph
from sampler_core.graph.labels import Labels
from sampler_core.graph.storage import open_graph, save_graph
from tests.support.graphs import awkward, awkward_networkx, graph_of, karate

KINDS = [(directed, weighted) for directed in (False, True) for weighted in (False, True)]
NAMES = st.lists(st.text(st.characters(codec="utf-8", exclude_characters="\0"), max_size=4), unique=True, max_size=90)


def dense(graph):
    return graph.to_scipy().toarray()


@given(st.lists(st.tuples(st.integers(0, 5), st.integers(0, 5), st.integers(0, 3)), max_size=30), st.booleans())
def test_rows_hold_the_summed_edges_in_order(edges, directed):
    expected = np.zeros((6, 6))
    for source, target, weight in edges:
        expected[source, target] += weight
        expected[target, source] += 0 if directed or source == target else weight
    sources, targets, weights = np.array(edges, int).reshape(-1, 3).T
    graph = build_graph(Labels.numbered(6), sources, targets, weights.astype(float), directed=directed)
    np.testing.assert_array_equal(dense(graph), expected)
    assert graph.targets.tolist() == expected.nonzero()[1].tolist()
    assert graph.edge_count == np.count_nonzero(expected if directed else np.triu(expected)) == len(graph.edges()[0])


@pytest.mark.parametrize(("directed", "weighted"), KINDS)
def test_round_trips_through_networkx_and_scipy(directed, weighted):
    original = nx.relabel_nodes(awkward_networkx(directed, weighted), str)
    nx.set_node_attributes(original, {"0": "red", "1": "blue"}, "colour")
    nx.set_node_attributes(original, {"2": 2.5}, "size")
    graph = Graph.from_networkx(original)
    assert nx.utils.graphs_equal(graph.to_networkx(), original)
    np.testing.assert_array_equal(dense(graph), nx.to_numpy_array(original))
    again = Graph.from_scipy(graph.to_scipy(), labels=graph.labels)
    assert (again.directed, again.weighted, again.labels) == (directed, weighted, list(original))
    np.testing.assert_array_equal(dense(again), dense(graph))


def test_parallel_edges_add_up():
    assert dense(Graph.from_networkx(nx.MultiGraph([(0, 1), (1, 0), (1, 2)])))[1].tolist() == [2, 0, 1]


def test_from_scipy_leaves_its_argument_alone():
    matrix = sparse.csr_array(([0.0, 2.0, 1.0], [0, 1, 1], [0, 3, 3]), shape=(2, 2))
    assert dense(Graph.from_scipy(matrix)).tolist() == [[0, 3], [0, 0]]
    assert matrix.data.tolist() == [0, 2, 1]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (lambda: Graph.from_networkx(nx.Graph()), "no nodes"),
        (lambda: Graph.from_networkx(nx.Graph([(1, "1")])), "both be named “1”"),
        (lambda: Graph.from_networkx(nx.Graph([("a\0", "b")])), "zero byte"),
        (lambda: graph_of([("a", "b", -1)]), "“a” to “b” has the weight -1"),
        (lambda: graph_of([("a", "b", "heavy")]), "“heavy”, which is no number"),
        (lambda: graph_of([("a", "b", 1e308), ("a", "c", 1e308)]), "Scale them down"),
        (lambda: Graph.from_scipy(np.ones((2, 3))), "square"),
        (lambda: Graph.from_scipy(np.array([[0, np.nan], [1, 0]])), "weight nan"),
        (lambda: Graph.from_scipy(np.tri(2), directed=False), "not symmetric"),
        (lambda: Graph.from_scipy(np.eye(2), labels=["a"]), "1 labels for 2 nodes"),
        (lambda: Graph.from_scipy((3, 3)), "not a tuple"),
        (lambda: Graph.from_scipy(np.ones((2, 2, 2))), "square"),
        (lambda: Graph.from_scipy([[0, "x"], [1, 0]]), "real numbers"),
        (lambda: Graph.from_scipy(np.eye(2) * 1j), "complex"),
        (lambda: Graph.from_scipy(np.tri(2), directed="no"), "True, False or None"),
        (lambda: Graph.from_scipy(np.full((2, 2), np.inf), directed=False), "weight inf"),
        (lambda: Graph.from_networkx([(1, 2)]), "not a list"),
        (lambda: Graph.from_networkx(nx.karate_club_graph(), weight="wieght"), "They have “weight”"),
    ],
)
def test_unusable_graphs_are_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        make()


@pytest.mark.parametrize(
    ("offsets", "targets", "weights"),
    [
        ([0, 1, 2], [1, 5], None),
        ([0, 1, 2], [1, -1], None),
        ([0, 9, 2], [1, 0], None),
        ([0, 2, 3], [1, 0, 0], None),
        ([0, 1, 1], [1], None),
        ([0, 1, 2, 2], [1, 0], None),
        ([0, 1, 2], [1, 0], [1.0]),
        ([0, 1, 2], [1, 0], [np.nan, np.nan]),
        ([], [], None),
    ],
)
def test_a_graph_made_by_hand_is_checked(offsets, targets, weights):
    assert Graph([0, 1, 2], [1, 0], [2.0, 2.0], Labels.numbered(2), False).edge_count == 1
    with pytest.raises(InputError, match="not the sorted rows of a graph"):
        Graph(offsets, targets, weights, Labels.numbered(2), False)


@given(NAMES)
def test_labels_find_every_name_and_no_other(names):
    labels = Labels.of(names)
    assert list(labels) == labels[:] == names
    assert labels.find([*names, "absent", "\0"]).tolist() == [*range(len(names)), -1, -1]


def test_labels_search_and_suggest():
    labels = Labels.of(["Straße", "STRASSE 2", "Gasse"])
    assert labels.search("strasse").tolist() == [0, 1]
    assert labels.near("gase") == ["Gasse"]


def test_a_column_is_numeric_only_if_no_value_would_change():
    assert column_values(column_of([1, None, 2.5, np.nan])) == [1, None, 2.5, None]
    assert column_values(column_of([2**60 + 1, None])) == [str(2**60 + 1), None]
    assert column_values(column_of(["007", 7, True])) == ["007", "7", "True"]


def test_views_match_their_matrices():
    graph = awkward(directed=True, weighted=True)
    matrix, nodes = dense(graph), np.array([1, 3, 4, 9, 27])
    loops = np.diag(np.diag(matrix))
    np.testing.assert_array_equal(dense(views.reverse(graph)), matrix.T)
    np.testing.assert_allclose(dense(views.undirected(graph)), matrix + matrix.T - loops)
    np.testing.assert_array_equal(dense(views.loopless(graph)), matrix - loops)
    np.testing.assert_array_equal(dense(views.subgraph(graph, nodes)), matrix[np.ix_(nodes, nodes)])
    np.testing.assert_allclose(views.strengths(graph), matrix.sum(axis=1))


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [(weak_components, nx.weakly_connected_components), (strong_components, nx.strongly_connected_components)],
)
def test_components_come_largest_first(ours, theirs):
    found = ours(awkward(directed=True))
    members = [set(np.flatnonzero(found == number).tolist()) for number in range(found.max() + 1)]
    assert members == sorted(theirs(awkward_networkx(True, False)), key=lambda nodes: (-len(nodes), min(nodes)))


@pytest.mark.parametrize("edges", [0, 150, 300, 600])
def test_components_of_an_undirected_graph_are_those_of_networkx(edges):
    graph = nx.gnm_random_graph(300, edges, seed=1)
    found = weak_components(Graph.from_networkx(graph))
    members = [set(np.flatnonzero(found == number).tolist()) for number in range(found.max() + 1)]
    assert members == sorted(nx.connected_components(graph), key=lambda nodes: (-len(nodes), min(nodes)))


def test_a_stored_or_copied_graph_is_the_same_graph(tmp_path):
    graph = karate(weighted=True)
    save_graph(graph, tmp_path / "graph")
    for other in (open_graph(tmp_path / "graph"), copy.deepcopy(graph)):
        assert nx.utils.graphs_equal(other.to_networkx(), graph.to_networkx())


def test_a_newer_format_is_refused(tmp_path):
    save_graph(karate(), tmp_path / "graph")
    manifest = tmp_path / "graph" / "manifest.json"
    manifest.write_text(json.dumps(json.loads(manifest.read_text()) | {"version": 99}))
    with pytest.raises(InputError, match="newer Walkscope"):
        open_graph(tmp_path / "graph")


def test_a_failed_save_leaves_nothing(tmp_path):
    graph = build_graph(Labels.numbered(1), np.zeros(1, int), np.zeros(1, int), directed=True, origin={"x": object()})
    with pytest.raises(TypeError):
        save_graph(graph, tmp_path / "graph")
    assert list(tmp_path.iterdir()) == []
