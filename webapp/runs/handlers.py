"""The jobs of a run: plan, exact, shards and conclude, and then whatever is derived from the result."""

from dataclasses import asdict, replace

from django.db.models.functions import Now

from sampler_core import __version__
from sampler_core.analyses.registry import find_analysis
from sampler_core.analyses.running import adjust
from sampler_core.engine.driver import execute
from sampler_core.engine.plan import Plan
from sampler_core.engine.study import Shard, Study
from sampler_core.engine.tally import Tally, open_tally, save_tally
from sampler_core.engine.threads import thread_count
from sampler_core.errors import InputError
from sampler_core.progress import stage
from sampler_core.reports import PICTURED_FORMATS, write_report
from sampler_core.results.result import Result
from sampler_core.results.storage import save_result
from sampler_core.scenes.excerpts.building import run_scene
from sampler_core.sweeps.plan import plan_run, restore_plan
from webapp import storage
from webapp.graphs.stored_maps import built_map
from webapp.jobs import scheduling
from webapp.jobs.claims import Claim, ClaimLostError
from webapp.jobs.models import Job, Queue
from webapp.runs.models import Run, cached_result

# About a second. Up to here one job does the whole run, since handing it round would cost more than it saves.
SMALL_RUN_STEPS = 50e6
# The share of progress that the walking takes up. The rest is the conclusion's.
_WALKING = 0.98


def begin_run(claim: Claim) -> list[Job]:
    run = _row(claim)
    plan = plan_run(find_analysis(run.analysis), run.graph.open(), run.given)
    Run.objects.filter(pk=run.pk).update(parameters=plan.study.values)
    if plan.total_steps <= SMALL_RUN_STEPS:
        _keep(run, execute(plan, progress=stage(claim.progress, 0, 1, _WALKING)))
        return []
    Run.objects.filter(pk=run.pk).update(interim_due=Now())

    def job(kind: str, key: str, steps: float, shard: Shard | None = None, **fields: object) -> Job:
        arguments = {"release": __version__, "shard": shard and asdict(shard)}
        weight = _WALKING * steps / plan.total_steps
        return Job(work_id=run.pk, kind=kind, key=key, arguments=arguments, weight=weight, **fields)

    jobs = [
        job("shard", _shard_key(run, shard), plan.steps(shard), shard, stage=2, queue=Queue.SHARDS)
        for shard in plan.shards
    ]
    if plan.wants_exact:
        queue = Queue.SHORT if plan.exact_steps <= SMALL_RUN_STEPS else Queue.LONG
        jobs.append(job("exact", _exact_key(run), plan.exact_steps, stage=1, queue=queue))
    return [*jobs, job("conclude", run.result_key, 0, stage=3, queue=run.graph.queue, closing=True)]


def run_exact(claim: Claim) -> None:
    _require_own_plan(claim)
    if tally := _plan(_row(claim)).run_exact(claim.progress, thread_count(None)):
        _store_tally(claim, tally)


def run_shard(claim: Claim) -> None:
    _require_own_plan(claim)
    run, shard = _row(claim), Shard(**claim.job.arguments["shard"])
    _store_tally(claim, _plan(run).run_shard(shard, _tally(_exact_key(run)), claim.progress))


def conclude_run(claim: Claim) -> None:
    _require_own_plan(claim)
    run = _row(claim)
    result = pooled(run)
    if not run.cancelling and (result is None or result.partial):
        raise InputError("Files of this run have gone from the storage while it ran. Run it again.")
    if result:
        _keep(run, result)


def build_adjusted(claim: Claim) -> None:
    _result(_row(claim))


def build_scene(claim: Claim) -> None:
    run = _row(claim)
    storage.write_json(claim.job.key, run_scene(built_map(run.graph, claim.progress), _result(run)))


def build_report(claim: Claim) -> None:
    run, extension = _row(claim), claim.job.arguments["extension"]
    node_map = built_map(run.graph, stage(claim.progress, 0, 2)) if extension in PICTURED_FORMATS else None
    with storage.writing(claim.job.key) as path:
        write_report(extension, path, run.graph.open(), _result(run), node_map, stage(claim.progress, 1, 2))


def build_download(claim: Claim) -> None:
    run = _row(claim)
    result = _result(run)
    study = Study(run.graph.open(), result.parameters)
    claim.write(find_analysis(run.analysis).download(study, result, claim.job.arguments["download"], claim.progress))


def _row(claim: Claim) -> Run:
    """The run, with its controls as they were when the job was ordered."""
    run = Run.objects.select_related("graph").get(pk=claim.job.work_id)
    run.controls = claim.job.arguments.get("controls", {})
    return run


def _require_own_plan(claim: Claim) -> None:
    """Shards and tallies change between releases, so a run that another release planned is begun again."""
    if claim.job.arguments.get("release") != __version__:
        Run.objects.filter(pk=claim.job.work_id, jobs=claim.job).update(interim=0, interim_due=None)
        scheduling.start_again(claim.job, _row(claim).plan_job())
        raise ClaimLostError


def _plan(run: Run) -> Plan:
    return restore_plan(find_analysis(run.analysis), run.graph.open(), run.parameters or {})


def _tallies(run: Run) -> str:
    return f"{run.scratch}/tallies-{__version__}"


def _exact_key(run: Run) -> str:
    return f"{_tallies(run)}/exact"


def _shard_key(run: Run, shard: Shard) -> str:
    return f"{_tallies(run)}/{shard.method}-{shard.first_repeat}-{shard.part}"


def _tally(key: str) -> Tally | None:
    return open_tally(storage.local(key)) if storage.exists(key) else None


def pooled(run: Run) -> Result | None:
    plan = _plan(run)
    stored = {f"{_tallies(run)}/{name}" for name in storage.names(_tallies(run))}
    keys = ((shard, _shard_key(run, shard)) for shard in plan.shards)
    outputs = ((shard, open_tally(storage.local(key))) for shard, key in keys if key in stored)
    return plan.conclude(_tally(_exact_key(run)), outputs)


def _store_tally(claim: Claim, tally: Tally) -> None:
    with storage.writing(claim.job.key) as path:
        save_tally(tally, path)


def _keep(run: Run, result: Result) -> None:
    if not storage.exists(run.result_key):
        with storage.writing(run.result_key) as path:
            save_result(result, path)
    stored = cached_result(run.result_key)
    Run.objects.filter(pk=run.pk).update(answer=stored.answer, partial=stored.partial)


def _result(run: Run) -> Result:
    if not run.controls:
        return cached_result(run.result_key)
    key = run.adjusted_job().key
    if not storage.exists(key):
        result = adjust(cached_result(run.result_key), run.graph.open(), run.controls)
        stored = Run.objects.get(pk=run.pk)
        if stored.controls == run.controls and stored.answer != result.answer:
            # An earlier release worded it, and what the user stored stays as it was until they move a control.
            result = replace(result, answer=stored.answer, caveat="")
        with storage.writing(key) as path:
            save_result(result, path)
    return cached_result(key)
