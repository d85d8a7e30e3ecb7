"""Waiting for a work to end. One thread asks the database on behalf of all the requests of a process."""

import threading
import time
from uuid import UUID

from django.db import DatabaseError, InterfaceError, connection

from webapp.database.pool import connection_given_back
from webapp.environment import WEB_THREADS
from webapp.jobs.models import UNFINISHED, Work

_LOOK_SECONDS = 0.04
# The other threads stay free for requests that do not wait.
_MOST_WAITING = WEB_THREADS - 48

_lock = threading.Lock()
_waiting: dict[threading.Event, UUID] = {}
_someone_waits = threading.Condition(_lock)
_watcher: threading.Thread | None = None


def wait_until_ended(work_id: UUID, seconds: float) -> None:
    """Returns early if too many are waiting, or if the database fails."""
    global _watcher
    ended = threading.Event()
    with _lock:
        if len(_waiting) >= _MOST_WAITING:
            return
        _waiting[ended] = work_id
        _someone_waits.notify()
        if _watcher is None:
            _watcher = threading.Thread(target=_watch, daemon=True)
            _watcher.start()
    with connection_given_back():
        ended.wait(seconds)
        with _lock:
            del _waiting[ended]


def _watch() -> None:
    while True:
        with _lock:
            _someone_waits.wait_for(lambda: _waiting)
        time.sleep(_LOOK_SECONDS)
        with _lock:
            waiting = _waiting.copy()
        works = Work.objects.filter(pk__in=set(waiting.values()), status__in=UNFINISHED)
        try:
            unfinished = set(works.values_list("pk", flat=True))
        except (DatabaseError, InterfaceError):
            connection.close()
            unfinished = set()
        for ended, work_id in waiting.items():
            if work_id not in unfinished:
                ended.set()
