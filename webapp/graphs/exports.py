"""The formats in which a graph downloads."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from sampler_core.graph.graph import Graph
from sampler_core.writers import edge_list_chunks, graphml_chunks


class Format(NamedTuple):
    media_type: str
    chunks: Callable[[Graph], Iterator[bytes]]


EXPORTS = {
    "csv": Format("text/csv; charset=utf-8", edge_list_chunks),
    "graphml": Format("application/graphml+xml", graphml_chunks),
}
