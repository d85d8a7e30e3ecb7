"""Reading a file, from its path to a Graph."""

import os
import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.graph.labels import Labels
from sampler_core.parameters.base import parse_values
from sampler_core.progress import Progress, stage, unwatched
from sampler_core.readers.build.assembly import assemble
from sampler_core.readers.build.lookalikes import note_lookalikes
from sampler_core.readers.build.node_names import ID, find_positions, name_nodes, offer_names
from sampler_core.readers.build.node_table import read_node_columns
from sampler_core.readers.cells.ids import SHORTCUT_FROM, IdTable
from sampler_core.readers.context import Context
from sampler_core.readers.limits import Limits
from sampler_core.readers.options import READING_OPTIONS
from sampler_core.readers.preview import Preview, ReadingError
from sampler_core.readers.recognise.opening import open_node_table, read_draft
from sampler_core.readers.unpack.source import Source
from sampler_core.wording import counted, listed, quoted

_OPTIONS_IF_NEEDED = ("negative_weights", "repeated_edges", "decimal")
_Path = str | os.PathLike[str]


@dataclass(frozen=True)
class Reading:
    graph: Graph
    preview: Preview


def read_graph(path: _Path, *, nodes: _Path | None = None, **options: Any) -> Graph:
    """Read a graph from a file in any supported format, which is recognised by its content.

    `nodes` is a table with a row for each node. `options`, such as `directed=True` or `weight_column="cost"`, overrule
    what would be decided from the file: see docs/file-formats.md. The graph's `notes` say what was guessed and which
    lines were left out. A file that cannot be read raises InputError.
    """
    return read(path, options, nodes=nodes).graph


def read(
    path: _Path,
    options: Mapping[str, Any] | None = None,
    *,
    name: str | None = None,
    nodes: _Path | None = None,
    nodes_name: str | None = None,
    limits: Limits | None = None,
    progress: Progress = unwatched,
) -> Reading:
    """`name` and `nodes_name` are what the user calls the files. Raises ReadingError."""
    name = name or Path(path).name
    context = Context({}, limits or Limits.from_environment(), _rising(stage(progress, 0, 10, 7)))
    with _reporting(context):
        context.options = parse_values(READING_OPTIONS, options or {})
        with ExitStack() as cleanup:
            draft = read_draft(Source(Path(path), name, context, cleanup), context, cleanup)
        context.close_tallies()
        rows, directed = assemble(draft, context, stage(progress, 7, 10, 3))
        positions = find_positions(draft.columns, context, y_downwards=draft.y_downwards)
        given = {key: context.options[key] for key, value in (options or {}).items() if value is not None}
        origin: dict[str, Any] = {"file": name, "format": context.preview["format"], "options": given}
        origin |= {"generated": draft.generated} if draft.generated else {}
        graph = Graph(*rows, draft.ids, directed, draft.columns, positions, origin=origin, _sound=True)
        note_lookalikes(graph.labels, context)
        if graph.loop_count:
            context.note(f"Kept {counted(graph.loop_count, 'self-loop')}.")
        # A node table is matched against the final labels, unless it is to give them.
        table_names_nodes = nodes is not None and context.given("label_attribute") not in (None, ID, *draft.columns)
        if not table_names_nodes:
            graph = _named(graph, context, offered=[] if draft.ids_are_names else list(draft.columns))
        if nodes is not None:
            graph = attach_nodes(graph, nodes, nodes_name, limits=context.limits)
            offer_names(graph.columns, context)
        if table_names_nodes:
            graph = _named(graph, context, offered=[])
        if idle := [option for option in given if option not in (*context.preview["options"], *_OPTIONS_IF_NEEDED)]:
            context.note(f"Without effect on this file: {listed(idle)}.")
        progress(1)
        return Reading(
            replace(graph, notes=(*context.notes, *graph.notes), doubts=(*context.doubts, *graph.doubts)),
            context.preview,
        )


def attach_nodes(graph: Graph, path: _Path, name: str | None = None, *, limits: Limits | None = None) -> Graph:
    """The graph with a node table's columns, which replace any of the same name. Notes count the unmatched ids."""
    name = name or Path(path).name
    context = Context({}, limits or Limits.from_environment())
    code_page = graph.origin.get("options", {}).get("encoding")
    try:
        with ExitStack() as cleanup:
            source = Source(Path(path), name, context, cleanup, of_nodes=True)
            table = open_node_table(source, context, cleanup, code_page)
            columns = read_node_columns(table, graph.labels, graph.columns, context)
    except InputError as error:
        raise ReadingError(f"Node table {quoted(name)}: {_without_options(str(error))}", parameter="nodes") from None
    context.close_tallies()
    if replaced := [quoted(column) for column in columns if column in graph.columns]:
        context.note(f"It replaces the graph's own {listed(replaced)}.")
    positions = find_positions(columns, context)
    notes = [f"Node table {quoted(name)}: {_without_options(note)}" for note in context.notes]
    return replace(
        graph,
        columns={**graph.columns, **columns},
        positions=graph.positions if positions is None else positions,
        notes=(*graph.notes, *notes),
        origin={**graph.origin, "nodes": name, "node_tables": graph.origin.get("node_tables", 0) + 1},
    )


def warm_up() -> None:
    """Compile the readers' kernels."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.csv")
        path.write_text("source,target,weight\n1,2,0.5\n")
        read(path, limits=Limits())
    IdTable().number_names(Labels.numbered(SHORTCUT_FROM + 1))


def _named(graph: Graph, context: Context, offered: list[str]) -> Graph:
    columns = dict(graph.columns)
    return replace(graph, labels=name_nodes(graph.labels, columns, context, offered), columns=columns)


@contextmanager
def _reporting(context: Context) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        # The options that could mend it, though the reading did not get as far as settling them.
        for option in READING_OPTIONS:
            if option.name in (error.parameter, "format", "directed", "weighted"):
                context.preview["options"].setdefault(option.name, context.given(option.name))
        raise ReadingError(str(error), parameter=error.parameter, preview=context.preview) from None


def _rising(progress: Progress) -> Progress:
    """A file may be gone through more than once, and progress should not fall back."""
    highest = 0.0

    def report(share: float) -> None:
        nonlocal highest
        highest = max(highest, share)
        progress(highest)

    return report


def _without_options(sentences: str) -> str:
    """Reading options are for the graph's file, so advice to set one would mislead."""
    plain = re.sub(r"(If [^.]*, set encoding|Set encoding [^.]*)\.", "Save it as UTF-8 to be sure.", sentences)
    return re.sub(r" (If [^.]*, set \w+|Set member to .*)\.$|: set decimal if that is wrong", "", plain)
