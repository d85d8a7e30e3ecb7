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
from webapp.jobs import broker, removal
from webapp.jobs.models import Queue


class Health(TypedDict):
    """`down` names the parts that do not answer. `ok` needs all but `sweep` and `deletes`.

    `sweep` is the housekeeping, which only mends. `deletes` is false while the storage keeps files that it was told to
    delete. `workers` is true when every queue has one. While `compiling`, a first run of its kind takes longer.
    """

    ok: bool
    database: bool
    broker: bool
    workers: bool
    storage: bool
    sweep: bool
    deletes: bool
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
        database, deletes = True, not removal.is_failing()
    except DatabaseError:
        database, deletes = False, True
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
        "deletes": deletes,
    }
    down = [name for name, answers in parts.items() if not answers]
    compiling = broker.COMPILER in (present or ())
    ok = set(down) <= {"sweep", "deletes"}
    return cast(Health, {"ok": ok, **parts, "down": down, "compiling": compiling, "version": __version__})
