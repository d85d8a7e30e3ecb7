"""The proposals that NMMC and the urn make along directed edges, and what each is worth (b in the paper)."""

import numpy as np

from sampler_core.analyses.sample.crawlers.base import NOWHERE, Crawl, aim_at, any_source, query, site_of
from sampler_core.compiled import inline
from sampler_core.engine.walkers.streams import Record, below, draw, uniform
from sampler_core.graph.rows import find_edge
from sampler_core.prefetch import prefetch
from sampler_core.results.trace import Move


@inline
def propose_all(crawl: Crawl) -> None:
    """Give each agent a uniform out-neighbour, or now and then a source (equation 26)."""
    for number in range(len(crawl.agents)):
        agent = crawl.agents[number]
        here = site_of(crawl, agent.node)
        if crawl.follow < 1 and (here.degree == 0 or uniform(draw(agent)) >= crawl.follow):
            agent.edge = NOWHERE
        else:
            aim_at(crawl, agent, here.first_edge + below(draw(agent), here.degree))
    for number in range(len(crawl.agents)):
        agent = crawl.agents[number]
        agent.proposal = any_source(crawl, agent) if agent.edge == NOWHERE else crawl.targets[np.uint32(agent.edge)]
        prefetch(crawl.sites, agent.proposal)
        if len(crawl.seen):
            prefetch(crawl.seen, agent.edge)


@inline
def proposed_move(agent: Record) -> int:
    return Move.JUMP.value if agent.edge == NOWHERE else Move.STEP.value


@inline
def appraise(crawl: Crawl, agent: Record) -> float:
    """The worth of an agent's proposal. Reading the proposed node costs a query, whatever comes of it."""
    if crawl.eigenvector:
        return float(site_of(crawl, agent.node).degree)
    there = site_of(crawl, agent.proposal)
    query(crawl, there)
    if len(crawl.seen) and agent.edge != NOWHERE and not crawl.seen[agent.edge]:
        crawl.seen[agent.edge] = True
        there.in_degree += 1
        if crawl.target_is_in_degree:
            there.share = there.in_degree
    return worth(crawl, agent.node, agent.proposal, agent.edge != NOWHERE)


@inline
def worth(crawl: Crawl, node: int, proposal: int, along_edge: bool) -> float:
    """Equation 9: π(j) / (π(i) · the chance of proposing j from i · the number of nodes that can propose j)."""
    here, there = site_of(crawl, node), site_of(crawl, proposal)
    if crawl.follow == 1 or not there.source:
        return there.share * here.degree / (here.share * crawl.follow * there.in_degree)
    chance = (1 - crawl.follow if here.degree else 1.0) / len(crawl.sources)
    if along_edge or find_edge(crawl.offsets, crawl.targets, node, proposal) >= 0:
        chance += crawl.follow / here.degree
    # Every node can propose a source. A crawl that must find the in-degrees must find their number too.
    entrances = crawl.queried[0] if len(crawl.seen) else len(crawl.sites)
    return there.share / (here.share * chance * entrances)
