"""Whether the server can do its work."""

from typing import TypedDict, cast

from django.db import DatabaseError
from drf_spectacular.utils import extend_schema
from redis import RedisError
from rest_framework.request import Request
from rest_framework.response import Response

from sampler_core import __version__
from webapp import storage
from webapp.api.schema import shape
from webapp.api.views import PublicView
from webapp.jobs import broker
from webapp.jobs.models import Job, Queue


class Health(TypedDict):
    """`down` names the parts that do not answer. `ok` needs all but the sweep, which only mends.

    `workers` is true when every queue has one. While `compiling`, a first run of its kind takes longer.
    """

    ok: bool
    database: bool
    broker: bool
    workers: bool
    storage: bool
    sweep: bool
    down: list[str]
    compiling: bool
    version: str


class ShowHealth(PublicView):
    @extend_schema(responses={200: shape(Health), 503: shape(Health)})
    def get(self, request: Request) -> Response:
        """200 once the database, the broker, the workers and the storage answer."""
        health = check_health()
        return Response(health, status=200 if health["ok"] else 503)


def check_health() -> Health:
    try:
        Job.objects.exists()
        database = True
    except DatabaseError:
        database = False
    try:
        present = broker.present([*Queue.values, broker.COMPILER, broker.HOUSEKEEPING])
    except RedisError:
        present = None
    parts = {
        "database": database,
        "broker": present is not None,
        "workers": present is not None and present.issuperset(Queue.values),
        "storage": storage.answers(),
        "sweep": broker.HOUSEKEEPING in (present or ()),
    }
    down = [name for name, answers in parts.items() if not answers]
    compiling = broker.COMPILER in (present or ())
    return cast(
        Health, {"ok": down in ([], ["sweep"]), **parts, "down": down, "compiling": compiling, "version": __version__}
    )
