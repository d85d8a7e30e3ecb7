"""What views build on: a route that is open to all, and the fields and routes that graphs and runs share."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response
from rest_framework.views import APIView

from webapp.jobs import scheduling
from webapp.jobs.models import Status, Work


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


class WorkViews(mixins.ListModelMixin, mixins.RetrieveModelMixin, viewsets.GenericViewSet[Any]):
    lookup_value_converter = "uuid"

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def cancel(self, request: Request, pk: str) -> Response:
        """Stop the work. A run keeps the repeats that had finished, and its result is marked partial."""
        work = self.get_object()
        scheduling.cancel(work.pk)
        return self.show(work)

    def show(self, work: Work, status: int = 200) -> Response:
        return Response(self.get_serializer(self.get_queryset().get(pk=work.pk)).data, status=status)
