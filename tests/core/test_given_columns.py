"""A parameter that names a node column also takes the values themselves."""

from dataclasses import replace
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

from sampler_core import InputError, run
from sampler_core.graph.columns import column_of, column_values
from sampler_core.parameters.given_columns import with_given_columns
from sampler_core.parameters.node_columns import NodeColumn, NodeColumns
from tests.support.graphs import graph_of, karate

GRAPH = replace(graph_of([("3", "1"), ("1", "2")]), columns={"symbol": column_of(["C", "A", "B"])})
ONE = NodeColumn(name="value", label="Value", help="", keywords=("degree",))
MANY = NodeColumns(name="value", label="Values", help="")


def attached(value, parameter=ONE):
    graph, values, notes = with_given_columns(GRAPH, [parameter], {"value": value})
    names = [values["value"]] if parameter is ONE else values["value"]
    return {name: column_values(graph.columns[name]) for name in names}, " ".join(notes)


@pytest.mark.parametrize(
    ("value", "expected", "note"),
    [
        ({1: 10, "2": 20, np.int64(3): 30}, {"value": [30, 10, 20]}, ""),
        ({"A": "x", "B": None}, {"value": [None, "x", None]}, "matched to the column “symbol”"),
        ({1: 10, 9: 90}, {"value": [None, 10, None]}, "Left out the values of value for “9”"),
        (pd.Series([10, 20], [1.0, 2.0], name="age"), {"age": [None, 10, 20]}, ""),
        (pd.Series([1, None], [2, 3], dtype="Int64", name="degree"), {"degree_2": [None, None, 1]}, ""),
        (pd.Series(["x", None], [3, 1], dtype="category", name="symbol"), {"symbol_2": ["x", None, None]}, ""),
        (np.array([3, 1, 2]), {"value": [3, 1, 2]}, "in the graph's order: “3”, “1” and “2”"),
        (np.ma.array([3, 1, 2], mask=[0, 1, 0]), {"value": [3, None, 2]}, "order"),
        (["x", None, "y"], {"value": ["x", None, "y"]}, "order"),
        (pl.Series("age", [3, None, 2]), {"age": [3, None, 2]}, "order"),
        (pl.Series(["x", None, "y"], dtype=pl.Categorical), {"value": ["x", None, "y"]}, "order"),
        (pa.array([3, None, 2]), {"value": [3, None, 2]}, "order"),
        (pa.chunked_array([["x"], [None, "y"]]).dictionary_encode(), {"value": ["x", None, "y"]}, "order"),
        (pa.array([Decimal("1.5"), None, Decimal(2)]), {"value": [1.5, None, 2]}, "order"),
        (GRAPH.columns["symbol"], {"value": ["C", "A", "B"]}, "order"),
    ],
)
def test_values_find_their_nodes(value, expected, note):
    columns, notes = attached(value)
    assert columns == expected
    assert note in notes if note else not notes


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        (["symbol"], {"symbol": ["C", "A", "B"]}),
        (["x", "y", "x"], {"value": ["x", "y", "x"]}),
        (pd.Series(["x"], [2]), {"value": [None, None, "x"]}),
        (pd.DataFrame({"x": [1, 2], "y": [3, 4]}, [1, 2]), {"x": [None, 1, 2], "y": [None, 3, 4]}),
        (pl.Series(["x", "y", "x"]), {"value": ["x", "y", "x"]}),
        (pa.array(["x", "y", "x"]), {"value": ["x", "y", "x"]}),
        (pl.DataFrame({"x": [1, 2, 3], "y": [4, 5, None]}), {"x": [1, 2, 3], "y": [4, 5, None]}),
        (pa.table({"x": [1, 2, 3], "y": [4, 5, None]}), {"x": [1, 2, 3], "y": [4, 5, None]}),
        (np.arange(6).reshape(3, 2), {"value": [0, 2, 4], "value_2": [1, 3, 5]}),
    ],
)
def test_several_columns_may_be_named_or_given(value, expected):
    assert attached(value, MANY)[0] == expected


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        (pd.Series([10, 20, 30]), "row numbers"),  # two of its three would match, each to the wrong node
        (pd.Series([1, 2], [1, 1]), "“1” stands more than once"),
        (np.ones(2), "each of the 3 nodes"),
        (np.ones((3, 1)), "not a table"),
        (pd.DataFrame({"x": [1]}, [1]), "not a table"),
        (pl.DataFrame({"x": [1, 2, 3]}), "not a table"),
        (pa.table({"x": [1, 2, 3]}), "not a table"),
        (pl.Series([1, 2]), "each of the 3 nodes"),
        ({"nobody": 1}, "none of its keys"),
        ({}, "none of its keys"),
        (pd.Series([]), "none of its keys"),
        ({1: [1, 2]}, "one number or one text"),
    ],
)
def test_values_that_cannot_be_placed_are_refused(value, cause):
    with pytest.raises(InputError, match=cause) as refusal:
        attached(value)
    assert refusal.value.parameter == "value"


def test_a_run_takes_values_as_it_takes_the_same_column_by_name():
    graph, heights = karate(), np.random.default_rng(1).random(34)
    by_name = run("minimum", replace(graph, columns={"height": heights}), potential="height", repeats=2)
    series = pd.Series(heights, list(graph.labels), name="height").sort_values()
    assert run("minimum", graph, potential=series, repeats=2).to_dict() == by_name.to_dict()
    assert "height" not in graph.columns


@pytest.mark.parametrize("value", [7, len, {1, 2}, b"x"])
def test_anything_else_is_told_what_is_taken(value):
    with pytest.raises(InputError, match="a dict, a Series or an array"):
        run("minimum", karate(), potential=value)
