import json
from collections import Counter

import networkx as nx
import pytest

from sampler_core import Graph, generate
from sampler_core.graph.summary import assortativity, summarise
from tests.support.graphs import awkward_networkx, graph_of


def distribution(degrees):
    counts = sorted(Counter(dict(degrees).values()).items())
    return {"degrees": [degree for degree, _ in counts], "nodes": [count for _, count in counts]}


def components(sets):
    sizes = sorted(map(len, sets), reverse=True)
    return {"count": len(sizes), "sizes": sizes[:10]}


@pytest.mark.parametrize("directed", [False, True])
def test_the_summary_agrees_with_networkx(directed):
    plain = awkward_networkx(directed, weighted=True)
    assert json.loads(json.dumps(summarise(Graph.from_networkx(plain)))) == {
        "nodes": len(plain),
        "edges": plain.number_of_edges(),
        "self_loops": 1,
        "isolated": nx.number_of_isolates(plain),
        "dead_ends": sum(not plain[node] for node in plain),
        "components": components(nx.connected_components(plain.to_undirected())),
        "strong_components": components(nx.strongly_connected_components(plain)) if directed else None,
        "mean_degree": pytest.approx(2 * plain.number_of_edges() / len(plain)),
        "max_degree": max(dict(plain.degree).values()),
        "degree_distribution": distribution(plain.degree),
        "in_degree_distribution": distribution(plain.in_degree) if directed else None,
        "out_degree_distribution": distribution(plain.out_degree) if directed else None,
        "assortativity": pytest.approx(nx.degree_assortativity_coefficient(plain)),
    }


def test_there_is_no_assortativity_where_degrees_do_not_vary():
    assert assortativity(generate("regular")) is None
    assert assortativity(graph_of([(0, 1), (1, 2), (2, 0)], isolated=[3])) is None
    assert assortativity(graph_of([(0, 1), (0, 2)], directed=True)) is None
    assert summarise(graph_of([], isolated=[0]))["assortativity"] is None
