"""A worker's hold on a job: taken by a conditional UPDATE, renewed while it works, and given up with an outcome."""

import logging
import threading
import time
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import DatabaseError, InterfaceError, connection, transaction
from django.db.models import F, QuerySet
from django.db.models.functions import Now

from sampler_core.errors import Cancelled
from webapp import storage
from webapp.jobs.failures import MOST_ATTEMPTS, Failure
from webapp.jobs.models import Job, Status, Work
from webapp.jobs.scheduling import changing

_BEAT_SECONDS = 0.25
_UNRESERVED_BYTES = 16 * 2**20

logger = logging.getLogger(__name__)


class ClaimLostError(Exception):
    """The job was deleted or given to another worker. Unlike after a cancel, nothing may be kept."""


class Claim:
    def __init__(self, job: Job) -> None:
        self.job = job
        # Whether a cancel cut the job short.
        self.interrupted = False
        self._share = 0.0
        self._cancelling = False
        self._lost = False

    @classmethod
    def take(cls, job_id: int) -> "Claim | None":
        """None if the message is late or a duplicate. Only a claim counts as an attempt."""
        token = uuid.uuid4()
        waiting = Job.objects.filter(pk=job_id, status=Status.QUEUED).exclude(sent=None)
        with transaction.atomic():
            # The work first: the order in which every other transaction takes its locks.
            work = Work.objects.select_for_update().filter(pk__in=waiting.values("work")).first()
            if work is None or not waiting.update(
                status=Status.RUNNING, claim=token, attempts=F("attempts") + 1, started=Now(), lease_ends=_lease_end()
            ):
                return None
            Work.objects.filter(pk=work.pk, status=Status.QUEUED).update(status=Status.RUNNING, started=Now())
            return cls(Job.objects.select_related("work").get(pk=job_id))

    def progress(self, share: float) -> None:
        """The callback to give the library."""
        self._share = max(self._share, float(share))
        if self._lost:
            raise ClaimLostError
        if self._cancelling:
            self.interrupted = True
            raise Cancelled

    def write(self, chunks: Iterable[bytes]) -> None:
        """Store the job's output."""
        with storage.writing(self.job.key) as path, path.open("wb") as file:
            reserved = 0
            for chunk in chunks:
                self.progress(0)
                # A file that cannot stay is stopped early, since it may be far larger than the graph.
                if (size := file.tell() + len(chunk)) > reserved + _UNRESERVED_BYTES:
                    storage.reserve(self.job.key, reserved := size)
                file.write(chunk)

    @contextmanager
    def renewed(self) -> Iterator[None]:
        """Keep the lease from a thread, since compiling reports no progress."""
        finished = threading.Event()
        keeper = threading.Thread(target=self._keep, args=[finished], daemon=True)
        keeper.start()
        try:
            yield
        finally:
            finished.set()
            keeper.join()

    def finish(self, next_jobs: Sequence[Job] = ()) -> None:
        outcome: dict[str, Any] = {"status": Status.DONE, "progress": 1}
        if self.interrupted:
            outcome = {"status": Status.CANCELLED, "progress": self._share}
        if any(job.weight for job in next_jobs):
            outcome["weight"] = 0
        with changing(self.job.work_id):
            if self._held().update(claim=None, finished=Now(), **outcome):
                Job.objects.bulk_create(next_jobs, ignore_conflicts=True)

    def fail(self, failure: Failure, **condition: Any) -> None:
        outcome: dict[str, Any] = {"status": Status.QUEUED, "sent": None}
        if not failure.temporary or self.job.attempts >= MOST_ATTEMPTS:
            outcome = {"status": Status.FAILED, "error": failure.sentence, "error_parameter": failure.parameter}
        with changing(self.job.work_id):
            self._held().filter(**condition).update(claim=None, **outcome)

    def _held(self) -> QuerySet[Job]:
        return Job.objects.filter(pk=self.job.pk, status=Status.RUNNING, claim=self.job.claim)

    def _keep(self, finished: threading.Event) -> None:
        cancellable = self.job.stage is not None and not self.job.closing
        written, renewed = 0.0, time.monotonic()
        while not self._lost and not finished.wait(_BEAT_SECONDS):
            try:
                if self._share >= written + 0.002 or time.monotonic() > renewed + settings.LEASE_SECONDS / 5:
                    written, renewed = self._share, time.monotonic()
                    self._held().update(progress=written, lease_ends=_lease_end())
                cancelling = self._held().values_list("work__cancelling", flat=True).first()
                self._lost, self._cancelling = cancelling is None, cancellable and bool(cancelling)
            except (DatabaseError, InterfaceError) as error:
                logger.warning("Could not renew the lease of %s: %s", self.job, error)
                connection.close()
        connection.close()


def _lease_end() -> Any:
    # By the database's clock, the only one that all machines share.
    return Now() + timedelta(seconds=settings.LEASE_SECONDS)
