"""Removing stored files. What cannot be removed now keeps a tombstone, and is tried until it has gone."""

import logging
import math
import time
from datetime import timedelta
from typing import Any

from django.db import transaction
from django.db.models import Model
from django.db.models.functions import Now
from django.db.models.signals import post_delete

from webapp import storage
from webapp.jobs.models import StoredFile, Tombstone, Work

# After so long, no worker is still writing for a work that was deleted.
_LAST_WRITE_SECONDS = 600
_LONGEST_PAUSE_SECONDS = 60
_HANDOVER_SECONDS = 5

logger = logging.getLogger(__name__)
_failed_at = -math.inf


def remove_now(prefix: str) -> None:
    """After a failure, housekeeping takes over for a while, so that one request does not wait out many timeouts."""
    global _failed_at
    if time.monotonic() < _failed_at + _HANDOVER_SECONDS:
        remove_later(prefix, 0)
    elif not _remove(Tombstone(prefix=prefix, failures=0)):
        _failed_at = time.monotonic()


def remove_later(prefix: str, seconds: float) -> None:
    _stop_counting(prefix)
    Tombstone.objects.create(prefix=prefix, due=Now() + timedelta(seconds=seconds))


def remove_due(seconds: float) -> None:
    """Begin no removal after so many seconds. Those that have failed go last, so that they hold up no other."""
    deadline = time.monotonic() + seconds
    for tombstone in Tombstone.objects.filter(due__lt=Now()).order_by("failures", "due")[:1000]:
        if time.monotonic() > deadline:
            return
        _remove(tombstone)


def is_failing() -> bool:
    return Tombstone.objects.filter(failures__gt=0).exists()


def free_files(instance: Model, **signal: Any) -> None:
    """For a row that was deleted, whose files are stored under its id."""
    prefix = str(instance.pk)
    remove_later(prefix, _LAST_WRITE_SECONDS)
    transaction.on_commit(lambda: remove_now(prefix), robust=True)


def _remove(tombstone: Tombstone) -> bool:
    _stop_counting(tombstone.prefix)
    try:
        storage.remove(tombstone.prefix)
    except OSError as error:
        tombstone.failures += 1
        pause = min(2**tombstone.failures, _LONGEST_PAUSE_SECONDS)
        logger.error("Could not remove the files under %s, and will try again in %d s: %s", tombstone, pause, error)
        tombstone.due = Now() + timedelta(seconds=pause)
        tombstone.save()
        return False
    if tombstone.pk:
        tombstone.delete()
    return True


def _stop_counting(prefix: str) -> None:
    """Files that a user has let go of no longer count towards their limit, whenever they really go."""
    owner, _, part = prefix.partition("/")
    if part:  # a whole work's rows go with it
        StoredFile.objects.filter(work__pk=owner, key__startswith=f"{prefix}/").delete()


post_delete.connect(free_files, Work)
