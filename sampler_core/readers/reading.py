"""From a file or a data frame to a Graph."""

import tempfile
import warnings
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np

from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.graph.labels import Labels
from sampler_core.notebook import notebook_progress
from sampler_core.parameters.base import parse_values
from sampler_core.progress import Progress, stage, unwatched
from sampler_core.readers.attaching import attach_nodes
from sampler_core.readers.build.assembly import assemble
from sampler_core.readers.build.lookalikes import note_lookalikes
from sampler_core.readers.build.node_names import ID, find_positions, name_nodes, offer_names
from sampler_core.readers.build.shown_names import with_shown_names
from sampler_core.readers.cells.ids import SHORTCUT_FROM, IdTable
from sampler_core.readers.context import Context
from sampler_core.readers.formats.data_frame import FrameTable
from sampler_core.readers.inputs import file_name, open_input
from sampler_core.readers.limits import Limits
from sampler_core.readers.options import READING_OPTIONS
from sampler_core.readers.preview import DoubtWarning, Preview, ReadingError
from sampler_core.readers.recognise.opening import read_draft
from sampler_core.wording import counted, listed

_OPTIONS_IF_NEEDED = ("negative_weights", "repeated_edges", "decimal", "nodes_decimal")


@dataclass(frozen=True)
class Reading:
    graph: Graph
    preview: Preview


def read_graph(path: Any, *, nodes: Any = None, **options: Any) -> Graph:
    """Read a graph from a file in any supported format, or from a table of edges.

    `path` is a path, an open file, or a pandas, polars or Arrow table. So is `nodes`, a table with a row for each node.
    `options`, such as `directed=True` or `weight_column="cost"`, overrule what would be decided from the content: see
    docs/file-formats.md. The graph's `notes` say what was guessed and which lines were left out. A guess that the
    values do not clearly support is in its `doubts`, and gives a DoubtWarning. What cannot be read raises InputError.
    """
    with notebook_progress("Reading") as progress:
        graph = read(path, options, nodes=nodes, progress=progress).graph
    for doubt in graph.doubts:
        warnings.warn(doubt, DoubtWarning, stacklevel=2)
    return graph


def read(
    edges: Any,
    options: Mapping[str, Any] | None = None,
    *,
    name: str | None = None,
    nodes: Any = None,
    nodes_name: str | None = None,
    limits: Limits | None = None,
    progress: Progress = unwatched,
) -> Reading:
    """`name` and `nodes_name` are what the user calls the files. Raises ReadingError."""
    name = name or file_name(edges)
    context = Context({}, limits or Limits.from_environment(), _rising(stage(progress, 0, 10, 7)))
    with _reporting(context):
        context.options = parse_values(READING_OPTIONS, options or {})
        with ExitStack() as cleanup:
            source = open_input(edges, name, context, cleanup)
            draft = read_draft(source, context, cleanup)
        context.close_tallies()
        rows, directed = assemble(draft, context, stage(progress, 7, 10, 3))
        positions = find_positions(draft.columns, context, y_downwards=draft.y_downwards)
        given = {key: context.options[key] for key, value in (options or {}).items() if value is not None}
        origin: dict[str, Any] = {"file": name} if name else {}
        origin |= {"format": context.preview["format"], "options": given}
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
            graph = attach_nodes(
                graph, nodes, nodes_name, options=given, preview=context.preview, limits=context.limits
            )
            offer_names(graph.columns, context)
        if table_names_nodes:
            graph = _named(graph, context, offered=[])
        graph = with_shown_names(graph, context.given("name_column"), context.preview)
        if isinstance(source, FrameTable) and _has_integer_ids(graph, source, context.preview):
            graph = replace(graph, origin={**graph.origin, "integer_ids": True})
        if idle := [option for option in given if option not in (*context.preview["options"], *_OPTIONS_IF_NEEDED)]:
            context.note(f"Without effect on this file: {listed(idle)}.")
        progress(1)
        graph = replace(graph, notes=(*context.notes, *graph.notes), doubts=tuple(context.doubts))
        return Reading(graph, context.preview)


def warm_up() -> None:
    """Compile the readers' kernels."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "edges.csv")
        path.write_text("source,target,weight\n1,2,0.5\n")
        read(path, limits=Limits())
    IdTable().number(np.arange(2))
    IdTable().number_names(Labels.numbered(SHORTCUT_FROM + 1))


def _has_integer_ids(graph: Graph, table: FrameTable, preview: Preview) -> bool:
    ends = [preview["options"].get(f"{end}_column") or "" for end in ("source", "target")]
    return all(map(table.holds_integers, ends)) and not graph.labels.block.tobytes().translate(None, b"-0123456789\0")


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
