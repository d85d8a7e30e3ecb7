"""Graphs with hubs: the static model of Goh, Kahng and Kim (2001)."""

import math

import numpy as np

from sampler_core.arrays import Array, Longs
from sampler_core.errors import InputError
from sampler_core.generators.edge_set import add_new, edge_ends, edge_keys, make_edge_set
from sampler_core.generators.generator import DIRECTED, EDGES_A_SLICE, Draft, Generator, Random, pair_count
from sampler_core.parameters.base import Values
from sampler_core.parameters.scalars import Integer, Real
from sampler_core.progress import Progress

_USUAL_EDGES_A_NODE = 5
# Past this share of all pairs, most draws would hit an edge that exists.
_DENSE = 0.25


class PowerLaw(Generator):
    name = "power-law"
    label = "Hubs (power law)"
    description = "A few hubs and many small nodes, as in social and web graphs."
    own_parameters = (
        Integer(
            name="edges", label="Edges", help="The exact number of edges.", automatic=f"{_USUAL_EDGES_A_NODE} × nodes"
        ),
        Real(
            name="exponent",
            label="Exponent",
            help="The share of nodes with degree d falls as d to the minus this power. Lower gives larger hubs.",
            default=2.5,
            minimum=2,
            exclusive_minimum=True,
        ),
        DIRECTED,
    )

    def resolve(self, values: Values) -> Values:
        pairs = pair_count(values["nodes"], values["directed"])
        if values["edges"] is None:
            return values | {"edges": min(_USUAL_EDGES_A_NODE * values["nodes"], (pairs + 1) // 2)}
        if values["edges"] > pairs:
            raise InputError(f"{values['nodes']:,} nodes have room for at most {pairs:,} edges.", parameter="edges")
        return values

    def expected_edges(self, values: Values) -> float:
        return values["edges"]

    def draft(self, values: Values, random: Random, progress: Progress) -> Draft:
        ranks = _Ranks(values, random)
        dense = values["edges"] > _DENSE * pair_count(values["nodes"], values["directed"])
        return Draft(*edge_ends((ranks.race if dense else ranks.draw)(values["edges"], progress)))


class _Ranks:
    """Nodes in a random order, in which rank r is an edge's end in proportion to r^(−1 / (exponent − 1))."""

    def __init__(self, values: Values, random: Random) -> None:
        self.random, self.count, self.directed = random, values["nodes"], values["directed"]
        # The weights up to rank r add up to about r^power − 1.
        self.power = 1 - 1 / (values["exponent"] - 1)
        self.sources = random.permutation(self.count).astype(np.int32)
        self.targets = random.permutation(self.count).astype(np.int32) if self.directed else self.sources

    def draw(self, edges: int, progress: Progress) -> Longs:
        """Draw pairs until enough of them are distinct."""
        table, keys, done = make_edge_set(edges), np.empty(edges, np.int64), 0
        while done < edges:
            batch = keys[done : done + EDGES_A_SLICE]
            batch[:] = edge_keys(self.sources[self._ranks(batch)], self.targets[self._ranks(batch)], self.directed)
            done += add_new(table, batch)
            progress(done / edges)
        return keys

    def race(self, edges: int, progress: Progress) -> Longs:
        """The same distribution: every pair gets an exponential clock, and the first to ring are the edges."""
        weights = np.diff(np.expm1(self.power * np.log1p(np.arange(self.count + 1))))
        keys, clocks = [], []
        for rank, node in enumerate(self.sources):
            others = np.flatnonzero(self.targets != node) if self.directed else np.arange(rank)
            keys.append(edge_keys(np.full(len(others), node), self.targets[others], self.directed))
            clocks.append(self.random.standard_exponential(len(others)) / (weights[rank] * weights[others]))
            progress(rank / self.count)
        return np.concatenate(keys)[np.argpartition(np.concatenate(clocks), edges - 1)[:edges]]

    def _ranks(self, like: Array) -> Array:
        total = math.expm1(self.power * math.log1p(self.count))
        ranks = np.expm1(np.log1p(total * self.random.random_sample(len(like))) / self.power)
        return np.minimum(ranks.astype(np.int32), self.count - 1)
