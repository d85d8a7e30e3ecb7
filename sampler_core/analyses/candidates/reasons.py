"""Why this node? A score is linear in the list, so each member has a share of it, which comes along paths."""

from collections.abc import Iterator

import numpy as np

from sampler_core.analyses.candidates.scorings import DAMPING, RESTART, Members, Parts, Scorer, combined, middle_worths
from sampler_core.arrays import Array, Floats
from sampler_core.engine.leaders import top_nodes
from sampler_core.graph.graph import Graph
from sampler_core.graph.views import root_strengths

MOST_PATHS = 8
_LONGEST_PATH = 12


def trace_back(
    scorer: Scorer, members: Members, scoring: str, factors: dict[str, float], leaders: Array
) -> tuple[Floats, Array]:
    """For each leader, every member's share of its score, and its strongest paths as rows that end in -1s.

    Walks can be reversed, so one walk from the leader tells what every member sends to it.
    """
    graph = scorer.graph
    shares = np.zeros((len(leaders), len(members.nodes)))
    paths = np.full((len(leaders), MOST_PATHS, _LONGEST_PATH + 1), -1, np.int32)
    alone = (Members(leaders[place : place + 1], np.ones(1)) for place in range(len(leaders)))
    # What a member sends by a walk with restart is what it would receive, over its strength.
    sent = members.weights / root_strengths(graph)[members.nodes] ** 2 if scoring == "restart" else members.weights
    for place, (_, parts) in enumerate(scorer.parts(alone, [scoring])):
        amounts = sent * combined({name: part[members.nodes] for name, part in parts.items()}, factors)
        shares[place] = amounts / (amounts.sum() or 1)
        senders = [sender for sender in top_nodes(amounts, MOST_PATHS) if amounts[sender] > 0]
        ways = [
            (share * amounts[sender], path)
            for sender in senders
            for share, path in _ways(graph, int(members.nodes[sender]), int(leaders[place]), parts, factors)
        ]
        for row, (_, path) in enumerate(sorted(ways, key=lambda way: -way[0])[:MOST_PATHS]):
            paths[place, row, : len(path)] = path
    return shares, paths


def _ways(
    graph: Graph, member: int, leader: int, parts: Parts, factors: dict[str, float]
) -> Iterator[tuple[float, list[int]]]:
    """The strongest paths of one or two edges, or else a longer one, each with its share of what the member sends."""
    root = root_strengths(graph)
    (near_member, member_weights), (near_leader, leader_weights) = _row(graph, member), _row(graph, leader)
    middles, from_member, to_leader = np.intersect1d(near_member, near_leader, True, return_indices=True)
    # What the scoring makes of a path of one edge and of two, before the edges' own weights.
    if "restart" in factors:
        one, frame = RESTART * (1 - RESTART), 1 / root[leader] ** 2
        two = np.full(len(middles), one * (1 - RESTART))
    else:
        one, frame = factors.get("symmetric", 0) * DAMPING, 1 / (root[member] * root[leader])
        two = one * DAMPING + middle_worths(factors, root[middles])
    frame /= sum(parts[name][member] * factor for name, factor in factors.items())
    if direct := one * member_weights[near_member == leader].sum():
        yield direct * frame, [member, leader]
    strengths = two * member_weights[from_member] / root[middles] ** 2 * leader_weights[to_leader]
    for middle in np.argsort(-strengths, kind="stable")[:MOST_PATHS]:
        yield strengths[middle] * frame, [member, int(middles[middle]), leader]
    if not direct and not len(middles):
        pull = parts["restart"] / root**2 if "restart" in factors else parts["symmetric"] / root
        path = [member]
        while len(path) < _LONGEST_PATH and leader not in (near := _row(graph, path[-1])[0]):
            path.append(int(near[pull[near].argmax()]))
        if leader in near:
            yield 1.0, [*path, leader]


def _row(graph: Graph, node: int) -> tuple[Array, Floats]:
    row = slice(graph.offsets[node], graph.offsets[node + 1])
    return graph.targets[row], np.ones(row.stop - row.start) if graph.weights is None else graph.weights[row]
