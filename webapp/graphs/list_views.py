"""Showing which nodes a list names, before a run takes it."""

from typing import Any, TypedDict
from uuid import UUID

from django.conf import settings
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.parsers import MultiPartParser
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from sampler_core.errors import InputError
from sampler_core.graph.graph import Graph
from sampler_core.graph.matching import AMBIGUOUS, MISSING, match_names, near_nodes
from sampler_core.parameters.node_lists import NodeList, Nodes
from sampler_core.readers.node_list import list_text
from webapp.api.requests import MOST_TEXT, Form, JsonParser
from webapp.api.schema import shape
from webapp.graphs.access import finished_graph

# Looking for near matches costs a pass over the names for each.
_MOST_WITH_HINTS = 10
_ANY_LIST = Nodes(name="nodes", label="Nodes", help="", takes_weights=True, skips_unknown=True)


class NamedNode(TypedDict):
    """`name` is what the node is shown as, and `node` its position in the graph."""

    node: int
    label: str
    name: str


class ListEntry(TypedDict):
    """`node` is null if the name fits no node, and the first few such names come with `near` nodes.

    It is also null for an `ambiguous` name, which fits several nodes, or is a label in a list of other names.
    """

    given: str
    weight: float | None
    node: NamedNode | None
    ambiguous: bool
    near: list[NamedNode]


class MatchedList(TypedDict):
    """`column` is the node column in which the names were found, and null for the labels."""

    column: str | None
    entries: list[ListEntry]


class ListToMatch(Form):
    nodes = serializers.JSONField(required=False, help_text="Names, an object of names and weights, or pasted text.")
    file = serializers.FileField(required=False, allow_empty_file=True, help_text="A text file or a workbook.")


class MatchList(APIView):
    parser_classes = [JsonParser, MultiPartParser]

    @extend_schema(request=ListToMatch, responses=shape(MatchedList))
    def post(self, request: Request, pk: UUID) -> Response:
        """Read a list of nodes as a run would, and tell what each name matches."""
        graph, fields = finished_graph(request, pk).open(), ListToMatch.read(request.data)
        return Response(_matched(graph, _ANY_LIST.read(graph, _content(fields))))


def _content(fields: dict[str, Any]) -> Any:
    if len(fields) != 1:
        raise InputError("Send either nodes or a file.", parameter="nodes")
    if "file" in fields:
        return list_text(fields["file"].temporary_file_path(), fields["file"].name, settings.LIMITS, MOST_TEXT)
    return fields["nodes"]


def _matched(graph: Graph, nodes: NodeList) -> MatchedList:
    def named(node: int) -> NamedNode:
        return NamedNode(node=node, label=graph.labels[node], name=graph.names[node])

    matches, entries, hinted = match_names(graph, list(nodes)), [], 0
    unmatched = matches.those(MISSING)
    as_labels = {name for name, node in zip(unmatched, graph.labels.find(unmatched), strict=True) if node >= 0}
    for name, node in zip(nodes, matches.nodes.tolist(), strict=True):
        hinted += node < 0
        near = near_nodes(graph, matches.column, name) if node < 0 and hinted <= _MOST_WITH_HINTS else {}
        entries.append(
            ListEntry(
                given=name,
                weight=nodes[name] if isinstance(nodes, dict) else None,
                node=None if node < 0 else named(node),
                ambiguous=node == AMBIGUOUS or name in as_labels,
                near=[*map(named, near)],
            )
        )
    return MatchedList(column=matches.column, entries=entries)
