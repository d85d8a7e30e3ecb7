import io

import networkx as nx

from sampler_core import generate
from tests.support.jobs import files_holding

TRIANGLE = "source,target,weight\nann,bob,2\nbob,cyd,1\ncyd,ann,5\n"


def listed(server, name):
    return [graph["id"] for graph in server.get("graphs/")["results"] if graph["name"] == name]


def test_an_upload_is_read_previewed_and_summarised(server, karate):
    assert [karate[key] for key in ("nodes", "edges", "directed", "error")] == [34, 78, False, None]
    preview = server.get(f"graphs/{karate['id']}/preview/")
    assert [column["role"] for column in preview["columns"]] == ["source", "target"]
    assert server.get(f"graphs/{karate['id']}/summary/")["components"]["count"] == 1
    fits = {fit["question"]: fit["obstacle"] for fit in server.get(f"graphs/{karate['id']}/questions/")}
    assert fits["pagerank"] is None


def test_pasted_text_takes_reading_options(server):
    graph = server.ended("graphs", server.post("graphs/", {"text": TRIANGLE, "directed": True, "weighted": False}))
    assert (graph["edges"], graph["directed"], graph["weighted"]) == (3, True, False)


def test_reading_again_leaves_earlier_runs_on_their_graph(server):
    first = server.upload(TRIANGLE, "again.csv")
    run = server.run(first, methods=["exact"])
    second = server.ended("graphs", server.post(f"graphs/{first['id']}/reread/", {"options": {"directed": True}}))
    assert (second["directed"], second["previous"], second["options"]) == (True, first["id"], {"directed": True})
    assert listed(server, "again.csv") == [second["id"]]
    assert server.get("runs/", graph=second["id"])["results"] == [run]
    assert server.get(f"runs/{run['id']}/view/")["directed"] is False


def test_a_failed_reading_harms_nothing(server):
    good = server.upload(TRIANGLE, "harmless.csv")
    bad = server.post(f"graphs/{good['id']}/reread/", {"options": {"weight_column": "cost"}})
    bad = server.ended("graphs", bad, "failed")
    assert ("cost" in bad["error"], bad["error_parameter"]) == (True, "weight_column")
    assert server.get(f"graphs/{bad['id']}/preview/")["rows"]
    assert listed(server, "harmless.csv") == [good["id"]]
    server.call("DELETE", f"graphs/{bad['id']}/", 204)
    assert server.get(f"graphs/{good['id']}/") == good
    server.ended("graphs", server.post(f"graphs/{good['id']}/reread/", {"options": {}}))


def test_node_tables_come_with_the_edges_or_later_and_survive_a_new_reading(server):
    files = {"file": ("edges.csv", TRIANGLE), "nodes": ("ages.csv", "id,age\nann,31\nbob,45\ncyd,28\n")}
    graph = server.ended("graphs", server.post("graphs/", files=files))
    teams = {"nodes": ("teams.csv", "id,team\nann,red\nbob,blue\nzed,red\n")}
    graph = server.ended("graphs", server.post(f"graphs/{graph['id']}/attach/", files=teams))
    assert any("zed" in note for note in graph["notes"])
    again = server.ended("graphs", server.post(f"graphs/{graph['id']}/reread/", {"options": {"directed": True}}))
    assert (
        again["columns"] == graph["columns"] == [{"name": "age", "numeric": True}, {"name": "team", "numeric": False}]
    )
    assert server.get(f"graphs/{again['id']}/nodes/0/") == {
        "node": 0,
        "label": "ann",
        "name": "ann",
        "values": {"age": 31, "team": "red"},
        "neighbours": {"total": 1, "nodes": [{"node": 1, "label": "bob", "name": "bob", "weight": 2}]},
        "incoming": {"total": 1, "nodes": [{"node": 2, "label": "cyd", "name": "cyd", "weight": 5}]},
    }


def reread(server, graph, status="done", **options):
    return server.ended("graphs", server.post(f"graphs/{graph['id']}/reread/", {"options": options}), status)


def attach(server, graph, table, status="done", **options):
    started = server.post(f"graphs/{graph['id']}/attach/", files={"nodes": ("nodes.csv", table)}, data=options)
    return server.ended("graphs", started, status)


def test_a_doubt_comes_with_the_options_of_the_other_reading(server):
    graph = server.upload("source,target,value\na,b,0\nb,c,0\nc,d,1\n")
    (doubt,) = server.get(f"graphs/{graph['id']}/preview/")["doubts"]
    assert (graph["doubts"], graph["edges"]) == ([doubt["text"]], 3)
    assert attach(server, graph, "id,age\na,1\n")["doubts"] == graph["doubts"]
    other = reread(server, graph, **doubt["options"])
    assert (other["doubts"], other["edges"]) == ([], 1)


def test_each_node_table_keeps_its_own_options(server):
    graph = attach(server, server.upload(TRIANGLE), "id~age\nann~31\n", nodes_separator="~")
    graph = attach(server, graph, "id,team\nann,red\n")
    again = reread(server, graph, directed=True)
    assert server.get(f"graphs/{again['id']}/nodes/0/")["values"] == {"age": 31, "team": "red"}


def test_a_graph_keeps_its_stored_reading_through_node_tables_and_new_names(server):
    """Version 0.1.0 merged user 1 with film 1 unasked, and its previews have no doubts."""
    graph = server.upload("user,film\n1,1\n1,2\n", two_mode=False)
    server.query(
        "UPDATE graphs_graph SET recipe = json_remove(recipe, '$.options.two_mode'),"
        " preview = json_remove(preview, '$.doubts') WHERE work_ptr_id = ?",
        graph["id"].replace("-", ""),
    )
    failed = attach(server, graph, "id~name~nick\n1~Ashby~Ash\n", "failed")
    assert "nodes_separator" in server.get(f"graphs/{failed['id']}/preview/")["options"]
    attached = reread(server, failed, nodes_separator="~")
    renamed = reread(server, attached, nodes_separator="~", name_column="nick")
    nodes = [server.get(f"graphs/{each['id']}/nodes/0/") for each in (attached, renamed)]
    assert [(node["label"], node["name"]) for node in nodes] == [("1", "Ashby"), ("1", "Ash")]
    assert [hit["label"] for hit in server.get(f"graphs/{attached['id']}/nodes/", search="ashby")["nodes"]] == ["1"]
    assert reread(server, graph)["nodes"] == 3


def test_a_generated_graph_downloads_as_the_library_makes_it(server):
    request = {"model": "power-law", "parameters": {"nodes": 60, "edges": 150}, "seed": 4}
    graph = server.ended("graphs", server.post("graphs/generate/", request))
    downloaded = nx.read_graphml(io.BytesIO(server.request("GET", f"graphs/{graph['id']}/graph.graphml").content))
    assert nx.utils.edges_equal(
        downloaded.edges, generate("power-law", nodes=60, edges=150, seed=4).to_networkx().edges
    )
    assert server.upload(server.request("GET", f"graphs/{graph['id']}/graph.csv").content)["edges"] == 150


def test_a_search_gives_the_exact_name_and_then_the_best_connected(server, karate):
    hits = server.get(f"graphs/{karate['id']}/nodes/", search="m3", limit=3)
    assert (hits["total"], [hit["label"] for hit in hits["nodes"]]) == (5, ["m3", "m33", "m32"])


def test_a_list_of_names_is_checked_with_near_matches(server, karate):
    checked = server.post(f"graphs/{karate['id']}/nodes/check/", {"names": ["m5", "M33", "m5", "stranger"]}, 200)
    assert [hit["label"] for hit in checked["found"]] == ["m5"]
    assert [(entry["name"], entry["near"][:1]) for entry in checked["missing"]] == [("M33", ["m33"]), ("stranger", [])]


def test_renaming_and_deleting_cover_every_reading_run_and_file(server):
    first = server.upload(TRIANGLE + "dan,to be deleted,1\n")
    run = server.run(first, methods=["exact"])
    second = server.ended("graphs", server.post(f"graphs/{first['id']}/reread/", {"options": {"directed": True}}))
    for path in (f"graphs/{first['id']}", f"graphs/{second['id']}", f"runs/{run['id']}"):
        server.get(f"{path}/view/")
    assert len(files_holding(server, b"to be deleted")) > 4
    server.call("PATCH", f"graphs/{second['id']}/", 200, json={"name": "<b>Ours</b>"})
    assert server.get(f"graphs/{first['id']}/")["name"] == "<b>Ours</b>"
    server.call("DELETE", f"graphs/{second['id']}/", 204)
    server.get(f"graphs/{first['id']}/", 404)
    server.get(f"runs/{run['id']}/", 404)
    assert not files_holding(server, b"to be deleted")
