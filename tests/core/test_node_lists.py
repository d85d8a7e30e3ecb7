"""Lists of nodes: the forms that they come in, and how their names are matched."""

import io
import tracemalloc
from dataclasses import replace

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sampler_core import InputError, related, run
from sampler_core.graph.columns import column_of
from sampler_core.parameters.node_lists import Nodes, listed_nodes, listed_shares
from tests.support.graphs import graph_of

STRICT = Nodes(name="sources", label="Sources", help="Help.", takes_weights=True)
LENIENT = replace(STRICT, skips_unknown=True)
SYMBOLS = {"1": "A1BG", "2": "A2M", "672": "BRCA1", "7157": "TP53", "66": "Route 66", "8": "Smith, J", "9": "#tag"}
SYMBOLS |= {"10": "Twin", "11": "Twin", "12": "ab", "13": "AB", "14": None}


def genes():
    graph = graph_of([("1", label) for label in SYMBOLS if label != "1"])
    symbols = [SYMBOLS[label] for label in graph.labels]
    columns = {"symbol": symbols, "kind": ["coding"] * 11 + ["lone"], "age": [40] * 11 + [41]}
    return replace(graph, columns={name: column_of(values) for name, values in columns.items()})


def understood(value, parameter=STRICT):
    graph = genes()
    parsed = parameter.parse_for(graph, value)
    assert parameter.parse_for(graph, parameter.as_text(parsed)) == parsed
    labels = graph.labels[listed_nodes(graph, parsed)]
    return dict(zip(labels, listed_shares(graph, parsed), strict=True)) if isinstance(parsed, dict) else labels


@pytest.mark.parametrize(
    "value",
    [
        [7157, "672", 7157],
        ["TP53", "BRCA1"],
        ["tp53", "BRCA1", "TP53"],
        pd.Series([7157, 672]),
        pl.Series([7157, 672]),
        pa.array([7157, 672]),
        pa.chunked_array([["TP53"], ["BRCA1"]]),
        pd.Series(["TP53", "BRCA1"], index=["x", "y"]),
        *("7157,672", "7157 672", "7157\t672", "TP53; BRCA1", "TP53, BRCA1,", "7157\n672", '"TP53"\n"BRCA1"'),
        "\ufeffGene symbol\r\n TP53 \r\n\r\nBRCA1\r\n",
        "# from the screen, 2026\nTP53\nBRCA1",
        "gene,description\nTP53,tumour protein\nBRCA1,repairs DNA",
        "TP53\t7157\nBRCA1\t672",
        '"","x"\n"5","TP53"\n"6","BRCA1"',
    ],
)
def test_names(value):
    assert understood(value) == ["7157", "672"]


@pytest.mark.parametrize(
    "value",
    [
        {"TP53": 3, "BRCA1": 1},
        {7157: 1.5e99, 672: 0.5e99},
        pd.Series({"TP53": 0.75, "BRCA1": 0.25}),
        pd.Series({"7157": 3, "672": 1}),
        *("TP53=3,BRCA1=1", "TP53 3\nBRCA1 1", "7157,6\n672,2", "7157\t6\n672\t2", "TP53;1,5\nBRCA1;0,5"),
        *("TP53 1,5\nBRCA1 0,5", "gene\tlogFC\nTP53\t3\nBRCA1\t1", "TP53,3\nBRCA1,1\nTP53,3.0"),
        ",gene,p,weight\n0,TP53,0.01,3e0\n1,BRCA1,0.2,1",
        "# name weight\nTP53 3\nBRCA1 1",
    ],
)
def test_names_with_weights(value):
    assert understood(value) == pytest.approx({"7157": 0.75, "672": 0.25})


@pytest.mark.parametrize(("heading", "line"), [("gene;weight\n", "{};{},5\n"), ("", "{} {}.5\n"), ("", "{}={}.5,")])
def test_a_long_text_is_read_whole_though_its_first_half_matches_nothing(heading, line):
    expected = {f"gene {number}": number + 0.5 for number in range(6000)}
    graph = graph_of([("hub", name) for name in list(expected)[3000:]])
    text = heading + "".join(line.format(name, int(weight)) for name, weight in expected.items())
    assert LENIENT.read(graph, text) == expected


@pytest.mark.parametrize(
    ("text", "labels"),
    [
        ("Route 66\nSmith, J\n#tag", ["66", "8", "9"]),
        ('"Smith, J",TP53', ["8", "7157"]),
        ("Smith, J", ["8"]),
        ("1,2,8\n9,10,11", ["1", "2", "8", "9", "10", "11"]),
        ([66, "66", 8], ["66", "8"]),
        ("ab,AB", ["12", "13"]),
    ],
)
def test_awkward_names(text, labels):
    assert understood(text) == labels


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("7157,99", "no node named “99”"),
        (["TP53", "BRCAA1"], r"no node whose “symbol” is “BRCAA1” \(did you mean “BRCA1”\?\)"),
        (["TP53", "A2M", "672"], "no node whose “symbol” is “672”"),
        (["Twin"], "“Twin” fits more than one node"),
        (["aB"], "“aB” fits more than one node"),
        (["lone"], "no node named “lone”"),
        ([41], "no node named “41”"),
        ({"TP53": -1}, "“TP53” has the weight “-1”"),
        ({"TP53": np.nan}, "“TP53” has the weight “nan”"),
        ({"TP53": 0, "A2M": 0}, "every weight is 0"),
        ({"TP53": 1, "tp53": 2}, "one node, with two weights"),
        ("TP53,1\nA2M,\nBRCA1,2", "“A2M” has no weight"),
        ("TP53,1\nTP53,2", "“TP53” stands twice"),
        (" \n", "is empty"),
    ],
)
def test_refusals_name_the_cause(value, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        understood(value)
    assert refusal.value.parameter == "sources"


def test_unknown_names_are_left_out_and_listed_where_that_is_allowed():
    names = ["tp53", "BRCAA1", "Twin", "A2M"]
    assert understood("\n".join(names), LENIENT) == ["7157", "2"]
    left_out, matched = LENIENT.notes(genes(), names)
    assert all(part in left_out for part in ("2 of the 4 names", "“BRCAA1”", "“Twin” fits more than one"))
    assert matched == "The names in sources were matched to the column “symbol”, 1 of them without regard to case."
    with pytest.raises(InputError, match="no node named “x” or “y”"):
        understood(["x", "y"], LENIENT)
    with pytest.raises(InputError, match="every weight is 0"):
        understood({"x": 1, "TP53": 0}, LENIENT)


def test_a_run_takes_symbols_and_says_so():
    by_symbol, by_label = (run("clusters", genes(), sources=names) for names in (["TP53", "A2M"], [7157, 2]))
    assert by_symbol.to_dict()["methods"] == by_label.to_dict()["methods"]
    assert set(by_symbol.notes) - set(by_label.notes) == {"The names in sources were matched to the column “symbol”."}
    with pytest.raises(InputError, match="without weights"):
        run("clusters", genes(), sources={"TP53": 1, "A2M": 2})


def test_one_long_line_among_many_costs_no_more_than_its_length():
    text = "TP53," * 5000 + "\nA2M" * 5000 + "\nx\t" + "1" * 100_000 + "x"
    tracemalloc.start()
    names = LENIENT.read(genes(), text)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert names[:2] == ["TP53", "A2M"]
    assert peak < 20e6


def test_a_series_whose_index_names_no_node_gives_names_where_no_weights_are_taken():
    seeds = pd.Series({"left": 7157, "right": 2})
    assert run("clusters", genes(), sources=seeds).parameters["sources"] == ["7157", "2"]
    with pytest.raises(InputError, match="without weights"):
        run("clusters", genes(), sources=seeds.set_axis(["TP53", "right"]))
    with pytest.raises(InputError, match="no node named “left”"):
        run("pagerank", genes(), sources=seeds)


def test_a_list_may_be_a_file(tmp_path):
    (tmp_path / "list.txt").write_text("symbol\r\nTP53\r\nA2M\r\n", encoding="utf-16")
    pd.DataFrame({"gene": ["TP53", "A2M"]}).to_excel(tmp_path / "list.xlsx", index=False)
    for file in tmp_path / "list.txt", tmp_path / "list.xlsx", io.StringIO("TP53\nA2M\n"), io.BytesIO(b"TP53\nA2M"):
        assert run("clusters", genes(), sources=file).parameters["sources"] == ["TP53", "A2M"]
    with pytest.raises(InputError, match="The list “absent"):
        run("clusters", genes(), sources=tmp_path / "absent.txt")
    assert related(genes(), tmp_path / "list.txt") == related(genes(), ["TP53", "A2M"])


@pytest.mark.parametrize(
    ("value", "advice"),
    [
        ("list.txt", "--sources-file, or in Python give a pathlib.Path"),
        (pd.DataFrame({"gene": ["TP53"]}), "Give its column of names"),
        (pa.table({"gene": ["TP53"]}), "Give its column of names"),
        (pd.Series([7157, None]), "Drop any gaps"),
        (pd.Series({7157: 0.5}), "Give weights in a dict"),
    ],
)
def test_a_near_miss_is_told_the_way(value, advice):
    with pytest.raises(InputError, match=advice):
        understood(value)


NAMES = st.text(st.characters(exclude_categories=["Cs"], exclude_characters="\0"), min_size=1)


@given(st.lists(NAMES.filter(lambda name: name == name.strip()), min_size=1, unique=True), st.booleans())
def test_any_names_survive_the_command_line(names, weighted):
    value = {name: place + 0.5 for place, name in enumerate(names)} if weighted else names
    assert STRICT.parse_for(graph_of([(name, names[0]) for name in names]), STRICT.as_text(value)) == value
