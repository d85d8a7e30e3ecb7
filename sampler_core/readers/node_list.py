"""The text of a file that lists nodes. The parameter that takes the list reads that text, with the graph at hand."""

import csv
import io
import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack
from typing import Any

from sampler_core.errors import InputError
from sampler_core.parameters.base import Parameter
from sampler_core.parameters.node_lists import Nodes
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import Text
from sampler_core.readers.inputs import file_name, open_input
from sampler_core.readers.limits import Limits
from sampler_core.readers.recognise.opening import open_node_table
from sampler_core.readers.unpack.source import Source
from sampler_core.wording import quoted


def list_text(file: Any, name: str | None = None, limits: Limits | None = None, most_bytes: int | None = None) -> str:
    """From a path or an open file: text in any encoding, packed or not, a workbook or Parquet.

    `most_bytes` limits it once unpacked.
    """
    name, context = name or file_name(file), Context({}, limits or Limits.from_environment())
    try:
        with ExitStack() as cleanup:
            content, source = bytearray(), open_input(file, name, context, cleanup, of_nodes=True)
            assert isinstance(source, Source)
            for piece in _pieces(source, context, cleanup):
                content += piece
                context.limits.check("document_bytes", len(content))
                if most_bytes is not None and len(content) > most_bytes:
                    raise InputError(f"It holds over {most_bytes:,} bytes of text, which is too much for a list.")
            return content.decode()
    except InputError as error:
        raise InputError(f"The list {quoted(name)}: {error}" if name else f"The list: {error}") from None


def _pieces(source: Source, context: Context, cleanup: ExitStack) -> Iterator[bytes]:
    if not source.binary:
        yield from Text(source, context).chunks()
        return
    for block in open_node_table(source, context, cleanup).blocks():
        text = io.StringIO()
        csv.writer(text, delimiter="\t").writerows(row.cells for row in block.rows())
        yield text.getvalue().encode()


def with_lists_read(parameters: Sequence[Parameter], given: Mapping[str, Any]) -> dict[str, Any]:
    """The given values, with its text in place of each path or open file that stands for a list of nodes."""
    values = dict(given)
    for name in (parameter.name for parameter in parameters if isinstance(parameter, Nodes)):
        if isinstance(value := values.get(name), os.PathLike | io.IOBase):
            values[name] = list_text(value)
    return values
