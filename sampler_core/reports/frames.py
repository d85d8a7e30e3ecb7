"""A result as a pandas DataFrame."""

from typing import Any

import numpy as np

from sampler_core.errors import InputError
from sampler_core.parameters.base import unknown
from sampler_core.reports.csv_and_json import SHOWN_NAME, stacked_tables
from sampler_core.results.result import Result
from sampler_core.scenes.columns import method_for
from sampler_core.scenes.ranking import standings_of


def result_frame(result: Result, method: str | None) -> Any:
    try:
        import pandas as pd
    except ImportError:
        raise ImportError("to_frame needs pandas. Install it with: pip install pandas") from None
    if method is not None and (not isinstance(method, str) or method not in result.methods):
        raise InputError(unknown("method", method, list(result.methods)), parameter="method")
    if rows := stacked_tables(result):
        frame = pd.DataFrame(rows[1:], columns=rows[0])
        return frame if method is None or "Method" not in frame else frame[frame["Method"] == method]

    method = method or method_for(result, result.display.rank or result.display.colour)
    standings = standings_of(result, method)
    order, ranks = standings.order, standings.ranks[standings.order]
    columns: dict[str, Any] = {}
    if result.shown_names is not None:
        columns[SHOWN_NAME] = result.shown_names[order]
    if ranks.any():
        columns["rank"] = pd.arrays.IntegerArray(ranks, ranks == 0)
    for name, column in (*result.methods[method].columns.items(), *result.columns.items()):
        columns.setdefault(name, np.asarray(column[order]))
    labels = result.labels[order]
    integer_ids = result._provenance is not None and result._provenance.graph.origin.get("integer_ids")
    return pd.DataFrame(columns, index=pd.Index([*map(int, labels)] if integer_ids else labels, name="label"))
