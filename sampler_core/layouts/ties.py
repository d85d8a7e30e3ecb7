"""How strongly each edge ties its ends together.

Hubs have edges into every group. If all edges pulled alike, they would draw the groups into one cloud.
"""

import numpy as np

from sampler_core.arrays import Array, Bools, Indices, frozen
from sampler_core.compiled import compiled_in_place
from sampler_core.progress import Progress

# Added to the neighbours that an edge's ends share, so that every edge carries some signal.
_SHARED_EXTRA = 0.5
_SIGNALS, _SMOOTHINGS, _OWN_SHARE = 32, 20, 0.3
# An edge whose ends get the same signals is e to this power stronger than one whose ends get unrelated ones.
_CONTRAST = 14
_ENTRIES_AN_EDGE = 4


def rows_by_strength(offsets: Indices, targets: Indices, progress: Progress) -> tuple[Indices, Indices]:
    """Longer rows, in which a neighbour stands the more often the stronger its tie is. Weak ones may drop out."""
    degrees, shared = np.diff(offsets), np.empty(len(targets), np.float32)
    _count_shared(offsets, targets, np.zeros(len(degrees), np.bool_), shared)
    # The squared cosine between two rows, but for a factor that is the same along a row.
    overlaps = (shared + _SHARED_EXTRA) ** 2 / degrees.astype(np.float32)[targets]
    strengths = np.exp(_CONTRAST * _likeness(offsets, targets, overlaps, progress), dtype=np.float64)
    entries = strengths * np.repeat(_ENTRIES_AN_EDGE * degrees / np.add.reduceat(strengths, offsets[:-1]), degrees)
    # Rounding the running total leaves every row its exact length.
    counts = np.diff(np.rint(np.cumsum(entries)), prepend=0).astype(np.int32)
    return frozen(_ENTRIES_AN_EDGE * offsets, np.int32), frozen(np.repeat(targets, counts), np.int32)


def _likeness(offsets: Indices, targets: Indices, weights: Array, progress: Progress) -> Array:
    """For each edge, the cosine between the random signals at its ends, once they have spread along the weights.

    Signals even out within a group long before they do between groups.
    """
    from scipy import sparse

    degrees = np.diff(offsets)
    shares = (1 - _OWN_SHARE) * weights / np.repeat(np.add.reduceat(weights, offsets[:-1]), degrees)
    spread = sparse.csr_array((shares, targets, offsets), shape=(len(degrees), len(degrees)))
    signals = np.random.default_rng(0).standard_normal((len(degrees), _SIGNALS), np.float32)
    for done in range(_SMOOTHINGS):
        progress(done / _SMOOTHINGS)
        signals = _OWN_SHARE * signals + spread @ signals
        signals -= signals.mean(axis=0)
        signals /= np.linalg.norm(signals, axis=1, keepdims=True) + np.float32(1e-20)
    return np.asarray(sum(np.repeat(signal, degrees) * signal.take(targets) for signal in signals.T.copy()))


@compiled_in_place
def _count_shared(offsets: Indices, targets: Indices, marked: Bools, shared: Array) -> None:
    """For each entry, the neighbours that its ends share. Only the shorter row is read, which spares the hubs'."""
    for node in range(len(marked)):
        row = targets[offsets[node] : offsets[node + 1]]
        for other in row:
            marked[other] = True
        for slot, other in enumerate(row):
            if (offsets[other + 1] - offsets[other], other) < (len(row), node):
                count = way_back = 0
                for entry in range(offsets[other], offsets[other + 1]):
                    count += marked[targets[entry]]
                    if targets[entry] == node:
                        way_back = entry
                shared[offsets[node] + slot] = shared[way_back] = count
        for other in row:
            marked[other] = False
