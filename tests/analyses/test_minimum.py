import itertools
import json
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest

from sampler_core import InputError, generate, run
from sampler_core.analyses.minimum import ANALYSIS
from sampler_core.analyses.minimum import exact as theory
from sampler_core.analyses.minimum.rules import METHODS
from sampler_core.engine import searches
from sampler_core.engine.plan import make_plan
from sampler_core.errors import Cancelled
from sampler_core.graph.columns import column_of
from sampler_core.results.trace import Move
from tests.support.figures import figure
from tests.support.graphs import graph_of, karate
from tests.support.results import traced_moves, tracks

CYCLES = {"cycles": 10, "temperature_range": [1e-4, 1e-2]}
FRESH = CYCLES | {"fresh_starts": True}
SUCCESS_REFERENCE = [
    ("metropolis", {}, [0.12, 0, 0]),
    ("walk", {}, [0.12, 0, 0]),
    ("teleport", {"teleports": 10}, [0.01, 0.01, 0.01]),
    ("global-metropolis", {}, [0.01, 0.01, 0.01]),
    ("walk-teleport", {}, [1, 0.74, 0.01]),
    ("walk", CYCLES, [0.11, 0, 0]),
    ("walk", FRESH, [0.73, 0.01, 0]),
    ("walk-teleport", CYCLES, [1, 0.57, 0.01]),
    ("walk-teleport", FRESH, [1, 0.93, 0.01]),
]


def with_potential(graph, values):
    return replace(graph, columns={"potential": column_of(values)})


def rough_karate():
    return with_potential(karate(), np.random.default_rng(3).random(34))


def transitions(graph, temperature, teleports=0):
    """Equation 2.8."""
    offered = graph.to_scipy().toarray() + np.eye(graph.node_count) + teleports / graph.node_count
    weights = offered * np.exp(-graph.columns["potential"] / temperature)
    return weights / weights.sum(axis=1, keepdims=True)


def distance(one, other):
    return np.abs(one - other).sum() / 2


@pytest.mark.parametrize(("place", "model"), [(0, "lattice"), (1, "ring"), (2, "tree")])
def test_the_reference_success_rates_at_a_million_nodes(place, model):
    graph, usual = generate(model, nodes=10**6), {"temperature": 1e-5, "teleports": 4 if model == "ring" else 6}
    for method, parameters, rates in SUCCESS_REFERENCE:
        repeats = 2000 if 0.05 < rates[place] < 0.95 else 200
        result = run("minimum", graph, methods=[method], repeats=repeats, threads=1, **usual | parameters)
        assert figure(result, method, "success_rate") == pytest.approx(rates[place], abs=0.05), (method, parameters)


def test_long_run_visits_match_the_theory():
    graph = rough_karate()
    result = run("minimum", graph, methods=["exact", *METHODS], temperature=0.5, teleports=3, budget=10**6, repeats=4)
    gibbs = np.exp(-graph.columns["potential"] / 0.5)
    expected = {
        "gibbs": gibbs / gibbs.sum(),
        "stationary": np.linalg.matrix_power(transitions(graph, 0.5), 4096)[0],
        "teleport_stationary": np.linalg.matrix_power(transitions(graph, 0.5, 3), 4096)[0],
    }
    for name, column in expected.items():
        assert result.methods["exact"].columns[name] == pytest.approx(column)
    for method, right in theory.THEORY_OF.items():
        visits, tolerance = result.methods[method].columns["visits"], 0.05 if method == "walk-teleport" else 0.012
        assert figure(result, method, "tvd") == pytest.approx(distance(visits, expected[right]))
        assert distance(visits, expected[right]) < tolerance
        assert distance(visits, expected["stationary" if right == "gibbs" else "gibbs"]) > 0.1


def test_teleport_visits_as_its_rule_says():
    graph = rough_karate()
    visits = (
        run("minimum", graph, methods="teleport", teleports=2, temperature=0.3).methods["teleport"].columns["visits"]
    )

    def expected(temperature):
        weights = np.exp(-graph.columns["potential"] / temperature)
        return 2 / 34 * (weights[:, None] / (weights[:, None] + weights)).mean(axis=1)

    assert distance(visits, expected(0.3)) < 0.003 < 0.01 < distance(visits, expected(0.35))


@pytest.mark.parametrize("temperature", [0.2, 1, 10])
def test_the_bound_is_positive_and_under_the_true_rate(temperature, monkeypatch):
    graph = rough_karate()
    potential, result = graph.columns["potential"], run("minimum", graph, methods="exact", temperature=temperature)
    laplacian_gap = np.linalg.eigvalsh(nx.laplacian_matrix(graph.to_networkx()).toarray())[1]
    for prefix, teleports, connectivity in (("", 0, laplacian_gap), ("teleport_", 6, 33 / 34)):
        gap = 1 - np.sort(np.linalg.eigvals(transitions(graph, temperature, teleports)).real)[-2]
        factors = np.exp(-potential / temperature)
        constant = 1 / (factors @ (graph.to_scipy().toarray() + np.eye(34) + teleports / 34) @ factors)
        most = result.methods["exact"].columns[f"{prefix}stationary"].max()
        bound = constant * connectivity * np.exp(-2 * potential.max() / temperature) / most
        assert figure(result, "exact", f"{prefix}spectral_gap") == pytest.approx(gap)
        assert figure(result, "exact", f"{prefix}convergence_bound") == pytest.approx(bound)
        assert 0 < bound < gap
    monkeypatch.setattr(theory, "MOST_DENSE_NODES", 10)
    weaker = run("minimum", graph, methods="exact", temperature=temperature)
    assert 0 < figure(weaker, "exact", "convergence_bound") < figure(result, "exact", "convergence_bound")


def test_a_tiny_temperature_with_huge_potentials():
    graph = with_potential(graph_of(itertools.pairwise(range(20))), 1e6 + np.abs(np.arange(20) - 7))
    result = run("minimum", graph, methods=["exact", *METHODS], temperature=1e-7, repeats=20)
    assert {(figure(result, m, "success_rate"), figure(result, m, "best_value")) for m in METHODS} == {(1, 1e6)}
    assert all(column.tolist() == np.eye(20)[7].tolist() for column in result.methods["exact"].columns.values())
    assert figure(result, "exact", "convergence_bound_log10") == pytest.approx(-2 * 12e7 / np.log(10))
    assert figure(result, "exact", "spectral_gap") == pytest.approx(1)
    json.dumps(result.to_dict(), allow_nan=False)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("temperature", [None, 1e-150, 1e150])
@pytest.mark.parametrize("scale", [1e-300, 1e150])
def test_nothing_overflows_at_the_ends_of_the_allowed_range(scale, temperature):
    graph = with_potential(karate(), np.linspace(-1, 1, 34) * scale)
    result = run("minimum", graph, methods=["exact", *METHODS], temperature=temperature, repeats=20)
    assert figure(result, "walk-teleport", "best_value") == -scale
    assert all(column.sum() == pytest.approx(1) for column in result.methods["exact"].columns.values())


@pytest.mark.parametrize("cycles", [0, 3])
@pytest.mark.parametrize(
    "graph",
    [
        with_potential(karate(), [2.5] * 34),
        generate("regular", nodes=20),
        graph_of([], isolated=range(3)),
        graph_of([(0, 0)]),
    ],
    ids=["constant", "regular", "no edges", "one node"],
)
def test_on_a_flat_landscape_every_search_succeeds(graph, cycles):
    result = run("minimum", graph, methods=["exact", *METHODS], cycles=cycles, budget=200, repeats=3)
    assert {figure(result, method, "success_rate") for method in METHODS} == {1}
    assert all(result.methods[method].columns["visits"].sum() == pytest.approx(1) for method in METHODS)
    assert result.answer.startswith("Every node has the same")
    json.dumps(result.to_dict(), allow_nan=False)


def test_an_isolated_minimum_is_found_by_teleports_or_by_starting_there():
    graph = graph_of(itertools.pairwise(range(9)), isolated=[9])
    result = run("minimum", graph, methods=["exact", *METHODS], budget=300, repeats=3000)
    for method in METHODS:
        expected = 0.1 if method in ("walk", "metropolis") else 1
        assert figure(result, method, "success_rate") == pytest.approx(expected, abs=0.02)
    assert figure(result, "exact", "convergence_bound") == 0
    assert any("not connected" in note for note in result.notes)


def test_maximize_mirrors_the_search_and_ties_all_count():
    values = np.arange(34.0) % 17
    low = run("minimum", with_potential(karate(), -values), budget=20, repeats=200)
    high = run("minimum", with_potential(karate(), values), budget=20, repeats=200, maximize=True)
    assert figure(high, "walk", "best_value") == -figure(low, "walk", "best_value")
    assert figure(high, "exact", "maximum") == -figure(low, "exact", "minimum") == 16
    assert high.answer.startswith("“16” and “33” share the highest “potential”, 16;")
    first, second, third = high.methods["walk-teleport"].tables[0].rows[:3]
    assert first[1] == second[1] > third[1]
    assert figure(high, "walk-teleport", "success_rate") == pytest.approx(first[2] + second[2])


@pytest.mark.parametrize("method", METHODS)
def test_visits_and_votes_are_those_of_the_traced_searches(method):
    graph = rough_karate()
    found = run("minimum", graph, methods=[method], budget=501, repeats=5, temperature=0.3).methods[method]
    counts = np.array([np.bincount([node for node, _ in track[:-1]], minlength=34) for track in tracks(found.trace)])
    shares = counts / counts.sum(axis=1, keepdims=True)
    assert found.summary["evaluations"].value == found.curves[0].x[-1] == 501
    assert found.curves[0].ticks[-1] == counts[0].sum() - 1
    assert found.columns["visits"] == pytest.approx(shares.mean(axis=0))
    assert np.nan_to_num(found.columns["visits_se"]) == pytest.approx(shares.std(axis=0, ddof=1) / 5**0.5)
    ballots = np.array([np.lexsort((graph.columns["potential"], -row))[:5] for row in counts])
    table = found.tables[1]
    assert len(set(table.nodes)) == len(table.nodes) > 1
    for place, ((_, _, _, votes), node) in enumerate(zip(table.rows, table.nodes, strict=True)):
        ranked = [voted for voted in ballots[:, place] if voted not in table.nodes[:place]]
        assert votes == ranked.count(node) == np.bincount(ranked).max()
    kinds = {Move.STEP: "teleport" != method != "global-metropolis", Move.JUMP: method not in ("walk", "metropolis")}
    assert {kind: kind in found.trace.moves for kind in kinds} == kinds


def test_cycles_show_their_temperature_and_pay_for_their_descents():
    graph, parameters = generate("lattice", nodes=2500), {"temperature_range": [0.1, 0.2], "fresh_starts": True}
    walk = run("minimum", graph, methods="walk", budget=400, cycles=4, repeats=1, **parameters).methods["walk"]
    signal, moves, potential = walk.trace.signal, traced_moves(walk.trace)[:-1], graph.columns["potential"]
    temperatures = signal.values[np.searchsorted(signal.ticks, np.arange(1, len(moves) + 1), side="right") - 1]
    assert [move == Move.DESCEND for *_, move in moves] == (temperatures == 0).tolist()
    assert len(drawn := set(temperatures[temperatures > 0])) == 4
    assert 0.1 <= min(drawn) < max(drawn) <= 0.2
    descents = [(before, after) for before, after, move in moves if move == Move.DESCEND]
    ends = [before for before, _, move in moves if move == Move.JUMP] + [moves[-1][1]]
    for before, after in [*descents, *zip(ends, ends, strict=True)]:
        around = graph.targets[graph.offsets[before] : graph.offsets[before + 1]]
        assert potential[after] == potential[[before, *around]].min()
    assert walk.summary["evaluations"].value == 400 + graph.degrees[[before for before, _ in descents] + ends].sum()


@pytest.mark.parametrize(
    ("values", "text"),
    [([-0.99440054, 1], "−0.994"), ([1234567.0, 2e6], "1,234,567"), ([1000000.001, 1000000.002], "1,000,000.0010")],
)
def test_the_answer_has_the_digits_that_tell_the_best_value_apart(values, text):
    assert run("minimum", with_potential(graph_of([(0, 1)]), values), methods="exact").answer.endswith(f", {text}.")


def test_the_answer_owns_up_to_a_miss():
    result = run("minimum", generate("tree", nodes=50_000), budget=5, repeats=2)
    assert result.answer.startswith("“49999” has the lowest “potential”, −2. No search found it with 5 evaluations")


@pytest.mark.parametrize(
    ("values", "parameters", "words"),
    [
        ([1, None, 3, None], {}, "none for “b” and “d”"),
        (["1", "2", "n/a", "4"], {}, "none for “c”"),
        ([1, 2, 3, np.inf], {}, "none for “d”"),
        ([1e300, 2, 3, 4], {}, "“a” is past 1e\\+150"),
        ([1, 2, 3, 4], {"potential": "energy"}, "no node column “energy”"),
        ([1, 2, 3, 4], {"temperature": 0}, "temperature must be"),
        ([1, 2, 3, 4], {"methods": "teleport", "teleports": 0}, "needs teleports"),
        ([1, 2, 3, 4], {"cycles": 5, "budget": 4}, "Lower cycles"),
    ],
)
def test_refusals_name_the_cause(values, parameters, words):
    with pytest.raises(InputError, match=words):
        run("minimum", with_potential(graph_of(itertools.pairwise("abcd")), values), **parameters)


def test_slices_change_nothing(monkeypatch):
    parameters = {"methods": list(METHODS), "budget": 200, "cycles": 3, "repeats": 10}
    whole = run("minimum", rough_karate(), **parameters).to_dict()
    monkeypatch.setattr(searches, "FUEL_A_SLICE", 7)
    assert run("minimum", rough_karate(), **parameters).to_dict() == whole


def test_a_cancel_stops_an_endless_repeat():
    def cancel(share):
        raise Cancelled

    plan = make_plan(ANALYSIS, karate(), {"methods": "walk", "budget": 10**12, "repeats": 1})
    assert plan.run_shard(plan.shards[0], None, cancel).repeats == 0
