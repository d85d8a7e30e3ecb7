import csv
import io
import json

import networkx as nx
import numpy as np

import sampler_core
from sampler_core.scenes.maps import fitted
from tests.support.jobs import ENDLESS, jobs, wait_for_shards
from tests.support.maps import fetch
from tests.support.server import wait_until

HUBS = json.dumps([{"column": "degree", "low": 10}])


def test_a_large_graph_has_a_first_picture_and_then_the_places_of_the_library(server):
    parameters = {"nodes": 20_200, "degree": 3, "seed": 1}
    graph = server.ended("graphs", server.post("graphs/generate/", {"model": "regular", "parameters": parameters}))
    path = f"graphs/{graph['id']}/map/"
    assert len(fetch(server, path, finished=False)["x"]) == 20_200
    finished = fetch(server, path)
    assert finished["finished"]
    assert fetch(server, path, finished=False)["finished"]
    jobs = server.query(
        "select queue from jobs_job where kind = 'graph-map' and key like ? order by id", f"{graph['id']}%"
    )
    assert sorted(job["queue"] for job in jobs) == ["long", "short"]
    places = fitted(sampler_core.layout(sampler_core.generate("regular", **parameters)))
    assert np.allclose(np.c_[finished["x"], finished["y"]], places, atol=1e-6)

    excerpt = server.get(f"graphs/{graph['id']}/view/")["nodes"]
    assert np.allclose(np.c_[excerpt["x"], excerpt["y"]], places[excerpt["index"]], atol=1e-6)
    close = fetch(server, f"{path}edges/", right=0.3)
    near = (places[:, 0] <= 0.3).astype(int)
    assert (near[close["source"]] + near[close["target"]]).sum() == 3 * near.sum() > 0
    assert len(fetch(server, f"{path}edges/", node=7)["source"]) == 3
    assert server.get(f"{path}names/", nodes="5199,0") == {"names": ["5199", "0"]}
    assert "20,199" in server.get(f"{path}names/", 404, nodes="20200")["error"]


def test_a_long_run_and_the_layouts_of_as_many_graphs_as_there_are_workers_go_on_together(server, karate):
    large = {"model": "blocks", "parameters": {"nodes": 500_000, "degree": 3}}
    graphs = [server.post("graphs/generate/", large) for _ in range(int(server.environment["WALKSCOPE_WORKERS"]))]

    def layouts():
        return [job for graph in graphs for job in jobs(server, graph, "graph-map") if job["queue"] == "long"]

    wait_until(lambda: len(layouts()) == len(graphs))
    run = server.start(karate, **ENDLESS)
    wait_for_shards(server, run)
    unfinished = [job["progress"] for job in layouts() if job["status"] != "done"]
    wait_until(lambda: sum(job["progress"] for job in layouts()) > sum(unfinished))
    server.cancel(run)
    for graph in graphs:
        server.call("DELETE", f"graphs/{graph['id']}/", 204)
    assert len(unfinished) == len(graphs)


def test_a_selection_filters_the_ranking_and_becomes_a_file_and_a_graph(server, karate, karate_run):
    club, path = nx.karate_club_graph(), f"graphs/{karate['id']}/selection/"
    hubs = [node for node, degree in club.degree if degree >= 10]
    labels = server.get(f"{path}labels/", where=HUBS)["labels"]
    assert sorted(int(label[1:]) for label in labels) == hubs
    assert fetch(server, path, where=HUBS)["count"] == len(hubs)
    ranking = server.get(f"runs/{karate_run['id']}/ranking/", where=HUBS, search="3")
    assert {row["label"] for row in ranking["rows"]} == {label for label in labels if "3" in label}

    file = server.request("GET", f"{path}nodes.csv", params={"where": HUBS, "run": karate_run["id"]})
    rows = list(csv.DictReader(io.StringIO(file.text)))
    assert [row["label"] for row in rows] == labels
    assert min(float(row["exact.score"]) for row in rows) > 0.05

    made = server.ended("graphs", server.post(f"{path}graph/", {"where": HUBS}))
    assert (made["nodes"], made["edges"]) == (len(hubs), club.subgraph(hubs).number_of_edges())
    nobody = json.dumps([{"column": "degree", "low": 99}])
    assert "No node" in server.post(f"{path}graph/", {"where": nobody}, 400)["error"]
    # A run's columns belong to its own graph.
    server.get(f"graphs/{made['id']}/selection/labels/", 404, where=HUBS, run=karate_run["id"])
