"""The estimates that are recorded as the walkers add up, and the curves that are read with them."""

import networkx as nx
import numpy as np
import pytest

import sampler_core
from sampler_core.engine import history as recording
from sampler_core.results.storage import open_result, save_result
from sampler_core.scenes.moving_ranking import moving_ranking

NOVEL = sampler_core.Graph.from_networkx(nx.les_miserables_graph(), weight=None)


def independent(graph=NOVEL, **parameters):
    result = sampler_core.run("pagerank", graph, **{"methods": ["exact", "independent"], "seed": 1} | parameters)
    return result, result.methods["independent"]


@pytest.mark.parametrize("walkers", [64, 1000])
def test_a_checkpoint_is_what_a_run_of_that_many_walkers_finds(walkers):
    # From one source, independent walkers keep their streams however many follow them.
    _, method = independent(sources=["Cosette"], walkers=walkers * 80, repeats=2)
    history = method.history
    _, shorter = independent(sources=["Cosette"], walkers=int(history.walkers[1]), repeats=1)
    assert history.values[1] == pytest.approx(shorter.columns["score"][history.nodes], rel=1e-12)
    assert history.ticks[:-1].tolist() == method.curves[0].ticks[:-1].tolist()
    assert history.values[-1].tolist() == method.columns["score"][history.nodes].tolist()
    assert (history.ticks[-1], history.walkers[-1]) == (method.trace.duration, 2 * 80 * walkers)


def test_the_recorded_estimates_are_those_that_the_curve_measures():
    result, method = independent(sampler_core.Graph.from_networkx(nx.star_graph(9)), walkers=100, repeats=1)
    errors = ((method.history.values - result.methods["exact"].columns["score"]) ** 2).sum(axis=1)
    assert errors == pytest.approx(method.curves[0].y, rel=1e-9)


@pytest.mark.parametrize(("sources", "walkers"), [(None, 200), (["Myriel", "Gavroche", "Valjean"], 20_000)])
def test_the_error_falls_in_proportion_to_the_walkers(sources, walkers):
    error = independent(sources=sources, walkers=walkers, repeats=60)[1].curves[0]
    scaled = error.y * error.x
    assert len(scaled) >= 10
    assert scaled.max() < 1.6 * scaled.min()


def test_an_estimate_too_low_to_note_is_a_gap_and_never_a_zero(monkeypatch):
    _, whole = independent(walkers=20, repeats=2)
    monkeypatch.setattr(recording, "_MOST_NOTED", 12)
    _, thinned = independent(walkers=20, repeats=2)
    noted = ~np.isnan(thinned.history.values)
    assert 0.4 < noted.mean() < 1
    assert thinned.history.values[noted].tolist() == whole.history.values[noted].tolist()


def test_the_moving_ranking_follows_the_answer_and_survives_storage(tmp_path):
    result, _ = independent(walkers=8, repeats=2)
    save_result(result, tmp_path / "result")
    moving, exact = moving_ranking(open_result(tmp_path / "result"), "independent"), result.methods["exact"]
    assert moving == moving_ranking(result, "independent")
    assert moving["names"][:3] == ["Valjean", "Myriel", "Gavroche"]
    assert moving["exact"][:10] == np.sort(exact.columns["score"])[::-1][:10].tolist()
    assert moving_ranking(result, "exact") is None


def test_similarities_are_recorded_as_the_repeats_add_up():
    def similar(repeats):
        return sampler_core.run("kernel", NOVEL, sources=["Cosette"], repeats=repeats, seed=1)

    result, method = similar(6), "repelling-antithetic"
    history = result.methods[method].history
    assert history.shares[2] == 3 / 6
    assert history.values[2] == pytest.approx(similar(3).methods[method].columns["similarity"][history.nodes])
    assert moving_ranking(result, method)["names"][0] == "Cosette"
