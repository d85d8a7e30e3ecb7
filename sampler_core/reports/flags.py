"""How the `walkscope` command spells its flags. A report quotes the command that repeats its run."""

from collections.abc import Mapping
from typing import Any

from sampler_core.readers.options import READING_OPTIONS

# Each switch's flags, for on and for off. They take no value, so the file's name may follow them.
READING_SWITCHES = {
    "directed": {"--directed": "Edges lead one way.", "--undirected": "Edges lead both ways."},
    "weighted": {"--weighted": "Use weights, and fail if there are none.", "--unweighted": "Use no weights."},
    "two_mode": {
        "--two-mode": "Sources and targets are different kinds of node, even where their ids are equal.",
        "--one-mode": "Equal ids are one node.",
    },
    "header": {"--header": "The first row names the columns.", "--no-header": "The first row is data."},
    "nodes_header": {
        "--nodes-header": "The node table's first row names its columns.",
        "--nodes-no-header": "The node table's first row is data.",
    },
}


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def file_flag(name: str) -> str:
    """The flag that reads a list of nodes from a file."""
    return flag(f"{name}_file")


def reading_flags(options: Mapping[str, Any]) -> list[str]:
    """The arguments that give these reading options, not yet quoted for a shell."""
    arguments = []
    for option in READING_OPTIONS:
        value = options.get(option.name)
        if value is None:
            continue
        if option.name in READING_SWITCHES:
            arguments.append(list(READING_SWITCHES[option.name])[0 if value else 1])
        elif (text := option.as_text(value)).startswith("-"):
            arguments.append(f"{flag(option.name)}={text}")
        else:
            arguments += [flag(option.name), text]
    return arguments
