"""Adding a node table's columns to a graph."""

import re
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import replace
from typing import Any

from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.readers.build.node_names import find_positions
from sampler_core.readers.build.node_table import read_node_columns
from sampler_core.readers.context import Context
from sampler_core.readers.inputs import file_name, open_input
from sampler_core.readers.limits import Limits
from sampler_core.readers.options import NODE_TABLE_OPTIONS, NODES
from sampler_core.readers.preview import Preview, ReadingError, empty_preview
from sampler_core.readers.recognise.opening import open_node_table
from sampler_core.wording import listed, quoted

_OPTIONS = [option.name for option in NODE_TABLE_OPTIONS]
_ADVICE = re.compile(
    rf"“[^”]*”|(?:(?<=[Ss]et )|(?<=[Tt]urn ))(?:{'|'.join(name.removeprefix(NODES) for name in _OPTIONS)})\b"
)


def attach_nodes(
    graph: Graph,
    nodes: Any,
    name: str | None = None,
    *,
    options: Mapping[str, Any] | None = None,
    preview: Preview | None = None,
    limits: Limits | None = None,
) -> Graph:
    """The graph with a node table's columns, which replace any of the same name. Notes count the unmatched ids.

    Of the checked `options`, those that start with `nodes_` apply. `preview` gains their values and the table's doubts.
    """
    name, preview = name or file_name(nodes), preview or empty_preview()
    given = {option: value for option, value in (options or {}).items() if option in _OPTIONS and value is not None}
    context = Context(
        {key.removeprefix(NODES): value for key, value in given.items()}, limits or Limits.from_environment()
    )

    def worded(sentences: str) -> str:
        """Advice to set `sheet` is about the node table's sheet."""
        advice = _ADVICE.sub(lambda found: found[0] if found[0].startswith("“") else NODES + found[0], sentences)
        return f"Node table {quoted(name)}: {advice}" if name else f"Node table: {advice}"

    try:
        with ExitStack() as cleanup:
            source = open_input(nodes, name, context, cleanup, of_nodes=True)
            table = open_node_table(source, context, cleanup, graph.origin.get("options", {}).get("encoding"))
            columns = read_node_columns(table, graph.labels, graph.columns, context)
    except InputError as error:
        if error.parameter:
            context.preview["options"].setdefault(error.parameter, None)
        raise ReadingError(worded(str(error)), parameter="nodes", preview=preview) from None
    finally:
        _show_options(context.preview, preview)
    context.close_tallies()
    if replaced := [quoted(column) for column in columns if column in graph.columns]:
        context.note(f"It replaces the graph's own {listed(replaced)}.")
    positions = find_positions(columns, context)
    for doubt in context.preview["doubts"]:
        other = {NODES + option: value for option, value in doubt["options"].items()}
        preview["doubts"].append({"text": worded(doubt["text"]), "options": other})
    origin = {**graph.origin, "nodes": name, "node_tables": graph.origin.get("node_tables", 0) + 1}
    if given:
        origin["options"] = {**origin.get("options", {}), **given}
    if name is None:  # no command can read the table again
        origin["given_columns"] = list(columns)
    return replace(
        graph,
        columns={**graph.columns, **columns},
        positions=graph.positions if positions is None else positions,
        notes=(*graph.notes, *map(worded, context.notes)),
        doubts=(*graph.doubts, *map(worded, context.doubts)),
        origin=origin,
    )


def _show_options(own: Preview, preview: Preview) -> None:
    """The table's options take the place of an earlier table's."""
    pairs: list[tuple[dict[str, Any], dict[str, Any]]] = [(own[part], preview[part]) for part in ("options", "choices")]
    for found, shown in pairs:
        for option in _OPTIONS:
            shown.pop(option, None)
            if (unprefixed := option.removeprefix(NODES)) in found:
                shown[option] = found[unprefixed]
