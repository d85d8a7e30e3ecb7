"""Two couplings played side by side must look different, and their curves must keep time with them."""

from collections import Counter, defaultdict

import numpy as np
import pytest

from sampler_core import run
from sampler_core.results.trace import Move
from tests.support.graphs import karate
from tests.support.results import tracks

pytestmark = pytest.mark.parametrize(
    ("analysis", "parameters"), [("clusters", {"sources": [0]}), ("kernel", {"sources": [0]}), ("graphlets", {})]
)


def first_steps(trace):
    """For each launch, by its tick and start, how many walkers go to each neighbour."""
    launches = defaultdict(Counter)
    for tick, track in zip(trace.starts.tolist(), tracks(trace), strict=True):
        if track[1][1] == Move.STEP:
            launches[tick, track[0][0]][track[1][0]] += 1
    return launches


def test_repelling_walkers_fan_out_evenly_and_independent_ones_clump(analysis, parameters):
    graph = karate()
    methods = run(analysis, graph, methods=["independent", "repelling"], **parameters).methods
    independent, repelling = (first_steps(method.trace) for method in methods.values())

    def even(launches):
        spreads = [
            [*counts.values(), *[0] * (graph.degrees[start] - len(counts))] for (_, start), counts in launches.items()
        ]
        return np.mean([np.ptp(spread) <= 1 for spread in spreads])

    assert set(independent) == set(repelling)
    assert len(repelling) >= 8
    assert even(repelling) == 1
    assert even(independent) < 0.4


def test_the_cursor_crosses_the_curve_while_the_trace_plays(analysis, parameters):
    method = run(analysis, karate(), methods=["repelling"], **parameters).methods["repelling"]
    ticks = method.curves[0].ticks
    assert np.all(np.diff(ticks) > 0)
    assert method.trace.starts.max() < ticks[-1] <= method.trace.duration
