"""The directed unbiased random walk (Ribeiro et al. 2012): one crawler that builds an undirected graph as it goes."""

from typing import NamedTuple

import numpy as np

from sampler_core.analyses.sample.crawlers.base import Crawl, Crawler, query, site_of
from sampler_core.arrays import Bools, Floats, Indices, Longs
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.engine.walkers.streams import below, draw, uniform
from sampler_core.engine.walkers.tracing import record
from sampler_core.graph import views
from sampler_core.results.trace import Move

_USED, _JUMPS, _FOUND_BY_JUMPS = range(3)


class Built(NamedTuple):
    """The undirected graph so far. A visited node's site points into `neighbours`."""

    neighbours: Indices
    visited: Bools
    counts: Longs
    # Read only for edges from visited nodes, which the crawler has seen. It spares a list on every unvisited node.
    in_offsets: Indices
    in_sources: Indices


class Durw(Crawler):
    """One round is as many steps as the other methods' agents take between them."""

    steps_a_slice = 100_000

    def prepare(self, repeat: int) -> None:
        graph, inward = self.scope.graph, views.reverse(self.scope.graph)
        neighbours, visited = np.empty(2 * graph.edge_count, np.int32), np.zeros(graph.node_count, np.bool_)
        self._built = Built(neighbours, visited, np.zeros(3, np.int64), inward.offsets, inward.targets)

    def advance(self, first: int, stop: int) -> None:
        _play(self.crawl, self._built, self.study["jump_weight"], self.mass, (stop - first) * self.study["agents"])

    def queries(self) -> float:
        """Every jump is paid for, and its price covers the node that it finds."""
        counts = self._built.counts
        return float(super().queries() - counts[_FOUND_BY_JUMPS] + counts[_JUMPS] * self.study["jump_cost"])


@compiled_in_place
def _play(crawl: Crawl, built: Built, jump_weight: float, mass: Floats, steps: int) -> None:
    agent = crawl.agents[0]
    _visit(crawl, built, agent.node)
    for _ in range(steps):
        here = site_of(crawl, agent.node)
        jumps = uniform(draw(agent)) * (here.degree + jump_weight) >= here.degree
        if jumps:
            agent.node = below(draw(agent), len(crawl.sites))
            built.counts[_JUMPS] += 1
            built.counts[_FOUND_BY_JUMPS] += not built.visited[agent.node]
        else:
            agent.node = built.neighbours[here.first_edge + below(draw(agent), here.degree)]
        _visit(crawl, built, agent.node)
        there = site_of(crawl, agent.node)
        mass[agent.node] += there.share / (there.degree + jump_weight)
        record(crawl.recorder, agent.track, agent.node, Move.JUMP.value if jumps else Move.STEP.value)


@inline
def _visit(crawl: Crawl, built: Built, node: int) -> None:
    """A first visit fixes a node's neighbours: the visited nodes that point to it, and the others that it points to."""
    if built.visited[node]:
        return
    first = used = built.counts[_USED]
    for edge in range(built.in_offsets[node], built.in_offsets[node + 1]):
        if built.visited[built.in_sources[edge]]:
            built.neighbours[used] = built.in_sources[edge]
            used += 1
    for edge in range(crawl.offsets[node], crawl.offsets[node + 1]):
        if not built.visited[crawl.targets[edge]]:
            built.neighbours[used] = crawl.targets[edge]
            used += 1
    site = site_of(crawl, node)
    query(crawl, site)
    site.first_edge, site.degree = first, used - first
    built.visited[node], built.counts[_USED] = True, used
