"""How the walkers from one node depend on each other (Reid et al.). Each alone is still a simple random walk."""

from typing import NamedTuple

import numpy as np

from sampler_core.arrays import Array, Bools, Floats, Indices
from sampler_core.compiled import compiled_in_place, inline
from sampler_core.engine.walkers.moves import NO_COIN, Rows, await_edge, row_of
from sampler_core.engine.walkers.streams import Bits, Record, below, draw, substream, uniform

ENDLESS = 2**31 - 1
NOBODY = -1
_HALF_TURN = np.uint64(2**63)


class Coupling(NamedTuple):
    # Walkers repel on their first so many moves.
    repelling_moves: int
    antithetic: bool
    help: str


COUPLINGS = {
    "independent": Coupling(0, False, "Every walker goes its own way."),
    "repelling": Coupling(ENDLESS, False, "Walkers from one source that share a node take different edges."),
    "transient": Coupling(1, False, "Walkers repel on their first step only."),
    "antithetic": Coupling(0, True, "Walkers come in pairs: when one stops early, the other tends to go on."),
    "repelling-antithetic": Coupling(ENDLESS, True, "Repelling and antithetic together; usually the most accurate."),
}
DEFAULT_COUPLING = "repelling-antithetic"
CITATION = "I. Reid, E. Berger, K. Choromanski and A. Weller, Repelling Random Walks."


def coupling_methods(exact_help: str) -> dict[str, str]:
    """The `methods` of an analysis that has an exact one and every coupling."""
    return {"exact": exact_help} | {name: coupling.help for name, coupling in COUPLINGS.items()}


class Scratch(NamedTuple):
    """Room for `repel` to work in."""

    # A hash table from (ensemble, node) to the last walker seen there. Empty between calls.
    table: Indices
    leaders: Indices
    hand: Indices
    # A flag for each neighbour of the largest node. Clear between calls.
    taken: Bools


def make_scratch(capacity: int, longest_row: int) -> Scratch:
    table = np.full(1 << (8 * capacity).bit_length(), NOBODY, np.int32)
    return Scratch(table, np.empty(capacity, np.int32), np.empty(capacity, np.int32), np.zeros(longest_row, np.bool_))


@inline
def lifetime(fate: Bits, mirrored: bool, halt: float, length: int) -> int:
    """The moves that a walker makes if it halts with probability `halt` before each, and at `length` at the latest.

    An antithetic pair shares one `fate`, and the mirrored walker sees each of its numbers u as (u + ½) mod 1.
    """
    if halt == 0:
        return length
    turn = _HALF_TURN if mirrored else np.uint64(0)
    moves = 0
    while moves < length and uniform(substream(fate, moves) ^ turn) >= halt:
        moves += 1
    return moves


@compiled_in_place
def repel(rows: Rows, walkers: Array, size: int, repelling_moves: int, scratch: Scratch) -> None:
    """Aim again every walker that shares its node with others of its ensemble."""
    for crowd in range(_link_crowds(walkers, size, repelling_moves, scratch)):
        leader = walkers[scratch.leaders[crowd]]
        count, slot = 1, leader.companion
        while slot != NOBODY:
            count, slot = count + 1, walkers[slot].companion
        first_edge, degree = row_of(rows, leader.node)
        if len(rows.cumulative):
            _spread_by_weight(rows, leader, first_edge, degree, count, scratch.hand)
        else:
            _spread_evenly(leader, first_edge, degree, count, scratch)
        # Deal the edges in random order.
        slot = scratch.leaders[crowd]
        for left in range(count, 0, -1):
            pick = below(draw(leader), left)
            edge = scratch.hand[pick]
            scratch.hand[pick] = scratch.hand[left - 1]
            walkers[slot].edge, walkers[slot].coin = edge, NO_COIN
            await_edge(rows, edge)
            slot = walkers[slot].companion


@inline
def _link_crowds(walkers: Array, size: int, repelling_moves: int, scratch: Scratch) -> int:
    """Chain the walkers of one ensemble on one node through `companion`, and list the first of each chain."""
    table, mask = scratch.table, np.uint64(len(scratch.table) - 1)
    crowds = 0
    for slot in range(size):
        walker = walkers[slot]
        walker.companion = NOBODY
        place = ((np.uint64(walker.node + 40503 * walker.ensemble) * np.uint64(0x9E3779B1)) >> np.uint64(16)) & mask
        if walker.edge != NOBODY and walker.step < repelling_moves:
            while table[place] != NOBODY:
                other = walkers[table[place]]
                if other.node == walker.node and other.ensemble == walker.ensemble:
                    other.companion = slot
                    scratch.leaders[crowds] = table[place]
                    crowds += other.leads
                    break
                place = (place + np.uint64(1)) & mask
            walker.leads = table[place] == NOBODY
            table[place] = slot
        scratch.hand[slot] = place
    for slot in range(size):
        table[np.uint32(scratch.hand[slot])] = NOBODY
    return crowds


@inline
def _spread_evenly(leader: Record, first_edge: int, degree: int, count: int, scratch: Scratch) -> None:
    """Full blocks take every edge once, and the rest take distinct edges at random (Floyd's sampling)."""
    dealt = 0
    while count - dealt >= degree:
        for neighbour in range(degree):
            scratch.hand[dealt + neighbour] = first_edge + neighbour
        dealt += degree
    for card in range(dealt, count):
        last = degree - count + card
        neighbour = below(draw(leader), last + 1)
        if scratch.taken[neighbour]:
            neighbour = last
        scratch.taken[neighbour] = True
        scratch.hand[card] = first_edge + neighbour
    for card in range(dealt, count):
        scratch.taken[scratch.hand[card] - first_edge] = False


@inline
def _spread_by_weight(rows: Rows, leader: Record, first_edge: int, degree: int, count: int, hand: Indices) -> None:
    """Evenly spaced points, with one random offset, on the cumulative weights."""
    offset = uniform(draw(leader))
    low = first_edge
    for card in range(count):
        low = first_above(rows.cumulative, (card + offset) / count, low, first_edge + degree - 1)
        hand[card] = low


@inline
def first_above(sums: Floats, point: float, low: int, high: int) -> int:
    """The first place from `low` on at which a running sum is above `point`, or else `high`."""
    while low < high:
        middle = (low + high) >> 1
        if sums[middle] <= point:
            low = middle + 1
        else:
            high = middle
    return low
