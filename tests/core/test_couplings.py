"""Couplings tie walkers together, and leave each one alone a simple random walk."""

from collections import Counter

import numpy as np
import pytest

from sampler_core.engine.walkers.couplings import COUPLINGS
from sampler_core.engine.walkers.flock import (
    LARGEST_ENSEMBLE,
    ensemble_count,
    fly,
    launched_before,
    make_flock,
    with_tracing,
)
from sampler_core.engine.walkers.rounds import next_round
from sampler_core.engine.walkers.streams import stream_key
from tests.support.graphs import awkward, graph_of
from tests.support.statistics import fits

HALTED = -1


def no_visits(flock):
    while next_round(flock):
        pass


def paths(graph, coupling, *, ensembles, walkers, length, halt=0.0, start=0):
    """An array by ensemble, walker and step, with HALTED after a walk's end."""
    flock = make_flock(graph, np.full(ensembles, start), coupling, walkers=walkers, halt=halt, length=length)
    flock = with_tracing(flock, ensembles * walkers, length + 2)
    fly(flock, stream_key(7, coupling), range(ensembles), no_visits)
    visited = np.arange(length + 1) < flock.recorder.lengths[:, None] - 1
    return np.where(visited, flock.recorder.nodes[:, :-1], HALTED).reshape(ensembles, walkers, -1)


def star(leaves, weights=None):
    return graph_of([(0, leaf + 1, *([weights[leaf]] if weights else [])) for leaf in range(leaves)])


def two_step_chances(graph, start):
    moves = graph.to_scipy().toarray()
    moves /= np.maximum(moves.sum(axis=1, keepdims=True), 1e-300)
    return moves[start][:, None] * moves


@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("coupling", COUPLINGS)
def test_each_walker_alone_is_a_simple_random_walk(coupling, weighted):
    graph = awkward(weighted=weighted)
    walked = paths(graph, coupling, ensembles=6000, walkers=7, length=2, halt=0.2)
    for walker in (0, 3, 6):
        went_on = walked[:, walker][walked[:, walker, 2] != HALTED]
        counts = np.zeros((graph.node_count,) * 2)
        np.add.at(counts, (went_on[:, 1], went_on[:, 2]), 1)
        assert fits(counts, two_step_chances(graph, 0))
        assert not fits(counts, two_step_chances(awkward(weighted=not weighted), 0))


@pytest.mark.parametrize("halt", [0.3, 0.7])
@pytest.mark.parametrize("coupling", ["independent", "antithetic"])
def test_each_walker_alone_halts_geometrically(coupling, halt):
    moves = (paths(star(3), coupling, ensembles=5000, walkers=3, length=40, halt=halt) != HALTED).sum(axis=2) - 1
    for walker in range(3):
        counts = np.bincount(moves[:, walker], minlength=41)
        assert fits(counts, (1 - halt) ** np.arange(41))
        assert not fits(counts, (1.05 - halt) ** np.arange(41))


def test_an_antithetic_pair_never_halts_together():
    def together(coupling):
        ends = (paths(star(3), coupling, ensembles=500, walkers=2, length=60, halt=0.4) != HALTED).sum(axis=2)
        return (ends[:, 0] == ends[:, 1]).sum()

    assert together("antithetic") == together("repelling-antithetic") == 0
    assert together("repelling") > 50


@pytest.mark.parametrize(("walkers", "leaves"), [(2, 2), (5, 9), (9, 9), (23, 5), (700, 1000)])
def test_repelling_walkers_share_out_the_edges_evenly(walkers, leaves):
    def spread(coupling):
        first_steps = paths(star(leaves), coupling, ensembles=20, walkers=walkers, length=1)[:, :, 1]
        return max(np.ptp(np.bincount(steps, minlength=leaves + 1)[1:]) for steps in first_steps)

    assert spread("repelling") == spread("transient") == (1 if walkers % leaves else 0)
    assert spread("independent") > 1


def test_walkers_that_meet_again_repel_again_unless_transient():
    def distinct_on_third_step(coupling):
        return {len(set(steps)) for steps in paths(star(6), coupling, ensembles=50, walkers=6, length=3)[:, :, 3]}

    assert distinct_on_third_step("repelling") == {6}
    assert min(distinct_on_third_step("transient")) < 6


def test_every_pair_of_distinct_neighbours_is_equally_likely():
    steps = paths(star(5), "repelling", ensembles=4000, walkers=2, length=1)[:, :, 1] - 1
    counts = np.bincount(steps[:, 0] * 5 + steps[:, 1], minlength=25)
    assert fits(counts, 1 - np.eye(5))
    assert not fits(counts, np.ones(25))


def test_weighted_repulsion_deals_each_edge_its_share():
    for steps in paths(star(3, [1, 3, 6]), "repelling", ensembles=30, walkers=10, length=1)[:, :, 1]:
        assert Counter(steps.tolist()) == {1: 1, 2: 3, 3: 6}


@pytest.mark.parametrize("coupling", COUPLINGS)
def test_an_ensemble_walks_the_same_in_any_company(coupling):
    flock = make_flock(awkward(), np.arange(28), coupling, walkers=6, halt=0.2, scattered=True)
    together, alone = (with_tracing(flock, 28 * 6, 50) for _ in range(2))
    for recorder in (together.recorder, alone.recorder):
        recorder.nodes[:] = HALTED
    fly(together, stream_key(1), range(28), no_visits)
    for ensemble in range(28):
        fly(alone, stream_key(1), range(ensemble, ensemble + 1), no_visits)
    np.testing.assert_array_equal(together.recorder.nodes, alone.recorder.nodes)
    assert sorted(together.recorder.nodes[::6, 0]) == list(range(28))


def test_many_walkers_from_one_source_fly_as_several_ensembles():
    flock = make_flock(star(2), [0, 1], walkers=LARGEST_ENSEMBLE + 10)
    launched = launched_before(flock, np.arange(ensemble_count(flock) + 1))
    assert np.diff(launched).tolist() == [LARGEST_ENSEMBLE, LARGEST_ENSEMBLE, 10, 10]
