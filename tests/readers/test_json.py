"""The one rule by which nodes and links are found in JSON, on the shapes that programs write, and CX."""

import json

import pytest

from sampler_core import InputError
from sampler_core.graph.columns import column_values
from tests.support.reading import notes, spelled

A, B, C = ({"identity": at, "labels": ["Tree"], "properties": {"name": name}} for at, name in enumerate("abc"))
AB = {"identity": 0, "start": 0, "end": 1, "type": "NEAR", "properties": {"weight": 2, "from": 1990, "to": 1999}}
CB = {"identity": 1, "start": 2, "end": 1, "type": "NEAR", "properties": {"weight": 3}}
NODES, LINKS = [{"id": "a"}, {"id": "b"}], [{"source": "a", "target": "b"}]
SEGMENTS = [{"start": A, "relationship": AB, "end": B}, {"start": B, "relationship": CB, "end": C}]
CX1 = [
    {"numberVerification": []},
    {"nodes": [{"@id": 5, "n": "a"}]},
    {"edges": [{"@id": 5, "s": 5, "t": 6, "i": "activates"}]},
    {"nodes": [{"@id": 6, "n": "b"}]},
    {"edgeAttributes": [{"po": 5, "n": "weight", "v": "2.5", "d": "double"}]},
    {"nodeAttributes": [{"po": [5, 6], "n": "size", "v": "7", "d": "integer"}]},
    {"cartesianLayout": [{"node": 5, "x": 1, "y": 2}, {"node": 6, "x": 3, "y": 4}]},
]
CX2 = [
    {"CXVersion": "2.0"},
    {"attributeDeclarations": [{"nodes": {"name": {"a": "n"}, "size": {"v": 7}}, "edges": {"weight": {"a": "w"}}}]},
    {"nodes": [{"id": 5, "x": 1, "y": 2, "v": {"n": "a"}}, {"id": 6, "x": 3, "y": 4, "v": {"n": "b"}}]},
    {"edges": [{"id": 0, "s": 5, "t": 6, "v": {"w": 2.5}}]},
]
SHAPES = {
    "Neo4j Browser's rows": ([{"n": A, "r": AB, "m": B}, {"n": C, "r": CB, "m": B}] * 2, "a>b:2 c>b:3"),
    "Neo4j Browser's paths": ([{"p": {"start": A, "end": C, "segments": SEGMENTS}}], "a>b:2 c>b:3"),
    "Neo4j's HTTP API": (
        {
            "results": [
                {
                    "data": [
                        {
                            "graph": {
                                "nodes": NODES,
                                "relationships": [{"id": 9, "type": "R", "startNode": "a", "endNode": "b"}],
                            }
                        },
                        {
                            "graph": {
                                "nodes": NODES,
                                "relationships": [{"id": 8, "type": "R", "startNode": "b", "endNode": "b"}],
                            }
                        },
                    ]
                }
            ]
        },
        "a>b b>b",
    ),
    "APOC with ids as keys": (
        {
            "nodes": {"0": {"properties": {"name": "a"}}, "1": {}},
            "rels": {"0": {"label": "R", "start": {"id": "0"}, "end": {"id": "1"}}},
        },
        "a>1",
    ),
    "arrows.app": ({"nodes": NODES, "relationships": [{"id": "n0", "fromId": "a", "toId": "b"}]}, "a>b"),
    "a Kumu blueprint": (
        {
            "elements": [{"label": "a"}, {"label": "b"}],
            "connections": [{"from": "a", "to": "b", "direction": "mutual"}],
        },
        "a-b",
    ),
    "graphlib": (
        {"options": {"directed": True}, "nodes": [{"v": "a"}, {"v": "b"}], "edges": [{"v": "a", "w": "b"}]},
        "a>b",
    ),
    "GoJS": ({"nodeDataArray": [{"key": 7}, {"key": 8}], "linkDataArray": [{"from": 7, "to": 8}]}, "7-8"),
    "OBO Graphs": ({"graphs": [{"nodes": NODES, "edges": [{"sub": "a", "pred": "is_a", "obj": "b"}]}]}, "a>b"),
    "an undirected JSON Graph": ({"graph": {"directed": False, "edges": LINKS}}, "a-b"),
    "deep in a reply": ({"result": {"payload": {"net": {"nodes": NODES, "links": LINKS}}}}, "a-b"),
    "names of its own": ({"people": NODES, "ties": [{"who": "a", "whom": "b", "weight": 2}]}, "a-b:2"),
    "a source that is no end": ({"nodes": NODES, "links": [{"gene": "a", "target": "b", "source": "db"}]}, "a-b"),
    "nodes with a from and a to": ({"nodes": [node | {"from": 1, "to": 2} for node in NODES], "x": LINKS}, "a-b"),
    "counts under the name of nodes": ({"meta": {"nodes": {"count": 2}}, "items": [{"id": 9}], "links": LINKS}, "a-b"),
    "words as nodes": ({"a": {"from": {}, "to": {}}, "to": {}}, "a-from a-to"),
    "a named edge_index": ({"edge_index": [[0, 1], [1, 2]], "edge_weight": [2, 3]}, "0>1:2 1>2:3"),
    "two weighted edges": ([[0, 1, 5], [1, 2, 6]], "0-1:5 1-2:6"),
}


@pytest.mark.parametrize("name", SHAPES)
def test_shape(graph_of, name):
    document, edges = SHAPES[name]
    graph = graph_of(json.dumps(document))
    assert spelled(graph) == edges
    assert graph.node_count == len(set(graph.edges()[0]) | set(graph.edges()[1]))


@pytest.mark.parametrize("document", [CX1, CX2])
def test_cx(graph_of, document):
    graph = graph_of(json.dumps(document))
    assert (spelled(graph), column_values(graph.columns["size"])) == ("a>b:2.5", [7, 7])
    assert graph.positions.tolist() == [[1, -2], [3, -4]]


def test_cx_of_protein_interactions_has_no_direction(graph_of):
    assert spelled(graph_of(json.dumps(CX1).replace("activates", "interacts with"))) == "a-b:2.5"


@pytest.mark.parametrize(
    ("document", "words"),
    [
        ({"graphs": [{"edges": LINKS}, {"edges": [{"source": "x", "target": "y"}]}]}, "2 graphs. Only the first"),
        ([{"nodes": NODES, "links": LINKS}] * 3, "3 graphs. Only the first"),
        ({"old": {"links": LINKS}, "new": {"links": LINKS}}, "Not used: the links under “new.links”"),
        ({"likes": LINKS, "knows": LINKS}, "“likes” and “knows” were read as one graph"),
        ([["a", "b", 1, 1990]], "follows the third entry in 1 link"),
    ],
)
def test_what_is_joined_or_left_out_is_noted(graph_of, document, words):
    graph = graph_of(json.dumps(document))
    assert (graph.edge_count, words in notes(graph)) == (1, True)


def test_ends_of_unknown_names_are_asked_for(graph_of):
    text = json.dumps([{"who": "a", "whom": "b"}])
    with pytest.raises(InputError, match="set source_column"):
        graph_of(text)
    assert spelled(graph_of(text, source_column="who", target_column="whom")) == "a-b"


@pytest.mark.parametrize(
    ("document", "words"),
    [
        ([*LINKS, {"source": "b"}], "Link 2 has no “target”"),
        ([*CX1, {"status": [{"success": False}]}], "export failed"),
    ],
)
def test_a_broken_file_gives_no_partial_graph(graph_of, document, words):
    with pytest.raises(InputError, match=words):
        graph_of(json.dumps(document))
