"""The public graphs with known communities."""

import networkx as nx

from sampler_core import Graph


def community(datasets, name):
    """Read by networkx, unweighted and without self-loops, as the reference values are."""
    graph = nx.Graph(nx.read_gml(datasets / "community" / f"{name}.gml"))
    graph.remove_edges_from(list(nx.selfloop_edges(graph)))
    return Graph.from_networkx(graph, weight=None)
