"""An analysis of one's own. The manual's example also goes through test_contract.py."""

import networkx as nx
import numpy as np
import pytest

from sampler_core import Graph, InputError, extend, run
from sampler_core.analyses import registry
from tests.support.example_analysis import documented_example, example_text
from tests.support.graphs import awkward

WALKERS = "repelling-antithetic"


def test_the_example_is_short_and_has_one_import_from_the_project():
    assert len(example_text().splitlines()) <= 70
    assert example_text().count("sampler_core") == 1


def test_what_an_author_may_import():
    names = "Choice Estimator Integer Nodes Question Real Switch Term each_visit listed_nodes node_names number"
    assert set(names.split()) <= set(extend.__all__) <= set(vars(extend))


def test_hitting_times_on_a_path_are_differences_of_squares():
    result = run(documented_example(), Graph.from_networkx(nx.path_graph(5)), targets=["4"], length=1000)
    np.testing.assert_allclose(result.methods["exact"].columns["steps"], [16, 15, 12, 7, 0])
    assert result.answer == "Walkers from “3” arrive soonest, after 7 steps on average."
    assert result.leading == "exact"


def test_the_walkers_agree_with_the_truth_and_close_in_on_it():
    result = run(documented_example(), awkward(directed=True, weighted=True), targets=[3, 5], repeats=100)
    walked, truth = result.methods[WALKERS], result.methods["exact"].columns["steps"]
    assert np.all(np.abs(walked.columns["steps"] - truth) <= 4.5 * walked.columns["steps_se"] + 1e-6)
    assert walked.summary["interval_coverage"].value > 0.8
    (curve,) = walked.curves
    assert curve.y[-1] == pytest.approx(np.sqrt(np.mean((walked.columns["steps"] - truth) ** 2)))
    assert curve.y[-1] < curve.y[0] / 3


def test_its_result_writes_a_report(tmp_path):
    result = run(documented_example(), Graph.from_networkx(nx.karate_club_graph()), targets=["0"])
    for kind in ("html", "pdf", "csv"):
        result.write_report(tmp_path / f"hitting.{kind}")
    page = (tmp_path / "hitting.html").read_text(encoding="utf-8")
    assert "arrive soonest" in page
    assert documented_example().description in page
    assert (tmp_path / "hitting.pdf").read_bytes().startswith(b"%PDF")
    assert (tmp_path / "hitting.csv").read_text(encoding="utf-8-sig").splitlines()[1].startswith("0,")


def test_a_class_in_place_of_an_instance_is_named_as_the_slip():
    with pytest.raises(InputError, match=r"HittingTime\(\)"):
        run(type(documented_example()), awkward(), targets=[0])


def test_a_helper_file_beside_the_analyses_is_not_taken_for_one(tmp_path, monkeypatch):
    (tmp_path / "helper.py").write_text("USES = 'ANALYSIS'\n")
    (tmp_path / "hitting.py").write_text("ANALYSIS = None\n")
    monkeypatch.setattr(registry, "__file__", str(tmp_path / "registry.py"))
    assert registry.analysis_names() == ["hitting"]
