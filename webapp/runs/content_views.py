"""What can be asked of one run. Files need a finished one; the rest fills in while it runs."""

from typing import Any, TypedDict
from uuid import UUID

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from sampler_core.reports import FORMATS, PICTURED_FORMATS
from sampler_core.results import parts
from sampler_core.results.document import plain
from sampler_core.results.result import Result
from sampler_core.scenes.excerpts.building import run_scene
from sampler_core.scenes.map_columns import MapColumns
from sampler_core.scenes.moving_ranking import MovingRanking, moving_ranking
from sampler_core.scenes.ranking import RankingPage, ranked_by, ranking_page
from sampler_core.scenes.types import Scene
from webapp.api.products import obtain
from webapp.api.requests import Form
from webapp.api.responses import attachment, stored_json
from webapp.api.schema import extensions, files, shape
from webapp.graphs.content_views import chosen
from webapp.graphs.nodes import NodeValues, check_node, node_values
from webapp.graphs.stored_maps import awaited_map, map_job, selected
from webapp.runs.access import visible_runs
from webapp.runs.actions import current_result, require_result
from webapp.runs.interim import ask_for_interim
from webapp.runs.models import Run


class MethodOutline(TypedDict):
    """`repeats` is 0 for an exact method."""

    name: str
    summary: dict[str, parts.Figure]
    columns: list[str]
    curves: list[parts.Curve]
    tables: list[parts.Table]
    repeats: int
    moving_ranking: MovingRanking | None


class ResultOutline(TypedDict):
    """A result with only the names of its node columns. The view, the ranking and the reports have their values."""

    analysis: str
    parameters: dict[str, Any]
    seed: int
    version: str
    answer: str
    caveat: str
    leading: str
    ranked_by: str
    partial: bool
    notes: list[str]
    terms: dict[str, parts.Term]
    display: parts.Display
    methods: list[MethodOutline]
    columns: list[str]
    curves: list[parts.Curve]
    tables: list[parts.Table]
    downloads: list[parts.Download]
    reports: list[str]


class NodeResult(TypedDict):
    """What a run found for one node: in the columns that belong to no one method, and by method."""

    node: int
    label: str
    values: NodeValues
    methods: dict[str, NodeValues]
    reason: parts.Reason | None


class RankingQuery(Form):
    method = serializers.CharField(
        required=False, help_text="Left out, it is the result's `ranked_by`, and the walkers' own columns come too."
    )
    sort = serializers.CharField(required=False, help_text="`rank`, `label` or a column's key.")
    descending = serializers.BooleanField(required=False, allow_null=True)
    search = serializers.CharField(required=False, allow_blank=True)
    offset = serializers.IntegerField(required=False, min_value=0, max_value=2**31)
    limit = serializers.IntegerField(required=False, min_value=1, max_value=1000)
    node = serializers.IntegerField(required=False, min_value=0, max_value=2**31, help_text="Turn to this node's page.")
    where = serializers.CharField(required=False, help_text="List only the nodes of this selection.")
    gaps = serializers.BooleanField(default=True, help_text="Whether to list the nodes that have no number to sort by.")


class ShowResult(APIView):
    @extend_schema(responses=shape(ResultOutline))
    def get(self, request: Request, pk: UUID) -> Response:
        """The answer, with its figures, curves, tables and notes."""
        return Response(plain(_outline(current_result(_watched(request, pk)))))


class ShowScene(APIView):
    @extend_schema(responses=shape(Scene))
    def get(self, request: Request, pk: UUID) -> FileResponse | Response:
        """The map as JSON, or a part of it if the graph is large, with each method's columns and recorded walks."""
        run = _watched(request, pk)
        result = current_result(run)
        node_map = awaited_map(run.graph)
        return Response(run_scene(node_map, result)) if run.live_interim else stored_json(obtain(run.scene_job()))


class ShowRanking(APIView):
    @extend_schema(parameters=[RankingQuery], responses=shape(RankingPage))
    def get(self, request: Request, pk: UUID) -> Response:
        """A page of nodes with their values, sorted and searched."""
        query = RankingQuery.read(request.query_params)
        run = _watched(request, pk)
        result = current_result(run)
        if "where" in query:
            columns = MapColumns(run.graph.open(), result, query.get("method"))
            query["among"] = selected(run.graph, columns, query.pop("where"))
        return Response(ranking_page(result, **query))


class ShowNode(APIView):
    @extend_schema(responses=shape(NodeResult))
    def get(self, request: Request, pk: UUID, node: int) -> Response:
        """Every value that the run has for one node."""
        result = current_result(_watched(request, pk))
        check_node(node, len(result.labels))
        methods = {name: node_values(method.columns, node) for name, method in result.methods.items()}
        values = node_values(result.columns, node)
        reason = next((plain(reason) for reason in result.reasons if reason.node == node), None)
        return Response(NodeResult(node=node, label=result.labels[node], values=values, methods=methods, reason=reason))


class Report(APIView):
    @extend_schema(operation_id="runs_report", parameters=[extensions(FORMATS)], responses=files(FORMATS.values()))
    def get(self, request: Request, pk: UUID, extension: str) -> FileResponse:
        """A report. The first request for each format waits while it is built."""
        run, media_type = _finished(request, pk), chosen(FORMATS, "report format", extension)
        if extension in PICTURED_FORMATS:
            obtain(map_job(run.graph))
        return attachment(obtain(run.report_job(extension)), _title(run), f"-{run.analysis}.{extension}", media_type)


class Download(APIView):
    @extend_schema(responses=files(["application/octet-stream"]))
    def get(self, request: Request, pk: UUID, name: str) -> FileResponse:
        """One of the files that the result lists under `downloads`."""
        run = _finished(request, pk)
        download = chosen({offer.name: offer for offer in current_result(run).downloads}, "download", name)
        return attachment(obtain(run.download_job(name)), _title(run), f"-{name}", download.media_type)


def _watched(request: Request, pk: UUID) -> Run:
    run = get_object_or_404(visible_runs(request), pk=pk)
    ask_for_interim(run)
    return run


def _finished(request: Request, pk: UUID) -> Run:
    run = get_object_or_404(visible_runs(request), pk=pk)
    require_result(run)
    return run


def _title(run: Run) -> str:
    return run.name or run.graph.source.name


def _outline(result: Result) -> ResultOutline:
    methods = [
        MethodOutline(
            name=name,
            summary=method.summary,
            columns=list(method.columns),
            curves=method.curves,
            tables=method.tables,
            repeats=method.repeats,
            moving_ranking=moving_ranking(result, name),
        )
        for name, method in result.methods.items()
    ]
    return ResultOutline(
        analysis=result.analysis,
        parameters=result.parameters,
        seed=result.seed,
        version=result.version,
        answer=result.answer,
        caveat=result.caveat,
        leading=result.leading,
        ranked_by=ranked_by(result),
        partial=result.partial,
        notes=result.notes,
        terms=result.terms,
        display=result.display,
        methods=methods,
        columns=list(result.columns),
        curves=result.curves,
        tables=result.tables,
        downloads=result.downloads,
        reports=list(FORMATS),
    )
