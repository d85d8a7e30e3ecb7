"""The flags that say how to read a file, for every command that takes one."""

import argparse
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sampler_core.graph.graph import Graph
from sampler_core.readers.options import READING_OPTIONS
from sampler_core.readers.reading import Reading, read
from webapp.cli.flags import add_flags, flag, given_values

# Each switch's flags, for on and for off. They take no value, so the file's name may follow them.
_SWITCHES = {
    "directed": {"--directed": "Edges lead one way.", "--undirected": "Edges lead both ways."},
    "weighted": {"--weighted": "Use weights, and fail if there are none.", "--unweighted": "Use no weights."},
    "header": {"--header": "The first row names the columns.", "--no-header": "The first row is data."},
}


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    """The argument FILE, `--nodes`, and a flag for every reading option."""
    parser.add_argument("file", metavar="FILE", type=Path, help="The graph, in any format that Walkscope reads.")
    group = parser.add_argument_group("reading the file")
    group.add_argument("--nodes", dest="node_table", metavar="FILE", type=Path, help="A table with a row a node.")
    for name, flags in _SWITCHES.items():
        pair = group.add_mutually_exclusive_group()
        for (spelling, text), value in zip(flags.items(), (True, False), strict=True):
            pair.add_argument(spelling, dest=name, action="store_const", const=value, help=text)
    add_flags(parser, "overruling other guesses", [each for each in READING_OPTIONS if each.name not in _SWITCHES])


def reading_from_flags(namespace: argparse.Namespace) -> Reading:
    return read(namespace.file, given_values(namespace, READING_OPTIONS), nodes=namespace.node_table)


def graph_from_flags(namespace: argparse.Namespace) -> Graph:
    return reading_from_flags(namespace).graph


def reading_flags(options: Mapping[str, Any]) -> list[str]:
    """The arguments that give these reading options, not yet quoted for a shell."""
    arguments = []
    for option in READING_OPTIONS:
        value = options.get(option.name)
        if value is None:
            continue
        if option.name in _SWITCHES:
            arguments.append(list(_SWITCHES[option.name])[0 if value else 1])
        elif (text := option.as_text(value)).startswith("-"):
            arguments.append(f"{flag(option.name)}={text}")
        else:
            arguments += [flag(option.name), text]
    return arguments
