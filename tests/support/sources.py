"""Sources for the tests of crawls, and shorthands for their results."""

from collections import Counter
from contextlib import closing

import networkx as nx

from sampler_core.crawling.journal import Journal
from sampler_core.crawling.known import Known
from sampler_core.crawling.pacing import Pacer
from sampler_core.crawling.questioner import Questioner
from sampler_core.crawling.replies import INCOMING, NEIGHBOURS, VALUE
from sampler_core.crawling.sources.own_code import OwnCode


class Counting:
    """Neighbours from a networkx graph, with a count of every call. Call number `fails_at` raises `failure`."""

    def __init__(self, graph, fails_at=None, failure=KeyboardInterrupt):
        self.graph, self.nodes, self.calls, self.made = graph, list(graph), Counter(), 0
        self.fails_at, self.failure = fails_at, failure

    def count(self, question, node):
        self.made += 1
        if self.made == self.fails_at:
            raise self.failure
        self.calls[question, node] += 1

    def neighbours(self, node):
        self.count("neighbours", node)
        return list(self.graph[node])

    @property
    def asked(self):
        return {node for question, node in self.calls if question != "random_node"}


class Valued(Counting):
    """With the node attribute `value`, and random nodes."""

    def value(self, node):
        self.count("value", node)
        return self.graph.nodes[node].get("value")

    def random_node(self, rng):
        self.count("random_node", draw := rng.random())
        return self.nodes[int(draw * len(self.nodes))]


def network(nodes=3000):
    """It mixes fast, and its values go with its degrees, so a crawl that forgets to reweigh is far off."""
    graph = nx.barabasi_albert_graph(nodes, 3, seed=1)
    nx.set_node_attributes(graph, {node: degree + node % 7 / 10 for node, degree in graph.degree}, "value")
    return graph


def known_of(code, budget=10**9, seed=1):
    """What the rules walk on, without a crawl around it."""
    source = OwnCode(code)
    with closing(Journal(None, "")) as journal:
        questioner = Questioner(source, journal, Pacer(None, 0), parallel=1, as_text=False)
    return Known(questioner, [each for each in (NEIGHBOURS, INCOMING, VALUE) if each in source.questions], budget, seed)


def summary(result):
    return result.methods[result.leading].summary


def values(result):
    return {name: figure.value for name, figure in summary(result).items()}


def holds(figure, truth):
    return figure.low <= truth <= figure.high


def bits(result):
    """All of a result that a crawl decides, its tracks included."""
    tracks = {name: (each.trace.nodes.tolist(), each.trace.moves.tolist()) for name, each in result.methods.items()}
    return result.to_dict(), tracks
