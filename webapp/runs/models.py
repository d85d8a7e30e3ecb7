"""A run is one question put to one graph."""

import hashlib
import json
from typing import Any

from django.db import models

from sampler_core import __version__
from sampler_core.results.result import Result
from sampler_core.results.storage import open_result
from webapp.fields import Document, Sentence
from webapp.graphs.models import LONGEST_NAME, Graph
from webapp.jobs.models import Job, Queue, Status, Work
from webapp.storage.memory_cache import MemoryCache

cached_result = MemoryCache[Result](open_result, most=8)


class Run(Work):
    graph = models.ForeignKey(Graph, models.CASCADE, related_name="runs")
    name = models.CharField(max_length=LONGEST_NAME, blank=True)
    analysis = models.CharField(max_length=64)
    question = models.CharField(max_length=64)
    # The parameters that were asked for, and all those that were used.
    given = Document()
    parameters = Document(null=True)
    # Values that were changed after the run, which the answer and every product follow.
    controls = Document(default=dict)
    # Empty until there is a result.
    answer = Sentence(blank=True)
    partial = models.BooleanField(default=False)
    # While it runs: how many jobs the latest interim result pools, what it says, and when the next may be built.
    interim = models.PositiveIntegerField(default=0)
    interim_answer = Sentence(blank=True)
    interim_due = models.DateTimeField(null=True)
    # Whoever has this key may read the run and its graph.
    share = models.CharField(max_length=64, blank=True, db_index=True)

    @property
    def has_result(self) -> bool:
        return self.status in (Status.DONE, Status.CANCELLED) and bool(self.answer)

    @property
    def live_interim(self) -> int:
        return 0 if self.ended else self.interim

    @property
    def current_answer(self) -> str:
        return self.interim_answer if self.live_interim else self.answer

    def interim_key(self, pooled: int) -> str:
        """A prefix, which holds `result`."""
        return f"{self.scratch}/interim/{pooled}"

    @property
    def result_key(self) -> str:
        """The result as it was concluded, before any control changed."""
        return f"{self.pk}/result"

    @property
    def products(self) -> str:
        return f"{self.pk}/products"

    @property
    def variant(self) -> str:
        """Names the folder of products for this release and these controls."""
        return hashlib.sha256(json.dumps([__version__, self.controls], sort_keys=True).encode()).hexdigest()[:16]

    def plan_job(self) -> Job:
        return Job(work_id=self.id, kind="plan", key=f"{self.id}/plan")

    def adjusted_job(self) -> Job:
        return self._product("adjusted", "result", Queue.SHORT)

    def scene_job(self) -> Job:
        # A scene is of bounded size.
        return self._product("run-scene", "scene.json", Queue.SHORT)

    def report_job(self, extension: str) -> Job:
        return self._product("report", f"report.{extension}", self.graph.queue, extension=extension)

    def download_job(self, download: str) -> Job:
        return self._product("download", f"downloads/{download}", Queue.LONG, download=download)

    def _product(self, kind: str, name: str, queue: Queue, **arguments: Any) -> Job:
        key = f"{self.products}/{self.variant}/{name}"
        return Job(work_id=self.pk, kind=kind, key=key, arguments={"controls": self.controls, **arguments}, queue=queue)
