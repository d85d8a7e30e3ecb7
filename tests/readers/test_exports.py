"""The files in inputs/exports/, each a model-written likeness of what some tool exports."""

import json
from pathlib import Path

import pytest

from sampler_core import InputError
from sampler_core.readers.reading import read
from tests.support.reading import edge_map, expected_map, notes

EXPORTS = Path(__file__).parent / "inputs" / "exports"
CASES = json.loads((EXPORTS / "expected.json").read_text(encoding="utf-8"))
# What the notes that expected.json describes must contain.
WORDS = {
    "contacts-time-first.dat": "The first column looks like times, so it is unused",
    "ratings.csv": "different kinds of node",
    "sparse-score.tab3.txt": "“Score” is unused",
    "nodexl-skip.xlsx": "Skipped 2 rows",
}


@pytest.mark.parametrize("name", CASES)
def test_export(name):
    case, refusal = CASES[name], ""
    try:
        graph = read(EXPORTS / name, nodes=EXPORTS / case["nodes"] if "nodes" in case else None).graph
    except InputError as error:
        refusal = str(error)
    if refusal:
        assert "or_refusal" in case, refusal
        assert case["or_refusal"] in refusal
        return
    assert bool(graph.doubts) == case.get("or_doubt", False)
    assert graph.directed == case["directed"]
    if "counts" in case:
        assert [graph.node_count, graph.edge_count] == case["counts"]
    elif not graph.doubts:
        assert edge_map(graph) == expected_map(case["edges"], case["directed"])
    if "note" in case:
        assert WORDS[name] in notes(graph)
    if "shown" in case:
        assert case["shown"] in graph.names
        assert case["shown"] not in graph.labels
