"""Edge lists, matrices and adjacency lists in text."""

import pytest

from sampler_core import InputError
from sampler_core.readers.preview import ReadingError
from sampler_core.readers.reading import read
from sampler_core.readers.unpack import source
from tests.support.reading import edge_map, notes, spelled

SEPARATORS = {
    "a -> b\nb -> c": "a>b b>c",
    'New York -> "a -> b"\n': "New York>a -> b",
    "a -> b\nb <-> c\n": "a>b b>c c>b",
    "a b 0,5\nb c 1,5\n": "a-b:0.5 b-c:1.5",
    "1 2\t0.5\n2 3\t1\n": "1-2:0.5 2-3:1",
    "a\tb\nb   c\n": "a-b b-c",
    "a\t\tb\nlonger\tc\n": "a-b c-longer",
    "1,2-diol x\nx y\ny z\n": "1,2-diol-x x-y y-z",
    "Li, X;Doe, K\n": "Doe, K-Li, X",
    "sep=;\nsource;target\na,1;b\n": "a,1-b",
    "source target\na,1 b,2\n": "a,1-b,2",
    "1::2::5::978300760\n": "1-2:5",
    "| source | target |\n|---|---|\n| a | b |\n": "a-b",
    ' a ,\xa0b\u3000\n"b " , " c"\n': "a-b b-c",
    '"a \\"x\\"" "b"\n': 'a "x"-b',
    "a b # first\nb c\n": "a-b b-c",
}
HEADERS = {
    "node1,node2\na,b\n": "a-b",
    "node1 node2\nnode2 node3\n": "node1-node2 node2-node3",
    "person,friend\na,b\nb,c\nc,a\n": "a-b a-c b-c",
    "from,to\na b\nb c\n": "a-b b-c",
    "from to\na,b\nb,c\n": "a-b b-c",
    "n1 n2\nn3 n4\n": "n1-n2 n3-n4",
    "geneA,geneB\nTP53,MDM2\n": "MDM2-TP53",
    "geneA geneB\ngeneC geneD\n": "geneA-geneB geneC-geneD",
    "go to\nfrom to\nto be\nbe from\n": "be-from be-to from-to go-to",
    "a,b,weight\na,b,3\n": "a-b:3",
    "TO_ID,amount,From_Id,Type\nb,2,a,directed\n": "a>b:2",
    "source,target,id\na,b,7\n": "a-b",
    '"from" "to"\n"1" "a" "b"\n"2" "b" "c"\n': "a-b b-c",
    '"","V1","V2"\n"1","a","b"\n': "a-b",
    ",0,1\n0,5,6\n1,6,7\n": "5-6 6-7",
    "0,a,b\n1,b,c\n2,c,d\n": "a-b b-c c-d",
    "My network, 2024\n\nsource,target\na,b\n": "a-b",
    "My nice network\n1 2\n2 3\n": "1-2 2-3",
    "3 2\n1 2 0.5\n2 3 4\n": "1-2:0.5 2-3:4",
    "# from here to there\n1 2 3 4\n": "1-2:3",
    "#target\tsource\tscore\tdirected\nb\ta\t2\ttrue\n": "a>b:2",
    "source,target\na,b\nsource,target\n# the end\n": "a-b",
}
WEIGHTS = {
    "s;t;w\na;b;1.234,5\nb;c;2\n": "a-b:1234.5 b-c:2",
    'source,target,weight\na,b,"1,234.5"\nb,c,50%\nc,d,$1 000\n': "a-b:1234.5 b-c:0.5 c-d:1000",
    "source,target,weight\na,b,\nb,c,NA\nc,d,2\nd,e,0\n": "a-b:1 b-c:1 c-d:2",
    "source,target,value\na,b,friend\n": "a-b",
    "a b 1999\nb c 2004\n": "a-b b-c",
    "a b 1700000000000\n": "a-b",
    "a,b,{'note': \"'weight': 9\", 'weight': np.float64(0.5)}\n": "a-b:0.5",
    "(0, 0) (0, 1) {}\n": "(0, 0)-(0, 1)",
}
DIRECTIONS = {
    "a b 1\nb a 1\n": "a-b:1",
    "a b 1\nb a 2\n": "a>b:1 b>a:2",
    "# undirected\na b 1\nb a 2\nb c 1\n": "a-b:3 b-c:1",
    "% a directed graph\na b\n": "a>b",
    "Source,Target,Type\na,b,Directed\nb,c,Undirected\nc,b,Undirected\n": "a>b b>c c>b",
}
MATRICES = {
    "0 1 1\n1 0 0\n1 0 0\n": "0-1 0-2",
    "0 1 5\n1 2 3\n2 0 4\n": "0-1:5 0-2:4 1-2:3",
    ",a,b\na,0,2\nb,0,0\n": "a>b:2",
    ",#a,#b\n#a,0,2\n#b,0,0\n# the end\n": "#a>#b:2",
    "Ties\n0,1,1\n1,0,0\n1,0,0\n": "0-1 0-2",
    ",b,a\na,1,0\nb,0,1\n": "a-b",
    "name;a;b;c\na;0;1,5;\nb;1,5;0;2\nc;;2;\n": "a-b:1.5 b-c:2",
    "a,b,c\n0,1,0\n0,0,1\n1,0,0\n": "a>b b>c c>a",
    '"a" "b"\n"a" 0 1\n"b" 1 0\n': "a-b",
    '"","New.York","X7"\n"New York",0,1\n"7",1,0\n': "7-New York",
    ",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n": "0-1 1-2",
    ",e1,e2\np1,1,0\np2,1,1\np3,0,0\n": "e1-p1 e1-p2 e2-p2",
}
LISTS = {
    "a b c d\nb c\nc d\nd\n": "a-b a-c a-d b-c c-d",
    "a: b, c\nb: c\n": "a-b a-c b-c",
    "a pp b c\nb pd c\nz\n": "a-b a-c b-c",
    "New York\tinteracts with\tBoston\n": "Boston-New York",
    "a,b,friend\nb,c,foe\n": "a-b b-c",
}


@pytest.mark.parametrize(("text", "edges"), (SEPARATORS | HEADERS | WEIGHTS | DIRECTIONS | MATRICES | LISTS).items())
def test_reading(graph_of, text, edges):
    assert spelled(graph_of(text)) == edges


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("u v\nw x\n", "Line 1 was taken for a header"),
        ("a b 1\nb c 0\n", "1 edge (line 2) of weight zero"),
        ('source,target\n"a\nb",c\n,d\n', "1 row (line 4) with an empty source"),
        ('"Al" Smith\tb\n', "quotation mark that closes no cell was kept as text in 1 row (line 1)"),
        ("a,b\n#c,d\n", "Skipped 1 comment (line 2)"),
    ],
)
def test_guesses_and_lost_lines_are_noted(graph_of, text, words):
    assert words in notes(graph_of(text))


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("", "is empty"),
        ("\n ,,\n", "is empty"),
        (bytes(range(256)), "binary"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "workbook is damaged"),
        ("source,target\na,b\nb,\0c\n", "zero byte near line 3"),
        ("<!DOCTYPE html><html>", "web page"),
        ("<!doctype html><html>", "web page"),
        ("[('a', 'b')]", "Python"),
        ("a\nb\n", "needs two columns"),
        ("#tea #jam\n", "put a header"),
        ("Id,Label,age\n1,Ann,3\n", "node table"),
        ("userId,movieId,rating\n", "a header and no edges"),
        ("wer,wen,betrag\na,b,oops\nb,c,1\nc,d,2\nd,e,3\n", "“oops” on line 2"),
        ("source,weight\na,2\n", "no column of targets"),
        ("a b\nNew York Boston\nb c\n", "Line 2 has 3 cells"),
        ("source,target\nSmith, J,b\nb,c\n", "Line 2 has 3 cells"),
        ("source,target,weight\na,b,1,5\nb,c,2\n", "Line 2 has 4 cells"),
        ("a\tb\t1,500\n", "“1,500” on line 1 .* Set decimal"),
        ("a\tb\t1.5\nb\tc\t1,5\n", "“1,5” on line 2"),
        ("a,b,1\nb,c,oops\nc,d,2\n", "“oops” on line 2"),
        ("a,b,1\nb,c,inf\n", "“inf” on line 2"),
        ("a,b,1e308\nb,c,1e308\n", "add up"),
        ('a,b\n"c,d\ne,f\n', "line 2 is never closed"),
        ("é,è\nà,ü\n".encode() + b"\xe9,x\n", "Line 3 is not valid utf-8"),
    ],
)
def test_refusal(graph_of, text, words):
    with pytest.raises(InputError, match=words):
        graph_of(text)


@pytest.mark.parametrize(
    ("text", "options", "edges"),
    [
        ("a b\nb a\n", {"directed": True}, "a>b b>a"),
        ("a b 1\nb a 2\nb c 3\nc b 3\n", {"directed": False}, "a-b:3 b-c:3"),
        ("a b x\nb c 0\n", {"weighted": False}, "a-b b-c"),
        ("a b 2\nb c -1\n", {"negative_weights": "drop"}, "a-b:2"),
        ("a b\na b\nb c\n", {"repeated_edges": "count"}, "a-b:2 b-c:1"),
        ("a b 1999\n", {"weight_column": 3}, "a-b:1999"),
        ("p,q,r\na,b,c\n", {"header": True, "source_column": "R", "target_column": "p", "directed": True}, "c>a"),
        ("source,target\na,b\n", {"header": False}, "a-b source-target"),
        ("x,y\na,b\n", {"skip_lines": 1}, "a-b"),
        ("a;1,b;2\n", {"separator": ","}, "a;1-b;2"),
        ("a\tb\t1,500\n", {"decimal": "comma"}, "a-b:1.5"),
        ("ж,b\n".encode("cp1251"), {"encoding": "cp1251"}, "b-ж"),
        ("1 2 3\n", {"format": "adjacency-list"}, "1-2 1-3"),
        ("0 1\n0 1\n", {"format": "matrix"}, "0>1 1>1"),
        ("0 1 1\n1 0 1\n1 2 0\n", {"format": "edge-list"}, "0-1:1"),
    ],
)
def test_every_guess_can_be_overruled(graph_of, text, options, edges):
    assert spelled(graph_of(text, **options)) == edges


@pytest.mark.parametrize(
    ("encoding", "names"),
    [
        ("cp1252", ("São Paulo", "Ærø")),
        ("mac-roman", ("Genève", "Zürich")),
        ("cp850", ("Köln", "Zürich")),
        ("cp1250", ("Gdańsk", "Łódź")),
        ("cp1251", ("Москва", "Новосибирск")),
        ("utf-16-be", ("Köln", "東京")),
        ("utf-32", ("Köln", "東京")),
    ],
)
def test_encodings_are_recognised(graph_of, encoding, names):
    assert tuple(graph_of(f"source,target\n{','.join(names)}\n".encode(encoding)).labels) == names


def test_a_code_page_may_show_only_late_in_the_file(graph_of):
    graph = graph_of(b"a,b\n" * 300_000 + "Köln,b\n".encode("cp1252"))
    assert "Köln" in graph.labels
    assert "“Köln” on line 300001" in notes(graph)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16"])
def test_chunks_may_end_anywhere(graph_of, monkeypatch, encoding):
    content = ("source,target,weight\r\n" + '"é\r\n""x""",東京,1.5\r\n,b,1\r\n' * 40).encode(encoding)
    whole = graph_of(content, encoding=encoding, separator="comma")
    assert edge_map(whole) == {('é\n"x"', "東京"): 60}
    for size in range(50, 75):
        monkeypatch.setattr(source, "CHUNK_BYTES", size)
        pieces = graph_of(content, encoding=encoding, separator="comma")
        assert (edge_map(pieces), pieces.notes) == (edge_map(whole), whole.notes)


def test_the_preview_shows_rows_and_roles(saved):
    reading = read(saved("Title\nkind;to;from;weight\nx;b;a;0,5\n", "trade.csv"), {"directed": "true"})
    assert [column["role"] for column in reading.preview["columns"]] == ["unused", "target", "source", "weight"]
    assert reading.preview["rows"] == [{"line": 3, "cells": ["x", "b", "a", "0,5"]}]
    assert {"separator": "semicolon", "decimal": "comma", "skip_lines": 1}.items() <= reading.preview["options"].items()
    assert reading.graph.origin == {"file": "trade.csv", "format": "edge-list", "options": {"directed": True}}


def test_a_file_that_fails_has_a_preview_too(saved):
    with pytest.raises(ReadingError) as caught:
        read(saved("source,target,weight\na,b,high\n"))
    assert caught.value.parameter == "weight_column"
    assert caught.value.preview["rows"][0]["cells"] == ["a", "b", "high"]
