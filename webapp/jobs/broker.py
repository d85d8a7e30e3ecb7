"""The broker carries the ids of jobs, and tells who is present. Losing all that it holds loses no work."""

import logging
from collections.abc import Iterable, Sequence
from functools import cache
from typing import Any

import redis
from celery import Celery
from django.conf import settings
from kombu.exceptions import KombuError
from redis.backoff import NoBackoff
from redis.retry import Retry

from webapp.jobs.models import Job, Queue

TASK = "walkscope.job"
# Present while `precompile` runs. Workers are present under the names of their queues.
COMPILER = "compiler"
HOUSEKEEPING = "sweep"
PRESENCE_SECONDS = 10
_TIMEOUT_SECONDS = 2
_CORES = "walkscope:cores"

logger = logging.getLogger(__name__)

app = Celery("walkscope", fixups=[])
app.conf.update(
    broker_url=settings.BROKER_URL,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    broker_transport_options={"socket_connect_timeout": _TIMEOUT_SECONDS},
    task_default_queue=Queue.SHORT.value,
    task_queues={queue: {} for queue in Queue.values},
    task_ignore_result=True,
    # Together these keep a busy worker from sitting on a message that an idle one could take.
    task_acks_late=True,
    worker_prefetch_multiplier=1,
    worker_cancel_long_running_tasks_on_connection_loss=False,
    worker_enable_remote_control=False,
    worker_hijack_root_logger=False,
)


def wake_workers(jobs: Sequence[Job]) -> None:
    """Send each job's id. If the broker is down, housekeeping sends them later."""
    try:
        for job in jobs:
            app.send_task(TASK, [job.pk], queue=str(job.queue), retry=False, ignore_result=True)
    except (KombuError, redis.RedisError, OSError) as error:
        logger.warning("The broker did not take %s: %s", job, error)


def is_empty(queue: str) -> bool:
    return not _client().llen(queue)


def mark_present(names: Iterable[str]) -> None:
    for name in names:
        _client().set(_presence_key(name), 1, ex=PRESENCE_SECONDS)


def mark_absent(name: str) -> None:
    _client().delete(_presence_key(name))


def present(names: Sequence[str]) -> set[str]:
    marks = _client().mget([_presence_key(name) for name in names])
    return {name for name, mark in zip(names, marks, strict=True) if mark}


def offer_cores(worker: str, cores: int) -> None:
    now, _ = _client().time()
    _client().zadd(_CORES, {f"{cores} {worker}": now})
    _client().zremrangebyscore(_CORES, 0, now - PRESENCE_SECONDS)


def cores() -> int:
    """How many shards can run at once. At least 1."""
    try:
        return max(1, sum(int(offer.split()[0]) for offer in _client().zrange(_CORES, 0, -1)))
    except redis.RedisError:
        return 1


def _presence_key(name: str) -> str:
    return f"walkscope:present:{name}"


@cache
def _client() -> Any:
    url = settings.BROKER_URL.replace("redis+socket://", "unix://")
    return redis.Redis.from_url(url, socket_timeout=_TIMEOUT_SECONDS, retry=Retry(NoBackoff(), 1))
