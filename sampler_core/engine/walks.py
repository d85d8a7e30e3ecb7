"""Plain walks of a fixed length."""

from typing import Any

import numpy as np

from sampler_core.arrays import Indices, frozen
from sampler_core.compiled import tight_kernel
from sampler_core.engine.flock import Flock, fly, make_flock
from sampler_core.engine.rounds import flock_size, next_round
from sampler_core.engine.streams import stream_key
from sampler_core.engine.threads import map_in_order, thread_count
from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.parameters.nodes import Nodes
from sampler_core.parameters.scalars import SEED, Integer

_STEPS_A_BLOCK = 2_000_000
_LENGTH = Integer(name="length", label="Length", help="Nodes in each walk.", minimum=1, maximum=2**31 - 1)
_STARTS = Nodes(name="starts", label="Starts", help="Where the walks begin.")


def random_walks(graph: Graph, starts: Any, length: int = 80, *, seed: int = 1, threads: int | None = None) -> Indices:
    """One walk from each start, as node indices with a row a walk. Moves follow edge weights.

    `starts` holds node indices, or labels as strings. A row has `length` nodes, the start first. A walk that meets a
    dead end stops there, and -1 fills the rest of its row. The seed alone decides the walks, whatever `threads` is.
    """
    sources, length = _start_indices(graph, starts), _LENGTH.parse(length)
    key = stream_key(SEED.parse(seed), "walks")
    paths = np.full((len(sources), length), -1, np.int32)
    block = max(128, _STEPS_A_BLOCK // length)

    def walk_block(first: int) -> None:
        flock = make_flock(graph, sources, length=length - 1)
        fly(flock, key, range(first, min(first + block, len(sources))), _write_paths, paths)

    for _ in map_in_order(walk_block, range(0, len(sources), block), thread_count(threads)):
        pass
    return paths


def _start_indices(graph: Graph, starts: Any) -> Indices:
    given = np.atleast_1d(starts if isinstance(starts, np.ndarray | str | int | np.integer) else list(starts))
    if given.ndim != 1 or (len(given) and given.dtype.kind not in "iuUO"):
        raise InputError("starts must be a flat list of node indices, or of labels as strings.", parameter="starts")
    if given.dtype.kind in "UO":
        labels = [str(label) for label in given]
        _STARTS.check_against(graph, labels)
        return frozen(graph.labels.find(labels), np.int32)
    outside = given[(given < 0) | (given >= graph.node_count)]
    if len(outside):
        raise InputError(
            f"starts holds the index {outside[0]}, and this graph's indices run from 0 to {graph.node_count - 1}. "
            "To name nodes by label, pass strings.",
            parameter="starts",
        )
    return frozen(given, np.int32)


@tight_kernel
def _write_paths(flock: Flock, paths: Indices) -> None:
    while next_round(flock):
        for slot in range(flock_size(flock)):
            walker = flock.walkers[slot]
            paths[walker.number, walker.step] = walker.node
