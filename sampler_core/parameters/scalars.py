"""Parameters that mean the same on any graph: numbers, switches, text and choices."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from sampler_core.errors import InputError
from sampler_core.parameters.base import Parameter, unknown

# Whole numbers stay exact in JSON and JavaScript up to here.
LARGEST_INTEGER = 2**53 - 1
_SWITCH_WORDS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True, kw_only=True)
class Integer(Parameter):
    type = "integer"

    minimum: int = 0
    maximum: int = LARGEST_INTEGER

    def parse(self, value: Any) -> int:
        number = _as_float(value)
        if not self.minimum <= number <= self.maximum or number != int(number):
            raise self.refusal(f"a whole number from {self.minimum:,} to {self.maximum:,}", value)
        return int(number)


@dataclass(frozen=True, kw_only=True)
class Real(Parameter):
    type = "real"

    minimum: float | None = None
    maximum: float | None = None
    exclusive_minimum: bool = False
    exclusive_maximum: bool = False

    def parse(self, value: Any) -> Any:
        number = _as_float(value)
        low = -math.inf if self.minimum is None else self.minimum
        high = math.inf if self.maximum is None else self.maximum
        on_an_open_end = (self.exclusive_minimum and number == low) or (self.exclusive_maximum and number == high)
        if not math.isfinite(number) or not low <= number <= high or on_an_open_end:
            raise self.refusal(f"a number that is {self.bounds()}" if self.bounds() else "a number", value)
        return number

    def bounds(self) -> str:
        """`above 0 and at most 1`."""
        bounds = []
        if self.minimum is not None:
            bounds.append(f"{'above' if self.exclusive_minimum else 'at least'} {self.minimum:g}")
        if self.maximum is not None:
            bounds.append(f"{'below' if self.exclusive_maximum else 'at most'} {self.maximum:g}")
        return " and ".join(bounds)


@dataclass(frozen=True, kw_only=True)
class RealRange(Real):
    """Two numbers, the lower first."""

    type = "range"

    def parse(self, value: Any) -> list[float]:
        ends = [Real.parse(self, end) for end in self.items(value)]
        if len(ends) != 2 or ends[0] > ends[1]:
            raise self.refusal("two numbers, the lower first", value)
        return ends


@dataclass(frozen=True, kw_only=True)
class Switch(Parameter):
    type = "switch"

    def parse(self, value: Any) -> bool:
        word = str(value).strip().lower()
        if word not in _SWITCH_WORDS:
            raise self.refusal("true or false", value)
        return _SWITCH_WORDS[word]

    def as_text(self, value: Any) -> str:
        return "true" if value else "false"


@dataclass(frozen=True, kw_only=True)
class Text(Parameter):
    type = "text"

    def parse(self, value: Any) -> str:
        if not isinstance(value, str | int) or isinstance(value, bool):
            raise self.refusal("text", value)
        return str(value)


@dataclass(frozen=True, kw_only=True)
class Choice(Parameter):
    """One of a few names. `options` gives each its sentence of help."""

    type = "choice"

    options: Mapping[str, str]

    def parse(self, value: Any) -> Any:
        if not isinstance(value, str) or value not in self.options:
            raise InputError(unknown(self.name.removesuffix("s"), value, list(self.options)), parameter=self.name)
        return value

    def describe(self) -> dict[str, Any]:
        return super().describe() | {"options": [{"name": name, "help": text} for name, text in self.options.items()]}


@dataclass(frozen=True, kw_only=True)
class Choices(Choice):
    """One or more of a few names, in the order given."""

    type = "choices"

    def parse(self, value: Any) -> list[str]:
        chosen = [Choice.parse(self, item) for item in self.items(value)]
        if not chosen:
            raise InputError(f"{self.name} is empty. Name at least one, or leave it out.", parameter=self.name)
        return list(dict.fromkeys(chosen))


def _as_float(value: Any) -> float:
    """NaN, which fails every comparison, for what is no number."""
    try:
        return math.nan if isinstance(value, bool | np.bool_) else float(value)
    except (TypeError, ValueError, OverflowError):
        return math.nan


SEED = Integer(name="seed", label="Seed", help="The same seed gives the same result.", default=1, advanced=True)
