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

from webapp.environment import WEB_THREADS
from webapp.jobs.models import Job, Queue

TASK = "walkscope.job"
# Present while `precompile` runs. Workers are present under the names of their queues.
COMPILER = "compiler"
HOUSEKEEPING = "sweep"
PRESENCE_SECONDS = 10
_SOCKET_OPTIONS = {"socket_connect_timeout": 3, "socket_timeout": 3}
_CORES = "walkscope:cores"

logger = logging.getLogger(__name__)

app = Celery("walkscope", fixups=[])
app.conf.update(
    broker_url=settings.BROKER_URL,
    broker_use_ssl=settings.BROKER_TLS,
    broker_connection_retry_on_startup=True,
    broker_connection_max_retries=None,
    # A request tries once. Workers, which connect again and again, do so by the two settings above.
    broker_transport_options={**_SOCKET_OPTIONS, "max_retries": 0},
    # Else requests would queue, without a bound, for one of ten connections.
    broker_pool_limit=WEB_THREADS,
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
    # A connection that was closed is opened once more. Silence is not waited out twice.
    retry = Retry(NoBackoff(), 1, supported_errors=(redis.ConnectionError,))
    return redis.Redis.from_url(url, retry=retry, **_SOCKET_OPTIONS, **settings.BROKER_TLS)
