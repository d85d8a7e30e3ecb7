"""Telling a sweep from a single run, and checking what it asks for."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from sampler_core.engine.analysis import Analysis
from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Parameter, Values, unknown
from sampler_core.parameters.scalars import Integer, Real
from sampler_core.wording import listed

if TYPE_CHECKING:
    from sampler_core.generators.generator import Generator

MOST_POINTS = 50
_NUMERIC_TYPES = (Integer.type, Real.type)


@dataclass(frozen=True, kw_only=True)
class Variation(Parameter):
    """One name and its values: `{"assortativity": [-0.6, 0, 0.6]}`, or as text `assortativity=-0.6,0,0.6`."""

    type = "variation"

    def parse(self, value: Any) -> dict[str, list[Any]]:
        pairs = [tuple(value.split("=", 1))] if isinstance(value, str) else value
        pairs = list(pairs.items()) if isinstance(pairs, Mapping) else pairs
        if not isinstance(value, str | Mapping) or len(pairs) != 1 or len(pairs[0]) != 2:
            raise self.refusal("one name and its values, such as assortativity=-0.6,0,0.6", value)
        name, values = pairs[0]
        return {str(name).strip().replace("-", "_"): self.items(values)}

    def as_text(self, value: Any) -> str:
        ((name, values),) = value.items()
        return f"{name}={super().as_text(values)}"


GENERATOR = Variation(
    name="generator",
    label="Vary the graph",
    help="On a generated graph: make it again at each of these values of one of its parameters, and chart the results.",
    automatic="this graph alone",
    advanced=True,
)


@dataclass(frozen=True)
class Sweep:
    """What varies, and over which values."""

    parameter: Parameter
    points: list[Any]
    of_generator: bool = False


def run_parameters(analysis: Analysis) -> tuple[Parameter, ...]:
    """All that a run of this analysis may be given."""
    return (*analysis.parameters, GENERATOR)


def parse_request(analysis: Analysis, given: Mapping[str, Any], graph: Graph | None = None) -> Values:
    """Like `Analysis.parse`, but one numeric parameter may hold a list, or `generator` may name one of the graph's."""
    single = dict(given)
    variation = single.pop(GENERATOR.name, None)
    lists: Values = {}
    for parameter in analysis.parameters:
        if parameter.type in _NUMERIC_TYPES and single.get(parameter.name) is not None:
            points = _points(parameter, single[parameter.name])
            single[parameter.name] = points[0]
            lists |= {parameter.name: points} if len(points) > 1 else {}
    if variation is not None:
        lists[GENERATOR.name] = _checked_variation(GENERATOR.parse(variation), graph)
    if len(lists) > 1:
        raise InputError(f"A sweep varies one parameter, and {listed(lists)} are all lists.", parameter=list(lists)[1])
    return analysis.parse(single, graph) | lists


def find_sweep(analysis: Analysis, graph: Graph, values: Mapping[str, Any]) -> Sweep | None:
    """The sweep that parsed values ask for, if any."""
    if values.get(GENERATOR.name):
        ((name, points),) = values[GENERATOR.name].items()
        return Sweep(_generator_parameter(graph, name), points, of_generator=True)
    for parameter in analysis.parameters:
        if parameter.type in _NUMERIC_TYPES and isinstance(values.get(parameter.name), list):
            return Sweep(parameter, values[parameter.name])
    return None


def recipe(graph: Graph) -> tuple["Generator", Values]:
    """The generator that made a graph, now or before it was saved as GraphML, and the values that it was given."""
    from sampler_core.generators.registry import find_generator

    made = graph.origin.get("generated", graph.origin)
    if not isinstance(made.get("model"), str) or not isinstance(made.get("parameters"), Mapping):
        raise InputError(
            "generator: this graph was not generated, so it has no parameters to vary.", parameter="generator"
        )
    return find_generator(made["model"]), dict(made["parameters"]) | {"seed": made.get("seed")}


def _points(parameter: Parameter, value: Any) -> list[Any]:
    items = parameter.items(value) or [value]
    if any(isinstance(item, str) and re.fullmatch(r"0\d\d", item) for item in items[1:]):
        raise parameter.refusal("a number without thousands separators, since commas make a list", value)
    if len(items) > MOST_POINTS:
        raise InputError(
            f"{parameter.name} has {len(items):,} values, and a sweep takes {MOST_POINTS} at most.",
            parameter=parameter.name,
        )
    return sorted({parameter.parse(item) for item in items})


def _generator_parameter(graph: Graph, name: str) -> Parameter:
    generator, _ = recipe(graph)
    numeric = {parameter.name: parameter for parameter in generator.parameters if parameter.type in _NUMERIC_TYPES}
    if name not in numeric:
        raise InputError(unknown(f"numeric {generator.name} parameter", name, list(numeric)), parameter="generator")
    return numeric[name]


def _checked_variation(variation: dict[str, list[Any]], graph: Graph | None) -> dict[str, list[Any]]:
    if graph is None:
        return variation
    from sampler_core.readers.limits import Limits

    ((name, values),) = variation.items()
    parameter = _generator_parameter(graph, name)
    generator, made_with = recipe(graph)
    try:
        points = _points(parameter, values)
        for point in points:
            generator.parse(made_with | {name: point}, Limits.from_environment().edges)
    except InputError as error:
        raise InputError(f"generator: {error}", parameter="generator") from None
    return {name: points}
