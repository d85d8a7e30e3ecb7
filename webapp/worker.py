"""The workers' entry point: `celery --app webapp.worker worker --queues short` (or `long,shards`)."""

import gc
import os
import sys
from contextlib import suppress
from typing import Any

from celery import bootsteps, signals
from redis import RedisError

from sampler_core.engine.threads import thread_count
from webapp import environment, precompile
from webapp.startup import pulse, start_django
from webapp.storage.data_folder import remove_drafts

start_django()

from webapp import runner  # noqa: E402 - models need Django started
from webapp.jobs import broker  # noqa: E402
from webapp.jobs.models import Queue  # noqa: E402

app = broker.app
app.task(name=broker.TASK)(runner.run_job)
app.conf.worker_concurrency = environment.count("WALKSCOPE_WORKERS", thread_count(None))
if sys.platform == "darwin":
    app.conf.worker_pool = "threads"  # system libraries crash there after a fork


class Presence(bootsteps.StartStopStep):  # type: ignore[misc]
    """Tells `health/` which queues have a worker."""

    requires = ("celery.worker.consumer.tasks:Tasks",)
    _timer: Any = None

    def start(self, consumer: Any) -> None:
        _announce(consumer)
        self._timer = consumer.timer.call_repeatedly(broker.PRESENCE_SECONDS / 4, _announce, [consumer])

    def stop(self, consumer: Any) -> None:
        if self._timer is not None:
            self._timer.cancel()


def _announce(consumer: Any) -> None:
    queues = app.amqp.queues.consume_from
    with suppress(RedisError):
        if Queue.SHARDS in queues:
            broker.offer_cores(f"{consumer.hostname} {os.getpid()}", consumer.pool.limit)
        broker.mark_present(queues)
        pulse()


def _preload(**signal: Any) -> None:
    """Load once, before the pool forks, what each process would otherwise load during someone's job."""
    if Queue.SHORT in app.amqp.queues.consume_from and precompile.is_done():
        precompile.warm_up_first()
    remove_drafts()
    # Where they share cores, the web server goes first, so that the page stays quick.
    os.nice(5)
    # The collector would touch, and so copy, every page that the processes share.
    gc.freeze()


def _keep_django_logging(**signal: Any) -> None:
    """Celery sets up its own unless this signal has a receiver."""


app.steps["consumer"].add(Presence)
signals.worker_init.connect(_preload)
signals.setup_logging.connect(_keep_django_logging)
