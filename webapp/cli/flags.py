"""Command-line flags from parameter declarations."""

import argparse
import re
from collections.abc import Sequence
from typing import Any, NoReturn

from sampler_core.errors import InputError
from sampler_core.parameters.base import Parameter
from sampler_core.parameters.scalars import Choice, Switch
from sampler_core.reports.flags import flag


class Parser(argparse.ArgumentParser):
    """Refuses with one sentence, and takes no abbreviations, which a later flag could make ambiguous."""

    def __init__(self, prog: str, description: str, **options: Any) -> None:
        super().__init__(prog=f"walkscope {prog}", description=description, allow_abbrev=False, **options)
        # Left alone, argparse takes -1e-3 and -0.6,0,0.6 for flags.
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See {self.prog} --help.")


def add_flags(parser: argparse.ArgumentParser, title: str, parameters: Sequence[Parameter]) -> None:
    """A flag for each parameter. Values stay text, for the declaration to check."""
    group = parser.add_argument_group(title)
    for parameter in parameters:
        options: dict[str, Any] = {"metavar": parameter.type.upper()}
        if isinstance(parameter, Switch):
            options = {"metavar": "true|false", "nargs": "?", "const": "true"}
        group.add_argument(flag(parameter.name), help=_help(parameter).replace("%", "%%"), **options)


def given_values(namespace: argparse.Namespace, parameters: Sequence[Parameter]) -> dict[str, Any]:
    """The values of the flags that were used."""
    values = {parameter.name: getattr(namespace, parameter.name) for parameter in parameters}
    return {name: value for name, value in values.items() if value is not None}


def _help(parameter: Parameter) -> str:
    text = parameter.help
    if isinstance(parameter, Choice):
        text += f" Choices: {', '.join(parameter.options)}."
    default = parameter.automatic if parameter.default is None else parameter.as_text(parameter.default)
    return f"{text} Default: {default}." if default else text
