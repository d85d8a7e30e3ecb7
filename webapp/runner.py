"""What a worker does with a message: claim the job, call the handler of its kind, and record the outcome."""

import logging
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor

from django.db import close_old_connections, connection

from sampler_core.errors import Cancelled, InputError
from webapp import storage
from webapp.accounts import limits
from webapp.graphs import handlers as graph_handlers
from webapp.graphs import stored_maps
from webapp.jobs.claims import Claim, ClaimLostError
from webapp.jobs.failures import failure_of
from webapp.jobs.models import Job, Queue, Work
from webapp.jobs.removal import remove_now
from webapp.runs import estimates, interim
from webapp.runs import handlers as run_handlers

# A handler writes its job's output, and may return the jobs that come next.
Handler = Callable[[Claim], Sequence[Job] | None]

# The names are stored: add to them, never change them.
HANDLERS: dict[str, Handler] = {
    "graph": graph_handlers.make_graph,
    "graph-summary": graph_handlers.build_summary,
    "graph-map": stored_maps.build_map,
    "graph-scene": graph_handlers.build_scene,
    "graph-export": graph_handlers.build_export,
    "plan": run_handlers.begin_run,
    "estimate": estimates.build_estimate,
    "interim": interim.build_interim,
    "exact": run_handlers.run_exact,
    "shard": run_handlers.run_shard,
    "conclude": run_handlers.conclude_run,
    "adjusted": run_handlers.build_adjusted,
    "run-scene": run_handlers.build_scene,
    "report": run_handlers.build_report,
    "download": run_handlers.build_download,
}

# A large layout takes long, and no question may wait for it. So it goes on beside the worker's next jobs. One that
# awaits its turn here is not claimed yet, so housekeeping offers it to the other workers too.
_layouts = ThreadPoolExecutor(1)

logger = logging.getLogger(__name__)


def run_job(job_id: int) -> None:
    close_old_connections()
    if Job.objects.filter(pk=job_id, kind="graph-map", queue=Queue.LONG).exists():
        _layouts.submit(_run_aside, job_id)
    else:
        _run(job_id)


def _run_aside(job_id: int) -> None:
    try:
        _run(job_id)
    except Exception:
        logger.exception("Job %d is left to housekeeping.", job_id)
    finally:
        connection.close()


def _run(job_id: int) -> None:
    if claim := Claim.take(job_id):
        try:
            _attempt(claim)
        except Work.DoesNotExist:
            logger.info("%s was deleted.", claim.job)
            remove_now(str(claim.job.work_id))
        finally:
            storage.release()


def _attempt(claim: Claim) -> None:
    job, started = claim.job, time.monotonic()
    logger.info("%s started, attempt %d.", job, job.attempts)
    try:
        with claim.renewed():
            next_jobs = _handle(claim)
    except (Cancelled, ClaimLostError):
        claim.interrupted = True
        claim.finish()
        logger.info("%s was stopped.", job)
    except Exception as error:
        # Raises if the work was deleted, which is then the cause and no fault.
        claim.fail(failure_of(error))
        level = logging.INFO if isinstance(error, InputError) else logging.ERROR
        logger.log(level, "%s failed on attempt %d: %s", job, job.attempts, error, exc_info=level == logging.ERROR)
    else:
        claim.finish(next_jobs or ())
        logger.info("%s took %.2f s.", job, time.monotonic() - started)


def _handle(claim: Claim) -> Sequence[Job] | None:
    try:
        with storage.metered(_reserve):
            return HANDLERS[claim.job.kind](claim)
    finally:
        close_old_connections()


def _reserve(key: str, size: int) -> None:
    # The database may have dropped a connection that lay idle while the job worked.
    close_old_connections()
    limits.reserve(key, size)
