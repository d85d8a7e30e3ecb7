"""One question put to one graph, and the shards that it is cut into."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from sampler_core.engine.walkers.streams import stream_key
from sampler_core.graph.graph import Graph

EXACT = "exact"


@dataclass(frozen=True, eq=False)
class Study:
    """A graph and a value for every parameter, which `study["restart"]` reads."""

    graph: Graph
    values: Mapping[str, Any]

    def __getitem__(self, name: str) -> Any:
        return self.values[name]

    @property
    def sampled_methods(self) -> list[str]:
        return [method for method in self["methods"] if method != EXACT]

    def key(self, *purpose: str | int) -> np.uint64:
        """The key of a family of random streams, such as `study.key(method, repeat)`."""
        return stream_key(self["seed"], *purpose)


@dataclass(frozen=True)
class Shard:
    """One method and a block of repeats, or one part of a single large repeat."""

    method: str
    first_repeat: int
    repeat_count: int
    part: int = 0
    part_count: int = 1

    @property
    def repeats(self) -> range:
        return range(self.first_repeat, self.first_repeat + self.repeat_count)

    def share_of(self, total: int) -> range:
        """This part's stretch of `total` starts."""
        return range(total * self.part // self.part_count, total * (self.part + 1) // self.part_count)


@dataclass(frozen=True)
class Workload:
    """What one repeat costs."""

    # Time, counted in walker steps of about 20 ns. Only the order of magnitude matters.
    steps: float
    # The most parts that a repeat can be split into. Above 1, the analysis must implement `join_parts`.
    starts: int = 1
    # Whether each start needs all its repeats in one place. A part is then all repeats of a share of the starts.
    together: bool = False
