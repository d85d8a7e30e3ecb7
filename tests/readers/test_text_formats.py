"""DOT, UCINET DL, N-Triples, XGMML, an edge_index, and the finer rules of the older formats."""

import re
from pathlib import Path

import pytest

import sampler_core
from sampler_core import InputError
from sampler_core.graph.columns import column_values
from sampler_core.readers.reading import read
from tests.support.graph_files import DOT, N_TRIPLES, XGMML
from tests.support.reading import notes, spelled

MATRIX_MARKET = "%%MatrixMarket matrix coordinate integer general\n"
READINGS = {
    "digraph{a->b->c}": "a>b b>c",
    "/* a\n b */ graph G\n// c\n{ 1 -- -2.5; é -- 東京 }": "-2.5-1 é-東京",
    "digraph { {a b} -> {c; d} [weight=2] }": "a>c:2 a>d:2 b>c:2 b>d:2",
    "digraph { a, b -> c:port:ne }": "a>c b>c",
    "graph { edge [weight=2]; a -- b; { edge [weight=5] b -- c } c -- d }": "a-b:2 b-c:5 c-d:2",
    "graph { a -- b [weight=2]; a -- b [weight=3] }": "a-b:5",
    "strict graph { a -- b [weight=2]; b -- a [weight=3] }": "a-b:3",
    'DiGraph { "node" -> "a \\"b\\"" + "c\\\nd" [label="x -> y; }"] }': 'node>a "b"cd',
    "digraph { 1 [label=<<b>A</b> &amp; B>]; 1 -> 2 }": "A & B>2",
    "digraph { subgraph s { a b } c -> subgraph s {} }": "c>a c>b",
    "DL N = 3\nData:\n0 1 0\n1 0 1\n0 1 0\n": "1-2 2-3",
    'DL\nN=2\nFORMAT = FULLMATRIX DIAGONAL PRESENT\nROW LABELS:\n"a b"\n"data: c"\nCOLUMN LABELS:\n"a b"\n"data: c"\n'
    "DATA:\n 0 2\n 0 0\n": "a b>data: c:2",
    "dl n=3 format=fullmatrix diagonal absent\nlabels:\na,b,n\ndata:\n1 0\n0 1\n0 0": "a>b b>n",
    "dl n=2\nlabels embedded\ndata:\n  b a\na 3 0\nb 0 0\n": "a>b:3",
    "dl n=3 format=lowerhalf diagonal=absent data:\n2\n0 3\n": "1-2:2 2-3:3",
    "dl n=2 format=uh data:\n0 2\n5\n": "1-2:2 2-2:5",
    "dl\nformat=edgelist1\nn=3\nlabels:\nNew York\nb\nc\ndata:\n1 2 1.5\n2 3\n": "New York>b:1.5 b>c:1",
    "DL n=3\nformat = edgelist1\nlabels embedded:\ndata:\nann Bo\nBO 'Cy D'\n": "Bo>Cy D ann>Bo",
    "dl n=3, format=nodelist1\ndata:\n1 2 3\n2\n": "1>2 1>3",
    "dl n=3, format=nodelist1b\ndata:\n0\n2 1 3\n0\n": "2>1 2>3",
    "dl nr=1, nc=2\nrow labels:\np\ncol labels:\ne f\ndata:\n1 1\n": "e-p f-p",
    "dl nr=2 nc=2 format=edgelist2\nlabels embedded\ndata:\np e\nq f\n": "e-p f-q",
    "_:a <urn:p> _:b <urn:graph> .\n_:b<urn:p><urn:\\u00e9>. # c\n": "_:a>_:b _:b>urn:é",
    '<graph directed="0"><node label="a"/><node label="b"/><edge source="a" target="b" weight="2"/></graph>': "a-b:2",
    "0 1 1 2 2\n1 0 2 1 3\n": "0>1 1>0 1>2 2>1 2>3",
    ",0,1,2,3,4\n0,0,1,1,2,7\n1,1,0,2,1,7\n": "0-1 1-2 7-7",
    "source,0,1,2,3,4\ntarget,1,2,3,4,0\n": "0>1 1>2 2>3 3>4 4>0",
    "1 2 5 1700000000\n2 3 6 1700000001\n": "1-2:5 2-3:6",
    "a|1 pp b|2\nb|2 pd c|3\n": "a|1-b|2 b|2-c|3",
    "% sym positive\n1 2\n2 1\n2 3\n": "1-2:2 2-3:1",
    "% sym positive\n1 2 1 10\n2 1 1 11\n": "1-2:2",
    "% sym positive\n1 2\n2 3\n": "1-2 2-3",
    "% asym positive\n1 2\n1 2\n2 1\n": "1>2:2 2>1:1",
    "% sym posweighted\n1 2 3\n2 1 3\n": "1-2:3",
    "% sym dynamic\n2 1 -1 9\n1 2 +1 5\n2 3 +1 1\n2 3 -1 2\n3 2 +1 3\n": "2-3",
    "% bip dynamic\n1 1 1 1\n1 2 1 1\n1 1 -1 2\n": "column 2-row 1",
    MATRIX_MARKET + "% 9 9 3\n2 2 2\n1 2 5\n2 1 6\n": "1>2:5 2>1:6",
    MATRIX_MARKET + "% 3 3 2\n1 1 5\n2 3 6\n": "1>1:5 2>3:6",
    '<graphml><key id="w" for="edge" attr.name="Weight"><default>1</default></key><graph>'
    '<edge source="a" target="b" weight="9"/></graph></graphml>': "a-b:9",
    "*Permutation p\n*Vertices 2\n2\n1\n*Network n\n*Vertices 2\n*Arcs\n1 2\n": "1>2",
}


@pytest.mark.parametrize(("text", "edges"), READINGS.items(), ids=range(len(READINGS)))
def test_reading(graph_of, text, edges):
    graph = graph_of(text)
    assert (spelled(graph), graph.doubts) == (edges, ())


def test_attributes_become_columns(graph_of):
    dot, xgmml, triples = map(graph_of, (DOT, XGMML, N_TRIPLES))
    assert list(dot.labels) == ["Ann Lee", "b", "c"]
    assert column_values(dot.columns["cluster"]) == ["Town", "Town", None]
    assert column_values(dot.columns["age"]) == [30, 7, 7]
    assert dot.positions.tolist() == [[1, 2], [3, 4], [5, 6]]
    assert (column_values(xgmml.columns["size"]), xgmml.positions.tolist()) == ([2.5, None], [[1, -2], [3, -4]])
    assert column_values(triples.columns["label"]) == ['A "x"', None]
    assert column_values(triples.columns["age"]) == [None, 7]


def test_a_partition_before_its_network_is_a_column(graph_of):
    graph = graph_of("*Partition team\n*Vertices 2\n7\n8\n*Vector v\n*Vertices 1\n0.5\n*Vertices 2\n*Edges\n1 2\n")
    assert {name: column_values(column) for name, column in graph.columns.items()} == {"team": [7, 8]}
    assert "Left out 1 list (line 6)" in notes(graph)


def test_sif_is_split_at_tabs_if_it_has_any(graph_of):
    assert spelled(graph_of("a b\tbinds to\tc;d\n", "graph.sif")) == "a b-c;d"
    assert spelled(graph_of("a;1 binds b;2\nb;2 binds c;3\n", "graph.sif")) == "a;1-b;2 b;2-c;3"
    assert spelled(graph_of("a,binds,b\n", "graph.sif")) == "a-b"


def test_several_matrices_in_dl_are_a_doubt(graph_of):
    text = "DL N=2 NM=2\nLEVEL LABELS:\nlikes\nfears\nDATA:\n0 1\n0 0\n0 0\n1 0\n"
    assert (spelled(graph_of(text)), len(graph_of(text).doubts)) == ("1>2", 1)
    assert spelled(graph_of(text, sheet="fears")) == "2>1"


def test_two_short_rows_are_a_doubt(graph_of):
    text = "0,1,2,3\n1,2,3,0\n"
    assert (spelled(graph_of(text)), len(graph_of(text).doubts)) == ("0>1 1>2 2>3 3>0", 1)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("digraph { a -> b", "ends early"),
        ('digraph { a -> "b }', "line 1 is never closed"),
        ("graph {\n a -> b }", "Line 2 has ->"),
        ("digraph {\n a -> ; }", "broken on line 2"),
        ("digraph {" + "{" * 1000, "nested deeper"),
        ("digraph {{%s} -> {%s}}" % ((" ".join(map(str, range(3000))),) * 2), "limit of 512 MiB"),
        ("dl n=2 data:\n0 1\n1\n", "ends early"),
        ("dl n=2 data:\n0 1\n1 0\n1\n", "more entries .* line 4"),
        ("dl n=2 format=edgelist1 data:\n1 3\n", "Line 2 has “3”"),
        ("dl n=3\nlabels:\na,b\ndata:\n", "2 labels for 3 nodes"),
        ("dl n=90000000 format=edgelist1 data:\n1 2\n", "claims 90,000,000 nodes"),
        ("dl n=4 format=blockmatrix data:\n", "does not read DL's “blockmatrix”"),
        (N_TRIPLES + "<urn:a> <urn:p> <urn:b> ;\n", "Line 5 is not a whole triple"),
        (XGMML[:-9], "ends early"),
    ],
    ids=range(14),
)
def test_a_broken_file_gives_no_partial_graph(graph_of, text, words):
    with pytest.raises(InputError, match=words):
        graph_of(text)


def test_no_pattern_has_a_possessive_group():
    """Python before 3.11.5, which Debian 12 has, matches them wrongly. `(?>(?:…)*)` does the same, and is sound."""
    root = Path(sampler_core.__file__).parents[1]
    possessive = re.compile(r"(?<!\\)\)(?:[*+?]|\{+[\d,]+\}+)\+")
    assert possessive.search("(?:ab?c)*+")
    files = [*root.glob("sampler_core/**/*.py"), *root.glob("webapp/**/*.py")]
    assert [file.name for file in files if possessive.search(file.read_text(encoding="utf-8"))] == []


@pytest.mark.parametrize(("text", "other"), [("a;b;1,500\n", "point"), ("a;b;1.500\n", "comma")])
def test_a_decimal_mark_that_reads_both_ways_is_a_doubt(saved, text, other):
    first = read(saved(text))
    assert [doubt["options"] for doubt in first.preview["doubts"]] == [{"decimal": other}]
    assert (spelled(first.graph), spelled(read(saved(text), {"decimal": other}).graph)) == ("a-b:1.5", "a-b:1500")
