"""What can be said of a search without running it (Stokes and Weber, section IV)."""

import math
from dataclasses import dataclass

import numpy as np
from scipy import sparse, special
from scipy.sparse.linalg import spsolve_triangular

from sampler_core.analyses.hubs.neighbourhoods import Neighbourhoods, neighbourhoods_of
from sampler_core.analyses.inputs import simplified
from sampler_core.arrays import Array, Floats
from sampler_core.graph.graph import Graph
from sampler_core.graph.origin import recipe
from sampler_core.graph.summary import assortativity
from sampler_core.progress import Progress

_STEPS_FOLLOWED = 200
# Degrees and edge counts further than this many standard deviations from their mean do not occur.
_REACH = 10


@dataclass(frozen=True)
class DegreeChain:
    """Walk-jump as a Markov chain on the degree of its node. States ascend, and the last one absorbs."""

    # p: the chance of each degree after a jump.
    landing: Floats
    # H above its diagonal: the chance of a step from one degree to a higher one. Otherwise the walker jumps.
    climbing: sparse.csr_array

    def mean_steps(self) -> float:
        """Theorem 2. Each jump starts afresh, so it is a climb's mean length over its chance to end on a hub."""
        absorbing = np.arange(len(self.landing)) == len(self.landing) - 1
        system = sparse.csr_array(sparse.eye_array(len(absorbing)) - self.climbing)
        sides = np.column_stack((~absorbing, absorbing)).astype(np.float64)
        length, chance = self.landing @ spsolve_triangular(system, sides, lower=False)
        return float(length / chance) if chance else math.inf

    def survival(self) -> Floats:
        """The chance of not being absorbed after 0, 1, 2, … steps."""
        jumping, onwards = np.maximum(0, 1 - self.climbing.sum(axis=1)), self.climbing.T
        state, left = self.landing.copy(), []
        for _ in range(_STEPS_FOLLOWED):
            state[-1] = 0
            left.append(state.sum())
            state = onwards @ state + (state @ jumping) * self.landing
        return np.array(left)


def share_absorbed(survival: Floats, steps: Array) -> Floats:
    """Past the steps that were followed, the same share of the rest is absorbed at each step."""
    known = np.minimum(steps, len(survival) - 1).astype(np.int64)
    kept = min(1, survival[-1] / survival[-2]) if survival[-2] else 0.0
    return np.clip(1 - survival[known] * kept ** (steps - known), 0, 1)


def exact_facts(graph: Graph, progress: Progress) -> dict[str, Array]:
    """Every exact figure, NaN where there is none, and the chain's `survival`."""
    neighbourhoods = neighbourhoods_of(graph)
    progress(0.3)
    degrees, largest, chain = neighbourhoods.degrees, neighbourhoods.largest_neighbour, measured_chain(neighbourhoods)
    joined = degrees > 0
    progress(0.5)
    correlation = assortativity(simplified(graph))
    progress(0.9)
    figures = {
        "max_degree": neighbourhoods.max_degree,
        "assortativity": math.nan if correlation is None else correlation,
        "predicted_steps": chain.mean_steps(),
        "star_steps": 1 / np.mean(np.maximum(degrees, largest) == neighbourhoods.max_degree) - 1,
        "strict_local_maxima": np.mean((degrees > largest)[joined]) if joined.any() else math.nan,
        "local_maxima": np.mean((degrees >= largest)[joined]) if joined.any() else math.nan,
    }
    if (model := _model_parameters(graph)) is not None:
        figures |= model_figures(graph.node_count, *model)
    return {name: np.array(value, np.float64) for name, value in figures.items()} | {"survival": chain.survival()}


def measured_chain(neighbourhoods: Neighbourhoods) -> DegreeChain:
    """Theorem 3's chain, from the graph's own degrees."""
    counts = np.bincount(neighbourhoods.degrees)
    state_of, sizes = np.cumsum(counts > 0) - 1, counts[counts > 0]
    climbs = neighbourhoods.largest_neighbour > neighbourhoods.degrees
    starts, ends = state_of[neighbourhoods.degrees[climbs]], state_of[neighbourhoods.largest_neighbour[climbs]]
    climbing = sparse.csr_array((1 / sizes[starts], (starts, ends)), shape=(len(sizes), len(sizes)))
    return DegreeChain(sizes / len(neighbourhoods.degrees), climbing)


def model_figures(nodes: int, density: float, correlation: float) -> dict[str, float]:
    """Theorem 4 and equation 29, from n, ρ and α alone."""
    mean, deviation = (nodes - 1) * density, math.sqrt((nodes - 1) * density * (1 - density))
    top = min(nodes - 1, math.ceil(mean + deviation * math.sqrt(2 * math.log(nodes))))
    degrees = np.arange(max(0, math.floor(mean - _REACH * deviation) - _REACH), top + 1)
    landing = special.softmax(
        degrees * special.logit(density) - special.gammaln(degrees + 1) - special.gammaln(nodes - degrees)
    )

    def none_above(own: Array, limit: Array) -> Floats:
        """Q of equation 19: the chance that no neighbour's degree passes `limit`."""
        centre = correlation * own + (1 - correlation) * (1 + (nodes - 2) * density)
        spread = math.sqrt((nodes - 2) * density * (1 - density) * (1 - correlation**2))
        return special.ndtr((limit - centre) / spread) ** own

    def share_with_none_above(margin: float) -> float:
        return float((landing * none_above(degrees, degrees + margin))[degrees > 0].sum())

    cumulative = none_above(degrees[:, None], degrees)
    cumulative[:, -1] = 1
    climbing = sparse.csr_array(np.triu(np.diff(cumulative, prepend=0), 1))
    return {
        "model_max_degree": top,
        "model_steps": DegreeChain(landing, climbing).mean_steps(),
        "model_strict_local_maxima": share_with_none_above(-1),
        "model_local_maxima": share_with_none_above(0),
        # The paper's Figure 2 cuts the normal curve halfway between whole degrees (footnote 4).
        "corrected_strict_local_maxima": share_with_none_above(-0.5),
        "corrected_local_maxima": share_with_none_above(0.5),
    }


def _model_parameters(graph: Graph) -> tuple[float, float] | None:
    """The density and assortativity that the graph was generated with, if it still looks like that graph."""
    made = recipe(graph)
    if made is None or made["model"] != "assortative" or not 2 < graph.node_count == made["parameters"].get("nodes"):
        return None
    density, correlation = made["parameters"].get("density"), made["parameters"].get("assortativity")
    if not (isinstance(density, float) and isinstance(correlation, float | int) and 0 < density < 1 > abs(correlation)):
        return None
    expected = density * math.comb(graph.node_count, 2)
    return (density, correlation) if abs(graph.edge_count - expected) <= _REACH * math.sqrt(expected) else None
