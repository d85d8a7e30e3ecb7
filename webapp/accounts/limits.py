"""How much one user may store and run."""

from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet, Sum
from django.template.defaultfilters import filesizeformat
from rest_framework.request import Request

from sampler_core.wording import counted
from webapp.accounts.models import User
from webapp.api.bodies import content_length
from webapp.api.errors import RefusedError
from webapp.api.uploads import LimitedUploadHandler
from webapp.jobs.models import UNFINISHED, StoredFile, Work


def storage_limit(user: User) -> int:
    return settings.USER_STORAGE_BYTES if user.storage_limit is None else user.storage_limit


def job_limit(user: User) -> int:
    return settings.USER_JOBS if user.job_limit is None else user.job_limit


def storage_used(user: User) -> int:
    holders: list[QuerySet[Any]] = [StoredFile.objects.filter(work__in=works) for works in _works(user)]
    return sum(rows.aggregate(total=Sum("size", default=0))["total"] for rows in (user.sources.all(), *holders))


def limit_upload(request: Request, user: User | None) -> None:
    """Call it before the body is read, so that a file that cannot stay is not written to disk."""
    if user is not None:
        check_room = partial(_check_room, user, storage_used(user))
        check_room(content_length(request))
        request._request.upload_handlers = [LimitedUploadHandler(request._request, check_room)]


def reserve(key: str, size: int) -> None:
    """Count a file that a job is about to store, unless its owner has no room for it."""
    work_id = key.partition("/")[0]
    with transaction.atomic():
        if size and (user := _owner(work_id)):
            _lock(user)
            StoredFile.objects.filter(key=key).delete()
            _check_room(user, storage_used(user), size)
        file = StoredFile(key=key, work_id=work_id, size=size)
        StoredFile.objects.bulk_create([file], update_conflicts=True, unique_fields=["key"], update_fields=["size"])


@contextmanager
def within_limits(user: User | None, incoming: int = 0) -> Iterator[None]:
    """A transaction in which to start one more work, if the user's limits allow it."""
    with transaction.atomic():
        if user is not None:
            _lock(user)
            _check_room(user, storage_used(user), incoming)
            _check_jobs(user)
        yield


def _lock(user: User) -> None:
    """So that requests and jobs at the same moment cannot all take the last place."""
    User.objects.select_for_update(no_key=True).get(pk=user.pk)


def _owner(work_id: str) -> User | None:
    if not settings.ACCOUNTS:
        return None
    by_graph, by_run = (User.objects.filter(**{way: work_id}) for way in ("sources__graphs", "sources__graphs__runs"))
    return by_run.first() or by_graph.first()


def _works(user: User) -> tuple[QuerySet[Work], ...]:
    """Their graphs and their runs."""
    return Work.objects.filter(as_graph__source__owner=user), Work.objects.filter(run__graph__source__owner=user)


def _check_room(user: User, used: int, incoming: int) -> None:
    if used + incoming >= storage_limit(user):
        raise RefusedError(
            413,
            f"There is no room for this: you store {filesizeformat(used)}, and your limit is "
            f"{filesizeformat(storage_limit(user))}. Delete a graph or a run, or ask an administrator for more.",
        )


def _check_jobs(user: User) -> None:
    if sum(works.filter(status__in=UNFINISHED).count() for works in _works(user)) >= job_limit(user):
        most = counted(job_limit(user), "import or run", "imports and runs")
        raise RefusedError(429, f"You may have {most} under way at once. Wait for one to end, or cancel it.")
