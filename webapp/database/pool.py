"""A web process has many threads, since requests wait. They take turns with a few connections to the database."""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from queue import Empty, LifoQueue
from typing import Any

from django.db import DEFAULT_DB_ALIAS, connections
from django.http import HttpRequest, HttpResponseBase

from webapp.environment import WEB_THREADS

_Handler = Callable[[HttpRequest], HttpResponseBase]
# SQLite has no limit, and there readers must not queue behind writers that are waiting for its lock.
_SIZE = WEB_THREADS if connections[DEFAULT_DB_ALIAS].vendor == "sqlite" else 32
# After so long without a turn, as behind many slow uploads, a request opens a connection of its own.
_PATIENCE_SECONDS = 3

# The last in is the first out, so a quiet server opens only one or two. None stands for one that is not made yet.
_idle: LifoQueue[Any] = LifoQueue()
for _ in range(_SIZE):
    _idle.put(None)
_thread = threading.local()


def lend_connections(respond: _Handler) -> _Handler:
    """The middleware."""

    def respond_with_connection(request: HttpRequest) -> HttpResponseBase:
        _borrow()
        try:
            return respond(request)
        finally:
            _give_back()

    return respond_with_connection


@contextmanager
def connection_given_back() -> Iterator[None]:
    """For a request that waits, outside any transaction."""
    _give_back()
    try:
        yield
    finally:
        _borrow()


def _borrow() -> None:
    try:
        connection, _thread.is_pooled = _idle.get(timeout=_PATIENCE_SECONDS), True
    except Empty:
        connection, _thread.is_pooled = None, False
    if connection is None:
        connection = connections.create_connection(DEFAULT_DB_ALIAS)
        connection.inc_thread_sharing()
    connections[DEFAULT_DB_ALIAS] = connection
    connection.close_if_unusable_or_obsolete()


def _give_back() -> None:
    connection = connections[DEFAULT_DB_ALIAS]
    del connections[DEFAULT_DB_ALIAS]
    if _thread.is_pooled:
        _idle.put(connection)
    else:
        connection.close()
