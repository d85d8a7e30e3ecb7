"""Graphs and shorthands for the tests of `sample`."""

import networkx as nx

import sampler_core
from sampler_core import Graph

# Uneven degrees, mutual edges, and cycles of coprime lengths.
TANGLE = [(0, 1), (1, 2), (2, 0), (2, 3), (3, 4), (4, 0), (1, 4), (4, 5), (5, 0), (0, 3), (5, 6), (6, 0), (3, 0)]
# Every cycle's length is a multiple of 3, and of 2.
PERIOD_THREE = [(0, 2), (0, 3), (1, 3), (2, 4), (3, 4), (3, 5), (3, 6), (4, 0), (5, 0), (5, 1), (6, 0)]
PERIOD_TWO = [(0, 3), (0, 4), (0, 5), (1, 3), (2, 3), (3, 0), (3, 1), (4, 1), (4, 2), (5, 0)]
# From 0 and 1: a cycle, a trap and dead ends. Node 9 points in, but cannot be reached.
LEAKY = [(0, 1), (0, 2), (1, 2), (2, 3), (3, 0), (3, 4), (4, 5), (5, 4), (2, 6), (1, 7), (9, 2), (9, 7)]


def with_columns(edges, kind=nx.DiGraph):
    """Node i is named i, and has the uneven positive column `size`."""
    graph = kind()
    graph.add_nodes_from((node, {"size": 3.0 + node * 3 % 4}) for node in sorted({end for e in edges for end in e}))
    graph.add_edges_from(edges)
    return Graph.from_networkx(graph)


def directed_ring(nodes=1000):
    return Graph.from_networkx(nx.DiGraph((i, (i + hop) % nodes) for i in range(nodes) for hop in (1, 2, 3)))


def crawl(graph, **parameters):
    return sampler_core.run("sample", graph, **{"repeats": 2, "threads": 1} | parameters)


def figure(result, method, name="tvd"):
    return result.methods[method].summary[name].value


def shares(result, method):
    return result.methods[method].columns["probability"]


def notes_with(result, words):
    return [note for note in result.notes if words in note]
