"""What a run has found so far."""

import time
from datetime import timedelta

from django.db.models.functions import Now
from django.utils import timezone

from sampler_core.results.storage import save_result
from webapp import storage
from webapp.jobs import scheduling
from webapp.jobs.claims import Claim
from webapp.jobs.models import Job, Status
from webapp.jobs.removal import remove_now
from webapp.jobs.scheduling import remove_scratch
from webapp.runs.handlers import pooled
from webapp.runs.models import Run

# Interim results take up this share of one core at most.
_INTERIM_SHARE = 0.05


def ask_for_interim(run: Run) -> None:
    """Have the finished shards pooled, if that is due. A run that nobody asks about spends nothing on it."""
    if run.ended or run.interim_due is None or run.interim_due > timezone.now():
        return
    due = Run.objects.filter(pk=run.pk, interim_due__lte=Now())
    finished = run.jobs.filter(kind__in=("exact", "shard"), status=Status.DONE).count()
    if finished > run.interim:
        with scheduling.changing(run.pk):
            # The job sets the next time, so there is never more than one.
            if due.update(interim_due=None):
                key, arguments = run.interim_key(finished), {"pooled": finished}
                scheduling.order(
                    Job(work_id=run.pk, kind="interim", key=key, arguments=arguments, queue=run.graph.queue)
                )


def build_interim(claim: Claim) -> None:
    """Pool what has finished. It only reads the tallies, so the final result is the same with or without it."""
    run, started = Run.objects.get(pk=claim.job.work_id), time.thread_time()
    if run.ended:
        return
    news: dict[str, object] = {}
    try:
        result = pooled(run)
    except FileNotFoundError:  # the run has ended meanwhile, and its tallies have gone
        return
    if result:
        with storage.writing(f"{claim.job.key}/result") as path:
            save_result(result, path)
        news = {"interim": claim.job.arguments["pooled"], "interim_answer": result.answer}
        # Requests under way may still be reading the one before.
        for older in set(map(int, storage.names(f"{run.scratch}/interim"))) - {run.interim, news["interim"]}:
            remove_now(run.interim_key(older))
    pause = timedelta(seconds=max(1, (time.thread_time() - started) / _INTERIM_SHARE))
    Run.objects.filter(pk=run.pk).update(interim_due=Now() + pause, **news)
    if Run.objects.get(pk=run.pk).ended:
        remove_scratch(run)
