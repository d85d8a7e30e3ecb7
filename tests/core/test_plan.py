"""However a run is cut up and carried out, it gives the same result."""

import numpy as np
import pytest

import sampler_core
from sampler_core.analyses.registry import find_analysis
from sampler_core.engine import plan as planning
from sampler_core.engine.driver import execute
from sampler_core.engine.plan import make_plan
from sampler_core.errors import Cancelled
from tests.support.graphs import karate

METHOD = "repelling-antithetic"


@pytest.fixture
def small_shards(monkeypatch):
    monkeypatch.setattr(planning, "_STEPS_A_SHARD", 60_000)


def plan_for(analysis="pagerank", **parameters):
    return make_plan(find_analysis(analysis), karate(weighted=True), parameters)


@pytest.mark.usefixtures("small_shards")
@pytest.mark.parametrize(("walkers", "split"), [(2, False), (1500, True)])
def test_threads_do_not_change_a_bit(walkers, split):
    plan = plan_for(walkers=walkers, repeats=6, methods=["independent", METHOD])
    assert len(plan.shards) > 4
    assert (plan.shards[0].part_count > 1) == split
    assert execute(plan, 1).to_dict() == execute(plan, 2).to_dict() == execute(plan, 5).to_dict()


@pytest.mark.parametrize(("analysis", "column"), [("pagerank", "score"), ("walks", "visits")])
def test_a_split_repeat_adds_up_to_the_whole(analysis, column, monkeypatch):
    whole = execute(plan_for(analysis, walkers=1500, repeats=2))
    monkeypatch.setattr(planning, "_STEPS_A_SHARD", 60_000)
    plan = plan_for(analysis, walkers=1500, repeats=2)
    assert plan.shards[0].part_count > 1
    before, after = (result.methods[result.display.method] for result in (whole, execute(plan)))
    np.testing.assert_array_equal(before.columns[column], after.columns[column])
    assert before.summary == after.summary


@pytest.mark.usefixtures("small_shards")
def test_progress_rises_to_one():
    shares = []
    execute(plan_for(walkers=200, repeats=6), 2, shares.append)
    assert shares == sorted(shares)
    assert shares[0] < 0.1
    assert shares[-1] == pytest.approx(1)


@pytest.mark.usefixtures("small_shards")
@pytest.mark.parametrize("walkers", [2, 1500])
def test_a_cancelled_run_keeps_its_finished_repeats(walkers):
    def cancel_midway(share):
        if share > 0.55:
            raise Cancelled

    result = execute(plan_for(walkers=walkers, repeats=10), progress=cancel_midway)
    assert result.partial
    assert result.notes[0] == "This result is partial: 5 of 10 repeats have finished."
    shorter = execute(plan_for(walkers=walkers, repeats=5))
    np.testing.assert_allclose(result.methods[METHOD].columns["score"], shorter.methods[METHOD].columns["score"])


@pytest.mark.usefixtures("small_shards")
def test_a_repeat_that_lacks_a_part_is_left_out():
    plan = plan_for(walkers=1500, repeats=2, methods=METHOD)
    outputs = [(shard, plan.run_shard(shard, None)) for shard in plan.shards]
    for missing in (0, 1, len(outputs) - 1):
        assert plan.conclude(None, outputs[:missing] + outputs[missing + 1 :]).methods[METHOD].repeats == 1
    assert plan.conclude(None, outputs[:1]) is None


def test_a_very_long_run_has_few_shards_and_starts_with_short_ones():
    plan = plan_for(repeats=1_000_000)
    assert len(plan.shards) < 520
    assert plan.steps(plan.shards[0]) < plan.steps(plan.shards[-1]) / 10
    assert [repeat for shard in plan.shards for repeat in shard.repeats] == list(range(1_000_000))


def test_a_run_that_would_never_end_is_refused():
    with pytest.raises(sampler_core.InputError, match="days on one core"):
        plan_for(walkers=10**9, repeats=1000)


def test_an_unknown_analysis_is_named():
    with pytest.raises(sampler_core.InputError, match=r"no analysis “page-rank”\. Did you mean pagerank\?"):
        sampler_core.run("page-rank", karate())
