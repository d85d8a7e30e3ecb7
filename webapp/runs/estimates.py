"""How long a run will take: before it starts, and while it runs."""

import hashlib
import json
from collections.abc import Mapping
from datetime import timedelta
from typing import Any, TypedDict

from django.db.models import F, Max, Min, Q, Sum
from django.db.models.functions import Now
from django.utils import timezone

from sampler_core import __version__
from sampler_core.analyses.registry import find_analysis
from sampler_core.engine.plan import SECONDS_A_STEP
from sampler_core.errors import InputError
from sampler_core.sweeps.plan import plan_run
from sampler_core.sweeps.request import parse_request
from webapp import storage
from webapp.api.errors import Problem
from webapp.api.products import obtain
from webapp.graphs.models import Graph
from webapp.jobs import broker
from webapp.jobs.claims import Claim
from webapp.jobs.models import Job, Status
from webapp.runs.handlers import SMALL_RUN_STEPS
from webapp.runs.models import Run

# The pace is taken from so far back, so that it follows workers that come and go.
_PACE_WINDOW = timedelta(seconds=60)


class Estimate(TypedDict):
    """Rough times, on the workers that are present and on one core. Both are null if the run would be refused."""

    seconds: float | None
    core_seconds: float | None
    refusal: Problem | None


class Cost(TypedDict):
    """What a worker finds by planning a run. More cores shorten only the `spread` seconds, which come in `shards`."""

    serial: float
    spread: float
    shards: int
    refusal: Problem | None


def estimate(graph: Graph, analysis: str, given: Mapping[str, Any]) -> Estimate:
    try:
        parse_request(find_analysis(analysis), given, graph.open())
    except InputError as error:
        return Estimate(seconds=None, core_seconds=None, refusal=Problem(error=str(error), parameter=error.parameter))
    # Planning may pass over the whole graph, and so is a worker's task.
    arguments = {"analysis": analysis, "given": given}
    name = hashlib.sha256(json.dumps(arguments, sort_keys=True).encode()).hexdigest()[:32]
    key = f"{graph.pk}/products/{__version__}/estimates/{name}"
    cost: Cost = storage.read_json(obtain(Job(work_id=graph.pk, kind="estimate", key=key, arguments=arguments)))
    if cost["refusal"]:
        return Estimate(seconds=None, core_seconds=None, refusal=cost["refusal"])
    seconds = cost["serial"] + cost["spread"] / max(1, min(broker.cores(), cost["shards"]))
    return Estimate(seconds=seconds, core_seconds=cost["serial"] + cost["spread"], refusal=None)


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


def seconds_left(run: Run) -> float | None:
    # A run is asked about most in its first second, when its pace is not worth a query.
    if run.status != Status.RUNNING or not run.started or timezone.now() - run.started < timedelta(seconds=1):
        return None
    recent = run.jobs.filter(Q(status=Status.RUNNING) | Q(finished__gt=Now() - _PACE_WINDOW), weight__gt=0)
    pace = recent.aggregate(share=Sum(F("weight") * F("progress")), since=Min("started"), now=Max(Now()))
    if not pace["share"] or (elapsed := (pace["now"] - pace["since"]).total_seconds()) < 1:
        return None
    return round(elapsed * (1 - run.current_progress()) / pace["share"], 1)
