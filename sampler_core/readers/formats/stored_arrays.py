"""A graph among the arrays of a NumPy or MATLAB file: an adjacency matrix, or an array of edges."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from sampler_core.arrays import Array, Floats
from sampler_core.errors import InputError
from sampler_core.readers.build.draft import Draft, Edges
from sampler_core.readers.cells.ids import IdTable
from sampler_core.readers.context import Context
from sampler_core.readers.formats.edge_index import ONE_WAY_HINT, note_edge_index
from sampler_core.readers.formats.matrix_choice import choose_matrix
from sampler_core.readers.formats.network import show_first_edges
from sampler_core.readers.formats.numbered import matrix_draft, numbered_ids
from sampler_core.readers.tables.column_names import plain
from sampler_core.wording import listed, quoted

_CALLED_EDGES = re.compile(r"edges?|edge(index|list)|links")
_CALLED_MATRIX = re.compile(r"a|w|g|net|network|graph|cij|.*adj.*")
_BATCH = 2**20


@dataclass(frozen=True)
class Stored:
    """An array that has not been loaded yet. `load` gives a NumPy array or one of SciPy's sparse ones."""

    name: str
    shape: tuple[int, ...]
    is_sparse: bool
    load: Callable[[], Any]

    @property
    def word(self) -> str:
        return plain(self.name.rpartition(".")[2])

    @property
    def lists_edges(self) -> bool:
        height, width = self.shape
        is_narrow = height == 2 or width in (2, 3)
        return is_narrow and not self.is_sparse and (height != width or bool(_CALLED_EDGES.fullmatch(self.word)))

    @property
    def rank(self) -> tuple[bool, ...]:
        is_square = self.shape[0] == self.shape[1]
        is_called_so = bool((_CALLED_EDGES if self.lists_edges else _CALLED_MATRIX).fullmatch(self.word))
        return is_called_so, is_square, self.is_sparse, self.lists_edges


def read_stored(arrays: list[Stored], first: int, context: Context) -> Draft:
    """The rows of a matrix are numbered from `first`."""
    fitting = [each for each in arrays if len(each.shape) == 2 and min(each.shape) > (not each.lists_edges)]
    if not fitting:
        found = f" It has only {listed(quoted(each.name) for each in arrays)}." if arrays else ""
        raise InputError(f"The file holds no adjacency matrix, and no array of edges with two rows or columns.{found}")
    highest = max(each.rank for each in fitting)
    likeliest = [at for at, each in enumerate(fitting) if each.rank == highest]
    chosen = fitting[choose_matrix([each.name for each in fitting], context, likeliest)]
    if chosen.lists_edges:
        return _from_edges(chosen, {each.word: each for each in arrays}, context)
    context.limits.check("nodes", max(chosen.shape))
    return _from_matrix(chosen, first, context)


def sparse_matrix(layout: str, parts: Mapping[str, Array], shape: Any) -> Any:
    """From SciPy's arrays for it. Raises ValueError if they do not fit, which SciPy's own loops would not survive."""
    from scipy import sparse

    if layout == "coo":
        return sparse.coo_array((parts["data"], (parts["row"], parts["col"])), shape)
    if layout == "dia":
        return sparse.dia_array((parts["data"], parts["offsets"]), shape)
    kind: Any = {"csr": sparse.csr_array, "csc": sparse.csc_array, "bsr": sparse.bsr_array}[layout]
    matrix = kind((parts["data"], parts["indices"], parts["indptr"]), shape)
    matrix.check_format(full_check=True)
    if (matrix.indptr[1:] < matrix.indptr[:-1]).any():
        raise ValueError("the offsets of its rows fall")
    return matrix


def _from_matrix(stored: Stored, first: int, context: Context) -> Draft:
    matrix, (height, width) = stored.load(), stored.shape
    is_dense = isinstance(matrix, np.ndarray)
    count = int(np.count_nonzero(matrix if is_dense else matrix.data))
    context.limits.check("edges", count)
    ids = [numbered_ids(size, count, first=first) for size in stored.shape[: 1 + (height != width)]]
    if is_dense:
        rows, columns = matrix.nonzero()
        values = matrix[rows, columns]
    else:
        entries = matrix.tocoo()
        rows, columns, values = entries.row, entries.col, entries.data
    if is_dense and height != width and context.given("sheet") is None and count == height * width:
        context.doubt("The matrix is neither square nor has it any zeros. It may be a table of values, and no graph.")
    weights = _weights(values, context)
    kept = np.flatnonzero((weights != 0) & ~np.isnan(weights))
    context.note(f"Read as an adjacency matrix, with nodes numbered from {first}.")
    return matrix_draft(rows[kept], columns[kept], weights[kept], np.zeros(len(kept), np.int8), ids, context)


def _from_edges(stored: Stored, others: Mapping[str, Stored], context: Context) -> Draft:
    is_index = stored.shape[0] == 2 and (stored.shape[1] > 3 or stored.word == "edgeindex")
    context.limits.check("edges", stored.shape[is_index])
    table = stored.load().T if is_index else stored.load()
    ends = table[:, :2]
    if ends.dtype.kind == "c" or not ((np.abs(ends) < 2**63) & (ends == np.floor(ends))).all():
        raise InputError(f"The array {quoted(stored.name)} is not square, nor does it hold the numbers of nodes.")
    weights = _weights(table[:, 2], context) if table.shape[1] > 2 else None
    if (given := others.get("edgeweight")) and given.shape in ((len(ends),), (1, len(ends)), (len(ends), 1)):
        weights = _weights(given.load().ravel(), context)
    if is_index:
        note_edge_index(context)
    else:
        context.note(f"Read as a row for each edge{', with its weight in the third column' * (table.shape[1] > 2)}.")
    ids, edges = IdTable(context.limits), Edges(context)
    for start in range(0, len(ends), _BATCH):
        nodes = ids.number(ends[start : start + _BATCH].astype(np.int64).ravel())
        some = None if weights is None else weights[start : start + _BATCH]
        edges.add(nodes[::2], nodes[1::2], np.zeros(len(nodes) // 2, np.int8), some)
        if start == 0:
            show_first_edges(ids.labels(), nodes[::2], nodes[1::2], some, context)
    return Draft(ids.labels(), edges, ONE_WAY_HINT if is_index else None)


def _weights(values: Array, context: Context) -> Floats:
    if values.dtype.kind != "c":
        return values.astype(np.float64)
    if context.given("weighted") is not False:
        raise InputError("The matrix is complex, and a walk needs real weights. Read it as unweighted.")
    return np.abs(values).astype(np.float64)
