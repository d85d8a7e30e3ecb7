"""Graph random features: a sparse row for each node, from the loads that its walkers leave behind."""

import math
import warnings
from collections.abc import Mapping
from threading import Event, Lock
from typing import Any, TypeAlias

import numpy as np
from scipy import sparse

from sampler_core.analyses.kernel import walk_rules
from sampler_core.analyses.kernel.series import Series, root_series
from sampler_core.arrays import Array, Floats, Indices
from sampler_core.compiled import compiled_in_place
from sampler_core.engine.threads import map_in_order, thread_count
from sampler_core.engine.walkers.couplings import COUPLINGS, DEFAULT_COUPLING
from sampler_core.engine.walkers.ensemble_traces import watching
from sampler_core.engine.walkers.flock import Flock, count_ensembles, ensemble_count, fly, make_flock
from sampler_core.engine.walkers.rounds import flock_size, next_round
from sampler_core.engine.walkers.streams import stream_key
from sampler_core.errors import Cancelled
from sampler_core.graph import views
from sampler_core.graph.graph import Graph, expect_graph
from sampler_core.graph.sparse_products import edge_weights
from sampler_core.notebook import notebook_progress
from sampler_core.parameters.base import parse_values
from sampler_core.parameters.scalars import SEED, Choice
from sampler_core.progress import Progress, stage

Features: TypeAlias = "sparse.csr_array[np.float64, tuple[int, int]]"

_VISITS_A_BLOCK = 1_000_000
_METHOD = Choice(
    name="method",
    label="Method",
    help="How the walkers from one node are coupled.",
    options={name: coupling.help for name, coupling in COUPLINGS.items()},
    default=DEFAULT_COUPLING,
)


def kernel_features(
    graph: Graph,
    *,
    kind: str = "laplacian",
    order: int = 2,
    sigma: float = 1.0,
    walkers: int = 16,
    halt: float | None = None,
    moves: str | None = None,
    method: str = DEFAULT_COUPLING,
    seed: int = 1,
    threads: int | None = None,
) -> tuple[Features, Features]:
    """Two independent sets of sparse features, a row a node. `first @ second.T` estimates the kernel without bias.

    The parameters are those of the analysis `kernel`, whose first repeat uses these very features. Where a model
    needs plain features or a positive semi-definite kernel, use `(first + second) / 2`: its product with itself is
    too large on the diagonal only.

    >>> import networkx, sampler_core
    >>> graph = sampler_core.Graph.from_networkx(networkx.karate_club_graph())
    >>> first, second = sampler_core.kernel_features(graph, sigma=0.5)
    >>> ((first @ second.T + second @ first.T) / 2).shape
    (34, 34)
    """
    given = {"kind": kind, "order": order, "sigma": sigma, "walkers": walkers, "halt": halt, "moves": moves}
    values = parse_values((*walk_rules.PARAMETERS, _METHOD, SEED), given | {"method": method, "seed": seed})
    values = walk_rules.resolve_walks(expect_graph(graph), values)
    walk_rules.check_size(graph, values)
    if warning := walk_rules.variance_warning(graph, values):
        warnings.warn(warning, RuntimeWarning, stacklevel=2)

    stop, reporting, shares = Event(), Lock(), [0.0, 0.0]

    def one_set(side: int) -> Features:
        def report(share: float) -> None:
            if stop.is_set():
                raise Cancelled
            with reporting:
                shares[side] = share
                progress(sum(shares) / 2)

        return FeatureWalk(graph, values, values["method"]).features(0, side, range(graph.node_count), report)

    with notebook_progress("Walking") as progress:
        first, second = map_in_order(one_set, range(2), min(2, thread_count(threads)), stop)
    return first, second


class FeatureWalk:
    """One coupling's walkers, from every node. A repeat has two independent sets of them, its sides 0 and 1."""

    def __init__(self, graph: Graph, values: Mapping[str, Any], method: str) -> None:
        graph = walk_rules.kernel_graph(graph)
        self._seed, self._method, self._node_count = values["seed"], method, graph.node_count
        by_weight = graph.weighted and values["moves"] == "weighted"
        nodes, walkers = np.arange(graph.node_count), values["walkers"]
        walked = graph if by_weight else views.unweighted(graph)
        self._flock = make_flock(walked, nodes, method, walkers=walkers, halt=values["halt"])
        # A load needs the edge's weight only where the choice of the edge ignored it.
        weights = edge_weights(views.unweighted(graph) if by_weight else graph)
        self._rule = (root_series(values), weights, views.root_strengths(graph))
        visits = walkers / values["halt"]
        self._block = max(1, int(_VISITS_A_BLOCK / visits))
        room = math.ceil(min(visits * graph.node_count, _VISITS_A_BLOCK)) + len(self._flock.walkers)
        self._deposits = (np.empty(room, np.int32), np.empty(room, np.int32), np.empty(room))

    def features(self, repeat: int, side: int, nodes: range, progress: Progress) -> Features:
        """A row for each of `nodes`."""
        blocks = []
        for done in range(0, len(nodes), self._block):
            block = nodes[done : done + self._block]
            blocks.append(self._rows(self._key(repeat, side), block, stage(progress, done, len(nodes), len(block))))
        return blocks[0] if len(blocks) == 1 else sparse.vstack(blocks, format="csr")

    def few_features(self, repeat: int, side: int, nodes: Array, progress: Progress) -> Features:
        """A row for every node, empty but for these. The same streams give the same rows as in `features`."""
        key, found = self._key(repeat, side), []

        def gather(flock: Flock) -> None:
            found.append([part.copy() for part in self._deposit(flock)])

        for done, node in enumerate(nodes.tolist()):
            for ensemble in range(node, ensemble_count(self._flock), self._node_count):
                fly(self._flock, key, range(ensemble, ensemble + 1), gather)
                progress(done / len(nodes))
        starts, places, loads = map(np.concatenate, zip(*found, strict=True))
        return sparse.csr_array((loads, (starts, places)), shape=(self._node_count, self._node_count))

    def retraced(self, repeat: int, side: int, node: int, most: int) -> Flock:
        """One node's walkers once more, with a recorder. The same streams give the same walks."""
        flock = watching(self._flock, node, most)
        fly(flock, self._key(repeat, side), range(node, node + 1), self._discard)
        return flock

    def _rows(self, key: np.uint64, nodes: range, progress: Progress) -> Features:
        shape, total = (len(nodes), self._node_count), None

        def gather(flock: Flock) -> None:
            nonlocal total
            starts, places, loads = self._deposit(flock)
            rows = sparse.csr_array((loads, (starts - nodes.start, places)), shape=shape)
            total = rows if total is None else total + rows

        turns = count_ensembles(1, self._flock.rules.walkers)
        for turn in range(turns):
            ensembles = range(turn * self._node_count + nodes.start, turn * self._node_count + nodes.stop)
            fly(self._flock, key, ensembles, gather, progress=stage(progress, turn, turns))
        assert total is not None
        return total

    def _key(self, repeat: int, side: int) -> np.uint64:
        return stream_key(self._seed, self._method, repeat, side)

    def _discard(self, flock: Flock) -> None:
        self._deposit(flock)

    def _deposit(self, flock: Flock) -> tuple[Indices, Indices, Floats]:
        count = _leave_loads(flock, *self._rule, *self._deposits)
        starts, places, loads = self._deposits
        return starts[:count], places[:count], loads[:count]


@compiled_in_place
def _leave_loads(
    flock: Flock, series: Series, weights: Floats, roots: Floats, starts: Indices, places: Indices, loads: Floats
) -> int:
    """List what the walkers leave where, until the lists are full. Gives their length.

    A walker's load includes f(step), and a move multiplies it by W_uv over the chance of that move.
    """
    offsets, count = flock.rows.offsets, 0
    while count + len(flock.walkers) <= len(loads) and next_round(flock):
        for slot in range(flock_size(flock)):
            walker = flock.walkers[slot]
            starts[count], places[count] = walker.source, walker.node
            if walker.step == 0:
                # All the walkers leave the same on their start, so one entry stands for them.
                walker.load, loads[count] = series.first / flock.rules.walkers, series.first
                count += walker.number == walker.source * flock.rules.walkers
                continue
            gain = roots[walker.previous] / roots[walker.node]
            if len(weights):
                degree = offsets[walker.previous + 1] - offsets[walker.previous]
                gain *= weights[walker.edge] / roots[walker.previous] ** 2 * degree
            fade = (series.lead + series.decay * (walker.step - 1)) / (walker.step * (1 - flock.rules.halt))
            walker.load *= gain * fade
            loads[count] = walker.load
            count += 1
    return count
