"""Graphs whose edges are drawn independently: Erdős–Rényi and planted blocks."""

import math
from typing import ClassVar

import numpy as np

from sampler_core.arrays import Array, Indices, frozen
from sampler_core.errors import InputError
from sampler_core.generators.generator import DIRECTED, EDGES_A_SLICE, Draft, Generator, Random, pair_count
from sampler_core.graph.columns import Categories
from sampler_core.graph.labels import Labels
from sampler_core.parameters.base import Parameter, Values
from sampler_core.parameters.scalars import Integer, Real
from sampler_core.progress import Progress, stage

_USUAL_DEGREE = 5

DENSITY = Real(
    name="density",
    label="Density",
    help="The probability that a pair of nodes is joined.",
    minimum=0,
    maximum=1,
    automatic=f"{_USUAL_DEGREE} / nodes",
)


class ErdosRenyi(Generator):
    name = "erdos-renyi"
    label = "Random (Erdős–Rényi)"
    description = "Every pair of nodes is joined with the same probability."
    own_parameters: ClassVar[tuple[Parameter, ...]] = (DENSITY, DIRECTED)

    def resolve(self, values: Values) -> Values:
        usual = min(0.5, _USUAL_DEGREE / values["nodes"])
        return values | {"density": usual if values["density"] is None else values["density"]}

    def expected_edges(self, values: Values) -> float:
        return values["density"] * pair_count(values["nodes"], values.get("directed", False))

    def draft(self, values: Values, random: Random, progress: Progress) -> Draft:
        count = values["nodes"]
        if not values.get("directed"):
            return Draft(*_join(np.arange(1, count + 1), count, values["density"], random, progress))
        sources, others = _join(np.zeros(count, np.int64), count - 1, values["density"], random, progress)
        return Draft(sources, others + (others >= sources))


class Blocks(Generator):
    name = "blocks"
    label = "Communities (blocks)"
    description = "Equal blocks, joined more densely within than between. The column block holds the truth."
    own_parameters = (
        Integer(name="blocks", label="Blocks", help="The number of blocks.", default=4, minimum=2),
        Real(name="degree", label="Mean degree", help="The mean number of neighbours.", default=10, minimum=0),
        Real(
            name="mixing",
            label="Mixing",
            help="The share of edges that join two different blocks.",
            default=0.1,
            minimum=0,
            maximum=1,
        ),
    )

    def resolve(self, values: Values) -> Values:
        if 2 * values["blocks"] > values["nodes"]:
            raise InputError(
                f"{values['blocks']:,} blocks need at least {2 * values['blocks']:,} nodes.", parameter="blocks"
            )
        if (densest := max(self._densities(values))) > 1 + 1e-9:
            raise InputError(
                f"With these blocks and this mixing, degree can be at most {values['degree'] / densest:.6g}.",
                parameter="degree",
            )
        return values

    def expected_edges(self, values: Values) -> float:
        return values["degree"] * values["nodes"] / 2

    def draft(self, values: Values, random: Random, progress: Progress) -> Draft:
        count = values["nodes"]
        nodes = np.arange(count)
        block = nodes * values["blocks"] // count
        block_ends = np.searchsorted(block, block, side="right")
        inner, outer = self._densities(values)
        within = _join(nodes + 1, block_ends, inner, random, stage(progress, 0, 2))
        between = _join(block_ends, count, outer, random, stage(progress, 1, 2))
        column = Categories(frozen(block, np.int32), Labels.numbered(values["blocks"]))
        return Draft(np.append(within[0], between[0]), np.append(within[1], between[1]), {"block": column})

    def _densities(self, values: Values) -> tuple[float, float]:
        size, larger = divmod(values["nodes"], values["blocks"])
        within = values["blocks"] * pair_count(size) + larger * size
        edges, mixing = self.expected_edges(values), values["mixing"]
        return edges * (1 - mixing) / within, edges * mixing / (pair_count(values["nodes"]) - within)


def _join(
    firsts: Array, stops: Array | int, density: float, random: Random, progress: Progress
) -> tuple[Indices, Indices]:
    """Join each node i to each of `firsts[i]` up to `stops[i]`, with probability `density`.

    The gaps between successes are geometric, so the cost follows the edges, not the pairs (Batagelj and Brandes 2005).
    """
    bounds = np.concatenate(([0], np.cumsum(stops - firsts)))
    pairs, last = int(bounds[-1]), -1
    rate = -math.log1p(-density) if density < 1 else math.inf
    sources, targets = [np.empty(0, np.int32)], [np.empty(0, np.int32)]
    while density > 0 and last < pairs - 1:
        draws = min(EDGES_A_SLICE, int((pairs - last) * density) + 16)
        with np.errstate(over="ignore"):
            gaps = np.minimum(random.standard_exponential(draws) / rate, 2.0 * pairs)
        chosen = last + np.cumsum(gaps.astype(np.int64) + 1)
        last, chosen = int(chosen[-1]), chosen[chosen < pairs]
        rows = np.searchsorted(bounds, chosen, side="right") - 1
        sources.append(rows.astype(np.int32))
        targets.append((firsts[rows] + chosen - bounds[rows]).astype(np.int32))
        progress(min(1, last / pairs))
    return np.concatenate(sources), np.concatenate(targets)
