"""Which runs a request may see: its user's own, or the one whose key it has."""

from django.conf import settings
from django.db.models import QuerySet
from rest_framework import authentication
from rest_framework.request import Request

from webapp.accounts.access import Share, owner_of
from webapp.api.errors import RefusedError
from webapp.api.requests import SHARE
from webapp.runs.models import Run


class ShareKey(authentication.BaseAuthentication):
    scheme = {"type": "apiKey", "in": "query", "name": SHARE, "description": "Reads one shared run and its graph."}

    def authenticate(self, request: Request) -> tuple[None, Share] | None:
        if not settings.ACCOUNTS or SHARE not in request.query_params:
            return None
        key = request.query_params[SHARE]
        shared = Run.objects.filter(share=key, graph__source__owner__is_active=True)
        if not key or not key.isprintable() or (run := shared.first()) is None:
            raise RefusedError(404, "This link is not valid. Its owner may have revoked it.")
        return None, Share(run.pk, run.graph_id)


def visible_runs(request: Request) -> QuerySet[Run]:
    """Every route finds its run here."""
    # Runs are polled, so their graphs are fetched only where they are needed.
    runs = Run.objects.all()
    if isinstance(request.auth, Share):
        return runs.filter(pk=request.auth.run)
    return runs.filter(graph__source__owner=owner_of(request))
