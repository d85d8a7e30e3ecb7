"""Selections of nodes, and what they can become. A selection is not stored: each request describes it in `where`."""

from typing import TypedDict
from uuid import UUID

import numpy as np
from django.http import HttpResponse, StreamingHttpResponse
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from sampler_core.arrays import Bools
from sampler_core.errors import InputError
from sampler_core.reports import FORMATS
from sampler_core.reports.csv_and_json import selection_chunks
from sampler_core.scenes.map_columns import MapColumns
from sampler_core.scenes.selections import Histogram, histogram
from webapp.api.responses import streamed_attachment
from webapp.api.schema import files, shape
from webapp.graphs import recipes
from webapp.graphs.access import finished_graph
from webapp.graphs.models import LONGEST_NAME, Graph
from webapp.graphs.serializers import GraphSerializer
from webapp.graphs.stored_maps import selected
from webapp.maps.views import BINARY, ColumnQuery, OfRun, binary, columns_asked


class SelectedLabels(TypedDict):
    labels: list[str]


class Selection(OfRun):
    where = serializers.CharField(help_text="A JSON list of conditions, all of which a node must meet.")


class NewGraph(Selection):
    name = serializers.CharField(required=False, max_length=LONGEST_NAME)


class ShowHistogram(APIView):
    @extend_schema(parameters=[ColumnQuery], responses=shape(Histogram))
    def get(self, request: Request, pk: UUID) -> Response:
        """How many nodes have which values of a column."""
        query = ColumnQuery.read(request.query_params)
        return Response(histogram(columns_asked(request, finished_graph(request, pk), query), query["column"]))


class ShowSelection(APIView):
    @extend_schema(parameters=[Selection], responses=BINARY)
    def get(self, request: Request, pk: UUID) -> HttpResponse:
        """The `count` of the selected nodes, and `bits`: one for each node of the graph, the lowest bit first."""
        _, _, chosen = _asked(request, pk)
        return binary({"count": int(chosen.sum()), "bits": np.packbits(chosen, bitorder="little")})


class ListLabels(APIView):
    @extend_schema(parameters=[Selection], responses=shape(SelectedLabels))
    def get(self, request: Request, pk: UUID) -> Response:
        """The labels of the selected nodes, to give to a question."""
        _, columns, chosen = _asked(request, pk)
        return Response(SelectedLabels(labels=columns.graph.labels.take(np.flatnonzero(chosen).tolist())))


class DownloadSelection(APIView):
    @extend_schema(operation_id="graphs_selection_download", parameters=[Selection], responses=files([FORMATS["csv"]]))
    def get(self, request: Request, pk: UUID) -> StreamingHttpResponse:
        """The selected nodes, with their values in every column."""
        row, columns, chosen = _asked(request, pk)
        chunks = selection_chunks(columns, np.flatnonzero(chosen))
        return streamed_attachment(chunks, row.source.name, "-selection.csv", FORMATS["csv"])


class MakeGraph(APIView):
    @extend_schema(request=NewGraph, responses={201: GraphSerializer})
    def post(self, request: Request, pk: UUID) -> Response:
        """Make a new graph of the selected nodes, with their columns and the edges between them."""
        fields, row = NewGraph.read(request.data), finished_graph(request, pk)
        chosen = selected(row, columns_asked(request, row, fields), fields["where"])
        if not chosen.any():
            raise InputError("No node meets these conditions, and a graph needs at least one.", parameter="where")
        made = recipes.from_selection(row, chosen, fields.get("name", ""))
        return Response(GraphSerializer(Graph.objects.get(pk=made.pk)).data, 201)


def _asked(request: Request, pk: UUID) -> tuple[Graph, MapColumns, Bools]:
    query, row = Selection.read(request.query_params), finished_graph(request, pk)
    columns = columns_asked(request, row, query)
    return row, columns, selected(row, columns, query["where"])
