"""The awkward files in inputs/, and the public graphs with their published counts."""

import csv
import json
from pathlib import Path

import pytest

from sampler_core import DoubtWarning, InputError, read_graph
from sampler_core.readers.reading import read
from tests.support.reading import edge_map, expected_map, notes

INPUTS = Path(__file__).parent / "inputs"
CASES = json.loads((INPUTS / "expected.json").read_text(encoding="utf-8"))
# What the notes and errors that expected.json describes must contain.
WORDS = {
    "timestamps.txt": ["third column", "times", "unused"],
    "blank-endpoint.csv": ["lines 3 and 4"],
    "repeated-weighted.csv": ["Merged 1 repeated row (line 3)"],
    "some-mutual.txt": ["direction is a guess"],
    "signed.csv": ["unused because 1 is negative (line 3)", "negative_weights", "unweighted"],
    "header-only.csv": ["has a header and no edges"],
    "cut-short.txt.gz": ["archive ends early"],
}


@pytest.mark.parametrize("name", CASES)
def test_awkward_file(name):
    case = CASES[name]
    if "error" in case:
        with pytest.raises(InputError, match=WORDS[name][0]):
            read_graph(INPUTS / name)
        return
    graph = read_graph(INPUTS / name)
    assert (graph.directed, graph.doubts) == (case["directed"], ())
    assert edge_map(graph) == expected_map(case["edges"], case["directed"])
    assert set(graph.labels) == {end for edge in case["edges"] for end in edge[:2]}
    for words in WORDS[name] if "note" in case else ():
        assert words in notes(graph)


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "error" not in case])
def test_the_options_in_effect_give_the_same_graph_when_passed(name):
    first = read(INPUTS / name)
    assert edge_map(read_graph(INPUTS / name, **first.preview["options"])) == edge_map(first.graph)


def test_public_graphs_have_their_published_counts(datasets):
    with (datasets / "index.tsv").open(encoding="utf-8") as index:
        rows = list(csv.DictReader(index, delimiter="\t"))
    assert rows
    for row in rows:
        path = datasets / row["file"]
        if row["direction"] == "node table":
            graph = read_graph(path.with_name(path.name.replace("nodes", "edges")), nodes=path)
            assert f"a row for {int(row['nodes']):,} of {int(row['nodes']):,} nodes" in notes(graph)
            assert (graph.positions is not None) == ("meshes" in row["file"])
            continue
        graph = read_graph(path, directed=False if "pass it" in row["direction"] else None)
        expected = int(row["nodes"]), int(row["edges"]), row["direction"] == "directed"
        assert (graph.node_count, graph.edge_count, graph.directed) == expected, row["file"]
        assert not graph.doubts, row["file"]


def test_among_the_graphs_with_lists_only_a_node_table_is_doubted(datasets):
    lists = datasets / "lists"
    for name in ("amazon-edges.txt.gz", "cora-edges.csv", "dblp-edges.txt.gz", "interactome.txt.gz"):
        assert not read_graph(lists / name).doubts
    with pytest.warns(DoubtWarning, match="looks like a node table"):
        read_graph(lists / "cora-nodes.csv")
    assert "A2M" in read_graph(lists / "interactome.txt.gz", nodes=lists / "gene-symbols.tsv.gz").names
