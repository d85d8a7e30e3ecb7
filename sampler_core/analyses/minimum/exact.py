"""Where walkers spend their time in the long run, and how soon they settle (Chow, Ye and Zhou, sections 2.3 and 3)."""

import math

import numpy as np
from scipy import linalg, special

from sampler_core.analyses.inputs import simplified
from sampler_core.analyses.minimum.landscape import Landscape, landscape_of
from sampler_core.arrays import Array, Floats
from sampler_core.compiled import compiled
from sampler_core.engine.study import EXACT, Study
from sampler_core.graph.components import hops_to_farthest, weak_components
from sampler_core.graph.graph import Graph
from sampler_core.progress import Progress

# Eigenvalues are computed up to this size.
MOST_DENSE_NODES = 1500
# The column of `exact` that each method's visits tend to.
THEORY_OF = {
    "walk": "stationary",
    "walk-teleport": "teleport_stationary",
    "metropolis": "gibbs",
    "global-metropolis": "gibbs",
}
# An eigenvalue below this is lost in rounding.
_RESOLUTION = 1e-12


def exact_facts(study: Study, progress: Progress) -> dict[str, Array]:
    """The distributions, which every run needs, and the rates of convergence if `exact` was asked for."""
    land, temperature, count = landscape_of(study), study["temperature"], study.graph.node_count
    simple = simplified(study.graph)
    connected = not weak_components(simple).any()
    progress(0.1)
    # Measured from the least height, every Boltzmann factor is at most 1 and the largest is 1.
    rises = (land.heights - land.heights.min()) / temperature
    factors = np.exp(-rises)
    around, share = factors + _sums_around(land, factors), study["teleports"] / count
    walking, teleporting = factors * around, factors * (around + share * factors.sum())
    progress(0.2)
    facts = {
        "gibbs": factors / factors.sum(),
        "stationary": walking / walking.sum(),
        "teleport_stationary": teleporting / teleporting.sum(),
        "order": np.argsort(land.heights, kind="stable").astype(np.int32),
        "connected": np.array(connected),
    }
    if EXACT not in study["methods"] or count == 1:
        return facts
    progress(0.3)
    chains = {"": (walking, 0.0, _connectivity(simple) if connected else 0.0)}
    if share:
        chains["teleport_"] = (teleporting, share, (count - 1) / count)
    for done, (prefix, (weights, share, connectivity)) in enumerate(chains.items()):
        progress(0.5 + done / 4)
        # Theorems 3.3 and 3.5: C λ exp(−2φ*/β) / p*max, in which C / p*max is one over the largest weight.
        log_bound = math.log(connectivity / weights.max()) - 2 * rises.max() if connectivity else -math.inf
        facts[f"{prefix}convergence_bound"] = np.array(math.exp(log_bound))
        facts[f"{prefix}convergence_bound_log10"] = np.array(log_bound / math.log(10))
        if count <= MOST_DENSE_NODES:
            gap = _spectral_gap(land, simple, share, temperature) if connectivity else 0.0
            facts[f"{prefix}spectral_gap"] = np.array(gap)
    return facts


@compiled
def _sums_around(land: Landscape, values: Floats) -> Floats:
    sums = np.zeros(len(values))
    for node in range(len(values)):
        for edge in range(land.offsets[node], land.offsets[node + 1]):
            sums[node] += values[land.targets[edge]]
    return sums


def _connectivity(graph: Graph) -> float:
    """The second smallest eigenvalue of a connected graph's Laplacian, or on a large graph a lower bound on it."""
    count = graph.node_count
    if count <= MOST_DENSE_NODES:
        return _second_smallest(np.diag(graph.degrees) - graph.to_scipy().toarray())
    # Mohar (1991): λ ≥ 4 / (nodes × diameter), and no two nodes are further apart than twice the depth from any one.
    return 4 / (count * 2 * hops_to_farthest(graph, np.array([0])))


def _spectral_gap(land: Landscape, graph: Graph, share: float, temperature: float) -> float:
    """1 − λ₂ of the chain of equation 2.8, or NaN if it is too small to measure."""
    offered = graph.to_scipy().toarray() + np.eye(len(land.heights)) + share
    heights = np.where(offered > 0, land.heights, np.inf)
    moves = offered * special.softmax((heights.min(axis=1, keepdims=True) - heights) / temperature, axis=1)
    moves /= moves.sum(axis=1, keepdims=True)
    # The chain is reversible, so this symmetric matrix has its eigenvalues.
    gap = _second_smallest(np.eye(len(moves)) - np.sqrt(moves * moves.T))
    return gap if gap > _RESOLUTION else math.nan


def _second_smallest(symmetric: Floats) -> float:
    return float(linalg.eigvalsh(symmetric)[1])
