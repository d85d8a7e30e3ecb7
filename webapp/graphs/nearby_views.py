"""What lies around a node: its neighbourhood, and the nodes most related to it."""

from typing import TypedDict
from uuid import UUID

import numpy as np
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from sampler_core.graph.graph import Graph
from sampler_core.nearby.neighbourhood import Neighbourhood, neighbourhood
from sampler_core.nearby.related import RESTART, TOP, Related, most_related, related_to_list
from webapp.api.requests import Form
from webapp.api.schema import shape
from webapp.graphs.access import finished_graph
from webapp.graphs.nodes import check_node


class RelatedNode(TypedDict):
    node: int
    label: str
    name: str
    score: float


class RelatedNodes(TypedDict):
    """Best first. `cut_short` says that the limit on work was reached, which leaves the scores rougher than usual."""

    nodes: list[RelatedNode]
    cut_short: bool


class RelatedQuery(Form):
    top = serializers.IntegerField(default=TOP.default, min_value=1, max_value=10_000, help_text=TOP.help)
    restart = serializers.FloatField(
        default=RESTART.default, min_value=RESTART.minimum, max_value=RESTART.maximum, help_text=RESTART.help
    )


class RelatedToList(RelatedQuery):
    sources = serializers.JSONField(help_text="A list of names, or an object of names and weights.")


class NeighbourhoodQuery(Form):
    hops = serializers.IntegerField(default=1, min_value=1, max_value=2)
    expanded = serializers.RegexField(
        r"^[0-9]{1,10}(,[0-9]{1,10}){0,299}\Z",
        default="",
        allow_blank=True,
        help_text="Positions of nodes, with commas between. Each in turn adds more of its neighbours, if it is shown.",
        error_messages={"invalid": "Give up to 300 positions of nodes, with commas between."},
    )


class ShowNeighbourhood(APIView):
    @extend_schema(parameters=[NeighbourhoodQuery], responses=shape(Neighbourhood))
    def get(self, request: Request, pk: UUID, node: int) -> Response:
        """The nodes within one or two hops, laid out on their own. A hub brings only its strongest neighbours."""
        query, graph = NeighbourhoodQuery.read(request.query_params), finished_graph(request, pk).open()
        check_node(node, graph.node_count)
        expanded = [int(each) for each in query["expanded"].split(",") if each]
        return Response(neighbourhood(graph, node, query["hops"], expanded))


class RelatedToNode(APIView):
    @extend_schema(parameters=[RelatedQuery], responses=shape(RelatedNodes))
    def get(self, request: Request, pk: UUID, node: int) -> Response:
        """The nodes that a walk with restart from this one visits most."""
        query, graph = RelatedQuery.read(request.query_params), finished_graph(request, pk).open()
        check_node(node, graph.node_count)
        return _answer(graph, most_related(graph, np.array([node], np.int32), np.ones(1), **query))


class RelatedToSources(APIView):
    @extend_schema(request=RelatedToList, responses=shape(RelatedNodes))
    def post(self, request: Request, pk: UUID) -> Response:
        """The nodes that a walk with restart from a list of nodes visits most."""
        graph, query = finished_graph(request, pk).open(), RelatedToList.read(request.data)
        return _answer(graph, related_to_list(graph, **query))


def _answer(graph: Graph, found: Related) -> Response:
    nodes = [
        RelatedNode(node=node, label=graph.labels[node], name=graph.names[node], score=score)
        for node, score in zip(found.nodes.tolist(), found.scores.tolist(), strict=True)
    ]
    return Response(RelatedNodes(nodes=nodes, cut_short=found.cut_short))
