"""A trace made of launches: whole ensembles that leave their node together, one repeat after another.

The repeat that completes each milestone of a curve is the one traced.

A few walkers picked from a large repelling ensemble look independent. Only a whole one shows its coupling.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from sampler_core.arrays import Floats
from sampler_core.engine.curves import milestones
from sampler_core.engine.walkers.flock import Flock
from sampler_core.engine.walkers.tracing import joined_traces, make_recorder, recorded_trace
from sampler_core.results.trace import Trace

MOST_IN_VIEW = 200
LONGEST_TRACK = 120


def watching(flock: Flock, ensemble: int, most: int) -> Flock:
    """The same flock with a new recorder, for up to `most` walkers of the one ensemble that it is about to fly."""
    each = min(most, flock.rules.walkers)
    rules = flock.rules._replace(traced_every=max(1, ensemble), traced_each=each)
    # Ensemble 0 gets the first rows, and any other the second lot.
    return flock._replace(rules=rules, recorder=make_recorder(2 * each, LONGEST_TRACK))


def launch_trace(flock: Flock, tick: int, group: int | None = None) -> Trace:
    """What a watching flock recorded, starting at `tick`."""
    rows = len(flock.recorder.lengths)
    groups = None if group is None else np.full(rows, group)
    return recorded_trace(flock.recorder, "", starts=np.full(rows, tick), groups=groups)


def joined_launches(launches: Sequence[Trace], walkers: int, repeats: int) -> Trace:
    """One trace, out of a method's `walkers` in all of its `repeats`."""
    trace = joined_traces(launches)
    which = "first repeat" if repeats == 1 else f"from {len(milestones(repeats))} of {repeats:,} repeats"
    return replace(trace, caption=f"{len(trace.starts):,} of {walkers:,} walkers, {which}")


def milestone_ticks(trace: Trace | None, count: int, interval: int) -> Floats | None:
    """When each of the first `count` milestones is reached, if a traced repeat starts every `interval` ticks."""
    return None if trace is None else np.minimum(interval * np.arange(1.0, count + 1), trace.duration)
