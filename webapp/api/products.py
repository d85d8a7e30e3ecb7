"""Files that are derived on demand, such as reports. A job builds one, and the request waits for it."""

import time

from webapp import storage
from webapp.api.errors import RefusedError
from webapp.database.pool import connection_given_back
from webapp.jobs.models import Job, Status
from webapp.jobs.scheduling import order

_LONGEST_WAIT_SECONDS = 900


def obtain(wanted: Job) -> str:
    """The storage key of what this unsaved job builds, once it is there."""
    if storage.exists(wanted.key):
        return wanted.key
    job, reordered = order(wanted), False
    started = time.monotonic()
    while not storage.exists(job.key):
        if job.status == Status.FAILED:
            raise RefusedError(400 if job.error_parameter else 409, job.error, parameter=job.error_parameter or None)
        if job.ended:
            if reordered:
                raise FileNotFoundError(job.key)
            # Its output was removed before it had quite finished.
            job, reordered = order(wanted), True
        if (waited := time.monotonic() - started) > _LONGEST_WAIT_SECONDS:
            raise RefusedError(503, "This file is still being built. Ask again in a while.")
        with connection_given_back():
            time.sleep(min(0.02 + waited / 20, 0.5))
        job.refresh_from_db()
    return job.key
