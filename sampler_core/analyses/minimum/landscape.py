"""The graph with its potential, turned over if need be so that every search goes down."""

from typing import NamedTuple

import numpy as np

from sampler_core.analyses.inputs import complete_numbers, simplified
from sampler_core.analyses.phrases import node_names
from sampler_core.arrays import Floats, Indices, frozen
from sampler_core.engine.study import Study
from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph

DEGREE = "degree"
# With potentials no larger and temperatures no smaller than this allows, no square or quotient overflows.
LARGEST_MAGNITUDE = 1e150
_EDGES_SAMPLED = 100_000


class Landscape(NamedTuple):
    offsets: Indices
    targets: Indices
    # The paper's φ.
    heights: Floats


def potential_of(graph: Graph, name: str) -> Floats:
    if name == DEGREE:
        return frozen(simplified(graph).degrees, np.float64)
    values = complete_numbers(graph, name, "potential")
    if len(huge := np.flatnonzero(np.abs(values) > LARGEST_MAGNITUDE)):
        raise InputError(
            f"potential: the size of the value at {node_names(graph, huge)} is past {LARGEST_MAGNITUDE:g}. "
            "Scale the column down.",
            parameter="potential",
        )
    return values


def sign_of(study: Study) -> int:
    """What turns a potential into a height, and back."""
    return -1 if study["maximize"] else 1


def landscape_of(study: Study) -> Landscape:
    simple = simplified(study.graph)
    heights = sign_of(study) * potential_of(study.graph, study["potential"])
    return Landscape(simple.offsets, simple.targets, frozen(heights, np.float64))


def usual_temperature(graph: Graph, potential: Floats) -> float:
    """A quarter of the usual difference between neighbours: a walker follows slopes, and still crosses small bumps."""
    edges = np.linspace(0, len(graph.targets) - 1, min(len(graph.targets), _EDGES_SAMPLED)).astype(np.int32)
    sources = np.searchsorted(graph.offsets, edges, side="right") - 1
    differences = np.abs(potential[sources] - potential[graph.targets[edges]])
    spread = np.median(differences[differences > 0]) if differences.any() else np.ptp(potential) or 4
    return max(1 / LARGEST_MAGNITUDE, float(f"{spread / 4:.2g}"))
