import pytest

import sampler_core


def test_related_by_position_and_by_list_agree_with_the_library(server, karate, karate_file):
    base = f"graphs/{karate['id']}"
    label = server.get(f"{base}/nodes/5/")["label"]
    found = server.get(f"{base}/nodes/5/related/", top=4, restart=0.3)
    assert found == server.post(f"{base}/related/", {"sources": {label: 2}, "top": 4, "restart": 0.3}, expect=200)
    assert not found["cut_short"]
    expected = sampler_core.related(sampler_core.read_graph(karate_file), [label], top=4, restart=0.3)
    assert {each["label"]: each["score"] for each in found["nodes"]} == pytest.approx(expected, rel=1e-4)


def test_a_neighbourhood_grows_by_its_expansions(server, karate):
    path = f"graphs/{karate['id']}/nodes/5/neighbourhood/"
    first = server.get(path)
    grown = server.get(path, expanded=first["nodes"][1])
    assert grown["nodes"][: len(first["nodes"])] == first["nodes"]
    assert (len(grown["nodes"]), grown["more"][1]) == (len(first["nodes"]) + first["more"][1], 0)


def test_refusals_name_their_cause(server, karate):
    base = f"graphs/{karate['id']}"
    assert server.get(f"{base}/nodes/34/related/", 404)["parameter"] == "node"
    assert server.get(f"{base}/nodes/34/neighbourhood/", 404)["parameter"] == "node"
    assert server.get(f"{base}/nodes/0/neighbourhood/", 400, expanded="1,x")["parameter"] == "expanded"
    assert server.get(f"{base}/nodes/0/related/", 400, restart="nan")["parameter"] == "restart"
    for sources in (["nobody"], [], 1.5, {"m0": -1}):
        assert server.post(f"{base}/related/", {"sources": sources}, expect=400)["parameter"] == "sources"
