"""A source is what a user brought. Each way of reading it is a graph, which never changes once it is made."""

import uuid
from typing import Any

from django.conf import settings
from django.db import models
from django.db.models.signals import post_delete

import sampler_core
from sampler_core.graph.storage import open_graph
from webapp.fields import Document
from webapp.jobs.models import Job, Queue, Work
from webapp.jobs.removal import free_files
from webapp.storage.memory_cache import MemoryCache

LONGEST_NAME = 255
# Up to this many nodes and edges together, whatever is derived from a graph takes a second or so.
SMALL_GRAPH = 1_000_000

_cached_graph = MemoryCache(open_graph, most=4)


class Source(models.Model):
    """An upload, a generator's settings or an example. Uploaded files are stored under its id."""

    id = models.UUIDField(primary_key=True, default=uuid.uuid4)
    name = models.CharField(max_length=LONGEST_NAME)
    example = models.CharField(max_length=64, blank=True)
    # Owns its graphs and their runs too. Null where there are no accounts.
    owner = models.ForeignKey(settings.AUTH_USER_MODEL, models.CASCADE, null=True, related_name="sources")
    # The bytes of its uploads.
    size = models.BigIntegerField(default=0)

    def __str__(self) -> str:
        return self.name


class Graph(Work):
    # Left to Django, the way back from a work would be `graph`, which a run needs for its own.
    work_ptr = models.OneToOneField(Work, models.CASCADE, parent_link=True, primary_key=True, related_name="as_graph")
    source = models.ForeignKey(Source, models.CASCADE, related_name="graphs")
    # The graph that this one reads again, or attaches a node table to.
    previous = models.ForeignKey("self", models.SET_NULL, null=True, related_name="+")
    # How to make it: see `recipes.Recipe`.
    recipe = Document()
    preview = Document(null=True)
    nodes = models.BigIntegerField(null=True)
    edges = models.BigIntegerField(null=True)
    directed = models.BooleanField(null=True)
    weighted = models.BooleanField(null=True)
    notes = Document(default=list)
    columns = Document(default=list)
    # The generator's `model` and `parameters`, if the file says that it was generated.
    generated = Document(default=dict)

    @property
    def key(self) -> str:
        return f"{self.pk}/graph"

    @property
    def queue(self) -> Queue:
        """The queue for jobs that pass over the whole graph."""
        return Queue.SHORT if (self.nodes or 0) + (self.edges or 0) <= SMALL_GRAPH else Queue.LONG

    def open(self) -> "sampler_core.Graph":
        return _cached_graph(self.key)

    def summary_job(self) -> Job:
        return self.product("graph-summary", "summary.json")

    def scene_job(self) -> Job:
        return self.product("graph-scene", "scene.json")

    def export_job(self, extension: str) -> Job:
        return self.product("graph-export", f"graph.{extension}", extension=extension)

    def product(self, kind: str, name: str, **arguments: Any) -> Job:
        # Each release builds its own, so their formats are free to change.
        key = f"{self.pk}/products/{sampler_core.__version__}/{name}"
        return Job(work_id=self.pk, kind=kind, key=key, arguments=arguments, queue=self.queue)


post_delete.connect(free_files, Source)
