"""Checking passwords, a few times at most for each name. The admin's login comes this way too."""

from datetime import timedelta
from typing import Any

from django.conf import settings
from django.contrib.auth.backends import ModelBackend
from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest
from django.utils import timezone

from webapp.accounts.models import LoginAttempt, digest

LOCKOUT_MINUTES = 15


class LimitedLogins(ModelBackend):
    def authenticate(
        self, request: HttpRequest | None, username: str | None = None, password: str | None = None, **more: Any
    ) -> Any:
        name = username or ""
        LoginAttempt.objects.filter(created__lt=_window_start()).delete()
        # Counted before it is checked, so that guesses at the same moment count each other.
        attempt = LoginAttempt.objects.create(name_digest=digest(name))
        if _attempts(name).count() > settings.LOGIN_ATTEMPTS:
            attempt.delete()
            raise PermissionDenied
        if user := super().authenticate(request, username, password):
            forgive(name)
        return user


def is_locked(name: str) -> bool:
    return _attempts(name).count() >= settings.LOGIN_ATTEMPTS


def forgive(name: str) -> None:
    _attempts(name).delete()


def _attempts(name: str) -> QuerySet[LoginAttempt]:
    return LoginAttempt.objects.filter(name_digest=digest(name), created__gte=_window_start())


def _window_start() -> Any:
    return timezone.now() - timedelta(minutes=LOCKOUT_MINUTES)
