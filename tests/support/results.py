"""Reading results in tests."""

import itertools

from sampler_core.results.trace import Move


def tracks(trace):
    """Each track as a list of (node, move)."""
    entries = list(zip(trace.nodes.tolist(), map(Move, trace.moves.tolist()), strict=True))
    return [entries[start:stop] for start, stop in zip(trace.offsets, trace.offsets[1:], strict=False)]


def traced_moves(trace):
    """Every (from, to, move) after a track's start."""
    return [(before[0], *after) for track in tracks(trace) for before, after in itertools.pairwise(track)]


def edge_set(graph):
    """Every (from, to) that a walker may take."""
    return set(zip(*(ends.tolist() for ends in graph.to_scipy().nonzero()), strict=True))
