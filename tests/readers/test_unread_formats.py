"""Known formats that are not read are refused by name, and edge lists that resemble them are not."""

import gzip

import pytest

from sampler_core import InputError
from tests.support.containers import zipped
from tests.support.reading import spelled

UNREAD = [
    ("multiline adjacency list", "# GMT\n#\nc 0\na 2\nb {}\nc {'weight': 2}\nb 0\n"),
    ("GDF", "nodedef>name VARCHAR\na\n"),
    ("VNA", "*Node data\nID\n"),
    ("DIMACS", "c a comment\nc\np sp 2 1\na 1 2 7\n"),
    ("DIMACS", "a 1 2 7\na 2 3 7\n"),
    ("TGF", "1 Ash tree\n2 Elm\n#\n1 2 shades\n"),
    ("TNTP", "<NUMBER OF ZONES> 2\n"),
    ("LEDA", "#header\nLEDA.GRAPH\nstring\n"),
    ("graph6", ">>graph6<<A_\n"),
    ("Harwell-Boeing", "Title\n      3     1     1     1\nRUA          2     2     1\n"),
    ("Octave", "# Created by Octave 8\n# name: A\n0 1\n"),
    ("NWB", "*Nodes 2\nid*int label*string\n"),
    ("SteinLib", "33D32945 STP File\n"),
    ("mesh", "# cube\nv 0.0 1.0 0.5\nv 1.0 0.0 0.5\n"),
    ("Turtle", "# a comment\n@prefix ex: <urn:x> .\nex:a ex:p ex:b .\n"),
    ("OBO", "format-version: 1.2\n"),
    ("Mermaid", "graph TD\n  A --> B{yes}\n"),
    ("PlantUML", "@startuml\na -> b\n"),
    ("Cypher", "// people\nCREATE (a:Person {name: 'x'})\n"),
    ("SQL", "-- dump\nINSERT INTO edges VALUES (1, 2);\n"),
    ("Newick", "((a:1,b:2):1,c:3);\n"),
    ("GEDCOM", "0 HEAD\n1 SOUR x\n"),
    ("publications", "@article{key,\n title={x}}\n"),
    ("ARFF", "@relation x\n@attribute a numeric\n"),
    ("YAML", "nodes:\n  - a\n"),
    ("JavaScript", 'var graph = {"links": []};\n'),
    ("JSON under a comment", '// links\n[\n{"source": "a", "target": "b"},\n{"source": "b", "target": "c"}\n]'),
    ("JSON under a comment", '/* two\nlines */\n{"links": []}'),
    ("Markdown", '```\n[\n{"source": "a", "target": "b"},\n{"source": "b", "target": "c"}\n]\n```'),
    ("Markdown", "```dot\ndigraph {\na -> b\nb -> c\n}\n```"),
    ("JSON-LD", '{"@context": {}, "@graph": []}'),
    ("GeoJSON", '{"type": "FeatureCollection", "features": []}'),
    ("GraphSON", '{"id":1,"label":"x","outE":{"knows":[{"id":7,"inV":2}]}}\n{"id":2,"label":"x"}\n'),
    ("RDF/XML", '<rdf:RDF xmlns:rdf="urn:x"/>'),
    ("RDF/XML", '<?xml version="1.0"?><!DOCTYPE rdf:RDF [<!ENTITY a "b">]><rdf:RDF/>'),
    ("GXL", "<gxl><graph/></gxl>"),
    ("SBML", '<?xml version="1.0"?><sbml/>'),
    ("XML that starts with <shelf>", "<shelf>\n<book>a b</book>\n</shelf>\n"),
    ("Feather", b"ARROW1\0\0"),
    ("version 7.3", b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM"),
    ("HDF5", b"\x89HDF\r\n\x1a\n"),
    ("R data", gzip.compress(b"RDX3\nX\n\0\0\0\3")),
    ("graph-tool", "⛾ gt\1\0".encode()),
    ("Gephi project", zipped({"Project_xml": "<project/>", "Workspace_1_graphstore_bytes": "x"})),
    ("Cytoscape session", zipped({"CytoscapeSession-2024_01_01/networks/1-x.xgmml": "<graph/>"})),
    ("PyTorch", zipped({"archive/data.pkl": "x", "archive/version": "3"})),
    ("Word", zipped({"[Content_Types].xml": "", "word/document.xml": ""})),
]


@pytest.mark.parametrize(("name", "content"), UNREAD, ids=[name for name, _ in UNREAD])
def test_refused_by_name_with_a_way_out(graph_of, name, content):
    with pytest.raises(InputError, match=rf"The file is .*{name}.*, which Walkscope does not read\. \w"):
        graph_of(content)


def test_a_suffix_counts_where_the_content_has_no_sign(graph_of):
    with pytest.raises(InputError, match="GMT"):
        graph_of("a\tb\n", "sets.gmt")
    assert spelled(graph_of("a\tb\n", "sets.gmt", format="edge-list")) == "a-b"
    with pytest.raises(InputError, match="UCINET data set"):
        graph_of(bytes(30), "padgett.##h")


@pytest.mark.parametrize(
    "text",
    [
        "c a\nc b\nc d\n",
        "a 1 2\na 2 3\na 3 4\n",
        "a b\nb c\n#\nc a\n",
        "graph theory\ndigraph graph\ndl n\n",
        "dl n\nn o\no p\n",
        "PAR1 ORC1\nPARE ORC1\nOFF PAR1\n",
        "create table\ntable chair\nset x\n",
        "<a> <b>\n<b> <c>\n<c> <d>\n",
        "(1, 2);\n(2, 3);\n(3, 4);\n",
    ],
)
def test_an_edge_list_that_resembles_one_is_read(graph_of, text):
    assert graph_of(text).edge_count == 3
