"""Watts and Strogatz's small worlds."""

import numpy as np

from sampler_core.arrays import Bools, Indices, Longs
from sampler_core.compiled import compiled_in_place
from sampler_core.engine.walkers.streams import Bits, below, substream
from sampler_core.errors import InputError
from sampler_core.generators.edge_set import add, add_new, edge_key, edge_keys, is_new, make_edge_set, remove
from sampler_core.generators.generator import Draft, Generator, Random, check_degree, slices
from sampler_core.generators.landscapes import ring_edges
from sampler_core.parameters.base import Values
from sampler_core.parameters.scalars import Integer, Real
from sampler_core.progress import Progress, stage

# An edge stays where it is if its source is joined to nearly every node.
_MOST_TRIES = 64


class SmallWorld(Generator):
    name = "small-world"
    label = "Small world"
    description = "A ring of close neighbours with a few edges moved at random: many triangles, and short paths."
    own_parameters = (
        Integer(
            name="degree",
            label="Degree",
            help="The number of neighbours of each node on the ring, half to each side.",
            default=6,
            minimum=2,
        ),
        Real(
            name="rewire",
            label="Rewiring",
            help="The probability that an edge has one end moved to a random node.",
            default=0.1,
            minimum=0,
            maximum=1,
        ),
    )

    def resolve(self, values: Values) -> Values:
        check_degree(values)
        if values["degree"] % 2:
            raise InputError("degree must be even: a node has as many neighbours to each side.", parameter="degree")
        return values

    def expected_edges(self, values: Values) -> float:
        return values["nodes"] * values["degree"] / 2

    def draft(self, values: Values, random: Random, progress: Progress) -> Draft:
        sources, targets = ring_edges(values["nodes"], values["degree"] // 2)
        table = make_edge_set(len(sources))
        for start, stop in slices(len(sources), stage(progress, 0, 2)):
            add_new(table, edge_keys(sources[start:stop], targets[start:stop]))
        for start, stop in slices(len(sources), stage(progress, 1, 2)):
            moved = random.random_sample(stop - start) < values["rewire"]
            stream = np.uint64(random.randint(2**63, dtype=np.uint64))
            _move_targets(table, sources[start:stop], targets[start:stop], moved, values["nodes"], stream)
        return Draft(sources, targets)


@compiled_in_place
def _move_targets(table: Longs, sources: Indices, targets: Indices, moved: Bools, count: int, stream: Bits) -> None:
    for edge in range(len(sources)):
        for attempt in range(_MOST_TRIES if moved[edge] else 0):
            target = below(substream(stream, edge * _MOST_TRIES + attempt), count)
            if is_new(table, edge_key(sources[edge], target)):
                remove(table, edge_key(sources[edge], targets[edge]))
                add(table, edge_key(sources[edge], target))
                targets[edge] = target
                break
