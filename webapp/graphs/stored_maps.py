"""The map of a stored graph: a first picture at once, and then the finished one."""

from pathlib import Path

import numpy as np

from sampler_core.arrays import Bools, Floats
from sampler_core.layouts.placing import is_quick, place
from sampler_core.progress import Progress
from sampler_core.scenes.binary import pack
from sampler_core.scenes.map_columns import MapColumns
from sampler_core.scenes.maps import NodeMap, fitted
from sampler_core.scenes.selections import read_conditions, select
from webapp import storage
from webapp.api.products import obtain
from webapp.graphs.models import Graph
from webapp.jobs.claims import Claim
from webapp.jobs.models import Job, Queue
from webapp.storage.memory_cache import MemoryCache

# A stored map is a folder of these two.
DOCUMENT, _PLACES = "map.bin", "places.npy"

_cached_places = MemoryCache[Floats](lambda folder: np.load(folder / _PLACES, mmap_mode="r"), most=4)


def map_job(row: Graph, *, finished: bool = True) -> Job:
    """A first picture is ordered only where the finished map would keep someone waiting."""
    if is_quick(row.open()) or _same_map(row):
        return row.product("graph-map", "map", finished=True)
    job = row.product("graph-map", "map" if finished else "first-map", finished=finished)
    # The short queue has the small runs, which must not wait behind a layout.
    job.queue = Queue.LONG if finished else Queue.SHORT
    return job


def build_map(claim: Claim) -> list[Job]:
    row, finished = Graph.objects.get(pk=claim.job.work_id), claim.job.arguments["finished"]
    _build(row, claim.job.key, finished, claim.progress)
    return [] if finished else [map_job(row)]


def map_file(row: Graph, *, finished: bool) -> Path:
    """For a request, which waits. A first picture does only while there is nothing better."""
    job = map_job(row)
    return storage.local(obtain(job if storage.exists(job.key) else map_job(row, finished=finished))) / DOCUMENT


def awaited_map(row: Graph, *, finished: bool = True) -> NodeMap:
    """For a request, which waits."""
    return NodeMap(row.open(), _cached_places(obtain(map_job(row, finished=finished))))


def built_map(row: Graph, progress: Progress) -> NodeMap:
    """For a job, which must not wait for another, since it may hold the only worker."""
    key = map_job(row).key
    _build(row, key, True, progress)
    return NodeMap(row.open(), _cached_places(key))


def selected(row: Graph, columns: MapColumns, where: str) -> Bools:
    conditions = read_conditions(where)
    return select(conditions, columns, awaited_map(row) if any(each.lasso for each in conditions) else None)


def _same_map(row: Graph) -> str | None:
    """The key of the map of the graph that this one only adds columns to, if that is there."""
    before = row.previous if "extends" in row.recipe else None
    if before is None or before.nodes != row.nodes or row.open().positions is not None:
        return None
    key = before.product("graph-map", "map").key
    return key if storage.exists(key) and before.open().positions is None else None


def _build(row: Graph, key: str, finished: bool, progress: Progress) -> None:
    if storage.exists(key):
        return
    if known := _same_map(row):
        places = _cached_places(known)
    else:
        places = fitted(place(row.open(), progress=progress, rough=not finished))
    node_map = NodeMap(row.open(), places)
    with storage.writing(key) as folder:
        folder.mkdir()
        np.save(folder / _PLACES, node_map.places)
        (folder / DOCUMENT).write_bytes(pack(node_map.document(finished=finished)))
