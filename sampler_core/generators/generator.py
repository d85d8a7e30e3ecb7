"""What a generator declares and implements."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, ClassVar

import numpy as np

from sampler_core.arrays import Array, Floats
from sampler_core.engine.walkers.streams import stream_key
from sampler_core.errors import InputError
from sampler_core.graph.columns import Column
from sampler_core.graph.graph import Graph, build_graph
from sampler_core.graph.labels import Labels
from sampler_core.parameters.base import Parameter, Values, parse_values
from sampler_core.parameters.scalars import SEED, Integer, Switch
from sampler_core.progress import Progress, stage, unwatched

MOST_EDGES = 200_000_000
# About 100 ms of drawing edges.
EDGES_A_SLICE = 1 << 19

# NumPy promises that this class, unlike its successor, draws the same numbers in every release.
Random = np.random.RandomState

NODES = Integer(name="nodes", label="Nodes", help="The number of nodes.", default=1000, minimum=2, maximum=100_000_000)
DIRECTED = Switch(name="directed", label="Directed", help="Give each edge a direction.", default=False)


@dataclass(frozen=True)
class Draft:
    """Distinct edges without self-loops, and what is known of the nodes."""

    sources: Array
    targets: Array
    columns: Mapping[str, Column] = field(default_factory=dict)
    positions: Floats | None = None


class Generator(ABC):
    name: ClassVar[str]
    label: ClassVar[str]
    description: ClassVar[str]
    # Besides `nodes` and `seed`, which every generator takes.
    own_parameters: ClassVar[tuple[Parameter, ...]] = ()

    @cached_property
    def parameters(self) -> tuple[Parameter, ...]:
        return (NODES, *self.own_parameters, SEED)

    def describe(self) -> dict[str, Any]:
        """The whole declaration as JSON."""
        parameters = [parameter.describe() for parameter in self.parameters]
        return {"name": self.name, "label": self.label, "description": self.description, "parameters": parameters}

    def parse(self, given: Mapping[str, Any], most_edges: int = MOST_EDGES) -> Values:
        """Check what the user gave and fill in the rest, cheaply enough for a request."""
        values = self.resolve(parse_values(self.parameters, given))
        if (edges := self.expected_edges(values)) > most_edges:
            raise InputError(
                f"This graph would have about {edges:,.0f} edges, past the limit of {most_edges:,}. "
                "Ask for fewer nodes or a sparser graph."
            )
        return values

    def build(self, values: Values, progress: Progress = unwatched) -> Graph:
        """The graph for values that came from `parse`."""
        progress(0)
        random = Random(np.random.PCG64(int(stream_key(values["seed"], self.name))))
        draft = self.draft(values, random, stage(progress, 0, 4, 3))
        progress(0.75)
        parameters = {name: value for name, value in values.items() if name != "seed"}
        graph = build_graph(
            Labels.numbered(values["nodes"]),
            draft.sources,
            draft.targets,
            directed=values.get("directed", False),
            columns=draft.columns,
            positions=draft.positions,
            origin={"model": self.name, "parameters": parameters, "seed": values["seed"]},
        )
        progress(1)
        return graph

    def resolve(self, values: Values) -> Values:
        """Fill in the automatic values, or raise InputError if no such graph exists."""
        return values

    @abstractmethod
    def expected_edges(self, values: Values) -> float: ...

    @abstractmethod
    def draft(self, values: Values, random: Random, progress: Progress) -> Draft: ...


def pair_count(nodes: int, directed: bool = False) -> int:
    """The most edges that these nodes can have."""
    return nodes * (nodes - 1) // (1 if directed else 2)


def slices(total: int, progress: Progress) -> Iterator[tuple[int, int]]:
    """The start and stop of each slice of `total` items, with progress after each."""
    for start in range(0, total, EDGES_A_SLICE):
        stop = min(total, start + EDGES_A_SLICE)
        yield start, stop
        progress(stop / total)


def check_degree(values: Values) -> None:
    if values["degree"] >= values["nodes"]:
        raise InputError(
            f"Among {values['nodes']:,} nodes, a node has at most {values['nodes'] - 1:,} neighbours. "
            "Lower degree, or raise nodes.",
            parameter="degree",
        )
