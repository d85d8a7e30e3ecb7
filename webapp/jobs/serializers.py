"""The fields that graphs and runs share."""

from typing import Any

from rest_framework import serializers

from webapp.jobs.models import Status, Work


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
