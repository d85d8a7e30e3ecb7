"""Whether the server can do its work."""

from typing import TypedDict

from django.db import DatabaseError
from drf_spectacular.utils import extend_schema
from redis import RedisError
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from sampler_core import __version__
from webapp.api.schema import shape
from webapp.jobs import broker
from webapp.jobs.models import Job, Queue


class Health(TypedDict):
    """`workers` is true when every queue has one. While `compiling`, a first run of its kind takes longer."""

    ok: bool
    database: bool
    broker: bool
    workers: bool
    compiling: bool
    version: str


class ShowHealth(APIView):
    @extend_schema(responses={200: shape(Health), 503: shape(Health)})
    def get(self, request: Request) -> Response:
        """200 once the database, the broker and the workers answer."""
        health = check_health()
        return Response(health, status=200 if health["ok"] else 503)


def check_health() -> Health:
    try:
        Job.objects.exists()
        database = True
    except DatabaseError:
        database = False
    try:
        present = broker.present([*Queue.values, broker.COMPILER])
    except RedisError:
        present = None
    workers = present is not None and present.issuperset(Queue.values)
    return Health(
        ok=database and workers,
        database=database,
        broker=present is not None,
        workers=workers,
        compiling=broker.COMPILER in (present or ()),
        version=__version__,
    )
