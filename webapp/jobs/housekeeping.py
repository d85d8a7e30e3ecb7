"""Finds what was dropped: jobs whose worker died or whose message was lost, and files that nothing owns."""

import logging
from contextlib import suppress
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.db import DatabaseError, InterfaceError, close_old_connections, transaction
from django.db.models import F, Max
from django.db.models.functions import Now
from redis import RedisError

from webapp.jobs import broker, removal
from webapp.jobs.claims import Claim
from webapp.jobs.failures import WORKER_DIED
from webapp.jobs.models import Job, Queue, Status, Work
from webapp.jobs.scheduling import changing, send
from webapp.storage.data_folder import keep_reserve, remove_drafts

INTERVAL_SECONDS = min(2, settings.LEASE_SECONDS / 10)
_DELIVERY_SECONDS = settings.LEASE_SECONDS / 4

logger = logging.getLogger(__name__)


def make_round() -> None:
    """Any number of processes may make one at once."""
    close_old_connections()
    for duty in (_reclaim_expired, _resend_lost, _remove_files, remove_drafts, keep_reserve, _announce):
        try:
            duty()
        except (DatabaseError, InterfaceError, RedisError, OSError) as error:
            logger.warning("Housekeeping will try again: %s", error)


def resume() -> None:
    """Queue everything again at once, when no worker and no message is left. Being stopped costs no attempt."""
    Job.objects.filter(status=Status.RUNNING).update(status=Status.QUEUED, claim=None, attempts=F("attempts") - 1)
    waiting = Job.objects.filter(status=Status.QUEUED)
    waiting.update(sent=None)
    for work_id in set(waiting.values_list("work", flat=True)):
        with changing(work_id):
            pass


def _reclaim_expired() -> None:
    for job in Job.objects.filter(status=Status.RUNNING, lease_ends__lt=Now()):
        logger.warning("The lease of %s ran out on attempt %d.", job, job.attempts)
        with suppress(Work.DoesNotExist):
            Claim(job).fail(WORKER_DIED, lease_ends__lt=Now())


def _resend_lost() -> None:
    """A message is lost if its queue is empty, or if later ones have overtaken it. A backlog is left alone."""
    for queue in Queue.values:
        jobs = Job.objects.filter(queue=queue)
        overdue = jobs.filter(status=Status.QUEUED, sent__lt=_ago(_DELIVERY_SECONDS))
        if not overdue.exists():
            continue
        if not broker.is_empty(queue):
            latest = jobs.filter(started__gt=_ago(60), sent__lte=F("started")).aggregate(sent=Max("sent"))["sent"]
            overdue = overdue.filter(sent__lt=latest - timedelta(seconds=_DELIVERY_SECONDS)) if latest else jobs.none()
        with transaction.atomic():
            send(list(overdue.select_for_update(skip_locked=True).order_by("sent", "pk")[:500]))


def _remove_files() -> None:
    removal.remove_due(INTERVAL_SECONDS)


def _announce() -> None:
    broker.mark_present([broker.HOUSEKEEPING])


def _ago(seconds: float) -> Any:
    return Now() - timedelta(seconds=seconds)
