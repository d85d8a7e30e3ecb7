"""Every method reaches every target that it applies to. Targets are worked out here, apart from the product."""

import networkx as nx
import numpy as np
import pytest

from sampler_core.analyses.sample.crawlers.undirected import UNDIRECTED_METHODS
from sampler_core.analyses.sample.curves import BY_STEPS, find_curve
from tests.support.crawls import (
    LEAKY,
    PERIOD_THREE,
    PERIOD_TWO,
    TANGLE,
    crawl,
    directed_ring,
    figure,
    notes_with,
    shares,
    with_columns,
)

LOCAL = ["nmmc", "nmmc-static", "urn"]
SMALL = {"tangle": TANGLE, "period 3": PERIOD_THREE, "period 2": PERIOD_TWO}
CLOSE = 0.02
# NMMC sheds its bias slowly where the ceiling is high, and sooner with a high alpha.
BUDGET = {"agents": 20, "steps": 30_000, "alpha": 10, "repeats": 1}


def target_of(graph, target, nodes=slice(None)):
    matrix = graph.to_scipy().toarray()[nodes][:, nodes]
    values, vectors = np.linalg.eig(matrix.T)
    weights = {
        "uniform": np.ones(len(matrix)),
        "in-degree": matrix.sum(axis=0),
        "size": graph.columns["size"][nodes],
        "eigenvector": np.abs(vectors[:, values.real.argmax()]),
    }[target]
    return weights / weights.sum()


def distances(result, truth, nodes=slice(None)):
    return {method: np.abs(shares(result, method)[nodes] - truth).sum() / 2 for method in result.methods}


@pytest.mark.parametrize("target", ["uniform", "in-degree", "size", "eigenvector"])
@pytest.mark.parametrize("name", SMALL)
def test_directed_graphs(name, target):
    graph = with_columns(SMALL[name])
    result = crawl(graph, methods=LOCAL if target == "eigenvector" else [*LOCAL, "durw"], target=target, **BUDGET)
    found = distances(result, target_of(graph, target))
    assert max(found.values()) < CLOSE, found
    assert found == pytest.approx({method: figure(result, method) for method in found})
    other = target_of(graph, "uniform" if target == "size" else "size")
    assert min(distances(result, other).values()) > 3 * CLOSE


@pytest.mark.parametrize("target", ["uniform", "in-degree", "size"])
@pytest.mark.parametrize("edges", [[*TANGLE, (6, 7)], PERIOD_TWO], ids=["with a leaf", "bipartite"])
def test_undirected_graphs(edges, target):
    graph = with_columns(edges, nx.Graph)
    result = crawl(graph, methods=[*UNDIRECTED_METHODS, "nmmc", "urn", "durw"], target=target, **BUDGET)
    found = distances(result, target_of(graph, target))
    assert max(found.values()) < CLOSE, found


@pytest.mark.parametrize("target", ["uniform", "in-degree", "size"])
def test_estimated_in_degrees(target):
    graph = with_columns(TANGLE)
    result = crawl(graph, methods=LOCAL, target=target, in_degree="estimated", **BUDGET)
    assert max(distances(result, target_of(graph, target)).values()) < CLOSE
    early = [crawl(graph, methods=["urn"], target=target, in_degree=way, steps=3) for way in ("known", "estimated")]
    assert not np.allclose(shares(early[0], "urn"), shares(early[1], "urn"))


@pytest.mark.parametrize("in_degree", ["known", "estimated"])
@pytest.mark.parametrize("target", ["uniform", "in-degree", "size"])
def test_reachable_scope(target, in_degree):
    graph, reached = with_columns(LEAKY), slice(0, 8)
    settings = {"scope": "reachable", "sources": [0, 1], "follow": 0.7, "in_degree": in_degree, "target": target}
    result = crawl(graph, methods=["nmmc", "urn", "durw"], **settings, **BUDGET)
    found = distances(result, target_of(graph, target, reached), reached)
    assert max(found.values()) < CLOSE, found
    assert np.isnan(shares(result, "urn")[8])


def test_reachable_scope_on_a_tree():
    graph = with_columns([(0, 1), (0, 2), (2, 3), (2, 4), (2, 5)])
    result = crawl(graph, methods=LOCAL, scope="reachable", sources=[0], **BUDGET)
    assert max(distances(result, 1 / 6).values()) < CLOSE


def test_update_zero_does_not_converge():
    stuck, sound = (crawl(with_columns(TANGLE), methods=["nmmc"], update=update, agents=20) for update in (0, 0.01))
    curve = find_curve(stuck.methods["nmmc"].curves, BY_STEPS)
    assert curve.y[-1] > 0.9 * curve.y[-9] > 5 * figure(sound, "nmmc")
    for words in ("With update 0", "slowly or not at all"):
        assert notes_with(stuck, words)
        assert not notes_with(sound, words)


def test_the_urn_loses_on_a_directed_ring_and_the_result_says_so():
    result = crawl(directed_ring())
    assert 0.17 < figure(result, "urn") < 0.35
    assert figure(result, "nmmc") == pytest.approx(0.014, rel=0.15)
    assert result.answer.startswith("The method nmmc is first")
    assert notes_with(result, "The urn loses to nmmc")
    assert result.display.method == "nmmc"


def test_subexponential_weights_survive_ten_million_steps():
    result = crawl(with_columns(TANGLE), methods=["nmmc"], weighting="subexponential", agents=1, steps=10**7, repeats=1)
    assert shares(result, "nmmc").sum() == pytest.approx(1)
    assert np.isfinite(find_curve(result.methods["nmmc"].curves, BY_STEPS).y).all()
    # The weights leave about 18,000 steps that count.
    assert figure(result, "nmmc") < 0.08


@pytest.mark.parametrize("target", ["uniform", "in-degree", "size"])
def test_the_mean_is_that_of_all_nodes_whatever_the_target(target):
    graph = with_columns(TANGLE)
    result = crawl(graph, methods=["exact", "nmmc", "urn", "durw"], target=target, estimate="size", **BUDGET)
    sizes, matrix = graph.columns["size"], graph.to_scipy().toarray()
    for method in result.methods:
        assert figure(result, method, "estimate") == pytest.approx(sizes.mean(), rel=0.01)
    stationary = np.linalg.matrix_power(matrix / matrix.sum(axis=1, keepdims=True), 500)[0]
    assert figure(result, "exact", "uncorrected_estimate") == pytest.approx(stationary @ sizes, rel=0.01)
    assert stationary @ sizes != pytest.approx(sizes.mean(), rel=0.03)
