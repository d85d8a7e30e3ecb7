"""The jobs behind `live`: an estimate before a run, and interim results during it."""

import time
from datetime import timedelta

from django.db.models.functions import Now

from sampler_core.analyses.registry import find_analysis
from sampler_core.engine.plan import SECONDS_A_STEP
from sampler_core.errors import InputError
from sampler_core.results.storage import save_result
from sampler_core.scenes.building import run_scene
from sampler_core.sweeps.plan import plan_run
from webapp import storage
from webapp.api.errors import Problem
from webapp.graphs.models import Graph
from webapp.jobs.claims import Claim
from webapp.jobs.scheduling import remove_scratch
from webapp.runs.handlers import SMALL_RUN_STEPS, base_scene, pooled
from webapp.runs.live import Cost
from webapp.runs.models import Run

# Interim results take up this share of one core at most.
_INTERIM_SHARE = 0.05


def build_estimate(claim: Claim) -> None:
    graph, asked = Graph.objects.get(pk=claim.job.work_id).open(), claim.job.arguments
    try:
        plan = plan_run(find_analysis(asked["analysis"]), graph, asked["given"])
    except InputError as error:
        cost = Cost(serial=0, spread=0, shards=0, refusal=Problem(error=str(error), parameter=error.parameter))
    else:
        serial = plan.total_steps if plan.total_steps <= SMALL_RUN_STEPS else plan.exact_steps
        spread = plan.total_steps - serial
        cost = Cost(
            serial=serial * SECONDS_A_STEP, spread=spread * SECONDS_A_STEP, shards=len(plan.shards), refusal=None
        )
    storage.write_json(claim.job.key, cost)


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
        storage.write_json(
            f"{claim.job.key}/scene.json", run_scene(run.graph.open(), result, base_scene(run), claim.progress)
        )
        news = {"interim": claim.job.arguments["pooled"], "interim_answer": result.answer}
        # Requests under way may still be reading the one before.
        for older in set(map(int, storage.names(f"{run.scratch}/interim"))) - {run.interim, news["interim"]}:
            storage.remove(run.interim_key(older))
    pause = timedelta(seconds=max(1, (time.thread_time() - started) / _INTERIM_SHARE))
    Run.objects.filter(pk=run.pk).update(interim_due=Now() + pause, **news)
    if Run.objects.get(pk=run.pk).ended:
        remove_scratch(run)
