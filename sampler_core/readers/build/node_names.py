"""Nodes' names and coordinates, from their columns."""

from collections import Counter
from collections.abc import Mapping, Sequence

import numpy as np

from sampler_core.arrays import Floats
from sampler_core.errors import InputError
from sampler_core.graph.columns import Categories, Column, column_values
from sampler_core.graph.labels import Labels
from sampler_core.readers.context import Context
from sampler_core.readers.decode.text import SPACES
from sampler_core.readers.tables.column_names import no_such, plain
from sampler_core.wording import counted, quoted

ID = "id"
_NAME_ATTRIBUTES = ("label", "name", "sharedname")
_AXES = (("x", "y"), ("posx", "posy"), *((east, "lat") for east in ("lon", "lng", "long")), ("longitude", "latitude"))


def name_nodes(ids: Labels, columns: dict[str, Column], context: Context, offered: Sequence[str]) -> Labels:
    """The labels. The column that gives them leaves `columns`, and the file's own ids join it.

    Unless the user names a column, only those in `offered` are tried.
    """
    wanted = context.given("label_attribute")
    if not columns and wanted is None:
        return ids
    choices = offer_names(columns, context)
    if wanted is not None and wanted not in choices:
        raise no_such("node attribute", wanted, choices, "label_attribute")
    usual = sorted((name for name in offered if plain(name) in _NAME_ATTRIBUTES), key=plain)
    doubts = []
    for attribute in usual if wanted is None else [wanted] if wanted != ID else []:
        names = [_as_name(value) or id_ for value, id_ in zip(column_values(columns[attribute]), ids, strict=True)]
        name, uses = Counter(names).most_common(1)[0]
        if uses > 1:
            doubts.append(f"{uses:,} nodes have the {quoted(attribute)} {quoted(name)}")
            continue
        longest = max(len(name.encode()) for name in names)
        if wanted is None and longest > context.limits.id_bytes:  # as when a label holds a whole table
            doubts.append(f"a {quoted(attribute)} is too long for a name")
            continue
        context.limits.check("id_bytes", longest)
        labels = Labels.of(names)
        del columns[attribute]
        context.settle("label_attribute", attribute)
        if labels != ids:
            columns[ID if ID not in columns else "file id"] = Categories(np.arange(len(ids), dtype=np.int32), ids)
            if wanted is None:
                context.note(f"Nodes are named by their {quoted(attribute)}. For the ids, set label_attribute to id.")
        return labels
    if doubts and wanted is not None:
        raise InputError(f"Names must be distinct, and {doubts[0]}.", parameter="label_attribute")
    if doubts:
        context.note(f"Nodes are named by their ids, because {doubts[0]}.")
    return ids


def offer_names(columns: Mapping[str, Column], context: Context) -> list[str]:
    """Put the attributes that could name the nodes in the preview."""
    choices = context.preview["choices"]
    choices["label_attribute"] = list(dict.fromkeys([ID, *choices.get("label_attribute", ()), *columns]))
    context.preview["options"].setdefault("label_attribute", ID)
    return choices["label_attribute"]


def find_positions(columns: Mapping[str, Column], context: Context, *, y_downwards: bool = False) -> Floats | None:
    numeric = {plain(name): column for name, column in columns.items() if not isinstance(column, Categories)}
    for across, up in _AXES:
        if across in numeric and up in numeric:
            positions = np.column_stack((numeric[across], -numeric[up] if y_downwards else numeric[up]))
            if lacking := int((~np.isfinite(positions)).any(axis=1).sum()):
                context.note(
                    f"The coordinates are not used for drawing, as they are missing for {counted(lacking, 'node')}."
                )
            elif (positions != positions[0]).any():  # some programs write zeros for a graph with no layout
                return positions
    return None


def _as_name(value: str | float | None) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() else repr(value)
    return (value or "").strip(SPACES)
