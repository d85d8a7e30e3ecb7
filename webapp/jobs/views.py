"""The routes that graphs and runs share."""

from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import mixins, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from webapp.jobs import scheduling
from webapp.jobs.models import Work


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
