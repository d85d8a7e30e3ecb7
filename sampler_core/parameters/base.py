"""What every parameter declares, and the check of a whole set of values."""

import csv
import difflib
import io
from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, fields
from typing import Any, ClassVar

import numpy as np

from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.wording import listed, quoted

Values = dict[str, Any]


@dataclass(frozen=True, kw_only=True)
class Parameter(ABC):
    """One named setting. A default of None means "left out", and `automatic` then says what happens."""

    type: ClassVar[str]

    name: str
    label: str
    help: str
    default: Any = None
    automatic: str = ""
    required: bool = False
    advanced: bool = False
    # A control changes how a finished result is read, so a new value needs no new run.
    control: bool = False

    @abstractmethod
    def parse(self, value: Any) -> Any:
        """The plain JSON value for what a program passed or a person typed. Raises InputError."""

    def check_against(self, graph: Graph, value: Any) -> None:  # noqa: B027 - most parameters suit any graph
        """Raise InputError if a parsed value names something that the graph lacks. Cheap enough for a request."""

    def parse_for(self, graph: Graph, value: Any) -> Any:
        """The parsed value, checked against the graph."""
        parsed = self.parse(value)
        self.check_against(graph, parsed)
        return parsed

    def notes(self, graph: Graph, value: Any) -> list[str]:
        """What a result should say about how a parsed value was understood."""
        return []

    def as_text(self, value: Any) -> str:
        """The text that `parse` turns back into `value`."""
        if not isinstance(value, list):
            return str(value)
        line = io.StringIO()
        csv.writer(line).writerow(value)
        return line.getvalue().removesuffix("\r\n")

    def describe(self) -> dict[str, Any]:
        """The declaration as JSON."""
        return {"type": self.type} | {field.name: getattr(self, field.name) for field in fields(self)}

    def refusal(self, expected: str, value: Any) -> InputError:
        return InputError(f"{self.name} must be {expected}, not {quoted(value)}.", parameter=self.name)

    def items(self, value: Any) -> list[Any]:
        """A list from a list, a single value, or comma-separated text with CSV's quoting."""
        if isinstance(value, str):
            try:
                rows = list(csv.reader(io.StringIO(value, newline=""), skipinitialspace=True))
            except csv.Error:
                raise self.refusal("a comma-separated list", value) from None
            return [cell.strip() for row in rows for cell in row if cell.strip()]
        if hasattr(value, "to_pylist"):  # the items of an Arrow column are not Python's own
            value = value.to_pylist()
        if isinstance(value, np.ndarray) and np.squeeze(value).ndim < 2:
            return value.ravel().tolist()
        # A table would give its column names, and a mapping its keys alone.
        if isinstance(value, Mapping | bytes) or len(getattr(value, "shape", ())) > 1:
            raise self.refusal("a flat list", value)
        if isinstance(value, set | frozenset):
            return sorted(value, key=str)  # a set's own order differs between processes
        return list(value) if isinstance(value, Iterable) else [value]


def parse_values(parameters: Sequence[Parameter], given: Mapping[str, Any], graph: Graph | None = None) -> Values:
    """A value for every parameter: the given one, checked, or else the default."""
    names = [parameter.name for parameter in parameters]
    for name in given:
        if name not in names:
            raise InputError(unknown("parameter", name, names), parameter=str(name))
    values = {}
    for parameter in parameters:
        value = given.get(parameter.name)
        value = parameter.default if value is None else value
        if value is not None:
            value = parameter.parse(value) if graph is None else parameter.parse_for(graph, value)
        elif parameter.required:
            raise InputError(f"{parameter.name} is needed. {parameter.help}", parameter=parameter.name)
        values[parameter.name] = value
    return values


def unknown(kind: str, name: object, known: Sequence[str]) -> str:
    """The sentence for a name that is not among the known ones."""
    completed = [each for each in known if each.startswith(f"{name}_")]  # `weight` is `weight_column`, not `weighted`
    close = difflib.get_close_matches(str(name), completed or known, 1, 0 if completed else 0.6)
    hint = f"Did you mean {close[0]}?" if close else f"Choose from {listed(known, most=30, joiner='or')}."
    return f"There is no {kind} {quoted(name)}. {hint}"
