"""How much one user may store and run."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet, Sum
from django.template.defaultfilters import filesizeformat

from sampler_core.wording import counted
from webapp.accounts.models import User
from webapp.api.errors import RefusedError
from webapp.jobs.models import UNFINISHED, Work


def storage_limit(user: User) -> int:
    return settings.USER_STORAGE_BYTES if user.storage_limit is None else user.storage_limit


def job_limit(user: User) -> int:
    return settings.USER_JOBS if user.job_limit is None else user.job_limit


def storage_used(user: User) -> int:
    holders = (user.sources, *_works(user))
    return sum(rows.aggregate(total=Sum("size", default=0))["total"] for rows in holders)


def check_storage(user: User | None, incoming: int) -> None:
    if user is not None and (used := storage_used(user)) + incoming >= storage_limit(user):
        raise RefusedError(
            413,
            f"There is no room for this: you store {filesizeformat(used)}, and your limit is "
            f"{filesizeformat(storage_limit(user))}. Delete a graph or a run, or ask an administrator for more.",
        )


@contextmanager
def within_limits(user: User | None, incoming: int = 0) -> Iterator[None]:
    """A transaction in which to start one more work, if the user's limits allow it."""
    with transaction.atomic():
        if user is not None:
            # So that requests at the same moment cannot all take the last place.
            User.objects.select_for_update(no_key=True).get(pk=user.pk)
            check_storage(user, incoming)
            _check_jobs(user)
        yield


def _works(user: User) -> tuple[QuerySet[Work], ...]:
    """Their graphs and their runs."""
    return Work.objects.filter(as_graph__source__owner=user), Work.objects.filter(run__graph__source__owner=user)


def _check_jobs(user: User) -> None:
    if sum(works.filter(status__in=UNFINISHED).count() for works in _works(user)) >= job_limit(user):
        most = counted(job_limit(user), "import or run", "imports and runs")
        raise RefusedError(429, f"You may have {most} under way at once. Wait for one to end, or cancel it.")
