"""A result in the terminal."""

import sys

from sampler_core.reports.blocks import Grid
from sampler_core.reports.tables import figures_grid, ranking_grid, titled_grids, without_caveat
from sampler_core.results.result import Result
from webapp.cli.printing import paragraph, tabulated
from webapp.cli.reading import tell_doubts

_RANKING_ROWS, _TABLE_ROWS = 10, 30
# In characters. A table of few columns has room for longer cells.
_LONGEST_CELL, _ROOM_FOR_CELLS = 48, 160


def print_summary(result: Result) -> None:
    """The answer, the top of the ranking, the figures and the tables."""
    print(paragraph((without_caveat(result), "bold"), (result.caveat, "")))
    if not sys.stdout.isatty():  # a summary that is saved loses what standard error said
        tell_doubts(result.doubts, sys.stdout)
    if ranking := ranking_grid(result, _RANKING_ROWS):
        _print_table("", ranking, ranking.remarks[:1])
    if figures := figures_grid(result):
        _print_table("", figures, [])
    for title, grid in titled_grids(result, _TABLE_ROWS):
        _print_table(title, grid, grid.remarks)


def _print_table(title: str, grid: Grid, remarks: list[str]) -> None:
    heading = [paragraph((title, "bold"))] if title else []
    longest = max(_LONGEST_CELL, _ROOM_FOR_CELLS // max(1, len(grid.header)))
    table = tabulated([grid.header], grid.rows, grid.numeric, longest)
    print("", *heading, table, *(paragraph((remark, "dim")) for remark in remarks), sep="\n")
