"""The two ways in which a user says who is asking: an API token and the page's session."""

from copy import copy
from datetime import timedelta
from typing import Any

from django.conf import settings
from django.http import QueryDict
from django.utils import timezone
from drf_spectacular.extensions import OpenApiAuthenticationExtension
from rest_framework import authentication
from rest_framework.exceptions import PermissionDenied
from rest_framework.request import Request

from webapp.accounts.models import Token, User, digest
from webapp.api.errors import RefusedError


class ApiToken(authentication.BaseAuthentication):
    scheme = {"type": "http", "scheme": "bearer"}

    def authenticate(self, request: Request) -> tuple[User, Token] | None:
        kind, _, key = request.headers.get("Authorization", "").partition(" ")
        if not settings.ACCOUNTS or kind.lower() not in ("bearer", "token"):
            return None
        token = Token.objects.select_related("user").filter(digest=digest(key.strip()), user__is_active=True).first()
        if token is None:
            raise RefusedError(401, "This API token is not valid. It may have been deleted.")
        if token.last_used is None or timezone.now() - token.last_used > timedelta(minutes=1):
            Token.objects.filter(pk=token.pk).update(last_used=timezone.now())
        return token.user, token


class Session(authentication.SessionAuthentication):
    scheme = {"type": "apiKey", "in": "cookie", "name": settings.SESSION_COOKIE_NAME}

    def authenticate(self, request: Request) -> Any:
        return super().authenticate(request) if settings.ACCOUNTS else None

    def enforce_csrf(self, request: Request) -> None:
        # Only the header counts. To look for a form field, Django would take in a whole upload.
        bodiless: Any = copy(request._request)
        bodiless.POST = QueryDict()
        try:
            super().enforce_csrf(bodiless)
        except PermissionDenied:
            sentence = "Reload the page and try again. A program must send an API token, or the X-CSRFToken header."
            raise RefusedError(403, sentence) from None


class _Scheme(OpenApiAuthenticationExtension):  # type: ignore[no-untyped-call]
    target_class = authentication.BaseAuthentication
    match_subclasses = True
    priority = 1

    def __init__(self, target: Any) -> None:
        self.target, self.name = target, type(target).__name__

    def get_security_definition(self, auto_schema: Any) -> Any:
        return self.target.scheme
