"""Leaders whose score comes from holding on to walkers, rather than from drawing them."""

import numpy as np

from sampler_core.analyses.phrases import as_sentence, node_names
from sampler_core.arrays import Array, Floats
from sampler_core.engine.leaders import TIE
from sampler_core.graph.graph import Graph
from sampler_core.wording import counted, listed, percent

# A self-loop that takes this share of the moves from its node about doubles the node's score.
_HOLDING_CHANCE = 0.5
_LARGEST_TRAP = 1000
_CLEAR_GAIN = 1.5


def self_holding(graph: Graph, nodes: Array) -> Array:
    """Those of the nodes whose walkers mostly stay where they are."""
    chances = np.zeros(len(nodes))
    for place, node in enumerate(nodes.tolist()):
        row = slice(graph.offsets[node], graph.offsets[node + 1])
        if (loop := graph.targets[row] == node).any():
            chances[place] = np.average(loop, weights=None if graph.weights is None else graph.weights[row])
    return nodes[chances >= _HOLDING_CHANCE]


def trap_caveat(graph: Graph, leaders: Array, scores: Floats, home: Floats, without_loops: Floats | None) -> str:
    """`home` is where walkers start. `without_loops` is the exact score with no self-loops, where that is known."""
    clauses, looped = [], self_holding(graph, leaders)
    if len(looped):
        one = len(looped) == 1
        remedy = "turn self_loops off to rank without them"
        if without_loops is not None:
            ranks = [f"{1 + np.count_nonzero(without_loops * TIE > without_loops[node]):,}" for node in looped]
            remedy = f"with self_loops off {'it has rank' if one else 'they have ranks'} {listed(ranks)}"
        held = "is a trap, whose self-loop holds" if one else "are traps, whose self-loops hold"
        clauses.append(f"{node_names(graph, looped)} {held} walkers: {remedy}")
    for leader in leaders[~np.isin(leaders, looped)] if graph.directed else ():
        group = _closed_group(graph, leader)
        # A group that nothing leads into has only the score that starts there.
        if group is not None and (held_score := scores[group].sum()) > _CLEAR_GAIN * home[group].sum():
            inside = leaders[np.isin(leaders, group) & ~np.isin(leaders, looped)]
            clauses.append(
                f"{node_names(graph, inside)} {'sits' if len(inside) == 1 else 'sit'} in a trap, a group of "
                f"{counted(len(group), 'node')} with no way out, which gathers {percent(held_score)} of all score"
            )
            break
    return as_sentence("; ".join(clauses))


def _closed_group(graph: Graph, node: int) -> Array | None:
    """All that a node leads to, if that is a small part of the graph that leads back to it and has no dead end."""
    group = newest = np.array([node])
    returns = False
    while len(newest):
        # From a dead end, walkers do get out.
        if len(group) > min(_LARGEST_TRAP, (graph.node_count - 1) // 2) or not graph.degrees[newest].all():
            return None
        reached = np.concatenate([graph.targets[graph.offsets[each] : graph.offsets[each + 1]] for each in newest])
        returns |= node in reached
        newest = np.setdiff1d(reached, group)
        group = np.concatenate((group, newest))
    return group if returns else None
