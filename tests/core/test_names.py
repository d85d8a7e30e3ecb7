"""Shown names: what a person sees in place of a node's id."""

import pickle
from dataclasses import replace

import numpy as np

from sampler_core.graph import views
from sampler_core.graph.columns import column_of
from sampler_core.graph.graph import build_graph
from sampler_core.graph.labels import Labels
from sampler_core.graph.storage import open_graph, save_graph


def towns(names=("Ashby", None, " ")):
    ends = np.array([0, 1]), np.array([1, 2])
    graph = build_graph(Labels.of("123"), *ends, None, directed=False, columns={"town": column_of(names)})
    return replace(graph, name_column="town", doubts=("A doubt.",))


def test_the_label_stands_in_for_an_empty_name():
    assert towns().names == ["Ashby", "2", "3"]
    assert towns().labels == replace(towns(), name_column=None).names == ["1", "2", "3"]


def test_numbers_are_shown_as_they_were_written():
    assert towns([7157, None, 2.5]).names == ["7157", "2", "2.5"]


def test_names_and_doubts_stay_with_a_graph(tmp_path):
    save_graph(towns(), tmp_path / "graph")
    for graph in (
        open_graph(tmp_path / "graph"),
        pickle.loads(pickle.dumps(towns())),
        views.subgraph(towns(), np.r_[:3]),
    ):
        assert (graph.names, graph.doubts) == (["Ashby", "2", "3"], ("A doubt.",))
