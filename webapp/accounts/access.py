"""Who may use which route, and which graphs and runs they find there."""

from typing import Any

from django.conf import settings
from django.db.models import QuerySet
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from webapp.accounts.models import User
from webapp.api.errors import RefusedError
from webapp.graphs.models import Graph
from webapp.runs.models import Run


class Admitted(BasePermission):
    """The rule of every route that does not say otherwise."""

    def has_permission(self, request: Request, view: Any) -> bool:
        if not isinstance(request.auth, Run):
            owner_of(request)
        elif request.method not in SAFE_METHODS or not getattr(view, "shareable", True):
            raise RefusedError(403, "A shared link lets you read the run and its graph, and nothing more.")
        return True


def require_accounts() -> None:
    if not settings.ACCOUNTS:
        raise RefusedError(409, "This server has no accounts. It serves one machine, and needs no login.")


def owner_of(request: Request) -> User | None:
    """None where there are no accounts."""
    if settings.ACCOUNTS and not isinstance(request.user, User):
        raise RefusedError(401, "Log in, or send an API token as `Authorization: Bearer KEY`.")
    return request.user if isinstance(request.user, User) else None


def visible_graphs(request: Request) -> QuerySet[Graph]:
    """Every route finds its graph here."""
    graphs = Graph.objects.select_related("source")
    if isinstance(request.auth, Run):
        return graphs.filter(pk=request.auth.graph_id)
    return graphs.filter(source__owner=owner_of(request))


def visible_runs(request: Request) -> QuerySet[Run]:
    """Every route finds its run here."""
    # Runs are polled, so their graphs are fetched only where they are needed.
    runs = Run.objects.all()
    if isinstance(request.auth, Run):
        return runs.filter(pk=request.auth.pk)
    return runs.filter(graph__source__owner=owner_of(request))
