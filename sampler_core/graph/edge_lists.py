"""Checking a list of edges, and turning it into compressed rows."""

from typing import NamedTuple

import numpy as np

from sampler_core.arrays import Array, Floats, Indices
from sampler_core.errors import InputError
from sampler_core.graph.labels import Labels
from sampler_core.wording import quoted

_MOST_ROW_ENTRIES = 2**31 - 1


class EdgeList(NamedTuple):
    """Edges between nodes that are numbered by their place in `labels`."""

    labels: Labels
    sources: Array
    targets: Array
    weights: Array | None


def checked_rows(edges: EdgeList, *, directed: bool) -> tuple[Indices, Indices, Floats | None]:
    """A Graph's offsets, targets and weights."""
    from sampler_core.graph.rows import compress

    labels, sources, targets, weights = edges
    if len(labels) == 0:
        raise InputError("The graph has no nodes.")
    check_size(len(sources), directed=directed)
    if len(sources) and not 0 <= min(sources.min(), targets.min()) <= max(sources.max(), targets.max()) < len(labels):
        raise InputError(f"An edge names a node outside 0 to {len(labels) - 1:,}.")
    if weights is not None:
        unusable = np.flatnonzero(~(np.isfinite(weights) & (weights >= 0)))
        if len(unusable):
            edge = unusable[0]
            raise InputError(
                f"The edge from {quoted(labels[sources[edge]])} to {quoted(labels[targets[edge]])} has the weight "
                f"{weights[edge]:g}. A walk needs weights that are finite and not negative: drop such edges, "
                "or leave the weights out."
            )
        if not weights.all():
            present = weights > 0
            sources, targets, weights = sources[present], targets[present], weights[present]
        check_total_weight(weights)
    return compress(len(labels), sources, targets, weights, mirror=not directed)


def check_size(edge_count: int, *, directed: bool) -> None:
    if edge_count * (1 if directed else 2) > _MOST_ROW_ENTRIES:
        raise InputError(f"The graph has {edge_count:,} edges, more than 32-bit rows can hold.")


def check_total_weight(weights: Array) -> None:
    with np.errstate(over="ignore"):
        if not np.isfinite(2 * weights.sum()):
            raise InputError("The weights add up to more than a number can hold. Scale them down.")
