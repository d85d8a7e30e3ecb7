"""What views build on: a route that is open to all, and the fields and routes that graphs and runs share."""

from functools import cache
from typing import Any, NamedTuple
from uuid import UUID

from django.db import connection
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.api.requests import SHARE
from webapp.jobs import scheduling
from webapp.jobs.models import UNFINISHED, Status, Work
from webapp.jobs.waiting import wait_until_ended

_LONGEST_WAIT_SECONDS = 60
_MOST_KEPT = 1000


class _Known(NamedTuple):
    query: tuple[str, Any]
    row: Any
    state: dict[str, Any]


_queued: dict[Any, _Known] = {}


class PublicView(APIView):
    authentication_classes = []
    permission_classes = []


class WorkSerializer(serializers.Serializer[Any]):
    id = serializers.UUIDField()
    status = serializers.ChoiceField(Status.values)
    progress = serializers.FloatField(source="current_progress", help_text="From 0 to 1.")
    error = serializers.SerializerMethodField(help_text="Why it failed, in a sentence.")
    error_parameter = serializers.SerializerMethodField(help_text="The parameter or reading option at fault.")
    created = serializers.DateTimeField()
    started = serializers.DateTimeField(allow_null=True)
    finished = serializers.DateTimeField(allow_null=True)

    def get_error(self, work: Work) -> str | None:
        return work.error or None

    def get_error_parameter(self, work: Work) -> str | None:
        return work.error_parameter or None


class Waiting(serializers.Serializer[None]):
    wait = serializers.FloatField(
        required=False,
        min_value=0,
        help_text=f"Answer when the work ends, or after this many seconds: {_LONGEST_WAIT_SECONDS} at most.",
    )


class WorkViews(mixins.ListModelMixin, viewsets.GenericViewSet[Any]):
    lookup_value_converter = "uuid"

    @extend_schema(parameters=[Waiting])
    def retrieve(self, request: Request, pk: UUID) -> Response:
        seconds = _shared(Waiting).to_internal_value(request.query_params).get("wait")
        state = self._state(pk)
        if seconds and state["status"] in UNFINISHED:
            wait_until_ended(pk, min(_LONGEST_WAIT_SECONDS, seconds))
            state = self._described(self.get_object())
        return Response(state)

    def _state(self, pk: UUID) -> dict[str, Any]:
        """In a crowd most work is queued, and is asked about again and again.

        Building the query and the answer takes most of a request's time, so both are kept while the row stays the same.
        The query holds the asker's right to see the work, so that is still checked each time.
        """
        key = (type(self), pk, self.request.user, self.request.query_params.get(SHARE))
        known = _queued.pop(key, None)
        query = known.query if known else self.get_queryset().filter(pk=pk).query.sql_with_params()
        # Before the work is read, so that a change in between makes the next request look again.
        with connection.cursor() as cursor:
            cursor.execute(*query)
            row = cursor.fetchone()
        if known and known.row == row:
            _queued[key] = known
            return known.state
        work = self.get_object()
        self.watched(work)
        state = self._described(work)
        if work.status == Status.QUEUED:
            if len(_queued) >= _MOST_KEPT:
                _queued.clear()
            _queued[key] = _Known(query, row, state)
        return state

    def watched(self, work: Any) -> None:
        """Someone has asked how far it has come."""

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Stop the work. A run keeps the repeats that had finished, and its result is marked partial."""
        work = self.get_object()
        scheduling.cancel(work.pk)
        return self.show(work)

    def show(self, work: Work, status: int = 200) -> Response:
        """As it is now."""
        return Response(self._described(self.get_queryset().get(pk=work.pk)), status=status)

    def _described(self, work: Work) -> dict[str, Any]:
        serializer: Any = self.get_serializer_class()
        return _shared(serializer).to_representation(work)


@cache
def _shared(serializer: Any) -> serializers.BaseSerializer[Any]:
    """Making a serializer's fields takes far longer than using them."""
    return serializer()
