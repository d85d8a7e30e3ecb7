"""Which graphs a request may see and use."""

from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from rest_framework.request import Request

from webapp.accounts.access import Share, owner_of
from webapp.api.errors import RefusedError
from webapp.graphs.models import Graph
from webapp.jobs.models import Status


def visible_graphs(request: Request) -> QuerySet[Graph]:
    """Every route finds its graph here."""
    graphs = Graph.objects.select_related("source")
    if isinstance(request.auth, Share):
        return graphs.filter(pk=request.auth.graph)
    return graphs.filter(source__owner=owner_of(request))


def finished_graph(request: Request, pk: Any) -> Graph:
    graph = get_object_or_404(visible_graphs(request), pk=pk)
    if graph.status != Status.DONE:
        raise RefusedError(409, why_unusable(graph))
    return graph


def why_unusable(graph: Graph) -> str:
    if graph.status == Status.FAILED:
        return f"This graph could not be made. {graph.error}"
    return "This graph was cancelled." if graph.ended else "This graph is not ready yet. Wait until it is done."
