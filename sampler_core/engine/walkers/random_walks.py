"""Plain walks of a fixed length."""

from contextlib import closing
from dataclasses import dataclass
from numbers import Integral
from typing import Any

import numpy as np

from sampler_core.arrays import Array, Indices, frozen
from sampler_core.engine.threads import map_in_order, thread_count
from sampler_core.engine.walkers.lockstep import walk_in_lockstep
from sampler_core.engine.walkers.moves import walking_rows
from sampler_core.engine.walkers.node2vec import make_bias, walk_node2vec
from sampler_core.engine.walkers.streams import stream_key
from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph, expect_graph, per_graph
from sampler_core.graph.matching import match_names
from sampler_core.notebook import notebook_progress
from sampler_core.parameters.base import parse_values
from sampler_core.parameters.node_lists import Nodes
from sampler_core.parameters.scalars import SEED, Integer, Real

_STEPS_A_BLOCK = 1_000_000
_LONGEST_WALK = 10_000_000
# So many proposals a step are part of the usual cost of a biased walk.
_USUAL_PROPOSALS = 4
_NO_STARTS = "starts must be a flat list of node indices, or of labels as strings, but not both."
_STARTS = Nodes(name="starts", label="Starts", help="Where the walks begin.")

WALK_PARAMETERS = (
    Integer(
        name="length",
        label="Length",
        help="The nodes in each walk, its start included.",
        default=80,
        minimum=1,
        maximum=_LONGEST_WALK,
    ),
    Real(
        name="restart",
        label="Restart",
        help="The chance that a move goes back to the walk's start instead of along an edge.",
        default=0.0,
        minimum=0,
        maximum=1,
        advanced=True,
    ),
    Real(
        name="p",
        label="Return (p)",
        help="As in node2vec: under 1, a walker likes to go back to where it just was.",
        default=1.0,
        minimum=1e-9,
        maximum=1e9,
        advanced=True,
    ),
    Real(
        name="q",
        label="In-out (q)",
        help="As in node2vec: under 1, a walker heads outwards; over 1, it stays close.",
        default=1.0,
        minimum=1e-9,
        maximum=1e9,
        advanced=True,
    ),
)


@dataclass(frozen=True)
class Walks:
    """An endless, numbered family of walks, any block of which can be made on its own."""

    graph: Graph
    key: np.uint64
    length: int
    restart: float
    p: float
    q: float

    @property
    def block_size(self) -> int:
        """As many walks as make one slice of work."""
        return max(1, int(_STEPS_A_BLOCK / self.length / slowdown(self.graph, self.q)))

    def write(self, first_walk: int, starts: Array, paths: Indices) -> None:
        """Fill `paths` with the walks numbered from `first_walk`, a row for each start."""
        rows, homes = walking_rows(self.graph), frozen(starts, np.int32)
        if self.p == self.q == 1:
            walk_in_lockstep(rows, self.key, first_walk, homes, self.restart, paths)
        else:
            walk_node2vec(rows, make_bias(self.graph, self.p, self.q), self.key, first_walk, homes, self.restart, paths)


def slowdown(graph: Graph, q: float) -> float:
    """How many times as long as usual a step can take. A `q` far from 1 gets most of a node's edges rejected."""
    proposals = max(q, 1 / q)
    return 1.0 if proposals <= _USUAL_PROPOSALS else max(1.0, min(proposals, _degree_met(graph)) / _USUAL_PROPOSALS)


@per_graph
def _degree_met(graph: Graph) -> float:
    """The mean degree of the node that a walker stands on."""
    return float(np.square(graph.degrees, dtype=np.float64).sum()) / max(1, len(graph.targets))


def walks_key(seed: int, repeat: int = 0) -> np.uint64:
    return stream_key(seed, "independent", repeat)


def random_walks(
    graph: Graph,
    starts: Any,
    length: int = 80,
    *,
    restart: float = 0.0,
    p: float = 1.0,
    q: float = 1.0,
    seed: int = 1,
    threads: int | None = None,
) -> Indices:
    """One walk from each start, as node indices with a row a walk. Moves follow edge weights.

    `starts` holds node indices, or labels as strings. A row has `length` nodes, the start first. A walk that meets a
    dead end stops there, and -1 fills the rest of its row. Each move goes back to the start with probability
    `restart`; `p` and `q` are node2vec's. The seed alone decides the walks, whatever `threads` is.

    >>> import networkx, sampler_core
    >>> graph = sampler_core.Graph.from_networkx(networkx.DiGraph([("a", "b"), ("b", "c")]))
    >>> sampler_core.random_walks(graph, ["a", "b"], length=3).tolist()
    [[0, 1, 2], [1, 2, -1]]
    """
    sources = _start_indices(expect_graph(graph), starts)
    given = {"length": length, "restart": restart, "p": p, "q": q, "seed": seed}
    values = parse_values((*WALK_PARAMETERS, SEED), given)
    walks = Walks(graph, walks_key(values.pop("seed")), **values)
    paths = np.empty((len(sources), walks.length), np.int32)
    firsts = range(0, len(sources), walks.block_size)

    def write_block(first: int) -> None:
        block = slice(first, first + walks.block_size)
        walks.write(first, sources[block], paths[block])

    blocks = map_in_order(write_block, firsts, min(thread_count(threads), len(firsts)) or 1)
    with notebook_progress("Walking") as progress, closing(blocks):
        for done, _ in enumerate(blocks, 1):
            progress(done / len(firsts))
    return paths


def _start_indices(graph: Graph, starts: Any) -> Indices:
    if not isinstance(starts, np.ndarray) or starts.dtype.kind in "OTU":
        starts = _STARTS.items(starts)
        kinds = set(map(type, starts))
        if kinds and all(issubclass(kind, str | tuple) for kind in kinds):
            labels = list(map(str, starts))
            _STARTS.check_against(graph, labels)
            return match_names(graph, labels).nodes
        if bool in kinds or not all(issubclass(kind, Integral) for kind in kinds):
            raise InputError(_NO_STARTS, parameter="starts")
    given = np.atleast_1d(starts)
    if given.ndim != 1 or (len(given) and given.dtype.kind not in "iuO"):
        raise InputError(_NO_STARTS, parameter="starts")
    outside = given[(given < 0) | (given >= graph.node_count)]
    if len(outside):
        raise InputError(
            f"starts holds the index {outside[0]}, and this graph's indices run from 0 to {graph.node_count - 1}. "
            "To name nodes by label, pass strings.",
            parameter="starts",
        )
    return given.astype(np.int32)
