"""What can be asked of one graph."""

from typing import Any, TypedDict
from uuid import UUID

from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from sampler_core.analyses.registry import all_analyses
from sampler_core.engine.analysis import Suggestion
from sampler_core.graph.summary import Summary
from sampler_core.parameters.base import unknown
from sampler_core.readers.preview import Preview, empty_preview
from sampler_core.results.document import plain
from sampler_core.scenes.types import Scene
from webapp.api.errors import RefusedError
from webapp.api.products import obtain
from webapp.api.requests import Form
from webapp.api.responses import attachment, stored_json
from webapp.api.schema import extensions, files, shape
from webapp.graphs import nodes
from webapp.graphs.access import finished_graph, visible_graphs, why_unusable
from webapp.graphs.exports import EXPORTS
from webapp.graphs.stored_maps import map_job


class QuestionFit(TypedDict):
    """`obstacle` says why the question does not suit the graph, and the way out."""

    analysis: str
    question: str
    obstacle: str | None
    suggestions: list[Suggestion]


class NodeSearch(Form):
    search = serializers.CharField(default="", allow_blank=True, help_text="Part of a name, in any case.")
    limit = serializers.IntegerField(default=20, min_value=1, max_value=1000)


class NeighbourLimit(Form):
    limit = serializers.IntegerField(default=100, min_value=1, max_value=10_000)


class Names(Form):
    names = serializers.ListField(child=serializers.CharField(max_length=10_000), max_length=1_000_000)


class ShowPreview(APIView):
    # The file may have columns that the graph left out, and that were not meant to be shared.
    shareable = False

    @extend_schema(responses=shape(Preview))
    def get(self, request: Request, pk: UUID) -> Response:
        """How the file was read, or how far the reading got. It is empty where there are no rows to show."""
        graph = get_object_or_404(visible_graphs(request), pk=pk)
        if not graph.ended:
            raise RefusedError(409, why_unusable(graph))
        return Response(empty_preview() | (graph.preview or {}))


class ShowSummary(APIView):
    @extend_schema(responses=shape(Summary))
    def get(self, request: Request, pk: UUID) -> FileResponse:
        """Components, degrees, assortativity and dead ends."""
        return stored_json(obtain(finished_graph(request, pk).summary_job()))


class ShowScene(APIView):
    @extend_schema(responses=shape(Scene))
    def get(self, request: Request, pk: UUID) -> FileResponse:
        """The map as JSON, or a part of it if the graph is large."""
        graph = finished_graph(request, pk)
        obtain(map_job(graph))
        return stored_json(obtain(graph.scene_job()))


class ListQuestions(APIView):
    @extend_schema(responses=shape(QuestionFit)(many=True))
    def get(self, request: Request, pk: UUID) -> Response:
        """Every question, and whether it suits this graph."""
        graph = finished_graph(request, pk).open()
        return Response(
            [
                QuestionFit(
                    analysis=analysis.name,
                    question=question.name,
                    obstacle=analysis.obstacle(graph, question),
                    suggestions=plain(analysis.suggestions(graph, question)),
                )
                for analysis in all_analyses()
                for question in analysis.questions
            ]
        )


class SearchNodes(APIView):
    @extend_schema(operation_id="graphs_nodes_search", parameters=[NodeSearch], responses=shape(nodes.NodeHits))
    def get(self, request: Request, pk: UUID) -> Response:
        """Nodes whose names hold some text: an exact match first, and then the best connected."""
        query = NodeSearch.read(request.query_params)
        return Response(nodes.search_nodes(finished_graph(request, pk).open(), query["search"], query["limit"]))


class CheckNames(APIView):
    @extend_schema(request=Names, responses=shape(nodes.CheckedNames))
    def post(self, request: Request, pk: UUID) -> Response:
        """Which of these names are nodes, and what the others may have meant."""
        return Response(nodes.check_names(finished_graph(request, pk).open(), Names.read(request.data)["names"]))


class ShowNode(APIView):
    @extend_schema(parameters=[NeighbourLimit], responses=shape(nodes.NodeDetail))
    def get(self, request: Request, pk: UUID, node: int) -> Response:
        """A node's values and neighbours."""
        limit = NeighbourLimit.read(request.query_params)["limit"]
        return Response(nodes.describe_node(finished_graph(request, pk).open(), node, limit))


class Export(APIView):
    @extend_schema(
        operation_id="graphs_export",
        parameters=[extensions(EXPORTS)],
        responses=files(export.media_type for export in EXPORTS.values()),
    )
    def get(self, request: Request, pk: UUID, extension: str) -> FileResponse:
        """The graph as an edge list or as GraphML."""
        graph = finished_graph(request, pk)
        media_type = chosen(EXPORTS, "format", extension).media_type
        return attachment(obtain(graph.export_job(extension)), graph.source.name, f".{extension}", media_type)


def chosen(offers: dict[str, Any], kind: str, name: str) -> Any:
    """What the end of a URL names."""
    if name not in offers:
        raise RefusedError(404, unknown(kind, name, list(offers)) if offers else f"There is no {kind} here.")
    return offers[name]
