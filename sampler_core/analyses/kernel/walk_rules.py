"""The parameters that the analysis shares with `kernel_features`, and the choice of walks with a finite variance."""

import math
from collections.abc import Mapping
from typing import Any

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import eigsh

from sampler_core.analyses.inputs import simplified
from sampler_core.analyses.kernel.series import root_series
from sampler_core.errors import InputError
from sampler_core.graph import views
from sampler_core.graph.graph import Graph, per_graph
from sampler_core.parameters.base import Values
from sampler_core.parameters.scalars import Choice, Integer, Real

USUAL_HALT = 0.5
_LEAST_HALT = 1e-4
# 3 GB for each set of features.
_MOST_ENTRIES = 250_000_000

PARAMETERS = (
    Real(
        name="sigma",
        label="Reach (σ)",
        help="How far likeness spreads along the edges. Near 0, only direct neighbours count.",
        default=1.0,
        minimum=0.001,
        maximum=30,
    ),
    Choice(
        name="kind",
        label="Kind",
        help="The kernel, in terms of the normalised Laplacian L.",
        options={
            "laplacian": "Regularised Laplacian: (I + σ²L) to the power −order.",
            "diffusion": "Diffusion: exp(−σ²L/2), which fades faster with distance.",
        },
        default="laplacian",
        advanced=True,
    ),
    Integer(
        name="order",
        label="Order",
        help="Higher makes the Laplacian kernel smoother. The diffusion kernel has none.",
        default=2,
        minimum=1,
        maximum=10,
        advanced=True,
    ),
    Integer(
        name="walkers",
        label="Walkers from each node",
        help="For each of the two sets of features. Four times the walkers halve the error.",
        default=16,
        minimum=1,
        maximum=10**6,
        advanced=True,
    ),
    Real(
        name="halt",
        label="Halt",
        help="The chance that a walker stops before each move. A longer reach needs longer walks.",
        minimum=_LEAST_HALT,
        maximum=1,
        exclusive_maximum=True,
        automatic=f"{USUAL_HALT}, and lower as the reach grows",
        advanced=True,
    ),
    Choice(
        name="moves",
        label="Moves",
        help="How walkers choose an edge of a weighted graph. Both ways estimate the same kernel.",
        options={
            "uniform": "Any neighbour alike, as in the paper. The load carries the weight.",
            "weighted": "In proportion to the weights, which keeps loads bounded.",
        },
        automatic="uniform, unless halt is left out too and the weights are too uneven",
        advanced=True,
    ),
)


def kernel_graph(graph: Graph) -> Graph:
    return simplified(graph, weights=True)


def resolve_walks(graph: Graph, values: Values) -> Values:
    """Fill in `halt` and `moves`."""
    if values["halt"] is not None:
        return values | {"moves": values["moves"] or "uniform"}
    series, moves = root_series(values), values["moves"]
    length = max(series.mean_length, series.decay / (1 - series.decay))
    if moves is None:
        # Past this, uniform moves would need walks twice as long, and soon no length would do.
        moves = "weighted" if (math.sqrt(_load_growth(kernel_graph(graph))) - 1) * length > 0.5 else "uniform"
    # Walks as long as the series looks, and well clear of the limit of a finite variance.
    halt = min(USUAL_HALT, 1 / (1 + length), 1 - math.sqrt(1 - halt_limit(graph, values | {"moves": moves})))
    return values | {"halt": float(f"{max(halt, 0.1 / (1 + length), _LEAST_HALT):.2g}"), "moves": moves}


def halt_limit(graph: Graph, values: Mapping[str, Any]) -> float:
    """From this `halt` up, the features have an infinite variance."""
    decay = root_series(values).decay
    return 1 - decay**2 * (_load_growth(kernel_graph(graph)) if decay and values["moves"] == "uniform" else 1)


def variance_warning(graph: Graph, values: Mapping[str, Any]) -> str | None:
    limit = halt_limit(graph, values)
    if values["halt"] < limit:
        return None
    remedy = f"Set halt under {limit:.2g}" if limit > 2 * _LEAST_HALT else "Set moves to weighted"
    return (
        f"At sigma {values['sigma']:g} and halt {values['halt']:g}, the walkers' estimate has an infinite variance on "
        "this graph: rare long walks carry most of it, and no interval can be trusted. "
        f"{remedy}, or leave halt and moves out."
    )


def check_size(graph: Graph, values: Mapping[str, Any]) -> None:
    entries = graph.node_count * min(graph.node_count, 1 + values["walkers"] * (1 / values["halt"] - 1))
    if entries > _MOST_ENTRIES:
        raise InputError(
            f"Each set of features could hold {entries:,.0f} entries, and the limit is {_MOST_ENTRIES:,}. Ask for "
            "fewer walkers and more repeats, for a smaller sigma, or for the method exact alone.",
            parameter="walkers",
        )


@per_graph
def _load_growth(graph: Graph) -> float:
    """The factor by which a uniform move grows the mean squared load in the long run. Without weights it is 1.

    It is the spectral radius of W_uv² · degree(u), and so of the symmetric W_uv² · √(degree(u) · degree(v)).
    """
    if graph.weights is None or not len(graph.weights):
        return 1.0
    roots = np.sqrt(graph.degrees)
    sides = graph.weights / np.repeat(views.strengths(graph), graph.degrees) * np.repeat(roots, graph.degrees)
    sides *= graph.weights / views.strengths(graph)[graph.targets] * roots[graph.targets]
    matrix = sparse.csr_array((sides, graph.targets, graph.offsets), shape=(graph.node_count,) * 2)
    radius = eigsh(matrix, 1, which="LA", v0=roots, tol=1e-3, return_eigenvectors=False, rng=0)[0]
    return max(1.0, round(float(radius), 6))
