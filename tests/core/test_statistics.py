import numpy as np
import pytest
from scipy import stats

from sampler_core.engine.statistics import Moments, share_figure
from sampler_core.engine.tally import Pool, Tally


def test_pooled_moments_match_one_pass_even_far_from_zero():
    values = 1e9 + np.random.default_rng(1).normal(size=(30, 4))
    pieces = [Moments.of_one(values[0]), Moments.of_many(values[1:12]), Moments.of_many(values[12:])]
    pooled = Pool(Tally(piece.count, {"x": piece}) for piece in pieces).total().moments["x"]
    np.testing.assert_allclose(pooled.standard_error, stats.sem(values), rtol=1e-6)
    expected = stats.t.interval(0.95, 29, values.mean(axis=0) - 1e9, stats.sem(values))
    np.testing.assert_allclose(np.array(pooled.interval()) - 1e9, expected, atol=1e-5)


def test_one_repeat_has_no_interval():
    figure = Moments.of_one(3).figure()
    assert (figure.value, figure.se, figure.low, figure.high) == (3, None, None, None)


@pytest.mark.parametrize("successes", [0, 7, 20])
def test_shares_get_wilsons_interval(successes):
    figure = share_figure(successes, 20)
    assert (figure.low, figure.high) == pytest.approx(stats.binomtest(successes, 20).proportion_ci(method="wilson"))
