"""Starting a graph: storing what the user brought, and writing down how a worker is to make the graph from it."""

import uuid
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NotRequired, TypedDict, cast

import numpy as np
from django.conf import settings
from django.core.files.uploadedfile import TemporaryUploadedFile

from sampler_core.arrays import Bools
from sampler_core.errors import InputError
from sampler_core.generators.registry import find_generator
from sampler_core.parameters.base import Values, parse_values
from sampler_core.readers.options import NODES, READING_OPTIONS
from sampler_core.wording import counted
from webapp import storage
from webapp.accounts.limits import within_limits
from webapp.accounts.models import User
from webapp.api.bodies import check_upload_size
from webapp.graphs.examples import Example
from webapp.graphs.models import LONGEST_NAME, SMALL_GRAPH, Graph, Source
from webapp.jobs import scheduling
from webapp.jobs.models import Job, Queue, Status
from webapp.jobs.removal import remove_now

_SMALL_UPLOAD_BYTES = 16 * 2**20


class Upload(TypedDict):
    key: str
    name: str
    size: int
    # A node table's reading options, once a later table has taken over those of the recipe.
    options: NotRequired[Values]


class Recipe(TypedDict, total=False):
    """One of `file` with `options`, `model` with `values`, `builtin`, and `part_of` with `selection`. All is stored."""

    file: Upload
    options: Values
    model: str
    values: Values
    builtin: str
    # The keys of a graph, and of the positions of the nodes to take from it.
    part_of: str
    selection: str
    # Node tables, in the order in which to attach them.
    tables: list[Upload]
    # A stored graph to start from, so that the file is not read again and keeps the reading that it had.
    extends: str
    # Whether that graph has the last table already, and lacks only the choice of shown names.
    has_tables: bool


def from_upload(
    owner: User | None,
    content: TemporaryUploadedFile | str,
    table: TemporaryUploadedFile | None,
    name: str,
    options: Mapping[str, Any],
) -> Graph:
    """From a file, or from pasted text."""
    recipe = Recipe(options=_checked(options))
    source = Source(owner=owner, name=name or ("Pasted text" if isinstance(content, str) else content.name or ""))
    with _uploading(source) as prefix:
        recipe["file"] = _store(f"{prefix}/file", content)
        recipe["tables"] = [_store(f"{prefix}/nodes", table)] if table is not None else []
        return _start(source, recipe)


def from_generator(
    owner: User | None, model: str, parameters: Mapping[str, Any], name: str = "", example: str = ""
) -> Graph:
    generator = find_generator(model)
    values = generator.parse(parameters, settings.LIMITS.edges)
    if values["nodes"] > settings.LIMITS.nodes:
        raise InputError(f"nodes is past the limit of {settings.LIMITS.nodes:,}.", parameter="nodes")
    name = name or f"{generator.label}, {counted(values['nodes'], 'node')}"
    return _start(Source(owner=owner, name=name, example=example), Recipe(model=model, values=values))


def from_example(owner: User | None, example: Example) -> Graph:
    """The graph that this example made before, if it is still there."""
    made = Graph.objects.filter(source__owner=owner, source__example=example.name, previous=None)
    if graph := made.exclude(status__in=(Status.FAILED, Status.CANCELLED)).exclude(cancelling=True).first():
        return graph
    if example.builtin:
        return _start(Source(owner=owner, name=example.title, example=example.name), Recipe(builtin=example.builtin))
    return from_generator(owner, example.model or "", example.model_parameters, example.title, example.name)


def from_selection(graph: Graph, chosen: Bools, name: str) -> Graph:
    nodes = np.flatnonzero(chosen).astype(np.int32)
    name = name or f"{counted(len(nodes), 'node')} of {graph.source.name}"[:LONGEST_NAME]
    source = Source(owner=graph.source.owner, name=name)
    with _uploading(source) as prefix:
        recipe = Recipe(part_of=graph.key, selection=f"{prefix}/selection.npy")
        with storage.writing(recipe["selection"]) as path:
            np.save(path, nodes)
        return _start(source, recipe, queue=graph.queue)


def read_again(graph: Graph, options: Mapping[str, Any]) -> Graph:
    before, checked = graph.recipe.get("options", {}), _checked(options)
    changed = {name for name in before | checked if before.get(name) != checked.get(name)}
    recipe = cast(Recipe, graph.recipe | {"options": checked})
    if "extends" not in recipe and graph.status == Status.DONE:
        recipe |= {"extends": graph.key, "has_tables": True}
    # What can change without reading the graph's own file again.
    later = {"name_column", *(name for name in changed if name.startswith(NODES) and not recipe.get("has_tables"))}
    if changed and changed <= later and "extends" in recipe:
        return _start(graph.source, recipe, graph)
    if "file" not in recipe:
        raise InputError("This graph did not come from a file, so there is nothing to read again.")
    return _start(graph.source, Recipe(file=recipe["file"], options=checked, tables=recipe["tables"]), graph)


def with_table(graph: Graph, table: TemporaryUploadedFile, options: Mapping[str, Any]) -> Graph:
    """`options` are the new table's, and may choose the shown names."""
    before = graph.recipe.get("options", {})
    own = {name: value for name, value in before.items() if name.startswith(NODES)}
    kept = {name: value for name, value in before.items() if name not in own}
    earlier = graph.recipe.get("tables", [])
    checked = kept | _checked(options)
    with _uploading(graph.source) as prefix:
        tables = [*earlier[:-1], *(last | {"options": own} for last in earlier[-1:]), _store(f"{prefix}/nodes", table)]
        recipe = graph.recipe | {"tables": tables, "options": checked, "extends": graph.key, "has_tables": False}
        return _start(graph.source, cast(Recipe, recipe), graph)


def _checked(options: Mapping[str, Any]) -> Values:
    values = parse_values(READING_OPTIONS, options)
    return {name: values[name] for name, value in options.items() if value is not None}


@contextmanager
def _uploading(source: Source) -> Iterator[str]:
    """A prefix for new files, which go again if the graph cannot be started."""
    prefix = f"{source.pk}/{uuid.uuid4().hex}"
    try:
        yield prefix
    except BaseException:
        remove_now(prefix)
        raise


def _store(key: str, content: TemporaryUploadedFile | str) -> Upload:
    if not isinstance(content, str):
        storage.adopt(key, Path(content.temporary_file_path()))
        return Upload(key=key, name=content.name or "", size=content.size or 0)
    text = content.encode()
    check_upload_size(len(text), "text")
    with storage.writing(key) as path:
        path.write_bytes(text)
    return Upload(key=key, name="pasted.txt", size=len(text))


def _start(source: Source, recipe: Recipe, previous: Graph | None = None, queue: Queue | None = None) -> Graph:
    graph = Graph(source=source, recipe=recipe, previous=previous)
    queue = queue or (Queue.SHORT if _is_small(recipe) else Queue.LONG)
    uploaded = storage.size(str(source.pk))
    with within_limits(source.owner, uploaded - source.size):
        source.size = uploaded
        if previous is None:
            source.save(force_insert=True)
        else:
            Source.objects.filter(pk=source.pk).update(size=uploaded)
        scheduling.start(graph, Job(work_id=graph.id, kind="graph", key=f"{graph.id}/graph", queue=queue))
    return graph


def _is_small(recipe: Recipe) -> bool:
    if "model" in recipe:
        values = recipe["values"]
        return values["nodes"] + find_generator(recipe["model"]).expected_edges(values) <= SMALL_GRAPH
    uploads = [*recipe.get("tables", []), *([recipe["file"]] if "file" in recipe else [])]
    return sum(upload["size"] for upload in uploads) <= _SMALL_UPLOAD_BYTES
