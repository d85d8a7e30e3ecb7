"""Networks whose rows and columns are two kinds of node, such as people and events."""

from collections.abc import Sequence

import numpy as np

from sampler_core.graph.columns import Categories, Column
from sampler_core.graph.labels import Labels
from sampler_core.readers.context import Context
from sampler_core.wording import counted, quoted


def two_mode_nodes(
    rows: Sequence[str], columns: Sequence[str], context: Context, kinds: Sequence[str] = ("row", "column")
) -> tuple[Labels, dict[str, Column]]:
    """The ids of both kinds, rows first, and the column that tells them apart."""
    if not set(rows).isdisjoint(columns):
        rows, columns = [f"{kinds[0]} {name}" for name in rows], [f"{kinds[1]} {name}" for name in columns]
        context.note(
            f"Both kinds of node use the same ids, so their names start with {' or '.join(map(quoted, kinds))}."
        )
    return Labels.of([*rows, *columns]), mode_column(len(rows), len(columns), context)


def mode_column(first: int, second: int, context: Context) -> dict[str, Column]:
    context.note(f"A two-mode network: {counted(first, 'node')} of one kind and {second:,} of the other.")
    return {"mode": Categories(np.repeat(np.array([0, 1], np.int32), (first, second)), Labels.of(["1", "2"]))}
