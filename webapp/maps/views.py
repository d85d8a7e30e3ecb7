"""What the explorer draws a graph from. The binary answers are in the format of `sampler_core.scenes.binary`."""

from collections.abc import Mapping
from typing import Any, TypedDict
from uuid import UUID

import numpy as np
from django.http import FileResponse, HttpResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from sampler_core.errors import InputError
from sampler_core.scenes.binary import MEDIA_TYPE, pack
from sampler_core.scenes.map_columns import MapColumns
from sampler_core.scenes.maps import Box, edges_at
from sampler_core.scenes.walks import Walks, walks_of
from webapp.api.requests import Form
from webapp.api.schema import files, shape
from webapp.graphs.access import finished_graph
from webapp.graphs.models import Graph
from webapp.graphs.nodes import check_node
from webapp.graphs.stored_maps import awaited_map, map_file
from webapp.runs.access import visible_runs
from webapp.runs.actions import current_result

BINARY = files([MEDIA_TYPE])


class NodeNames(TypedDict):
    names: list[str]


class MapQuery(Form):
    finished = serializers.BooleanField(required=False, allow_null=True, help_text="False accepts a first picture.")


class NodesQuery(Form):
    nodes = serializers.RegexField(r"\A[0-9]{1,10}(,[0-9]{1,10}){0,399}\Z", help_text="Up to 400 positions, by commas.")


class EdgesQuery(MapQuery):
    node = serializers.IntegerField(required=False, min_value=0, help_text="In place of a box.")
    left, right = serializers.FloatField(default=0), serializers.FloatField(default=1)
    bottom, top = serializers.FloatField(default=0), serializers.FloatField(default=1)


class OfRun(Form):
    run = serializers.UUIDField(required=False, help_text="A run on this graph, whose columns then count too.")
    method = serializers.CharField(required=False, help_text="One of the run's. Left out, it is the leading one.")


class ColumnQuery(OfRun):
    column = serializers.CharField(trim_whitespace=False, allow_blank=True)


class ShowMap(APIView):
    @extend_schema(parameters=[MapQuery], responses=BINARY)
    def get(self, request: Request, pk: UUID) -> FileResponse:
        """The place and degree of every node, and the edges, or a sample of them. It waits for the layout."""
        finished = MapQuery.read(request.query_params).get("finished") is not False
        file = map_file(finished_graph(request, pk), finished=finished)
        return FileResponse(file.open("rb"), content_type=MEDIA_TYPE)


class ShowNames(APIView):
    @extend_schema(parameters=[NodesQuery], responses=shape(NodeNames))
    def get(self, request: Request, pk: UUID) -> Response:
        """The shown names of some nodes."""
        nodes = [int(node) for node in NodesQuery.read(request.query_params)["nodes"].split(",")]
        graph = finished_graph(request, pk).open()
        check_node(max(nodes), graph.node_count)
        return Response(NodeNames(names=graph.names.take(nodes)))


class ShowEdges(APIView):
    @extend_schema(parameters=[EdgesQuery], responses=BINARY)
    def get(self, request: Request, pk: UUID) -> HttpResponse:
        """The edges of one node, or of the nodes in a box. The whole map lies between 0 and 1."""
        query, row = EdgesQuery.read(request.query_params), finished_graph(request, pk)
        graph = row.open()
        if "node" in query:
            check_node(query["node"], graph.node_count)
            return binary(edges_at(graph, np.arange(graph.node_count) == query["node"]))
        node_map = awaited_map(row, finished=query.get("finished") is not False)
        return binary(edges_at(graph, node_map.inside(Box(*(query[side] for side in Box._fields)))))


class ShowColumn(APIView):
    @extend_schema(parameters=[ColumnQuery], responses=BINARY)
    def get(self, request: Request, pk: UUID) -> HttpResponse:
        """A value for every node, with the legend and the colours to draw it in."""
        query = ColumnQuery.read(request.query_params)
        return binary(columns_asked(request, finished_graph(request, pk), query).document(query["column"]))


class ShowWalks(APIView):
    @extend_schema(responses=shape(Walks))
    def get(self, request: Request, pk: UUID) -> Response:
        """Each method's recorded walk and the names of its columns, to draw over the graph's map."""
        run = get_object_or_404(visible_runs(request), pk=pk)
        result = current_result(run)
        return Response(walks_of(run.graph.open(), result))


def columns_asked(request: Request, row: Graph, query: Mapping[str, Any]) -> MapColumns:
    if "run" not in query:
        if "method" in query:
            raise InputError("A method belongs to a run, so give run too.", parameter="method")
        return MapColumns(row.open())
    run = get_object_or_404(visible_runs(request), pk=query["run"], graph=row)
    return MapColumns(row.open(), current_result(run), query.get("method"))


def binary(document: Mapping[str, Any]) -> HttpResponse:
    return HttpResponse(pack(document), content_type=MEDIA_TYPE)
