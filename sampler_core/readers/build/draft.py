"""What a format's reader finds in a file, before the rules for weights, repeats and direction apply."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sampler_core.arrays import Array, Bools, Floats, Indices, Longs
from sampler_core.graph.columns import Column
from sampler_core.graph.labels import Labels
from sampler_core.readers.cells.numbers import not_a_weight
from sampler_core.readers.context import Context, Lines

# What a file says of one edge's direction.
UNSTATED, ONE_WAY, TWO_WAY = 0, 1, 2
# Repeats are named by line among this many edges.
_EDGES_WITH_LINES = 50_000


class Edges:
    """Edges in the order of the file, gathered batch by batch."""

    def __init__(self, context: Context) -> None:
        self.count = 0
        self.negative, self.zero, self.weightless = Lines(), Lines(), Lines()
        self.ways_seen: set[int] = set()
        self.first_lines: Longs = np.empty(0, np.int64)
        self._context = context
        self._ends: list[tuple[Indices, Indices]] = []
        self._joined: tuple[Indices, Indices] | None = None
        self._sizes: list[int] = []
        self._weights: list[Floats | None] = []
        self._ways: list[Array | int] = []

    def add(
        self, sources: Array, targets: Array, lines: Array, weights: Floats | None = None, ways: Array | int = UNSTATED
    ) -> None:
        """A weight of NaN is a missing one."""
        if not len(sources):
            return
        self.count += len(sources)
        self._context.limits.check("edges", self.count)
        if len(self.first_lines) < _EDGES_WITH_LINES:
            self.first_lines = np.concatenate((self.first_lines, lines))[:_EDGES_WITH_LINES]
        if weights is None:
            self.weightless.add(lines)
        elif not (weights.min() > 0 and weights.max() < np.inf):
            if (endless := np.flatnonzero(np.isinf(weights))).size:
                raise not_a_weight(weights[endless[0]], lines[endless[0]])
            self.negative.add(lines[weights < 0])
            self.zero.add(lines[weights == 0])
            self.weightless.add(lines[np.isnan(weights)])
        self._ends.append((sources.astype(np.int32, copy=False), targets.astype(np.int32, copy=False)))
        self._sizes.append(len(sources))
        self._weights.append(weights)
        self._ways.append(ways)
        self.ways_seen.update(np.unique(ways).tolist())

    def ends(self) -> tuple[Indices, Indices]:
        """All sources and all targets, which may be changed in place. No edge can be added afterwards."""
        if self._joined is None:
            sources, targets = (np.concatenate([ends[side] for ends in self._ends]) for side in (0, 1))
            self._joined = sources, targets
            self._ends.clear()
        return self._joined

    def drop_weights(self) -> None:
        self.weightless.count = self.count

    def take(self) -> tuple[Indices, Indices, Floats | None, Bools | None]:
        """Sources, targets, weights if any, and which edges are two-way if only some are. Empties the batches."""
        (sources, targets), sizes, self._joined = self.ends(), self._sizes, None
        weights = two_way = None
        if self.weightless.count < self.count:
            batches = zip(self._weights, sizes, strict=True)
            weights = np.concatenate([np.full(size, np.nan) if batch is None else batch for batch, size in batches])
        self._weights.clear()
        if TWO_WAY in self.ways_seen and len(self.ways_seen) > 1:
            stated = zip(self._ways, sizes, strict=True)
            two_way = np.concatenate([np.broadcast_to(ways == TWO_WAY, size) for ways, size in stated])
        return sources, targets, weights, two_way


@dataclass
class Draft:
    ids: Labels
    edges: Edges
    # What a comment says of the direction, or a matrix's shape, with the words that say why.
    hint: tuple[bool, str] | None = None
    # A matrix of ones and zeros has no weights.
    ones_are_unweighted: bool = False
    columns: dict[str, Column] = field(default_factory=dict)
    y_downwards: bool = False
    # Whether to keep the ids as labels, whatever attributes the nodes have.
    ids_are_names: bool = False
    # The model, parameters and seed, if the file says that Walkscope generated the graph.
    generated: dict[str, Any] | None = None


def way(directed: bool | None) -> int:
    return UNSTATED if directed is None else ONE_WAY if directed else TWO_WAY
