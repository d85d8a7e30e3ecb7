"""Stokes and Weber's assortative Erdős–Rényi graphs (section III)."""

import numpy as np

from sampler_core.arrays import Indices, Longs
from sampler_core.compiled import compiled_in_place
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
from sampler_core.generators.generator import Draft, Random, slices
from sampler_core.generators.independent import DENSITY, ErdosRenyi
from sampler_core.parameters.base import Values
from sampler_core.parameters.scalars import Real
from sampler_core.prefetch import prefetch
from sampler_core.progress import Progress, stage, unwatched

# Rewiring aims for the first distance from the target, and settles for the second.
_AIM = 1e-4
_TOLERANCE = 0.01
_MOST_SWEEPS = 100
_LEAST_TRIES_A_SWEEP = 20_000
_LOOK_AHEAD = 32


class Assortative(ErdosRenyi):
    name = "assortative"
    label = "Assortative"
    description = "A random graph, rewired with its degrees kept until neighbours' degrees correlate as asked."
    own_parameters = (
        DENSITY,
        Real(
            name="assortativity",
            label="Assortativity",
            help="The correlation of the degrees at the two ends of an edge. Above 0, hubs join hubs.",
            default=0.5,
            minimum=-1,
            maximum=1,
            exclusive_minimum=True,
            exclusive_maximum=True,
        ),
    )

    def draft(self, values: Values, random: Random, progress: Progress) -> Draft:
        plain = super().draft(values, random, stage(progress, 0, 10))
        return rewired(plain, values["assortativity"], random, stage(progress, 1, 10, 9))


def rewired(plain: Draft, target: float, random: Random, progress: Progress = unwatched) -> Draft:
    """Swap the ends of random pairs of edges, whenever that brings the assortativity nearer to `target`."""
    degrees = np.bincount(np.append(plain.sources, plain.targets)).astype(np.int32)
    ends = degrees[np.stack((plain.sources, plain.targets))].astype(np.float64)
    if not ends.size or ends.min() == ends.max():
        raise InputError(
            "This graph has no assortativity, as it has no edges or their ends all have one degree. "
            "Change nodes or density.",
            parameter="density",
        )
    # Only the sum over edges of the product of their degrees changes. It is `scale` times the assortativity.
    ends -= ends.mean()
    scale = float((ends**2).sum()) / 2
    gap = first_gap = target * scale - float((ends[0] * ends[1]).sum())
    keys = edge_keys(plain.sources, plain.targets)
    table = make_edge_set(len(keys))
    for start, stop in slices(len(keys), lambda _: progress(0)):
        add_new(table, keys[start:stop])
    for iterations_left in reversed(range(_MOST_SWEEPS)):
        before = abs(gap)
        for start, stop in slices(max(len(keys), _LEAST_TRIES_A_SWEEP), unwatched):
            picks = random.randint(len(keys), size=2 * (stop - start), dtype=np.int32)
            gap = _swap_towards(table, keys, degrees, picks, gap, _AIM * scale)
            progress(1 - abs(gap / first_gap) if first_gap else 1)
        # Gains only shrink, so the last one bounds what the remaining iterations could do.
        if abs(gap) <= _AIM * scale or (before - abs(gap)) * iterations_left < abs(gap) / 2:
            break
    if abs(gap) > _TOLERANCE * scale:
        raise InputError(
            f"An assortativity of {target:g} is out of reach for these degrees: rewiring stalls at "
            f"{target - gap / scale:.3f}. Ask for a value nearer to that, or for a larger and sparser graph.",
            parameter="assortativity",
        )
    return Draft(*edge_ends(keys))


@compiled_in_place
def _swap_towards(table: Longs, keys: Longs, degrees: Indices, picks: Indices, gap: float, aim: float) -> float:
    """Try each two `picks` of edges, and return what is left of `gap` (Definition 2 and Lemma 2)."""
    for pick in range(0, len(picks), 2):
        if abs(gap) <= aim:
            break
        ahead = min(pick + _LOOK_AHEAD, len(picks) - 2)
        prefetch(keys, picks[ahead])
        prefetch(keys, picks[ahead + 1])
        first, second = picks[pick], picks[pick + 1]
        a, b = ends_of(keys[first])
        c, d = ends_of(keys[second])
        # a–b and c–d become a–c and b–d, or the same with c and d exchanged.
        left = gap - float(degrees[a] - degrees[d]) * (degrees[c] - degrees[b])
        left_exchanged = gap - float(degrees[a] - degrees[c]) * (degrees[d] - degrees[b])
        if abs(left_exchanged) < abs(left):
            c, d, left = d, c, left_exchanged
        if abs(left) < abs(gap) and is_new(table, edge_key(a, c)) and is_new(table, edge_key(b, d)):
            remove(table, keys[first])
            remove(table, keys[second])
            keys[first], keys[second], gap = edge_key(a, c), edge_key(b, d), left
            add(table, keys[first])
            add(table, keys[second])
    return gap
