"""The columns that a map can be coloured, sized and filtered by: a run's, the graph's own, and the degree."""

from dataclasses import dataclass
from typing import Literal, TypedDict

import numpy as np

from sampler_core.arrays import Array
from sampler_core.errors import InputError
from sampler_core.graph.columns import Categories, Column, column_texts
from sampler_core.graph.graph import Graph
from sampler_core.graph.labels import Labels
from sampler_core.graph.summary import total_degrees
from sampler_core.parameters.base import unknown
from sampler_core.results.result import Result
from sampler_core.scenes.binary import narrowed
from sampler_core.scenes.columns import as_shown, main_names, term_of
from sampler_core.scenes.legends import Legend, legend_of
from sampler_core.scenes.ranking import leading_standings

DEGREE = "degree"
_MOST_NUMBERED_GROUPS = 12
_MOST_GROUPS_AT_FIRST = 64
_FEWEST_NODES_A_GROUP = 3


class ColumnHeading(TypedDict):
    name: str
    label: str
    kind: Literal["number", "category"]


class MapColumn(TypedDict):
    name: str
    label: str
    # For each node a number, or NaN. Under a legend of swatches it is the code of a category, or -1.
    values: Array
    # Where the categories are numbered groups, the number that each code stands for.
    numbers: list[float] | None
    legend: Legend


@dataclass(frozen=True, eq=False)
class MapColumns:
    """A name is looked for in `method` (the leading one if None), the result, the other methods and the graph."""

    graph: Graph
    result: Result | None = None
    method: str | None = None

    def __post_init__(self) -> None:
        methods = list(self.result.methods) if self.result else []
        if self.method is not None and self.method not in methods:
            raise InputError(unknown("method", self.method, methods), parameter="method")

    def headings(self) -> list[ColumnHeading]:
        found = self._found()
        columns = {**self.graph.columns, **found}
        return [
            ColumnHeading(
                name=name,
                label=self.label(name),
                kind="category" if isinstance(columns.get(name), Categories) else "number",
            )
            for name in dict.fromkeys([*main_names(found), *self.graph.columns, DEGREE])
        ]

    def label(self, name: str) -> str:
        if self.result and name in self._found():
            return term_of(self.result, name).label
        return name if name in self.graph.columns else "Degree"

    def values(self, name: str) -> Column:
        columns = {**self.graph.columns, **self._found()}
        if name in columns:
            return columns[name]
        if name != DEGREE:
            raise InputError(unknown("column", name, [each["name"] for each in self.headings()]), parameter="column")
        return total_degrees(self.graph).astype(np.float64)

    def grouped(self, name: str) -> Column:
        """Files often number their groups. A few whole numbers, each shared by several nodes, become categories."""
        column = self.values(name)
        if isinstance(column, Categories) or column is not self.graph.columns.get(name) or self._is_landscape(name):
            return column
        known = ~np.isnan(column)
        distinct = np.unique(column[known])
        few = 0 < len(distinct) <= min(_MOST_NUMBERED_GROUPS, known.sum() / _FEWEST_NODES_A_GROUP)
        if not (few and all(value.is_integer() for value in distinct.tolist())):
            return column
        codes = np.where(known, np.searchsorted(distinct, column), -1).astype(np.int32)
        return Categories(codes, Labels.of(column_texts(distinct)))

    def document(self, name: str, nodes: Array | slice = slice(None)) -> MapColumn:
        """The values of these nodes, under the legend of all."""
        column, numbers = self.grouped(name), None
        if isinstance(column, Categories) and not isinstance(self.values(name), Categories):
            numbers = [float(text) for text in column.names]
        return MapColumn(
            name=name,
            label=self.label(name),
            values=narrowed((column.codes if isinstance(column, Categories) else column)[nodes]),
            numbers=numbers,
            legend=legend_of(column, landscape=self._is_landscape(name)),
        )

    def foremost(self, most: int) -> Array:
        """The nodes to name first: the leaders of the run's ranking, or else the best connected."""
        if self.result and self.result.display.rank:
            return leading_standings(self.result).order[:most]
        return np.argsort(-total_degrees(self.graph), kind="stable")[:most]

    def first_colour(self) -> str:
        """The graph's groups if it has a column of them, or else its landscape, or else the degree."""
        most = min(_MOST_GROUPS_AT_FIRST, self.graph.node_count / _FEWEST_NODES_A_GROUP)
        for name, column in self.graph.columns.items():
            if isinstance(column, Categories) and 1 < len(column.names) <= most:
                return name
        return next(filter(self._is_landscape, self.graph.columns), DEGREE)

    def _found(self) -> dict[str, Column]:
        if self.result is None:
            return {}
        result = self.result
        own, leading, staged = (
            result.methods[name].columns
            for name in (self.method or result.leading, result.leading, result.display.method)
        )
        return as_shown(result, {**own, **staged, **leading, **result.columns, **own})

    def _is_landscape(self, name: str) -> bool:
        """Numbers that walkers move over, or that lie over coordinates which came with the graph."""
        if self.result and name == self.result.display.colour:
            return self.result.display.landscape
        column = self.graph.columns.get(name)
        measured = isinstance(column, np.ndarray) and not np.array_equal(column, np.rint(column), equal_nan=True)
        return self.graph.positions is not None and measured and name.lower() not in ("x", "y", "z")
