"""Whether a table that was taken for an edge list, a matrix or an adjacency list could as well be another of them."""

import numpy as np

from sampler_core.readers.context import Context
from sampler_core.readers.tables.column_names import heads_neighbours
from sampler_core.readers.tables.matrix_layout import WIDEST_EDGE_LIST, find_layout, grid_of, untitled_rows
from sampler_core.readers.tables.table import Table

_CALLED = {"edge-list": "an edge list", "matrix": "a matrix", "adjacency-list": "an adjacency list"}
# In fewer rows than this, small weights are also nodes by chance.
_ENOUGH_ROWS = 8


def doubt_shape(name: str, table: Table, context: Context) -> None:
    """`name` is the format that the table's cells suggested."""
    rows = [row.cells for row in table.plain_rows]
    if name == "edge-list":
        other, fault = "adjacency-list", _against_edge_list(rows)
    elif name == "adjacency-list":
        other, fault = "edge-list", _against_adjacency_list(rows)
    else:
        other, fault = "edge-list", _against_matrix(table) if name == "matrix" else ""
    if fault:
        context.doubt(
            f"The file was read as {_CALLED[name]}, but {fault}. If it is {_CALLED[other]}, set format to {other}.",
            {"format": other},
        )


def _against_edge_list(rows: list[list[str]]) -> str:
    firsts, thirds = {cells[0] for cells in rows}, [cells[2] for cells in rows if len(cells) == 3]
    if len(firsts) < len(rows) or len(thirds) < _ENOUGH_ROWS or any(len(set(cells)) < len(cells) for cells in rows):
        return ""
    are_nodes = firsts.issuperset(cell for cells in rows for cell in cells) and 2 * len(set(thirds)) > len(thirds)
    return "each row starts with another node, and its third cell is a node too" if are_nodes else ""


def _against_adjacency_list(rows: list[list[str]]) -> str:
    if heads_neighbours(rows[0]) or any(":" in cell for cell in rows[0][:2]):
        return ""
    nodes, later = {cell for cells in rows for cell in cells[:2]}, [cell for cells in rows for cell in cells[2:]]
    # Rows of many lengths are no table, even if most neighbours have no row among the first.
    if len(set(map(len, rows))) > WIDEST_EDGE_LIST or 2 * sum(cell in nodes for cell in later) >= len(later):
        return ""
    return "most cells after the second name no node of the first two columns"


def _against_matrix(table: Table) -> str:
    layout, rows = find_layout(table), untitled_rows(table)
    if layout is None:
        return ""
    if layout.header and layout.has_row_names:
        are_strangers = set(layout.names).isdisjoint(row.cells[0] for row in rows[1:])
        height, width = len(rows) - 1, len(layout.names)
        is_table = are_strangers and (height != width if table.short else height > width) and grid_of(rows[1:], 1).all()
        return "its rows and columns have different names, and no entry is empty or 0" if is_table else ""
    if layout.header or layout.has_row_names or len(rows) > WIDEST_EDGE_LIST:
        return ""
    grid = grid_of(rows, 0)
    if grid.shape[0] != grid.shape[1] or np.isin(grid, (0, 1)).all() or (grid[:, :2] % 1).any() or grid.min() < 0:
        return ""
    is_clear = (grid == grid.T).all() or 2 * np.count_nonzero(grid) <= grid.size
    return "" if is_clear else f"it could as well be {len(rows)} edges with weights"
