"""Small files of the kinds that people really pass around, which an obvious rule would misread."""

import json

import pytest

from sampler_core import InputError
from tests.support.reading import notes, spelled

PATH, WEIGHTED, NUMBERED = "a-b b-c", "a-b:2 b-c:3", "1-2 2-3"
DRESSED = {
    "a b;\nb c;\n": PATH,
    "1,2;\n2,3;\n": NUMBERED,
    "(1, 2),\n(2, 3),\n": NUMBERED,
    "[1,2]\n[2,3]\n": NUMBERED,
    "('a', 'b')\n('b', 'c')\n": PATH,
    "'New York' 'b'\n'b' 'c'\n": "New York-b b-c",
    '"source,target"\n"a,b"\n"b,c"\n': PATH,
    "a -> b: 2\n": "a>b:2",
    "1-2\n2-3\n": NUMBERED,
    "a -> b 2\nb -> c 3\n": "a>b:2 b>c:3",
    "New York     Boston    2\nBoston       San Juan  3\n": "Boston-New York:2 Boston-San Juan:3",
    "Node A   Node B   Weight\n------   ------   ------\na        b        2\nb        c        3\n": WEIGHTED,
    "a  b 2\nb  c 3\n": WEIGHTED,
    "a    b    good friend\nb    c    foe\n": PATH,
    "a b  2\nb c  3\n": WEIGHTED,
    " 1   2\n 2   3\n": NUMBERED,
    "(0,0) (0,1)\n": "(0,0)-(0,1)",
}
COLUMNS = {
    "source,target\n1,2,0.5\n2,3,4\n": "1-2:0.5 2-3:4",
    '"V1" "V2"\n"1" "a" "b"\n"2" "b" "c"\n': PATH,
    "source,target\n1,2,1\n2,3,2\n": "1-2:1 2-3:2",
    '"V1" "V2"\n"1" 1 2\n"2" 2 3\n': NUMBERED,
    "from\tto\tweight\nx\ta\tb\t2\ny\tb\tc\t3\n": WEIGHTED,
    "0,1,2\na,b,2\nb,c,3\n": WEIGHTED,
    "id,friend_id,since\n1,2,2019\n2,3,2020\n": NUMBERED,
    "id,friend,weight\na,b,2\nb,c,3\n": WEIGHTED,
    "id,home,away,goals\n1,a,b,2\n2,b,c,3\n": WEIGHTED,
    "year,exporter,importer,value\n2020,a,b,2\n2020,b,c,3\n": "a>b:2 b>c:3",
    "start_node,end_node\na,b\nb,c\n": PATH,
    "Источник;Цель\na;b\nb;c\n": PATH,
    "source,target,is_directed,is_stimulation\na,b,1,1\nb,c,1,0\n": "a>b b>c",
    "gene1\tgene2\tpubmed\na\tb\t12345678\nb\tc\t22345678\n": PATH,
    "#ID(s) interactor A\tID(s) interactor B\nHLA-A\tHLA-B\n": "HLA-A-HLA-B",
    "year,count,paper,author\n2020,1,a1,b1\n": "a1-b1:1",
    "date,rating,item,user\n1,1,7,2\n2,1,8,3\n3,1,9,2\n4,1,9,3\n": "2-7:1 2-9:1 3-8:1 3-9:1",
    "Page,Link URL,Status,Title\nwww.a,www.b,ok\nwww.b,www.c,ok\n": "www.a>www.b www.b>www.c",
    "a,likes,b\nb,knows,c\n": PATH,
    "a\tpp\tb\t2\nb\tpp\tc\t3\n": WEIGHTED,
    "1 tea 2\n2 jam 1\n": "1-tea:2 2-jam:1",
    "SUID,interaction,name\n80,pp,a (pp) b\n81,pp,b (pp) c (x) y\n": "a-b b-c (x) y",
    "name,friend1,friend2,friend3\na,b,c,d\nb,c,,\n": "a-b a-c a-d b-c",
    "a b c\nb a c\nc a b\n": "a-b a-c b-c",
}
COUNTS = {
    "4 5\n1 2\n2 3\n3 4\n1 4\n1 3\n": "1-2 1-3 1-4 2-3 3-4",
    "4 4 3\n1 2 0.5\n2 3 1\n3 4 2\n": "1-2:0.5 2-3:1 3-4:2",
    "4 9\n1 2\n2 3\n3 4\n": "1-2 2-3 3-4 4-9",
    "3 3\n0 1 0\n1 0 1\n0 1 0\n": "0-1 1-2",
}
SQUARES = {
    "1 2 3\n2 3 4\n3 4 5\n": "1-2:3 2-3:4 3-4:5",
    "0 2.5\n2.5 0\n": "0-1:2.5",
    "0.5 0.5 0\n0 0 1\n1 0 0\n": "0>0:0.5 0>1:0.5 1>2:1 2>0:1",
    '"","V1","V2","V3"\n"1",0,1,0\n"2",1,0,1\n"3",0,1,0\n': NUMBERED,
    ",a,b,c\na,False,True,False\nb,True,False,True\nc,False,True,False\n": PATH,
    ",a,b,c\na,,x,\nb,x,,x\nc,,x,\n": PATH,
    "target,a,b,c\nsource,,,\na,0,1,0\nb,1,0,1\nc,0,1,0\n": PATH,
    "source,b,c\na,2,0\nb,0,3\n": "a>b:2 b>c:3",
    "person,e1,e2,e3\np,1,0,0\nq,0,1,1\n": "e1-p e2-q e3-q",
    "Ties\n,,a,b,c\n,a,0,1,0\n,b,1,0,1\n,c,0,1,0\n": PATH,
    "[[0,1,0],[1,0,1],[0,1,0]]": "0-1 1-2",
    "[[0,1,5],[1,2,3],[2,0,4]]": "0-1:5 0-2:4 1-2:3",
}
DIALECTS = {
    "% asym\n1,2\n2,3\n": "1>2 2>3",
    "*Vertices 3\n*Arcs\n1: 1 2\n2: 2 3\n": "1>2 2>3",
    '*vertices 3\n0 "a"\n1 "b"\n2 "c"\n*links\n0 1\n1 2\n': PATH,
    "*Vertices 2\n1 New York 0.1 0.2\n2 b 0.3 0.4\n*Edges\n1 2\n": "New York-b",
    '*Vertices 2\n1 "a" team x\n2 "b" square\n*Edges\n1 2\n': "a-b",
    "graph [ node [ id 0 label 007 ] node [ id 1 label 7 ] edge [ source 0 target 1 ] ]": "007-7",
    '<graphml><graph><edge source="a" target="b" weight="2"/></graph></graphml>': "a-b:2",
    '<gexf><graph><edge source="a" target="b" cardinal="2"/><edge source="b" target="a"/></graph></gexf>': "a-b:3",
    json.dumps({"a": ["b"], "b": ["c"]}): PATH,
    json.dumps({"nodes": [{"name": "a"}, {"name": "b"}], "links": [{"source": 0.0, "target": 1.0}]}): "a-b",
    json.dumps({"nodes": [{"n": 5, "name": "a"}, {"n": 6, "name": "b"}], "links": [{"from": 5, "to": 6}]}): "a-b",
}


@pytest.mark.parametrize(("text", "edges"), (DRESSED | COLUMNS | COUNTS | SQUARES | DIALECTS).items())
def test_reading(graph_of, text, edges):
    assert spelled(graph_of(text)) == edges


def test_a_total_in_a_matrix_is_pointed_out(graph_of):
    graph = graph_of(",a,Total\na,1,1\nTotal,1,1\n")
    assert "“Total” was read as a node" in notes(graph) + "".join(graph.doubts)


@pytest.mark.parametrize(
    ("text", "words"), [("4 4\n2 3\n1 3\n1 2 4\n3\n", "METIS"), ("1 0 0 1 1\n0 1 0 0 1\n", "must be square")]
)
def test_what_only_looks_like_an_edge_list_is_refused(graph_of, text, words):
    with pytest.raises(InputError, match=words):
        graph_of(text)


def test_a_named_separator_takes_the_text_as_it_stands(graph_of):
    assert spelled(graph_of("(a,b)\n", separator="comma")) == "(a-b)"


@pytest.mark.parametrize(("promised", "edges"), [(435, 435), (436, 436)])
def test_a_long_file_starts_with_its_counts_only_if_they_are_right(graph_of, promised, edges):
    rows = "".join(f"{low} {high}\n" for high in range(30) for low in range(high))
    assert graph_of(f"30 {promised}\n{rows}").edge_count == edges


def test_weights_may_start_late(graph_of):
    text = "".join(f"a{node} b\n" for node in range(300)) + "b c 2.5\n"
    assert spelled(graph_of(text)).endswith("-b:1 b-c:2.5")
    assert spelled(graph_of(text, weighted=False)).endswith("-b b-c")
