"""The library takes what a notebook has at hand, and gives back things that act as they look."""

import gc
import weakref

import networkx as nx
import numpy as np
import pytest

from sampler_core import Graph, InputError, random_walks, run
from sampler_core.engine.walkers.random_walks import Walks
from sampler_core.graph.columns import column_of, column_values
from tests.support.graphs import graph_of, karate


class Table:
    """As much of a pandas DataFrame as the library looks at."""

    ndim, shape = 2, (2, 2)

    def __init__(self, index, columns):
        self.index, self.columns = index, columns

    def __array__(self, dtype=None, copy=None):
        return np.array([[0, 2], [0, 0]], dtype)

    def __iter__(self):
        return iter(self.columns)


def test_labels_act_as_a_list_and_take_arrays():
    labels = graph_of([("a", "b"), ("b", "c")]).labels
    assert labels[np.array([2, 0])] == labels[[-1, 0]] == ["c", "a"]
    assert labels[np.array([False, True, False])] == [labels[np.int8(-2)]] == ["b"]
    assert ["z"] + labels + ["d"] == list("zabcd")  # noqa: RUF005
    with pytest.raises(IndexError, match="no label 3 among 3"):
        labels[3]
    with pytest.raises(TypeError, match=r"labels\.index\('a'\)"):
        labels["a"]
    with pytest.raises(ValueError, match="look for '3'"):
        labels.index(3)


def test_a_column_of_text_acts_as_an_array():
    column = column_of(["x", np.float32("nan"), "y"])
    assert list(column) == np.asarray(column).tolist() == [column[0], column[1], column[-1]] == ["x", None, "y"]
    assert (column == "y").tolist() == (~(column != "y")).tolist() == [False, False, True]
    assert repr(column) == "Categories(['x', None, 'y'])"
    assert column_values(column_of([1.5, type("NAType", (), {})()])) == [1.5, None]


def test_a_method_lists_what_it_holds():
    method = run("pagerank", karate(), methods="exact").methods["exact"]
    assert repr(method) == "<MethodResult: repeats=0, summary=['error_bound'], columns=['score']>"


def test_a_column_cannot_be_slipped_into_a_graph():
    with pytest.raises(TypeError):
        karate().columns["short"] = np.zeros(2)


def test_a_tuple_names_its_node():
    grid = Graph.from_networkx(nx.grid_2d_graph(2, 2))
    assert run("pagerank", grid, sources=[(0, 1)], methods="exact").parameters["sources"] == ["(0, 1)"]
    assert random_walks(grid, [(1, 1), "(0, 1)"], 1).tolist() == [[3], [1]]
    assert run("pagerank", grid, sources="(0, 1)", methods="exact").parameters["sources"] == ["(0, 1)"]
    with pytest.raises(InputError, match="Commas separate names"):
        run("pagerank", grid, sources=["(0", "1)"])


@pytest.mark.parametrize("nodes", [Table([0, 1], [0, 1]), np.array([[0, 1], [2, 3]]), [[0, 1], 2], [True, 2]])
def test_a_table_is_no_list_of_nodes(nodes):
    with pytest.raises(InputError, match="sources must be a"):
        run("pagerank", karate(), sources=nodes)
    with pytest.raises(InputError, match="starts must be a flat list"):
        random_walks(karate(), nodes)


def test_a_table_names_its_nodes():
    assert list(Graph.from_scipy(Table("ab", "ab")).to_networkx().edges(data="weight")) == [("a", "b", 2)]
    with pytest.raises(InputError, match="same nodes in the same order"):
        Graph.from_scipy(Table("ab", "ba"))


@pytest.mark.parametrize("dtype", [bool, np.uint8, np.float16, np.longdouble, object])
def test_a_dense_matrix_may_hold_any_real_type(dtype):
    assert Graph.from_scipy(np.tri(2).astype(dtype)).to_scipy().toarray().tolist() == [[1, 0], [1, 1]]


def test_rounding_gives_a_matrix_no_direction():
    assert not Graph.from_scipy([[0, 0.1 + 0.2], [0.3, 0]]).directed
    assert Graph.from_scipy([[0, 0.3 + 1e-12], [0.3, 0]]).directed


def test_an_edge_of_weight_zero_is_accounted_for():
    assert graph_of([("a", "b", 0), ("b", "c", 1)]).notes == ("Left out 1 edge of weight 0.",)


def test_a_graph_is_freed_with_its_last_reference():
    graph = Graph.from_networkx(nx.path_graph(3))
    run("pagerank", graph, methods="exact")  # compiling leaves garbage of its own
    graph = Graph.from_networkx(nx.path_graph(3))
    gc.disable()
    try:
        run("pagerank", graph, methods="exact")
        watch = weakref.ref(graph)
        del graph
        assert watch() is None
    finally:
        gc.enable()


def test_slices_shrink_where_node2vec_rejects_most_edges():
    clique = Graph.from_scipy(np.ones((40, 40)))
    sizes = [Walks(clique, np.uint64(1), 100, 0.0, 1.0, q).block_size for q in (1, 4, 8, 1e9, 1e-9)]
    assert sizes == [10_000, 10_000, 5000, 1000, 1000]
