"""The flags that say how to read a file, for every command that takes one."""

import argparse
import re
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TextIO

from sampler_core.readers.options import READING_OPTIONS
from sampler_core.readers.preview import ReadingError
from sampler_core.readers.reading import Reading, read
from sampler_core.reports.flags import READING_SWITCHES, flag
from webapp.cli.flags import STANDARD_INPUT, add_flags, given_values, input_path
from webapp.cli.printing import warn

_ADVICE = {
    **{f"choose {word}": f"add --{word}" for word in ("directed", "undirected", "unweighted")},
    "the file as unweighted": "the file with --unweighted",
    "turn header on": "add --header",
    "turn header off": "add --no-header",
    "turn two_mode on": "add --two-mode",
    "turn two_mode off": "add --one-mode",
}


def add_reading_flags(parser: argparse.ArgumentParser) -> None:
    """The argument FILE, `--nodes`, and a flag for every reading option."""
    parser.add_argument(
        "file",
        metavar="FILE",
        type=input_path,
        help="The graph, in any format that Walkscope reads, or - for standard input.",
    )
    group = parser.add_argument_group("reading the file")
    group.add_argument("--nodes", dest="node_table", metavar="FILE", type=Path, help="A table with a row a node.")
    for name, flags in READING_SWITCHES.items():
        pair = group.add_mutually_exclusive_group()
        for (spelling, text), value in zip(flags.items(), (True, False), strict=True):
            pair.add_argument(spelling, dest=name, action="store_const", const=value, help=text)
    add_flags(
        parser, "overruling other guesses", [each for each in READING_OPTIONS if each.name not in READING_SWITCHES]
    )


def reading_from_flags(namespace: argparse.Namespace) -> Reading:
    try:
        reading = read(namespace.file, given_values(namespace, READING_OPTIONS), nodes=namespace.node_table)
    except ReadingError as error:
        raise ReadingError(in_flags(str(error)), parameter=error.parameter, preview=error.preview) from None
    if namespace.file != STANDARD_INPUT and namespace.file.is_file():
        return reading
    # A report's command must not name a file that was only a pipe.
    origin = {key: value for key, value in reading.graph.origin.items() if key != "file"}
    return replace(reading, graph=replace(reading.graph, origin=origin))


def tell_doubts(doubts: Iterable[str], stream: TextIO | None = None) -> None:
    warn("Doubt about the file", map(in_flags, doubts), stream)


def in_flags(sentences: str) -> str:
    """The readers' advice, with its options spelled as flags. A user's own words stay as they are."""

    def respelled(match: re.Match[str]) -> str:
        return match[0] if match[0].startswith("“") else _ADVICE.get(match[0]) or flag(match[0])

    names = [option.name for option in READING_OPTIONS]
    options = "|".join(rf"\b{name}\b" if "_" in name else rf"(?<=[Ss]et ){name}\b" for name in names)
    return re.sub(f"“[^”]*”|{'|'.join(_ADVICE)}|{options}", respelled, sentences)
