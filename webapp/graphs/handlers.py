"""The jobs of a graph."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
from django.conf import settings

import sampler_core
from sampler_core.errors import InputError
from sampler_core.generators.registry import find_generator
from sampler_core.graph import views
from sampler_core.graph.columns import Categories
from sampler_core.graph.storage import open_graph, save_graph
from sampler_core.graph.summary import summarise
from sampler_core.progress import Progress, stage
from sampler_core.readers.attaching import attach_nodes
from sampler_core.readers.build.shown_names import with_shown_names
from sampler_core.readers.options import NODES
from sampler_core.readers.preview import Preview, ReadingError, empty_preview
from sampler_core.readers.reading import read
from sampler_core.scenes.excerpts.building import graph_scene
from sampler_core.sweeps.request import recipe as made_by
from sampler_core.wording import counted
from webapp import storage
from webapp.graphs.exports import EXPORTS
from webapp.graphs.models import Graph
from webapp.graphs.recipes import Recipe
from webapp.graphs.stored_maps import built_map, map_job
from webapp.jobs.claims import Claim
from webapp.jobs.models import Job


def make_graph(claim: Claim) -> list[Job]:
    row = _row(claim)
    same_row = Graph.objects.filter(pk=row.pk)
    try:
        graph, preview = _follow(row, stage(claim.progress, 0, 1, 0.9))
    except ReadingError as error:
        same_row.update(preview=error.preview)
        raise
    with storage.writing(row.key) as path:
        save_graph(graph, path)
    same_row.update(
        preview=preview,
        nodes=graph.node_count,
        edges=graph.edge_count,
        directed=graph.directed,
        weighted=graph.weighted,
        notes=graph.notes,
        generated=_generated(graph),
        columns=[{"name": name, "numeric": not isinstance(data, Categories)} for name, data in graph.columns.items()],
    )
    return [map_job(same_row.get(), finished=False)]


def build_summary(claim: Claim) -> None:
    storage.write_json(claim.job.key, summarise(_row(claim).open()))


def build_scene(claim: Claim) -> None:
    storage.write_json(claim.job.key, graph_scene(built_map(_row(claim), claim.progress)))


def build_export(claim: Claim) -> None:
    claim.write(EXPORTS[claim.job.arguments["extension"]].chunks(_row(claim).open()))


def _row(claim: Claim) -> Graph:
    return Graph.objects.get(pk=claim.job.work_id)


def _generated(graph: sampler_core.Graph) -> dict[str, object]:
    with suppress(InputError):
        generator, values = made_by(graph)
        return {"model": generator.name, "parameters": generator.parse(values)}
    return {}


def _part(recipe: Recipe) -> sampler_core.Graph:
    if not storage.exists(recipe["part_of"]):
        raise InputError("The graph that these nodes were selected from has been deleted.")
    whole, nodes = open_graph(storage.local(recipe["part_of"])), np.load(storage.local(recipe["selection"]))
    note = f"This graph is a selection: {len(nodes):,} of another graph's {counted(whole.node_count, 'node')}."
    return replace(views.subgraph(whole, nodes), notes=(note,))


def _follow(row: Graph, progress: Progress) -> tuple[sampler_core.Graph, Preview]:
    recipe: Recipe = row.recipe
    options, preview = recipe.get("options", {}), empty_preview()
    # The recipe's options for a node table are the last table's.
    tables = [(table, table.get("options", {})) for table in recipe.get("tables", [])]
    tables[-1:] = [(table, options) for table, _ in tables[-1:]]
    if "extends" in recipe:
        graph, tables = open_graph(storage.local(recipe["extends"])), [] if recipe.get("has_tables") else tables[-1:]
        preview |= Graph.objects.get(pk=recipe["extends"].partition("/")[0]).preview or preview
    elif "file" in recipe:
        file, (first, own) = recipe["file"], tables[0] if tables else (None, options)
        given = {name: value for name, value in options.items() if not name.startswith(NODES) and name != "name_column"}
        reading = read(
            storage.local(file["key"]),
            given | {name: value for name, value in own.items() if name.startswith(NODES)},
            name=file["name"],
            nodes=storage.local(first["key"]) if first else None,
            nodes_name=first["name"] if first else None,
            limits=settings.LIMITS,
            progress=progress,
        )
        graph, preview, tables = reading.graph, reading.preview, tables[1:]
    elif "part_of" in recipe:
        graph = _part(recipe)
        preview["doubts"] = [{"text": doubt, "options": {}} for doubt in graph.doubts]
    elif "model" in recipe:
        graph = find_generator(recipe["model"]).build(recipe["values"], progress)
    else:
        import networkx  # slow to import, and only the examples need it

        origin = {"example": row.source.example, "file": f"{row.source.example}.graphml"}
        graph = replace(sampler_core.Graph.from_networkx(getattr(networkx, recipe["builtin"])()), origin=origin)
    for table, own in tables:
        path = storage.local(table["key"])
        graph = attach_nodes(graph, path, table["name"], options=own, preview=preview, limits=settings.LIMITS)
    if recipe.keys() & {"file", "extends"}:
        try:
            graph = with_shown_names(graph, options.get("name_column"), preview)
        except InputError as error:
            raise ReadingError(str(error), parameter=error.parameter, preview=preview) from None
    progress(1)
    return graph, preview
