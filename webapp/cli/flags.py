"""Command-line flags from parameter declarations."""

import argparse
import atexit
import re
import secrets
import shutil
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NoReturn

from sampler_core.errors import InputError
from sampler_core.parameters.base import Parameter
from sampler_core.parameters.scalars import Choice, Switch
from sampler_core.reports.flags import file_flag, flag
from sampler_core.wording import quoted
from webapp.cli.printing import warn

# Windows has no path for it, so there it is copied to a file.
STANDARD_INPUT = (
    Path(tempfile.gettempdir(), f"walkscope-{secrets.token_hex(8)}", "stdin")
    if sys.platform == "win32"
    else Path("/dev/stdin")
)
_NODES = "nodes"
_LIST_TYPES = (_NODES, "columns", "choices")


class Parser(argparse.ArgumentParser):
    """Refuses with one sentence, and takes no abbreviations, which a later flag could make ambiguous."""

    def __init__(self, prog: str, description: str, **options: Any) -> None:
        super().__init__(prog=f"walkscope {prog}", description=description, allow_abbrev=False, **options)
        # Left alone, argparse takes -1e-3 and -0.6,0,0.6 for flags.
        self._negative_number_matcher = re.compile(r"-\.?\d")
        self.register("action", None, _LastCounts)

    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message[0].upper()}{message[1:]}. See {self.prog} --help.")


class _LastCounts(argparse.Action):
    """A flag with one value. A script may overrule its own default by repeating the flag, but not in silence."""

    _given = False

    def __call__(self, parser: Any, namespace: argparse.Namespace, value: Any, spelling: str | None = None) -> None:
        if self._given and (earlier := getattr(namespace, self.dest)) != value:
            warn("Warning", [f"{spelling} takes one value, so {quoted(value)} counts and {quoted(earlier)} does not."])
        self._given = True
        setattr(namespace, self.dest, value)


def add_flags(parser: argparse.ArgumentParser, title: str, parameters: Sequence[Parameter]) -> None:
    """A flag for each parameter, and for a list of nodes another that names a file. Values stay text."""
    group = parser.add_argument_group(title)
    for parameter in parameters:
        options: dict[str, Any] = {"metavar": parameter.type.upper()}
        if isinstance(parameter, Switch):
            options = {"metavar": "true|false", "nargs": "?", "const": "true"}
        elif parameter.type in _LIST_TYPES:
            options["action"] = "append"
        group.add_argument(flag(parameter.name), help=_help(parameter).replace("%", "%%"), **options)
        if parameter.type == _NODES:
            text = f"Read {flag(parameter.name)} from a file with a name on each line."
            group.add_argument(file_flag(parameter.name), metavar="LIST", type=input_path, action="append", help=text)


def given_values(namespace: argparse.Namespace, parameters: Sequence[Parameter]) -> dict[str, Any]:
    """The values of the flags that were used. A list that was given in several parts is joined."""
    values = {}
    for parameter in parameters:
        value = getattr(namespace, parameter.name)
        if parameter.type == _NODES:
            value = _node_list(value or [], list_files(namespace, [parameter]))
        elif value is not None and parameter.type in _LIST_TYPES:
            value = [item for text in value for item in parameter.items(text)]
        if value is not None:
            values[parameter.name] = value
    return values


def list_files(namespace: argparse.Namespace, parameters: Sequence[Parameter]) -> list[Path]:
    names = (f"{parameter.name}_file" for parameter in parameters if parameter.type == _NODES)
    return [path for name in names for path in getattr(namespace, name) or []]


def input_path(name: str) -> Path:
    if name == "-" and sys.platform == "win32":
        STANDARD_INPUT.parent.mkdir(exist_ok=True)
        atexit.register(shutil.rmtree, STANDARD_INPUT.parent, ignore_errors=True)
        with STANDARD_INPUT.open("ab") as copy:
            shutil.copyfileobj(sys.stdin.buffer, copy)
    return STANDARD_INPUT if name == "-" else Path(name)


def _node_list(texts: list[str], files: list[Path]) -> Any:
    from sampler_core.parameters.node_lists import Parts
    from sampler_core.readers.node_list import list_text

    parts = Parts([*texts, *map(list_text, files)])
    return parts if len(parts) > 1 else next(iter(parts), None)


def _help(parameter: Parameter) -> str:
    text = parameter.help
    if isinstance(parameter, Choice):
        text += f" Choices: {', '.join(parameter.options)}."
    if parameter.type in _LIST_TYPES:
        text += " Separate several with commas, or repeat the flag."
    default = parameter.automatic if parameter.default is None else parameter.as_text(parameter.default)
    return f"{text} Default: {default}." if default else text
