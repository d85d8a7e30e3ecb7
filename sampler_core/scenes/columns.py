"""Finding a result's columns, and cutting columns down to the drawn nodes."""

from collections.abc import Mapping

import numpy as np

from sampler_core.arrays import Array, Floats
from sampler_core.graph.columns import Categories, Column, column_values
from sampler_core.graph.labels import Labels
from sampler_core.results.parts import Term
from sampler_core.results.result import Result
from sampler_core.scenes.types import SceneColumn

_COMPANIONS = ("_se", "_low", "_high")
# Up to this many categories keep their numbers, which a trace's groups refer to.
_MOST_CATEGORIES_KEPT = 10_000


def find_column(result: Result, method: str, name: str | None) -> Column | None:
    """The method's column of that name, or else the result's."""
    return {**result.columns, **result.methods[method].columns}.get(name or "")


def as_shown(result: Result, columns: Mapping[str, Column]) -> dict[str, Column]:
    """With names in place of labels, where a column's values are nodes."""
    shown = dict(columns)
    for name in result.display.of_nodes if result.shown_names is not None else ():
        if isinstance(column := columns.get(name), Categories):
            nodes = result.labels.find(list(column.names))
            shown[name] = Categories(column.codes, Labels.of(result.names.take(nodes.tolist())))
    return shown


def method_for(result: Result, name: str | None) -> str:
    """Whose values of a column to show: the leading method's, unless only the walkers on the stage have them."""
    staged = result.display.method
    only_staged = find_column(result, result.leading, name) is None and name in result.methods[staged].columns
    return staged if only_staged else result.leading


def main_names(columns: Mapping[str, Column]) -> list[str]:
    """The columns that are not the standard error or the interval of another."""
    companions = {name + suffix for name in columns for suffix in _COMPANIONS}
    return [name for name in columns if name not in companions]


def interval_of(columns: Mapping[str, Column], name: str) -> tuple[Floats, Floats] | None:
    low, high = columns.get(f"{name}_low"), columns.get(f"{name}_high")
    return (low, high) if isinstance(low, np.ndarray) and isinstance(high, np.ndarray) else None


def term_of(result: Result, name: str) -> Term:
    return result.terms.get(name) or Term(name, "")


def finite_range(values: Floats) -> tuple[float, float] | None:
    finite = values[np.isfinite(values)]
    return (float(finite.min()), float(finite.max())) if len(finite) else None


def scene_column(name: str, label: str, column: Column, nodes: Array) -> SceneColumn:
    if not isinstance(column, Categories):
        low, high = finite_range(column) or (None, None)
        values = column_values(column[nodes])
        return SceneColumn(name=name, label=label, kind="number", values=values, categories=[], low=low, high=high)
    drawn = column[nodes] if len(column.names) <= _MOST_CATEGORIES_KEPT else Categories.of(column[nodes].tolist())
    codes = [None if code < 0 else code for code in drawn.codes.tolist()]
    names = list(drawn.names)
    return SceneColumn(name=name, label=label, kind="category", values=codes, categories=names, low=None, high=None)


def result_columns(result: Result, columns: Mapping[str, Column], nodes: Array) -> list[SceneColumn]:
    errors = {f"{name}_se" for name in columns}
    return [
        scene_column(name, term_of(result, name).label, column, nodes)
        for name, column in as_shown(result, columns).items()
        if name not in errors
    ]
