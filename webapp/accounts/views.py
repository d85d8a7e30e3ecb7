"""Logging in and out, passwords and API tokens."""

from typing import Any, TypedDict
from uuid import UUID

from django.conf import settings
from django.contrib import auth
from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import ValidationError
from django.middleware.csrf import get_token
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from sampler_core.errors import InputError
from webapp.accounts import limits, logins
from webapp.accounts.access import require_accounts
from webapp.accounts.authentication import ApiToken, Session
from webapp.accounts.models import Token, User
from webapp.api.errors import RefusedError
from webapp.api.requests import Form
from webapp.api.schema import shape


class Profile(TypedDict):
    """Storage is in bytes. `job_limit` counts unfinished imports and runs."""

    name: str
    admin: bool
    storage_used: int
    storage_limit: int
    job_limit: int


class Account(TypedDict):
    """With `accounts`, a browser sends `csrf_token` as the header X-CSRFToken whenever it writes."""

    accounts: bool
    user: Profile | None
    csrf_token: str


class Credentials(Form):
    username = serializers.CharField(max_length=150)
    password = serializers.CharField(max_length=1000, trim_whitespace=False)


class PasswordChange(Form):
    old_password = serializers.CharField(max_length=1000, trim_whitespace=False)
    new_password = serializers.CharField(max_length=1000, trim_whitespace=False)


class TokenName(Form):
    name = serializers.CharField(max_length=100, help_text="What it is for.")


class TokenSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    name = serializers.CharField()
    created = serializers.DateTimeField()
    last_used = serializers.DateTimeField(allow_null=True)


class NewTokenSerializer(TokenSerializer):
    key = serializers.CharField(help_text="Shown this once. Send it as `Authorization: Bearer KEY`.")


class _SessionView(APIView):
    """A token opens none of these, so one that leaks cannot make others or change the password."""

    authentication_classes = [Session]
    permission_classes = []


class ShowAccount(APIView):
    authentication_classes = [ApiToken, Session]
    permission_classes = []

    @extend_schema(responses=shape(Account))
    def get(self, request: Request) -> Response:
        """Whether this server has accounts, and who is logged in."""
        return _account(request, request.user)


class LogIn(_SessionView):
    @extend_schema(request=Credentials, responses=shape(Account))
    def post(self, request: Request) -> Response:
        """Start a session. The `csrf_token` changes."""
        require_accounts()
        Session().enforce_csrf(request)
        user = _verified(request, "password", **Credentials.read(request.data))
        auth.login(request._request, user)
        request.session.clear_expired()
        return _account(request, user)


class LogOut(_SessionView):
    @extend_schema(request=None, responses=shape(Account))
    def post(self, request: Request) -> Response:
        """End the session."""
        require_accounts()
        auth.logout(request._request)
        return _account(request, None)


class ChangePassword(_SessionView):
    @extend_schema(request=PasswordChange, responses=shape(Account))
    def post(self, request: Request) -> Response:
        """Change the password, which ends all other sessions."""
        name, fields = _logged_in(request).username, PasswordChange.read(request.data)
        user = _verified(request, "old_password", name, fields["old_password"])
        try:
            validate_password(fields["new_password"], user)
        except ValidationError as error:
            raise InputError(" ".join(error.messages), parameter="new_password") from None
        user.set_password(fields["new_password"])
        user.save(update_fields=["password"])
        request._request.user = user
        auth.update_session_auth_hash(request._request, user)
        return _account(request, user)


class Tokens(_SessionView):
    @extend_schema(responses=TokenSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Your API tokens, the newest first."""
        return Response(TokenSerializer(_logged_in(request).tokens.order_by("-created"), many=True).data)

    @extend_schema(request=TokenName, responses={201: NewTokenSerializer})
    def post(self, request: Request) -> Response:
        """Make an API token."""
        token, key = Token.issue(_logged_in(request), TokenName.read(request.data)["name"])
        return Response({**TokenSerializer(token).data, "key": key}, status=201)


class DeleteToken(_SessionView):
    @extend_schema(responses={204: None})
    def delete(self, request: Request, pk: UUID) -> Response:
        """Delete an API token, which stops working at once."""
        if not _logged_in(request).tokens.filter(pk=pk).delete()[0]:
            raise RefusedError(404, "You have no such token.")
        return Response(status=204)


def _logged_in(request: Request) -> User:
    require_accounts()
    if not isinstance(request.user, User):
        raise RefusedError(401, "Log in first. An API token cannot do this.")
    return request.user


def _verified(request: Request, field: str, username: str, password: str) -> User:
    if logins.is_locked(username):
        raise RefusedError(429, f"Too many wrong passwords. Try again in {logins.LOCKOUT_MINUTES} minutes.")
    user = auth.authenticate(request._request, username=username, password=password)
    if not isinstance(user, User):
        raise InputError("The name or the password is wrong.", parameter=field)
    return user


def _account(request: Request, user: object) -> Response:
    profile = None
    if isinstance(user, User):
        profile = Profile(
            name=user.username,
            admin=user.is_staff,
            storage_used=limits.storage_used(user),
            storage_limit=limits.storage_limit(user),
            job_limit=limits.job_limit(user),
        )
    csrf_token = get_token(request._request) if settings.ACCOUNTS else ""
    return Response(Account(accounts=settings.ACCOUNTS, user=profile, csrf_token=csrf_token))
