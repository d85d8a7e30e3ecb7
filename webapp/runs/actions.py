"""Starting a run, and changing the controls of a finished one."""

from collections.abc import Mapping
from typing import Any

from sampler_core.analyses.registry import find_analysis
from sampler_core.engine.analysis import Analysis, Question
from sampler_core.errors import InputError
from sampler_core.parameters.base import Values, parse_values, unknown
from sampler_core.results.result import Result
from sampler_core.sweeps.request import parse_request
from sampler_core.wording import quoted
from webapp import storage
from webapp.accounts.limits import within_limits
from webapp.api.errors import RefusedError
from webapp.api.products import obtain
from webapp.graphs.access import why_unusable
from webapp.graphs.models import Graph
from webapp.jobs import scheduling
from webapp.jobs.models import Status
from webapp.jobs.removal import remove_now
from webapp.runs.models import Run, cached_result


def start_run(graph: Graph, analysis_name: str, given: Mapping[str, Any], question: str = "", name: str = "") -> Run:
    """If the graph is still being made, the run waits for it, and names of nodes are checked only then."""
    if graph.ended and graph.status != Status.DONE:
        raise InputError(why_unusable(graph), parameter="graph")
    analysis = find_analysis(analysis_name)
    values = parse_request(analysis, given, graph.open() if graph.ended else None)
    asked = {name: values[name] for name, value in given.items() if value is not None}
    run = Run(
        graph=graph,
        after_id=None if graph.ended else graph.pk,
        name=name,
        analysis=analysis.name,
        question=_question(analysis, question, values).name,
        given=asked,
    )
    with within_limits(graph.source.owner):
        scheduling.start(run, run.plan_job())
    return run


def current_result(run: Run) -> Result:
    """The result as the run's controls have it, or as far as it has come."""
    if run.live_interim:
        return cached_result(f"{run.interim_key(run.interim)}/result")
    require_result(run)
    return cached_result(obtain(run.adjusted_job()) if run.controls else run.result_key)


def require_result(run: Run) -> None:
    if run.status == Status.FAILED:
        raise RefusedError(409, f"This run failed. {run.error}")
    if not run.ended:
        raise RefusedError(409, "This run has not finished yet. Wait until it is done.")
    if not run.has_result:
        raise RefusedError(409, "This run was cancelled before it had anything to show.")


def set_controls(run: Run, changes: Mapping[str, Any]) -> None:
    """Nothing is stored unless the result can follow. None puts a control back to what the run was made with."""
    require_result(run)
    analysis = find_analysis(run.analysis)
    declared = {parameter.name: parameter for parameter in analysis.parameters if parameter.control}
    for name in changes:
        if name not in declared:
            raise InputError(f"{quoted(name)} is not a control of this run. Make a new run instead.", parameter=name)
    wanted = {name: value for name, value in (run.controls | dict(changes)).items() if value is not None}
    former = run.variant
    run.controls = parse_values([declared[name] for name in wanted], wanted, run.graph.open())
    Run.objects.filter(pk=run.pk).update(controls=run.controls, answer=current_result(run).answer)
    # Requests under way may still be reading the former products.
    for variant in set(storage.names(run.products)) - {former, run.variant}:
        remove_now(f"{run.products}/{variant}")


def _question(analysis: Analysis, name: str, values: Values) -> Question:
    """The named question, or else the one that these values fit most closely."""
    if not name:
        return max(analysis.questions, key=lambda question: _fit(question, values))
    for question in analysis.questions:
        if question.name == name:
            return question
    raise InputError(unknown("question", name, [known.name for known in analysis.questions]), parameter="question")


def _fit(question: Question, values: Values) -> tuple[bool, int]:
    agreeing = sum(values[name] == value for name, value in question.preset.items())
    return all(values[name] is not None for name in question.needs), len(question.needs) + agreeing
