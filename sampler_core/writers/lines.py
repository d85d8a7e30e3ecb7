"""Many lines of text at once. Each distinct piece is formatted once, and lines only point to their pieces."""

from collections.abc import Iterator, Sequence

import numpy as np

from sampler_core.arrays import Array, Floats
from sampler_core.graph.graph import Graph
from sampler_core.progress import Progress

LINES_A_CHUNK = 1 << 16


def pieces(texts: Sequence[str]) -> Array:
    """Strings that can be picked by an array of positions."""
    return np.array(texts, object)


def number_pieces(numbers: Floats, before: str, after: str) -> Array:
    """Each number in the shortest form that reads back exactly, and nothing at all for a NaN."""
    distinct, positions = np.unique(numbers, return_inverse=True)
    texts = [f"{before}{number!r}{after}" for number in distinct.tolist()]
    return np.where(np.isnan(distinct), "", pieces(texts))[positions]


def joined(fields: Sequence[Array | str]) -> bytes:
    """A line for each row. A field is a piece for each line, or one string for all."""
    rows = np.empty((max(len(field) for field in fields if not isinstance(field, str)), len(fields)), object)
    for place, field in enumerate(fields):
        rows[:, place] = field
    return "".join(rows.ravel().tolist()).encode()


def edge_blocks(graph: Graph, progress: Progress) -> Iterator[tuple[Array, Array, Floats | None]]:
    """`graph.edges()`, a chunk at a time."""
    for start in range(0, len(graph.targets), LINES_A_CHUNK):
        stop = min(start + LINES_A_CHUNK, len(graph.targets))
        sources = np.searchsorted(graph.offsets, np.arange(start, stop, dtype=np.int32), side="right") - 1
        targets = graph.targets[start:stop]
        kept = np.flatnonzero((sources <= targets) | graph.directed)
        if len(kept):
            yield sources[kept], targets[kept], None if graph.weights is None else graph.weights[start:stop][kept]
        progress(stop / len(graph.targets))
