import networkx as nx
import pytest

from sampler_core import Graph
from sampler_core.nearby.neighbourhood import neighbourhood


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("hops", [1, 2])
def test_a_small_neighbourhood_is_whole(directed, hops):
    plain = nx.gnm_random_graph(200, 500, seed=1, directed=directed)
    plain.add_edge(5, 5)
    found = neighbourhood(Graph.from_networkx(plain), 5, hops)
    expected, nodes = nx.ego_graph(plain, 5, hops, undirected=True), found["nodes"]
    assert nodes[0] == 5
    assert sorted(nodes) == sorted(expected)
    ends = zip(found["edges"]["source"], found["edges"]["target"], strict=True)
    drawn = type(plain)((nodes[source], nodes[target]) for source, target in ends)
    drawn.add_edge(5, 5)
    assert drawn.adj == expected.adj
    assert found["more"] == [len(set(nx.all_neighbors(plain, node)) - set(nodes)) for node in nodes]


def test_a_hub_shows_its_strongest_neighbours_and_more_on_request():
    star = nx.Graph((0, leaf, {"weight": leaf}) for leaf in range(1, 2001))
    graph = Graph.from_networkx(star)
    first, further = neighbourhood(graph, 0, 1), neighbourhood(graph, 0, 1, [0, 7])
    assert first["nodes"] == [0, *range(2000, 1940, -1)]
    assert further["nodes"] == [0, *range(2000, 1915, -1)]
    assert (first["more"][0], further["more"][0], further["full"]) == (1940, 1915, False)
    assert neighbourhood(graph, 0, 1, [0] * 50)["full"]


def test_two_hops_use_all_their_room():
    novel = nx.convert_node_labels_to_integers(nx.les_miserables_graph())
    valjean = max(novel, key=novel.degree)
    assert len(neighbourhood(Graph.from_networkx(novel), valjean, 2)["nodes"]) == len(nx.ego_graph(novel, valjean, 2))
    lopsided = nx.Graph([(0, leaf) for leaf in range(1, 30)] + [(1, leaf) for leaf in range(30, 900)])
    assert len(neighbourhood(Graph.from_networkx(lopsided), 0, 2)["nodes"]) == 200
