"""What every analysis owes the server, the page and the reports. A new analysis is tested here unasked."""

import json
from dataclasses import astuple, replace
from functools import cache

import numpy as np
import pytest

from sampler_core.analyses.registry import analysis_names, find_analysis
from sampler_core.analyses.running import warm_up_graph
from sampler_core.engine import plan as planning
from sampler_core.engine.driver import execute
from sampler_core.engine.plan import Plan, make_plan
from sampler_core.engine.study import Shard, Study
from sampler_core.engine.tally import open_tally, save_tally
from sampler_core.graph import views
from sampler_core.progress import unwatched
from sampler_core.results.storage import open_result, save_result
from sampler_core.results.trace import Move
from tests.support.example_analysis import EXAMPLE, documented_example
from tests.support.results import edge_set, traced_moves, tracks

pytestmark = pytest.mark.parametrize("name", [*analysis_names(), EXAMPLE])


def analysis_named(name):
    return documented_example() if name == EXAMPLE else find_analysis(name)


@pytest.fixture(autouse=True)
def small_shards(monkeypatch):
    """No shard holds more than one repeat, and a repeat that can be split comes in parts."""
    monkeypatch.setattr(planning, "_STEPS_A_SHARD", 1)
    monkeypatch.setattr(planning, "_STEPS_A_SHARD_FOR_EACH_NODE", 0)
    monkeypatch.setattr(planning, "_MOST_SHARDS_A_METHOD", 7)


@cache
def warmed_up(name):
    analysis, graph = analysis_named(name), warm_up_graph(weighted=True)
    plans = [make_plan(analysis, graph, parameters | {"repeats": 3}) for parameters in analysis.warm_up_runs(graph)]
    return [(plan, execute(plan)) for plan in plans]


def numbers(result):
    """Every figure and every column of numbers, with their intervals."""
    methods = result.methods.values()
    figures = [astuple(figure) for method in methods for figure in method.summary.values()]
    columns = [column for method in methods for column in method.columns.values() if isinstance(column, np.ndarray)]
    return np.concatenate([np.array(figures, np.float64).ravel(), *columns])


def is_the_same_in_one_shard_a_method(plan, result):
    exact, repeats = plan.run_exact(), plan.study["repeats"]
    shards = [Shard(method, 0, repeats) for method in plan.study.sampled_methods]
    whole = plan.conclude(exact, [(shard, plan.run_shard(shard, exact)) for shard in shards])
    return np.allclose(numbers(whole), numbers(result), rtol=1e-7, atol=1e-7, equal_nan=True)


def test_the_cut_into_shards_changes_no_number(name):
    for plan, result in warmed_up(name):
        assert len(plan.shards) > len(plan.study.sampled_methods) or not plan.shards
        assert is_the_same_in_one_shard_a_method(plan, result)


def test_streams_keyed_on_the_place_within_a_shard_would_be_caught(name, monkeypatch):
    plan = next(plan for plan, _ in warmed_up(name) if plan.shards)
    sample = plan.analysis.sample

    def mutant(study, shard, exact, progress):
        # Where a shard holds all repeats of some starts, it is the starts that have a place in it.
        at_the_start = replace(shard, part=0) if shard.repeat_count > 1 else replace(shard, first_repeat=0)
        return sample(study, at_the_start, exact, progress)

    monkeypatch.setattr(plan.analysis, "sample", mutant)
    assert not is_the_same_in_one_shard_a_method(plan, execute(plan))


def test_the_declaration_is_complete(name):
    declared = json.loads(json.dumps(analysis_named(name).describe(), allow_nan=False))
    names = [parameter["name"] for parameter in declared["parameters"]]
    assert declared["name"] == name
    assert len(set(names)) == len(names)
    assert all(parameter["help"].endswith((".", "?")) for parameter in declared["parameters"])
    for question in declared["questions"]:
        assert {*question["preset"], *question["needs"], *question["hides"]} <= set(names)


def test_recorded_parameters_reproduce_the_run_from_text_on_two_threads(name):
    for plan, result in warmed_up(name):
        used = [parameter for parameter in plan.analysis.parameters if result.parameters[parameter.name] is not None]
        typed = {parameter.name: parameter.as_text(result.parameters[parameter.name]) for parameter in used}
        assert execute(make_plan(plan.analysis, plan.study.graph, typed), threads=2).to_dict() == result.to_dict()


def test_shards_give_the_same_bits_by_way_of_the_disk(name, tmp_path):
    folders = (tmp_path / str(number) for number in range(10**6))

    def stored(tally):
        save_tally(tally, folder := next(folders))
        return open_tally(folder)

    for original, result in warmed_up(name):
        plan = Plan(original.analysis, Study(original.study.graph, json.loads(json.dumps(original.study.values))))
        exact = stored(plan.run_exact()) if plan.wants_exact else None
        again = plan.conclude(exact, [(shard, stored(plan.run_shard(shard, exact))) for shard in plan.shards])
        save_result(again, folder := next(folders))
        assert json.dumps(open_result(folder).to_dict(), allow_nan=False) == json.dumps(result.to_dict())


def test_a_result_can_be_drawn_from_its_first_repeat(name):
    for plan, _ in warmed_up(name):
        exact = plan.run_exact()
        first = plan.shards[: plan.shards[0].part_count] if plan.shards else []
        early = plan.conclude(exact, [(shard, plan.run_shard(shard, exact)) for shard in first])
        assert early.display.method in early.methods
        assert early.partial == (len(plan.shards) > len(first))


def test_the_exact_answer_can_be_shown_before_any_walker_is_done(name):
    for plan, result in warmed_up(name):
        if "exact" in result.methods:
            early = plan.conclude(plan.run_exact(), [])
            assert (early.leading, early.partial) == ("exact", bool(plan.shards))


def test_everything_shown_lines_up_and_is_explained(name):
    for _, result in warmed_up(name):
        shown = result.methods[result.display.method].columns | result.columns
        assert {result.display.rank, result.display.colour} - {None} <= set(shown)
        for method in result.methods.values():
            assert all(len(column) == len(result.labels) for column in method.columns.values())
            bare = {column for column in method.columns if not column.endswith(("_se", "_low", "_high"))}
            assert bare | set(method.summary) <= set(result.terms)
            for curve in method.curves:
                assert {len(part) for part in (curve.y, curve.low, curve.high, curve.ticks) if part is not None} == {
                    len(curve.x)
                }


def test_every_traced_step_is_an_edge(name):
    steps = 0
    for plan, result in warmed_up(name):
        edges = edge_set(views.undirected(plan.study.graph))
        for trace in (method.trace for method in result.methods.values() if method.trace is not None):
            assert all(track[0][1] == Move.START for track in tracks(trace))
            assert np.all(trace.starts >= 0)
            for before, after, move in traced_moves(trace):
                steps += move == Move.STEP
                assert move not in (Move.STEP, Move.DESCEND) or (before, after) in edges
                assert move not in (Move.STAY, Move.HALT) or before == after
    assert steps


def test_every_download_has_content(name):
    for plan, result in warmed_up(name):
        for download in result.downloads:
            assert b"".join(plan.analysis.download(plan.study, result, download.name, unwatched))
