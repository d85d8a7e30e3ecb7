"""A bound on every call to PostgreSQL. Its own timeouts are kept by the server, and so fail when that freezes."""

import time
from collections.abc import Generator
from typing import Any

from django.conf import settings
from django.db import connections
from django.db.backends.signals import connection_created
from django.db.models.signals import pre_migrate


def install() -> None:
    connection_created.connect(_bound)
    pre_migrate.connect(_lift)


def _bound(connection: Any, **signal: Any) -> None:
    if connection.vendor == "postgresql":
        raw, wait = connection.connection, connection.connection.wait
        # Every query, commit and rollback of psycopg's passes through `wait`.
        raw.wait = lambda steps, *more, **options: wait(_until_deadline(steps, raw), *more, **options)


def _lift(using: str, **signal: Any) -> None:
    """A migration of a large table may rightly take long."""
    if connections[using].vendor == "postgresql" and (raw := connections[using].connection):
        vars(raw).pop("wait", None)


def _until_deadline(steps: Generator[Any, Any, Any], raw: Any) -> Generator[Any, Any, Any]:
    """psycopg sends what the socket is ready for, or 0 after each tenth of a second of silence."""
    deadline = time.monotonic() + settings.TIMEOUT_SECONDS
    try:
        awaited = next(steps)
        while (ready := (yield awaited)) or time.monotonic() < deadline:
            awaited = steps.send(ready)
    except StopIteration as finished:
        return finished.value
    # A late reply would be taken for the answer to the next query.
    raw.pgconn.finish()
    raise raw.OperationalError(f"The database gave no answer in {settings.TIMEOUT_SECONDS} s.")
