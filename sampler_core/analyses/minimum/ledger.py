"""Counting a search's visits, at a cost that follows the nodes it visits and not the graph's size."""

from typing import NamedTuple

import numpy as np

from sampler_core.arrays import Array, Floats, Indices
from sampler_core.compiled import inline
from sampler_core.engine.walkers.streams import Record
from sampler_core.prefetch import prefetch

# How many of its most visited nodes a search votes for (section 5.4).
RANKS = 5
NO_VOTE = -1

# The visits of the search under way, and over the finished ones the sums of each node's share and of its square.
_ENTRY = np.dtype([("visits", np.int64), ("shares", np.float64), ("squares", np.float64)])


class Ledger(NamedTuple):
    entries: Array
    # The nodes that the search under way has visited.
    visited: Indices


def make_ledger(node_count: int) -> Ledger:
    return Ledger(np.zeros(node_count, _ENTRY), np.empty(node_count, np.int32))


@inline
def count_visit(ledger: Ledger, search: Record) -> None:
    """A visit is entered one move late, which gives the entry of a far node time to load."""
    prefetch(ledger.entries, search.node)
    if search.ticks:
        enter_last_visit(ledger, search)
    search.last_visit = search.node
    search.ticks += 1


@inline
def enter_last_visit(ledger: Ledger, search: Record) -> None:
    entry = ledger.entries[np.uint32(search.last_visit)]
    if not entry.visits:
        ledger.visited[search.visited] = search.last_visit
        search.visited += 1
    entry.visits += 1


@inline
def cast_votes(ledger: Ledger, search: Record, heights: Floats, ballots: Indices) -> None:
    """Fill in the search's row of `ballots` with its most visited nodes. On a tie the lower comes first."""
    for position in range(search.visited):
        node, rank = ledger.visited[position], min(position, RANKS)
        while rank and _ranks_above(ledger, heights, node, ballots[search.done, rank - 1]):
            if rank < RANKS:
                ballots[search.done, rank] = ballots[search.done, rank - 1]
            rank -= 1
        if rank < RANKS:
            ballots[search.done, rank] = node


@inline
def close_accounts(ledger: Ledger, search: Record) -> None:
    for position in range(search.visited):
        entry = ledger.entries[ledger.visited[position]]
        share = entry.visits / search.ticks
        entry.shares += share
        entry.squares += share * share
        entry.visits = 0
    search.visited = search.ticks = 0


@inline
def _ranks_above(ledger: Ledger, heights: Floats, node: int, other: int) -> bool:
    lead = ledger.entries[node].visits - ledger.entries[other].visits
    return lead > 0 or (lead == 0 and heights[node] < heights[other])
