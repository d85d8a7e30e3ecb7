"""What every analysis owes the server, the page and the reports. A new analysis is tested here unasked."""

import json
from functools import cache

import numpy as np
import pytest

from sampler_core.analyses.registry import analysis_names, find_analysis
from sampler_core.analyses.running import warm_up_graph
from sampler_core.engine.driver import execute
from sampler_core.engine.plan import Plan, make_plan
from sampler_core.engine.study import Study
from sampler_core.engine.tally import open_tally, save_tally
from sampler_core.graph import views
from sampler_core.progress import unwatched
from sampler_core.results.storage import open_result, save_result
from sampler_core.results.trace import Move
from tests.support.results import edge_set, traced_moves, tracks

pytestmark = pytest.mark.parametrize("name", analysis_names())


@cache
def warmed_up(name):
    analysis, graph = find_analysis(name), warm_up_graph(weighted=True)
    plans = [make_plan(analysis, graph, parameters) for parameters in analysis.warm_up_runs(graph)]
    return [(plan, execute(plan)) for plan in plans]


def test_the_declaration_is_complete(name):
    declared = json.loads(json.dumps(find_analysis(name).describe(), allow_nan=False))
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


def test_a_result_can_be_drawn_from_its_first_shard(name):
    for plan, _ in warmed_up(name):
        exact = plan.run_exact()
        early = plan.conclude(exact, [(shard, plan.run_shard(shard, exact)) for shard in plan.shards[:1]])
        assert early.display.method in early.methods
        assert early.partial == (len(plan.shards) > 1)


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
