"""A flock: some dozens of walkers that advance together, so that their waits for memory overlap.

An analysis writes only what a visit means::

    @compiled_in_place
    def count_visits(flock, counts):
        while next_round(flock):
            for slot in range(flock_size(flock)):
                counts[flock.walkers[slot].node] += 1

    flock = make_flock(graph, sources, "repelling", walkers=8, halt=0.15)
    fly(flock, key, range(ensemble_count(flock)), count_visits, counts, progress=progress)

The coupled walkers from one source are an ensemble, and ensembles are numbered in the order of their launch.
"""

import math
from collections.abc import Callable
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np

from sampler_core.arrays import Array, Bytes, Floats, Indices, frozen
from sampler_core.engine.walkers.couplings import COUPLINGS, ENDLESS, Scratch, make_scratch
from sampler_core.engine.walkers.moves import Rows, walking_rows
from sampler_core.engine.walkers.tracing import Recorder, make_recorder
from sampler_core.graph.graph import Graph, per_graph
from sampler_core.progress import Progress, unwatched

# More walkers from one source fly as several ensembles, which keeps a flock in the cache and a slice short.
LARGEST_ENSEMBLE = 1024
# Ensembles are launched until the flock has this many walkers.
FLOCK_SIZE = 96
_VISITS_A_SLICE = 4_000_000

WALKER = np.dtype(
    [
        ("stream", np.uint64),
        ("number", np.int64),  # source * walkers from each + its place among them
        ("load", np.float64),  # its source's weight at the start, and then the analysis's own
        ("node", np.int32),
        ("previous", np.int32),  # the node before, or -1
        ("earlier", np.int32),  # the node before that, or -1
        ("edge", np.int32),  # with uniform moves, the edge just taken; -1 after a jump
        ("coin", np.int32),
        ("step", np.int32),  # moves made
        ("last_step", np.int32),  # the step at which it halts
        ("source", np.int32),  # a position in `sources`
        ("ensemble", np.int32),
        ("track", np.int32),
        ("companion", np.int32),
        ("leads", np.bool_),
        ("wave", np.uint8),
    ],
    align=True,
)
_CURSOR = np.dtype([(name, np.int64) for name in ("size", "next", "stop", "shift", "budget")] + [("key", np.uint64)])


class DeadEnd(IntEnum):
    """What a walker does on a node with no way out."""

    HALT = 0
    OWN_SOURCE = 1
    ANY_SOURCE = 2


class Rules(NamedTuple):
    walkers: int
    halt: float
    length: int
    repelling_moves: int
    antithetic: bool
    dead_end: int
    # Successive ensembles start this far apart in `sources`.
    stride: int
    # The first `traced_each` walkers of every `traced_every`-th ensemble are traced.
    traced_every: int
    traced_each: int
    # Whether a trace shows the end of a walk as a return to its source.
    homing: bool


class Flock(NamedTuple):
    rows: Rows
    sources: Indices
    # The sources' weights, scaled to a mean of 1, and their running sum. Both are empty where sources weigh alike.
    loads: Floats
    cumulative_loads: Floats
    # The wave that each of a source's walkers is counted in. Empty where they are not told apart.
    waves: Bytes
    rules: Rules
    walkers: Array
    cursor: Array
    scratch: Scratch
    recorder: Recorder


def make_flock(
    graph: Graph,
    sources: Array,
    coupling: str = "independent",
    *,
    walkers: int = 1,
    halt: float = 0.0,
    length: int = ENDLESS,
    dead_end: DeadEnd = DeadEnd.HALT,
    weights: Floats | None = None,
    scattered: bool = False,
    homing: bool = False,
) -> Flock:
    """`walkers` from each source, which halt with probability `halt` before each move, or after `length` moves.

    Moves follow the graph's weights, and a move to any source follows the sources' `weights`. `scattered` launches the
    sources in an order in which any first part is a fair share of them all.
    """
    repelling_moves, antithetic, _ = COUPLINGS[coupling]
    stride = _scattering_stride(len(sources)) if scattered else 1
    capacity = FLOCK_SIZE + min(walkers, LARGEST_ENSEMBLE)
    loads = frozen([] if weights is None else weights / weights.mean(), np.float64)
    return Flock(
        rows=walking_rows(graph, repelling=repelling_moves > 0),
        sources=frozen(sources, np.int32),
        loads=loads,
        cumulative_loads=frozen(np.cumsum(loads), np.float64),
        waves=frozen([], np.uint8),
        rules=Rules(walkers, float(halt), length, repelling_moves, antithetic, int(dead_end), stride, 1, 0, homing),
        walkers=np.zeros(capacity, WALKER),
        cursor=np.zeros(1, _CURSOR),
        scratch=make_scratch(capacity, _longest_row(graph) if repelling_moves else 0),
        recorder=make_recorder(),
    )


def ensemble_count(flock: Flock) -> int:
    return count_ensembles(len(flock.sources), flock.rules.walkers)


def count_ensembles(sources: int, walkers: int) -> int:
    return sources * math.ceil(walkers / LARGEST_ENSEMBLE)


def launched_before(flock: Flock, ensemble: Any) -> Any:
    """The number of walkers in the ensembles before this one. Takes an array too."""
    rounds, rest = np.divmod(ensemble, len(flock.sources))
    whole = np.minimum(rounds * LARGEST_ENSEMBLE, flock.rules.walkers)
    return whole * len(flock.sources) + rest * np.minimum(flock.rules.walkers - whole, LARGEST_ENSEMBLE)


def with_tracing(flock: Flock, most_tracks: int, longest: int) -> Flock:
    """The same flock with a new recorder, for about `most_tracks` walkers spread evenly over its ensembles."""
    ensembles = ensemble_count(flock)
    # A pair at least, to show the coupling. More from fewer sources would make their surroundings look busier.
    each = min(flock.rules.walkers, LARGEST_ENSEMBLE, most_tracks, max(2, most_tracks // ensembles))
    every = math.ceil(ensembles * each / most_tracks)
    recorder = make_recorder(math.ceil(ensembles / every) * each, longest)
    return flock._replace(rules=flock.rules._replace(traced_every=every, traced_each=each), recorder=recorder)


def traced_ensembles(flock: Flock) -> Array:
    """The ensemble of each row of the recorder."""
    return np.arange(len(flock.recorder.lengths)) // flock.rules.traced_each * flock.rules.traced_every


def fly(
    flock: Flock,
    key: np.uint64,
    ensembles: range,
    visit: Callable[..., None],
    *arguments: Any,
    progress: Progress = unwatched,
) -> None:
    """Walk these ensembles to their end, by calling the compiled `visit(flock, *arguments)` slice after slice."""
    cursor = flock.cursor[0]
    shift = int(key) % len(flock.sources) if flock.rules.stride > 1 else 0
    flock.cursor[0] = (0, ensembles.start, ensembles.stop, shift, 0, key)
    while cursor["size"] or cursor["next"] < ensembles.stop:
        cursor["budget"] = _VISITS_A_SLICE
        visit(flock, *arguments)
        progress((int(cursor["next"]) - ensembles.start) / len(ensembles))


@per_graph
def _longest_row(graph: Graph) -> int:
    return int(graph.degrees.max())


def _scattering_stride(count: int) -> int:
    """Near the golden section of `count`, and coprime to it so that every source has its turn."""
    stride = max(1, round(count * (math.sqrt(5) - 1) / 2))
    while math.gcd(stride, count) != 1:
        stride += 1
    return stride
