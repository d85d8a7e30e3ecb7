"""The top of a personalised PageRank, without solving it for the whole graph.

A forward push settles the probability near the sources. What it leaves is far from them and thinly spread, so a rough
account of it is enough. On an undirected graph it ends up in proportion to the degrees. On a directed graph walkers
carry it on (FORA; Wang et al. 2017).
"""

import io
import os
import warnings
from dataclasses import dataclass
from typing import Any

import numpy as np

from sampler_core.arrays import Floats, Indices, Longs
from sampler_core.compiled import compiled_in_place
from sampler_core.engine.push import Push, pushing
from sampler_core.engine.walkers.moves import Rows, aim, arrive, row_of, walking_rows
from sampler_core.engine.walkers.streams import substream
from sampler_core.graph import views
from sampler_core.graph.components import weak_components
from sampler_core.graph.graph import Graph, expect_graph, per_graph
from sampler_core.graph.labels import Labels
from sampler_core.parameters.node_lists import Nodes, listed_nodes, listed_shares
from sampler_core.parameters.scalars import Integer, Real

SOURCES = Nodes(name="sources", label="Sources", help="The nodes to start from.", takes_weights=True)
TOP = Integer(name="top", label="Top", help="How many nodes to list.", default=100, minimum=1)
RESTART = Real(
    name="restart",
    label="Restart",
    help="The chance at each step that the walk goes back to a source. The higher, the nearer it stays.",
    default=0.15,
    minimum=0.01,
    maximum=0.99,
)

# Enough for the top 100 from one ordinary node. Work is counted in edges followed.
_TOLERANCE = 8e-7
# From a hub or a long list the probability starts out thinner, and the tolerance must follow: it is at most this over
# the number of the sources' edges.
_TOLERANCE_AN_EDGE = 0.01
_MOST_WORK = 3_000_000
# So little work is not felt, so a small graph gets a finer answer than it needs.
_FREE_WORK = 100_000
_FINEST_TOLERANCE = 1e-12
_WALKER_STEPS = 600_000
_FLOCK = 64


@dataclass(frozen=True)
class Related:
    """The nodes, best first, with their scores."""

    nodes: Indices
    scores: Floats
    # Whether the limit on work was reached, which leaves the scores rougher than usual.
    cut_short: bool


def related(graph: Graph, sources: Any, *, top: int = 100, restart: float = 0.15) -> dict[str, float]:
    """The `top` nodes that are most related to the `sources`, as {label: score}, best first and without the sources.

    `sources` is a list of names, a dict of names and weights, or a file of them.

    A score estimates personalised PageRank: the share of its time that a walker spends at the node, if it goes back to
    a source with probability `restart` at each step. A call takes milliseconds on a graph of any size, once the first
    has set up its work arrays. From a large hub or a long list, a RuntimeWarning says that the scores are rougher.

    >>> import networkx, sampler_core
    >>> club = sampler_core.Graph.from_networkx(networkx.karate_club_graph(), weight=None)
    >>> list(sampler_core.related(club, ["9"], top=3))
    ['33', '2', '32']
    """
    if isinstance(sources, os.PathLike | io.IOBase):
        from sampler_core.readers.node_list import list_text  # the readers are slow to load

        sources = list_text(sources)
    found = related_to_list(expect_graph(graph), sources, top, restart)
    if found.cut_short:
        warnings.warn(
            "The sources reach too much of the graph for a quick answer, so these scores are rough. "
            'For exact ones, use run("pagerank", graph, sources=..., methods=["exact"]).',
            RuntimeWarning,
            stacklevel=2,
        )
    return dict(zip(graph.labels.take(found.nodes.tolist()), found.scores.tolist(), strict=True))


def related_to_list(graph: Graph, sources: Any, top: Any, restart: Any) -> Related:
    """Checks all three, as a user gave them."""
    listed = SOURCES.parse_for(graph, sources)
    nodes, shares = listed_nodes(graph, listed), listed_shares(graph, listed)
    return most_related(graph, nodes, shares, TOP.parse(top), RESTART.parse(restart))


def most_related(graph: Graph, sources: Indices, shares: Floats, top: int, restart: float) -> Related:
    """`sources` are distinct, and their `shares` of the restarts add up to 1."""
    source_edges = max(1, int(graph.degrees[sources].sum()))
    tolerance = min(_TOLERANCE * min(1, 100 / top), _TOLERANCE_AN_EDGE / source_edges)
    with pushing(graph, sources, shares, restart) as push:
        reached = push.refine(tolerance, _MOST_WORK)
        while push.work < _FREE_WORK and tolerance > _FINEST_TOLERANCE:
            tolerance /= 1.5
            push.refine(tolerance, 3 * _FREE_WORK)
        if graph.directed:
            nodes, scores, total = _walk_on(graph, push, restart)
        else:
            nodes, scores, total = _spread_by_strength(graph, push, restart, sources, top)
    leaders = _leaders(nodes, scores, len(sources), top)
    return Related(nodes[leaders], scores[leaders] / total, not reached)


def _leaders(nodes: Indices, scores: Floats, sources: int, top: int) -> Longs:
    """The places of the best scores above 0, in order, leaving out the sources at the start."""
    least = np.partition(scores[sources:], -top)[-top] if top < len(scores) - sources else 0.0
    leaders = sources + np.flatnonzero(scores[sources:] >= least if least else scores[sources:])
    return leaders[np.lexsort((nodes[leaders], -scores[leaders]))[:top]]


def _spread_by_strength(
    graph: Graph, push: Push, restart: float, sources: Indices, top: int
) -> tuple[Indices, Floats, float]:
    """The candidates with their scores, and the total of all scores. Untouched, only the largest hubs can lead."""
    by_strength, bounds, volumes = _components_by_strength(graph)
    own, counts = np.unique(weak_components(graph)[sources[graph.degrees[sources] > 0]], return_counts=True)
    for component, count in zip(own.tolist(), counts.tolist(), strict=True):
        hubs = by_strength[bounds[component] : bounds[component + 1]][: top + count]
        push.credit(hubs, np.zeros(len(hubs)))
    nodes, scores, residuals = push.reached()
    scores += restart * residuals
    onward, strengths = (1 - restart) * residuals, views.strengths(graph).take(nodes)
    onward[: len(sources)] *= graph.degrees[sources] > 0
    total = float(scores.sum() + onward.sum())
    if not len(own):
        return nodes, scores, total
    if len(own) == 1:  # the usual case needs no look-ups
        spread = strengths * (onward.sum() / volumes[own[0]])
    else:
        parts = np.minimum(np.searchsorted(own, weak_components(graph)[nodes]), len(own) - 1)
        spread = strengths * (np.bincount(parts, onward) / volumes[own])[parts]
    scores += spread
    # Near ties are common. For the contenders, the first of the moves that were spread is worked out after all.
    contenders = _leaders(nodes, scores, len(sources), 2 * top)
    contenders = contenders[graph.degrees[nodes[contenders]] <= _MOST_WORK / (10 * top)]
    scores[contenders] += restart * ((1 - restart) * push.arriving(nodes[contenders]) - spread[contenders])
    return nodes, scores, total


@per_graph
def _components_by_strength(graph: Graph) -> tuple[Indices, Longs, Floats]:
    """The nodes, a component at a time and the strongest first; where each component starts; and its total strength."""
    components, strengths = weak_components(graph), views.strengths(graph)
    order = np.lexsort((-strengths, components)).astype(np.int32)
    volumes = np.asarray(np.bincount(components, strengths), np.float64)
    return order, np.concatenate(([0], np.cumsum(np.bincount(components)))), volumes


def _walk_on(graph: Graph, push: Push, restart: float) -> tuple[Indices, Floats, float]:
    """The candidates with their scores, and the total of all scores."""
    nodes, _, residuals = push.reached()
    push.credit(nodes, restart * residuals)
    # Walkers start at evenly spaced points of the residuals, and as many halt at each step as should on average.
    bounds = np.cumsum(residuals)
    count = round(restart * min(_WALKER_STEPS, bounds[-1] / _FINEST_TOLERANCE))
    launched: Longs = np.rint(bounds * (count / (bounds[-1] or 1))).astype(np.int64)
    walkers = np.repeat(nodes, np.diff(launched, prepend=0))
    np.random.default_rng(0).shuffle(walkers)
    rows, worth, step = walking_rows(graph), restart * bounds[-1] / max(count, 1), 0
    while len(walkers := walkers[: int((1 - restart) * len(walkers))]):
        step += 1
        walkers = walkers[: _move(rows, walkers, step, np.empty((_FLOCK, 2), np.int64))]
        push.credit(walkers, np.full(len(walkers), worth))
    nodes, scores, _ = push.reached()
    return nodes, scores, float(scores.sum())


@compiled_in_place
def _move(rows: Rows, walkers: Indices, step: int, aims: Longs) -> int:
    """Move each walker one step, and drop those on dead ends. Gives the number that are left."""
    left, key = 0, substream(0, step)
    for first in range(0, len(walkers), _FLOCK):
        aimed = 0
        for walker in range(first, min(first + _FLOCK, len(walkers))):
            first_edge, degree = row_of(rows, walkers[walker])
            if degree:
                aims[aimed, 0], aims[aimed, 1] = aim(rows, first_edge, degree, substream(key, walker))
                aimed += 1
        for slot in range(aimed):
            walkers[left + slot] = arrive(rows, aims[slot, 0], aims[slot, 1])
        left += aimed
    return left


def warm_up() -> None:
    """Compile what `related` needs, or load it from the cache."""
    for directed in (False, True):
        pair = Graph(np.arange(3, dtype=np.int32), np.array([1, 0], np.int32), None, Labels.numbered(2), directed)
        most_related(pair, np.zeros(1, np.int32), np.ones(1), 1, 0.01)
