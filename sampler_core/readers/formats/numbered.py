"""Formats that number their nodes, as the rows and columns of a matrix."""

import numpy as np

from sampler_core.arrays import Array, Floats, Indices
from sampler_core.errors import InputError
from sampler_core.graph.labels import Labels
from sampler_core.readers.build.draft import TWO_WAY, UNSTATED, Draft, Edges
from sampler_core.readers.build.two_mode import two_mode_nodes
from sampler_core.readers.cells.block import Cells
from sampler_core.readers.cells.floats import parse_floats
from sampler_core.readers.context import Context
from sampler_core.readers.formats.network import show_first_edges
from sampler_core.readers.preview import MOST_ROWS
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


def numbered_ids(count: int, edges: int, described: int = 0, first: int = 1) -> Labels:
    """`1`, `2`, … A few bytes can claim any number of nodes, so the claim must be in proportion to the content."""
    if count > _FEW_NODES + _MOST_NODES_AN_EDGE * edges + described:
        raise InputError(
            f"The file claims {count:,} nodes but lists {edges:,} edges. The limit for nodes that are only "
            f"claimed is {_FEW_NODES:,}, and {_MOST_NODES_AN_EDGE} more for each edge."
        )
    batches = (range(first, first + count)[start : start + 2**16] for start in range(0, count, 2**16))
    return Labels(np.concatenate([Labels.of(map(str, batch)).block for batch in [range(0), *batches]]))


def matrix_draft(
    rows: Array,
    columns: Array,
    values: Floats,
    lines: Array,
    ids: list[Labels],
    context: Context,
    *,
    is_half: bool = False,
) -> Draft:
    """From a matrix's entries. `ids` has those of the rows, and those of the columns if they are other nodes."""
    edges, first_column = Edges(context), len(ids[0]) * (len(ids) - 1)
    edges.add(rows, columns + first_column, lines, values, TWO_WAY if is_half or first_column else UNSTATED)
    draft = finished_matrix(edges, ids, context)
    weights = None if (values == 1).all() else values
    show_first_edges(draft.ids, rows, columns[:MOST_ROWS] + first_column, weights, context)
    return draft


def finished_matrix(edges: Edges, ids: list[Labels], context: Context) -> Draft:
    if len(ids) == 1:
        return Draft(ids[0], edges, (True, "the matrix is not symmetric"), ones_are_unweighted=True)
    context.limits.check("nodes", sum(map(len, ids)))
    both, modes = two_mode_nodes(ids[0], ids[1], context)
    return Draft(both, edges, ones_are_unweighted=True, columns=modes)
