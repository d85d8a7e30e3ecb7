import tracemalloc

import networkx as nx
import numpy as np
import pytest

import sampler_core
from sampler_core import Graph, InputError
from sampler_core.nearby import related as module


def exact_scores(plain, sources, restart=0.15):
    scores = nx.pagerank(plain, 1 - restart, sources, tol=1e-13, max_iter=1000)
    return {str(node): score for node, score in scores.items() if node not in sources}


def share_found(found, exact):
    hundredth = sorted(exact.values())[-100]
    return sum(exact[name] >= hundredth * (1 - 1e-6) for name in found) / 100


def test_scores_follow_weights_of_edges_and_of_sources_in_several_components():
    plain = nx.disjoint_union_all([nx.les_miserables_graph(), nx.karate_club_graph(), nx.empty_graph(2)])
    sources = {3: 1.0, 80: 3.0, 111: 1.0}
    found = sampler_core.related(Graph.from_networkx(plain), sources, top=1000, restart=0.3)
    exact = exact_scores(plain, sources, 0.3)
    assert found == pytest.approx({name: score for name, score in exact.items() if name != "112"}, rel=1e-3)
    assert list(found.values()) == sorted(found.values(), reverse=True)


@pytest.mark.parametrize("directed", [False, True])
def test_what_the_push_leaves_is_accounted_for(directed, monkeypatch):
    monkeypatch.setattr(module, "_FREE_WORK", 0)
    monkeypatch.setattr(module, "_TOLERANCE", 2e-5)
    graph = sampler_core.generate("power-law", nodes=3000, edges=20_000, directed=directed, seed=1)
    source = int(np.flatnonzero(graph.degrees == 6)[0])
    plain = nx.relabel_nodes(graph.to_networkx(), int)
    found, exact = sampler_core.related(graph, [source]), exact_scores(plain, {source: 1})
    assert share_found(found, exact) >= 0.95
    # The push alone finds under three quarters of these scores.
    assert np.median([score / exact[name] for name, score in found.items()]) == pytest.approx(1, abs=0.05)


@pytest.mark.parametrize(("file", "source"), [("email-Enron.txt.gz", 5000), ("p2p-Gnutella05.txt.gz", 0)])
def test_the_top_hundred_of_real_graphs(datasets, file, source):
    graph = sampler_core.read_graph(datasets / "snap" / file)
    scores = sampler_core.run("pagerank", graph, sources=[source], methods=["exact"]).methods["exact"].columns["score"]
    exact = {name: score for name, score in zip(graph.labels, scores, strict=True) if name != str(source)}
    assert share_found(sampler_core.related(graph, [source]), exact) >= 0.95


@pytest.mark.parametrize("kind", [nx.Graph, nx.DiGraph])
def test_a_node_that_leads_nowhere_has_no_relatives(kind):
    plain = kind([(0, 1), (2, 2)])
    plain.add_node(3)
    graph = Graph.from_networkx(plain)
    assert sampler_core.related(graph, ["3"]) == sampler_core.related(graph, ["2"]) == {}
    assert list(sampler_core.related(graph, ["0"])) == ["1"]


def test_a_limit_on_work_is_told(monkeypatch):
    graph = Graph.from_networkx(nx.karate_club_graph())
    monkeypatch.setattr(module, "_MOST_WORK", 50)
    with pytest.warns(RuntimeWarning, match="rough"):
        assert len(sampler_core.related(graph, ["0"], top=5)) == 5


def test_a_call_allocates_nothing_in_proportion_to_the_graph():
    ring = sampler_core.generate("ring", nodes=200_000)
    first = sampler_core.related(ring, ["7"])
    tracemalloc.start()
    again = sampler_core.related(ring, ["7"])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert again == first
    assert peak < ring.node_count


@pytest.mark.parametrize(
    ("arguments", "named"), [({"sources": ["x"]}, "x"), ({"top": 0}, "top"), ({"restart": 0}, "restart")]
)
def test_refusals(arguments, named):
    with pytest.raises(InputError, match=named):
        sampler_core.related(Graph.from_networkx(nx.path_graph(3)), **{"sources": ["0"]} | arguments)
