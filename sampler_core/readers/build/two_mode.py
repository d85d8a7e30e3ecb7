"""Networks whose rows and columns are two kinds of node, such as people and events."""

from collections.abc import Sequence

import numpy as np

from sampler_core.graph.columns import Categories, Column
from sampler_core.graph.labels import Labels
from sampler_core.readers.context import Context
from sampler_core.wording import counted


def two_mode_nodes(rows: Sequence[str], columns: Sequence[str], context: Context) -> tuple[Labels, dict[str, Column]]:
    """The ids of both kinds, rows first, and the column that tells them apart."""
    if not set(rows).isdisjoint(columns):
        rows, columns = [f"row {name}" for name in rows], [f"column {name}" for name in columns]
        context.note("Both kinds of node are numbered from 1, so their names start with “row” or “column”.")
    return Labels.of([*rows, *columns]), mode_column(len(rows), len(columns), context)


def mode_column(first: int, second: int, context: Context) -> dict[str, Column]:
    context.note(f"A two-mode network: {counted(first, 'node')} of one kind and {second:,} of the other.")
    return {"mode": Categories(np.repeat(np.array([0, 1], np.int32), (first, second)), Labels.of(["1", "2"]))}
