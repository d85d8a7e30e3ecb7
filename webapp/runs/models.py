"""A run is one question put to one graph."""

import hashlib
import json
from typing import Any

from django.db import models

from sampler_core import __version__
from sampler_core.results.result import Result
from sampler_core.results.storage import open_result
from webapp.graphs.models import LONGEST_NAME, Graph
from webapp.jobs.models import Job, Queue, Work
from webapp.opened import Opened

opened_result = Opened[Result](open_result, most=8)


class Run(Work):
    graph = models.ForeignKey(Graph, models.CASCADE, related_name="runs")
    name = models.CharField(max_length=LONGEST_NAME, blank=True)
    analysis = models.CharField(max_length=64)
    question = models.CharField(max_length=64)
    # The parameters that were asked for, and all those that were used.
    given = models.JSONField()
    parameters = models.JSONField(null=True)
    # Values that were changed after the run, which the answer and every product follow.
    controls = models.JSONField(default=dict)
    # Empty until there is a result.
    answer = models.TextField(blank=True)
    partial = models.BooleanField(default=False)

    @property
    def has_result(self) -> bool:
        return self.ended and bool(self.answer)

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

    def adjusted_job(self) -> Job:
        return self._product("adjusted", "result", Queue.SHORT)

    def scene_job(self) -> Job:
        # A scene is of bounded size, and someone is looking at the page.
        return self._product("run-scene", "scene.json", Queue.SHORT)

    def report_job(self, extension: str) -> Job:
        return self._product("report", f"report.{extension}", self.graph.queue, extension=extension)

    def download_job(self, download: str) -> Job:
        return self._product("download", f"downloads/{download}", Queue.LONG, download=download)

    def _product(self, kind: str, name: str, queue: Queue, **arguments: Any) -> Job:
        key = f"{self.products}/{self.variant}/{name}"
        return Job(work_id=self.pk, kind=kind, key=key, arguments={"controls": self.controls, **arguments}, queue=queue)
