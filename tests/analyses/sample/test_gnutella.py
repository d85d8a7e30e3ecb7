"""The paper's graph, against values from independent plain implementations."""

import networkx as nx
import numpy as np
import pytest

from sampler_core import Graph
from sampler_core.analyses.sample.curves import BY_QUERIES, BY_STEPS, INDEPENDENT, find_curve
from tests.support.crawls import crawl, figure, notes_with, shares

TARGETS = ("uniform", "in-degree", "eigenvector")


def near(reference):
    return pytest.approx(reference, rel=0.15)


@pytest.fixture(scope="module")
def network(datasets):
    return nx.read_edgelist(datasets / "snap/p2p-Gnutella05.txt.gz", create_using=nx.DiGraph)


@pytest.fixture(scope="module")
def gnutella(network):
    return Graph.from_networkx(network)


@pytest.fixture(scope="module")
def uniform(gnutella):
    return crawl(gnutella, methods=["exact", "nmmc", "urn", "durw"], estimate="degree", repeats=5)


def test_exact_figures(gnutella):
    result = crawl(gnutella, methods=["exact"], target="eigenvector")
    assert (figure(result, "exact", "nodes"), figure(result, "exact", "edges")) == (3234, 13453)
    assert round(figure(result, "exact", "spectral_radius"), 6) == 4.356914
    assert figure(result, "exact", "epidemic_threshold") == pytest.approx(1 / 4.356914)
    centrality = shares(result, "exact")
    assert (result.labels[np.nanargmax(centrality)], round(np.nanmax(centrality), 6)) == ("388", 0.011204)
    assert np.isnan(centrality).sum() == 8846 - 3234
    assert notes_with(result, "leaves out 5,612 nodes")


@pytest.mark.parametrize(
    ("method", "update", "references"),
    [
        ("nmmc-static", 0.01, (0.77, 0.55, 0.21)),
        ("nmmc", 1, (0.38, 0.31, 0.066)),
        ("nmmc", 0.1, (0.28, 0.23, 0.052)),
        ("nmmc", 0.01, (0.215, 0.153, 0.045)),
        ("urn", 0.01, (0.067, 0.064, 0.026)),
    ],
)
def test_distances(gnutella, method, update, references):
    for target, reference in zip(TARGETS, references, strict=True):
        result = crawl(gnutella, methods=[method], target=target, update=update, repeats=3)
        assert figure(result, method) == near(reference), target


@pytest.mark.parametrize(("target", "reference"), list(zip(TARGETS, (0.022, 0.019, 0.017), strict=True)))
def test_independent_draws(gnutella, target, reference):
    result = crawl(gnutella, methods=["exact"], target=target)
    assert find_curve(result.curves, BY_STEPS, INDEPENDENT).y[-1] == near(reference)


def test_the_urn_leads_and_keeps_converging(gnutella, uniform):
    assert figure(uniform, "urn") <= 0.4 * figure(uniform, "nmmc")
    assert not notes_with(uniform, "urn loses")
    assert figure(crawl(gnutella, methods=["urn"], steps=100_000, repeats=1), "urn") == near(0.021)


@pytest.mark.parametrize(
    ("method", "cost", "reference"), [("nmmc", 0.6, 0.57), ("urn", 0.6, 0.52), ("durw", 0.5, 0.86)]
)
def test_distance_for_the_queries_spent(uniform, method, cost, reference):
    curve = find_curve(uniform.methods[method].curves, BY_QUERIES)
    assert np.interp(cost * 3234, curve.x, curve.y) == near(reference)


def test_durw_leads_by_steps_and_the_urn_by_queries(uniform):
    def cheapest(cost):
        return min(("durw", "urn"), key=lambda method: figure(uniform, method, cost))

    assert figure(uniform, "durw") == near(0.030)
    assert (cheapest("steps_to_accuracy"), cheapest("queries_to_accuracy")) == ("durw", "urn")


def test_the_answer_gives_its_share_of_all_nodes(gnutella):
    result = crawl(gnutella, methods=["urn"], repeats=2)
    assert result.answer.startswith("The method urn comes within 0.1 of the target")
    assert result.caveat.startswith("The crawl covers only the largest strongly connected component, 37% of all nodes")
    assert "urn has queried nearly every one of those" in result.caveat


def test_centrality_takes_in_the_nodes_downstream_of_the_component(gnutella, network):
    result = crawl(gnutella, target="eigenvector", methods=["exact"])
    columns, truth = result.methods["exact"].columns, nx.eigenvector_centrality(network, 10_000, 1e-13)
    by_label = {str(node): score for node, score in truth.items()}
    truth = np.array([by_label[label] for label in gnutella.labels])
    np.testing.assert_allclose(columns["centrality"], truth, atol=1e-8)
    assert np.isnan(columns["probability"][np.argsort(-truth)[:100]]).sum() == 34


def test_a_biased_mean_is_flagged(uniform):
    assert round(figure(uniform, "exact", "estimate"), 2) == 4.16
    assert figure(uniform, "nmmc", "estimate") == pytest.approx(4.75, abs=0.15)
    assert notes_with(uniform, "mean in-degree from nmmc is still drifting")
    assert not notes_with(uniform, "from durw")
    assert notes_with(uniform, "spread between repeats")


def test_reachable_scope(gnutella):
    result = crawl(gnutella, scope="reachable", agents=300, repeats=1)
    assert len(result.parameters["sources"]) == 300
    assert figure(result, "exact", "nodes") == 8566
    assert (figure(result, "nmmc"), figure(result, "urn")) == (near(0.29), near(0.085))


def test_undirected_samplers(network):
    component = network.subgraph(max(nx.strongly_connected_components(network), key=len))
    references = {
        "metropolis-max": 0.124,
        "metropolis": 0.039,
        "simple": 0.030,
        "non-backtracking": 0.026,
        "history-driven": 0.012,
    }
    result = crawl(Graph.from_networkx(component.to_undirected()), methods=list(references))
    assert {method: figure(result, method) for method in references} == near(references)
