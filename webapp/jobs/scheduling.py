"""Which jobs may run, and when a work has ended. Every change to a work's jobs is made under a lock on the work."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any
from uuid import UUID

from django.conf import settings
from django.db import transaction
from django.db.models import Min, Model, QuerySet
from django.db.models.functions import Now

from webapp.jobs.broker import wake_workers
from webapp.jobs.models import UNFINISHED, Job, Status, Work
from webapp.jobs.removal import remove_later
from webapp.storage.data_folder import spend_reserve_if_full

# Requests that began before a work ended may still be reading its scratch files.
_LAST_READ_SECONDS = 5


@contextmanager
def changing(work_id: UUID) -> Iterator[Work]:
    """Lock a work, and afterwards act on whatever changed. Raises Work.DoesNotExist."""
    with transaction.atomic():
        work = Work.objects.select_for_update().get(pk=work_id)
        yield work
        _advance(work)


def start(work: Work, job: Job) -> None:
    """Save a new work with its first job, which may hand over to later ones."""
    with transaction.atomic():
        if work.after_id:
            # Else it could end, unseen, before this transaction does.
            Work.objects.select_for_update().get(pk=work.after_id)
        work.save(force_insert=True)
        with changing(work.pk):
            _save_first(job)


def start_again(outdated: Job, first: Job) -> None:
    """Drop all the stages of a work for a new first job, unless another of its jobs has just done so."""
    with changing(outdated.work_id) as work:
        if not work.ended and work.jobs.filter(pk=outdated.pk).exists():
            work.jobs.exclude(stage=None).delete()
            _save_first(first)


def order(wanted: Job) -> Job:
    """Have a product built, unless that is under way. One that failed or has gone is tried afresh."""
    with changing(wanted.work_id):
        if job := Job.objects.filter(key=wanted.key).first():
            if not job.ended:
                return job
            wanted.pk = job.pk  # the same row, since other requests may be watching it
        wanted.save()
        return wanted


def cancel(work_id: UUID) -> None:
    """Waiting jobs never start, and running ones see the flag."""
    with changing(work_id) as work:
        if not work.ended:
            work.cancelling = True
            work.save(update_fields=["cancelling"])


def delete(owner: Model, works: QuerySet[Any]) -> None:
    """Delete a row with these works, and the runs on any that are graphs. Their workers notice, and stop."""
    spend_reserve_if_full()
    with transaction.atomic():
        # Django would delete the jobs first, which is not the order in which workers take their locks.
        for group in (works, Work.objects.filter(run__graph__in=works.values("pk"))):
            list(Work.objects.select_for_update().filter(pk__in=group.values_list("pk", flat=True)).order_by("created"))
        owner.delete()


def remove_scratch(work: Work) -> None:
    remove_later(work.scratch, _LAST_READ_SECONDS)


def send(jobs: Sequence[Job]) -> None:
    if jobs:
        Job.objects.filter(pk__in=[job.pk for job in jobs]).update(sent=Now())
        transaction.on_commit(lambda: wake_workers(jobs))


def _save_first(job: Job) -> None:
    job.stage, job.weight = 0, 1
    job.save()


def _advance(work: Work) -> None:
    if not work.ended:
        _advance_stages(work)
    send(list(work.jobs.filter(stage=None, status=Status.QUEUED, sent=None)))


def _advance_stages(work: Work) -> None:
    staged = work.jobs.exclude(stage=None)
    unfinished = staged.filter(status__in=UNFINISHED)
    if work.cancelling:
        staged.filter(status=Status.QUEUED, closing=False).update(status=Status.CANCELLED)
    if failed := staged.filter(status=Status.FAILED).first():
        _end(work, Status.FAILED, error=failed.error, error_parameter=failed.error_parameter)
    elif (stage := unfinished.aggregate(first=Min("stage"))["first"]) is None:
        _end(work, Status.CANCELLED if staged.filter(status=Status.CANCELLED).exists() else Status.DONE)
    elif work.after is None or work.after.status == Status.DONE:
        # Only so many at once, so that other runs get their turns.
        room = settings.SHARDS_AT_ONCE - unfinished.exclude(sent=None).count()
        send(list(unfinished.filter(stage=stage, sent=None).order_by("pk")[: max(room, 0)]))
    elif work.after.ended:
        _end(work, Status(work.after.status), error=work.after.error)


def _end(work: Work, status: Status, **reason: Any) -> None:
    progress = 1.0 if status == Status.DONE else work.current_progress()
    Work.objects.filter(pk=work.pk).update(status=status, progress=progress, finished=Now(), **reason)
    work.jobs.exclude(stage=None).filter(status__in=UNFINISHED).update(status=Status.CANCELLED, claim=None)
    if work.jobs.filter(closing=True).exists():
        remove_scratch(work)
    for follower in work.followers.select_for_update().filter(status__in=UNFINISHED):
        follower.after = Work.objects.get(pk=work.pk)
        _advance(follower)
