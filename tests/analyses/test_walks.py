import io
import itertools
from urllib.parse import unquote

import numpy as np
import pytest

from sampler_core import random_walks, run
from sampler_core.analyses.walks import ANALYSIS
from sampler_core.engine.study import Study
from sampler_core.engine.walkers import random_walks as walks
from sampler_core.progress import unwatched
from sampler_core.results.trace import Move
from tests.support.graphs import awkward, graph_of
from tests.support.results import traced_moves


def chunks(graph, result, name):
    return list(ANALYSIS.download(Study(graph, result.parameters), result, name, unwatched))


@pytest.mark.parametrize("bias", [{}, {"p": 0.5, "q": 2, "restart": 0.1}])
def test_downloads_stream_the_very_walks_that_were_counted(bias, monkeypatch):
    monkeypatch.setattr(walks, "_STEPS_A_BLOCK", 100)
    graph = awkward(directed=True, weighted=True)
    result = run("walks", graph, walkers=3, length=10, repeats=2, seed=5, **bias)
    array, text = chunks(graph, result, "walks.npy"), chunks(graph, result, "walks.txt")
    paths = np.load(io.BytesIO(b"".join(array)))
    assert paths.shape == (2 * 3 * 28, 10)
    assert max(map(len, array)) <= 400
    np.testing.assert_array_equal(paths[:84], random_walks(graph, np.tile(np.arange(28), 3), 10, seed=5, **bias))
    np.testing.assert_array_equal(np.bincount(paths[paths >= 0]) / 2, result.methods["independent"].columns["visits"])
    assert b"".join(text).decode().splitlines() == [" ".join(graph.labels.take(path[path >= 0])) for path in paths]


def test_names_with_white_space_stay_one_word():
    names = ["New York", "New%20York", "東京\u3000都", "two\nlines"]
    graph = graph_of(itertools.pairwise(names), directed=True)
    result = run("walks", graph, sources=[names[0]], walkers=1)
    assert [unquote(word) for word in b"".join(chunks(graph, result, "walks.txt")).decode().split()] == names
    assert any("New%20York" in note for note in result.notes)


@pytest.mark.parametrize("q", [1, 2])
def test_the_trace_tells_restarts_from_steps(q):
    ring = graph_of([(node, (node + 1) % 3) for node in range(3)], directed=True)
    trace = run("walks", ring, sources=[0], restart=0.3, q=q).methods["independent"].trace
    moves = {move for move in traced_moves(trace) if move[2] != Move.HALT}
    assert moves == {(node, (node + 1) % 3, Move.STEP) for node in range(3)} | {(n, 0, Move.RESTART) for n in range(3)}


def test_figures_count_dead_ends_and_reach():
    graph = graph_of([("a", "b"), ("b", "c")], directed=True, isolated=["far"])
    method = run("walks", graph, sources=["a"], length=5).methods["independent"]
    assert (method.summary["mean_length"].value, method.summary["reached"].value) == (3, 0.75)
    assert method.curves[0].y.tolist() == [0.25, 0.5, 0.75, 0.75, 0.75]
