"""Node numbers in formats that count nodes from 1."""

import numpy as np

from sampler_core.arrays import Indices
from sampler_core.errors import InputError
from sampler_core.graph.labels import Labels
from sampler_core.readers.build.draft import Edges
from sampler_core.readers.cells.block import Cells
from sampler_core.readers.cells.floats import parse_floats
from sampler_core.readers.context import Context
from sampler_core.wording import quoted

_FEW_NODES = 2_000_000
_MOST_NODES_AN_EDGE = 20


def node_numbers(cells: Cells, count: int, first: int = 1) -> Indices:
    """Nodes counted from 0, for cells that must hold one of the `count` numbers from `first` on."""
    numbers = parse_floats(cells, ".") - first
    faulty = np.flatnonzero(~((numbers >= 0) & (numbers < count) & (numbers == np.floor(numbers))))
    if len(faulty):
        cell = cells[faulty[:1]]
        found = quoted(cell.texts()[0]) if cell.lengths[0] else "nothing"
        wanted = f"a node's number from {first} to {first + count - 1:,}"
        raise InputError(f"Line {cell.lines[0]} has {found} where {wanted} should stand.")
    return numbers.astype(np.int32)


def claimed_count(text: str, line: int, context: Context) -> int:
    """A header's number of nodes."""
    if not (text.isascii() and text.isdigit()):
        raise InputError(
            f"Line {line} has {quoted(text) if text else 'nothing'} where the number of nodes should stand."
        )
    count = int(text.lstrip("0")[:20] or 0)
    context.limits.check("nodes", count)
    return count


def numbered_ids(count: int, edges: Edges, described: int = 0, first: int = 1) -> Labels:
    """`1`, `2`, … A few bytes can claim any number of nodes, so the claim must be in proportion to the content."""
    if count > _FEW_NODES + _MOST_NODES_AN_EDGE * edges.count + described:
        raise InputError(
            f"The file claims {count:,} nodes but lists {edges.count:,} edges. The limit for nodes that are only "
            f"claimed is {_FEW_NODES:,}, and {_MOST_NODES_AN_EDGE} more for each edge."
        )
    batches = (range(first, first + count)[start : start + 2**16] for start in range(0, count, 2**16))
    return Labels(np.concatenate([Labels.of(map(str, batch)).block for batch in [range(0), *batches]]))
