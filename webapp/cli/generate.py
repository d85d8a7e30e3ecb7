"""`walkscope generate`: write a synthetic graph to a file."""

import argparse
import os
import sys
import zlib
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from sampler_core.errors import InputError
from sampler_core.generators.generator import Generator
from sampler_core.generators.registry import all_generators, find_generator
from sampler_core.graph.graph import Graph
from sampler_core.readers.limits import Limits
from sampler_core.reports.formats import write_whole
from sampler_core.wording import counted, printable, quoted
from sampler_core.writers import edge_list_chunks, graphml_chunks
from webapp.cli.flags import Parser, add_flags, given_values

_WITH_GZIP_HEADER = 16 + zlib.MAX_WBITS
_WRITERS: dict[str, Callable[[Graph], Iterator[bytes]]] = {".graphml": graphml_chunks, ".csv": edge_list_chunks}


def main(arguments: list[str]) -> None:
    if not arguments or arguments[0].startswith("-"):
        overview = _overview()
        overview.parse_known_args(arguments)
        overview.error("name the model first")
    generator = find_generator(arguments[0])
    namespace = _parser(generator).parse_args(arguments[1:])
    values = generator.parse(given_values(namespace, generator.parameters), Limits.from_environment().edges)
    output = Path(namespace.output)
    write = _writer(output)
    graph = generator.build(values)
    try:
        write_whole(output, _gzipped(write(graph)) if output.suffix.lower() == ".gz" else write(graph))
    except OSError as error:
        raise InputError(f"Cannot write {output}: {error.strerror}.") from None
    size = f"{counted(graph.node_count, 'node')} and {counted(graph.edge_count, 'edge')}"
    print(f"Wrote {size} to {printable(str(output))}.", file=sys.stderr)
    if write is edge_list_chunks and (lost := _lost_in_an_edge_list(graph)):
        print(f"An edge list has no place for {lost}. A .graphml file keeps everything.", file=sys.stderr)


def _overview() -> Parser:
    models = "\n".join(f"  {generator.name:13}{generator.description}" for generator in all_generators())
    return Parser(
        "generate",
        "Write a synthetic graph to a file. walkscope generate MODEL --help lists a model's parameters.",
        usage="walkscope generate MODEL [--PARAMETER VALUE ...] [--seed N] --output FILE",
        epilog=f"models:\n{models}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )


def _parser(generator: Generator) -> Parser:
    parser = Parser(f"generate {generator.name}", generator.description)
    parser.add_argument(
        "--output",
        required=True,
        metavar="FILE",
        help="FILE.graphml, or FILE.csv for an edge list. Add .gz to compress.",
    )
    add_flags(parser, "parameters", generator.parameters)
    return parser


def _writer(output: Path) -> Callable[[Graph], Iterator[bytes]]:
    """Also refuses, before the work, a path that cannot be written."""
    suffix = Path(output.name.lower().removesuffix(".gz")).suffix
    if suffix not in _WRITERS:
        raise InputError(f"--output must end in .graphml or .csv, with .gz or without, and is {quoted(output.name)}.")
    if output.is_dir() or not output.parent.is_dir() or not os.access(output.parent, os.W_OK):
        raise InputError(f"Cannot write {output}: it must be a file in a folder that exists and is writable.")
    return _WRITERS[suffix]


def _gzipped(chunks: Iterable[bytes]) -> Iterator[bytes]:
    packer = zlib.compressobj(level=3, wbits=_WITH_GZIP_HEADER)
    yield from map(packer.compress, chunks)
    yield packer.flush()


def _lost_in_an_edge_list(graph: Graph) -> str:
    isolated = graph.degrees == 0
    isolated[graph.targets] = False
    lost = [f"the {counted(int(isolated.sum()), 'node')} without edges"] if isolated.any() else []
    return " or ".join([*lost, *(f"the column {name}" for name in graph.columns)])
