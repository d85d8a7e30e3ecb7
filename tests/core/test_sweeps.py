import json

import pytest

from sampler_core import InputError, generate, run
from sampler_core.analyses.registry import find_analysis
from sampler_core.analyses.running import adjust
from sampler_core.engine.driver import execute
from sampler_core.errors import Cancelled
from sampler_core.sweeps.plan import plan_run, restore_plan
from sampler_core.sweeps.request import run_parameters
from sampler_core.wording import number
from tests.support.graphs import karate

PAGERANK = find_analysis("pagerank")
METHODS = ["independent", "repelling"]


def ring():
    return generate("small-world", nodes=60, seed=3)


def test_each_point_is_the_run_that_its_value_gives_alone():
    result = run("pagerank", karate(), methods=METHODS, walkers=[32, 2, 8], repeats=5)
    for method in METHODS:
        alone = [run("pagerank", karate(), methods=method, walkers=walkers, repeats=5) for walkers in (2, 8, 32)]
        figures = [single.methods[method].summary["squared_error"] for single in alone]
        curve = result.methods[method].curves[0]
        assert (curve.name, curve.x.tolist(), curve.x_axis.log) == ("squared_error", [2, 8, 32], True)
        assert list(zip(curve.low, curve.y, curve.high, strict=True)) == [(f.low, f.value, f.high) for f in figures]
    assert result.answer.startswith("Squared error of one repeat, by independent, goes from 0.0")
    assert result.answer.endswith(f". At walkers 32 it is {number(curve.y[-1])} by repelling.")
    assert result.parameters["walkers"] == [2, 8, 32]


def test_an_exact_figure_is_charted_only_if_it_changes():
    same, changing = (
        run("pagerank", karate(), repeats=2, **given) for given in ({"seed": "1,2"}, {"restart": ".2,.5"})
    )
    assert [len(result.methods["exact"].curves) for result in (same, changing)] == [0, 1]
    assert "error_bound" in [table.name for table in same.tables]


def test_a_sampled_figure_that_never_changes_gets_only_a_table():
    result = run("hubs", karate(), methods="sawj,star", jump=[0.2, 0.8], repeats=20)
    assert [curve.name for curve in result.methods["sawj"].curves] == ["steps", "queries"]
    assert {row[2] for table in result.tables if table.name == "found" for row in table.rows} == {1}


def test_a_generators_parameter_makes_a_graph_for_each_point():
    result = run("pagerank", ring(), methods="repelling", walkers=2, generator={"nodes": [40, 80]})
    graphs = [generate("small-world", nodes=nodes, seed=3) for nodes in (40, 80)]
    alone = [run("pagerank", graph, methods="repelling", walkers=2).methods["repelling"] for graph in graphs]
    assert result.methods["repelling"].curves[0].y.tolist() == [one.summary["squared_error"].value for one in alone]


@pytest.mark.parametrize("given", [{"restart": "0.5,0.2", "walkers": 2}, {"generator": "nodes=40,80"}])
def test_a_sweep_is_reproduced_from_its_record_as_json_or_text(given):
    plan = plan_run(PAGERANK, ring(), given | {"repeats": 2})
    result = execute(plan)
    assert (
        execute(restore_plan(PAGERANK, ring(), json.loads(json.dumps(plan.study.values))), 2).to_dict()
        == result.to_dict()
    )
    used = [parameter for parameter in run_parameters(PAGERANK) if result.parameters.get(parameter.name) is not None]
    typed = {parameter.name: parameter.as_text(result.parameters[parameter.name]) for parameter in used}
    assert run("pagerank", ring(), **typed).to_dict() == result.to_dict()


def test_automatic_values_that_differ_are_named():
    result = run("pagerank", ring(), repeats=2, generator={"nodes": [40, 80]})
    assert result.parameters["walkers"] is None
    assert "walkers was chosen for each value of nodes: 1000 at 40 and 500 at 80." in result.notes


def test_a_cancelled_sweep_keeps_its_finished_points():
    def cancel_midway(share):
        if share > 0.5:
            raise Cancelled

    result = execute(plan_run(PAGERANK, karate(), {"seed": [1, 2, 3], "walkers": 2}), progress=cancel_midway)
    assert result.partial
    assert result.methods["repelling-antithetic"].curves[0].x.tolist() == [1]


def test_a_list_of_one_is_a_single_run():
    assert run("pagerank", karate(), walkers=[2]).to_dict() == run("pagerank", karate(), walkers=2).to_dict()


@pytest.mark.parametrize(
    ("make", "given", "cause"),
    [
        (karate, {"walkers": [2, 4], "restart": [0.1, 0.2]}, "one parameter, and restart and walkers"),
        (karate, {"walkers": "10,000"}, "thousands separators"),
        (karate, {"walkers": []}, "walkers must be"),
        (karate, {"restart": [0.1, 0]}, "restart must be"),
        (karate, {"walkers": range(1, 100)}, "50 at most"),
        (karate, {"generator": "nodes=10,20"}, "was not generated"),
        (ring, {"generator": "node=10,20"}, "Did you mean nodes"),
        (ring, {"generator": "nodes=1,20"}, "generator: nodes must be"),
        (ring, {"generator": "nodes"}, "one name and its values"),
        (ring, {"generator": 3}, "one name and its values"),
    ],
)
def test_bad_sweeps_are_refused(make, given, cause):
    with pytest.raises(InputError, match=cause):
        run("pagerank", make(), **given)


def test_a_sweep_has_no_controls():
    with pytest.raises(InputError, match="no controls"):
        adjust(run("pagerank", karate(), walkers=[2, 4]), karate(), {})
