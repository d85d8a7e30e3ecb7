"""Small graphs for tests."""

import networkx as nx
import numpy as np

from sampler_core import Graph


def karate(weighted=False):
    return Graph.from_networkx(nx.karate_club_graph(), weight="weight" if weighted else None)


def graph_of(edges, directed=False, isolated=()):
    """From (source, target) or (source, target, weight) tuples."""
    graph = nx.DiGraph() if directed else nx.Graph()
    for source, target, *weight in edges:
        graph.add_edge(source, target, **({"weight": weight[0]} if weight else {}))
    graph.add_nodes_from(isolated)
    return Graph.from_networkx(graph)


def awkward_networkx(directed, weighted, seed=5):
    """Hubs, a self-loop, an isolated node and a second component; dead ends too if directed."""
    graph = nx.gnm_random_graph(24, 50, seed=seed, directed=directed)
    graph.add_edges_from([(3, 3), (0, 24), (25, 26), *((1, node) for node in range(2, 20))])
    graph.add_node(27)
    if weighted:
        random = np.random.default_rng(seed)
        for *_, data in graph.edges(data=True):
            data["weight"] = float(random.lognormal(0, 1))
    return graph


def awkward(directed=False, weighted=False):
    return Graph.from_networkx(awkward_networkx(directed, weighted))
