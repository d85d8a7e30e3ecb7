"""What views build on: a route that is open to all, and the fields and routes that graphs and runs share."""

from functools import cache
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.jobs import scheduling
from webapp.jobs.models import Status, Work
from webapp.jobs.waiting import wait_until_ended

_LONGEST_WAIT_SECONDS = 60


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
    def retrieve(self, request: Request, pk: str) -> Response:
        seconds = _shared(Waiting).to_internal_value(request.query_params).get("wait")
        work = self.get_object()
        self.watched(work)
        if seconds and not work.ended:
            wait_until_ended(work.pk, min(_LONGEST_WAIT_SECONDS, seconds))
            work = self.get_object()
        return self.shown(work)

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
        return self.shown(self.get_queryset().get(pk=work.pk), status)

    def shown(self, work: Work, status: int = 200) -> Response:
        return Response(_shared(self.get_serializer_class()).to_representation(work), status=status)


@cache
def _shared(serializer: Any) -> serializers.BaseSerializer[Any]:
    """Making a serializer's fields takes far longer than using them."""
    return serializer()
