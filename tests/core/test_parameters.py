import numpy as np
import pytest

from sampler_core import InputError
from sampler_core.parameters.base import parse_values
from sampler_core.parameters.node_columns import NodeColumn
from sampler_core.parameters.node_lists import Nodes
from sampler_core.parameters.scalars import Choices, Integer, Real, RealRange, Switch
from tests.support.graphs import graph_of, karate


def declare(kind, **details):
    return kind(name="setting", label="Setting", help="Help.", **details)


LETTERS = declare(Choices, options={"a": "", "b": ""})


@pytest.mark.parametrize(
    ("parameter", "value", "parsed"),
    [
        (declare(Integer), "1e3", 1000),
        (declare(Integer), np.int64(7), 7),
        (declare(Integer), 2**53 - 1, 2**53 - 1),
        (declare(Real), " -2.5 ", -2.5),
        (declare(RealRange), "1e-4,0.01", [1e-4, 0.01]),
        (declare(Switch), "No", False),
        (LETTERS, "b, a,b", ["b", "a"]),
    ],
)
def test_values_are_read_as_meant(parameter, value, parsed):
    assert parameter.parse(value) == parsed
    assert parameter.parse(parameter.as_text(parsed)) == parsed


@pytest.mark.parametrize(
    ("parameter", "value"),
    [
        *((declare(Integer), value) for value in (1.5, True, -1, "many", 2**53 + 1, 10**400, [1], float("inf"))),
        *((declare(Real, minimum=0, exclusive_minimum=True), value) for value in (0, "nan", "inf", {}, "1,5")),
        (declare(RealRange), [2, 1]),
        (declare(Switch), "perhaps"),
        *((LETTERS, value) for value in ("c", [], [["a"]], {"a": 1})),
        *((declare(Nodes), value) for value in ([], [None], [1.5], 2.5)),
    ],
)
def test_other_values_are_refused_by_name(parameter, value):
    with pytest.raises(InputError, match="setting") as refusal:
        parameter.parse(value)
    assert refusal.value.parameter == "setting"


def test_unknown_names_come_with_near_ones():
    graph = graph_of([("Valjean", "Javert")])
    with pytest.raises(InputError, match=r"“valjan” \(did you mean “Valjean”\?\) or “Zed”\.$"):
        parse_values([declare(Nodes)], {"setting": ["valjan", "Javert", "Zed"]}, graph)
    with pytest.raises(InputError, match=r"no node column “age”\. Choose from “degree” or “club”"):
        parse_values([declare(NodeColumn, keywords=("degree",))], {"setting": "age"}, karate())
    with pytest.raises(InputError, match=r"no parameter “settings”\. Did you mean setting\?"):
        parse_values([declare(Real)], {"settings": 1})
