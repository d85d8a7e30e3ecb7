"""Who may use which route."""

from typing import Any, NamedTuple
from uuid import UUID

from django.conf import settings
from rest_framework.permissions import SAFE_METHODS, BasePermission
from rest_framework.request import Request

from webapp.accounts.models import User
from webapp.api.errors import RefusedError


class Share(NamedTuple):
    """What a shared link opens. It is `request.auth` when a request has the link's key."""

    run: UUID
    graph: UUID


class Admitted(BasePermission):
    """The rule of every route that does not say otherwise."""

    def has_permission(self, request: Request, view: Any) -> bool:
        if not isinstance(request.auth, Share):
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
