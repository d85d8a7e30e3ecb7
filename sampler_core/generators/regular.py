"""Random graphs in which every node has the same degree."""

import numpy as np

from sampler_core.arrays import Longs
from sampler_core.compiled import compiled_in_place
from sampler_core.engine.walkers.streams import Bits, below, substream
from sampler_core.errors import InputError
from sampler_core.generators.edge_set import (
    add,
    add_new,
    edge_ends,
    edge_key,
    edge_keys,
    ends_of,
    is_new,
    make_edge_set,
    remove,
)
from sampler_core.generators.generator import Draft, Generator, Random, check_degree, slices
from sampler_core.parameters.base import Values
from sampler_core.parameters.scalars import Integer
from sampler_core.progress import Progress, stage

_MOST_TRIES = 1000


class Regular(Generator):
    name = "regular"
    label = "Regular"
    description = "A random graph in which every node has the same number of neighbours."
    own_parameters = (
        Integer(name="degree", label="Degree", help="The number of neighbours of each node.", default=4, minimum=1),
    )

    def resolve(self, values: Values) -> Values:
        check_degree(values)
        if values["nodes"] * values["degree"] % 2:
            raise InputError("An edge has two ends, so nodes or degree must be even.", parameter="degree")
        return values

    def expected_edges(self, values: Values) -> float:
        return values["nodes"] * values["degree"] / 2

    def draft(self, values: Values, random: Random, progress: Progress) -> Draft:
        count, degree = values["nodes"], values["degree"]
        # Pairing jams on a dense graph, so there it draws the edges that are absent.
        sparse_degree = min(degree, count - 1 - degree)
        keys = None
        while keys is None:
            keys = _paired(count, sparse_degree, random, progress)
        if sparse_degree == degree:
            return Draft(*edge_ends(keys))
        joined = ~np.tri(count, dtype=bool)
        joined[edge_ends(keys)] = False
        sources, targets = np.nonzero(joined)
        return Draft(sources, targets)


def _paired(count: int, degree: int, random: Random, progress: Progress) -> Longs | None:
    """Pair the edges' ends at random, then mend the loops and repeats. None if that jams, as a tiny graph can."""
    ends = np.repeat(np.arange(count, dtype=np.int32), degree)
    random.shuffle(ends)
    keys = edge_keys(ends[::2], ends[1::2])
    table, sound = make_edge_set(len(keys)), 0
    for _, stop in slices(len(keys), stage(progress, 1, 2)):
        sound += add_new(table, keys[sound:stop])
        if not _mend(table, keys[:stop], sound, np.uint64(random.randint(2**63, dtype=np.uint64))):
            return None
        sound = stop
    return keys


@compiled_in_place
def _mend(table: Longs, keys: Longs, sound: int, stream: Bits) -> bool:
    """Swap ends between each edge from `sound` on and an earlier one, so that both results are new."""
    for faulty in range(sound, len(keys)):
        a, b = ends_of(keys[faulty])
        for attempt in range(_MOST_TRIES if faulty else 0):
            bits = substream(stream, faulty * _MOST_TRIES + attempt)
            partner = below(bits, faulty)
            c, d = ends_of(keys[partner])
            if bits & np.uint64(1):
                c, d = d, c
            one, other = edge_key(a, c), edge_key(b, d)
            if one != other and is_new(table, one) and is_new(table, other):
                remove(table, keys[partner])
                keys[faulty], keys[partner] = one, other
                add(table, one)
                add(table, other)
                break
        else:
            return False
    return True
