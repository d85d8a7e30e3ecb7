"""Runs, and the requests that make and change them."""

from rest_framework import serializers

from webapp.api.requests import Form
from webapp.api.views import WorkSerializer
from webapp.graphs.serializers import optional_name
from webapp.runs.estimates import seconds_left
from webapp.runs.models import Run


class RunSerializer(WorkSerializer):
    """One question put to one graph."""

    graph = serializers.UUIDField(source="graph_id")
    name = serializers.CharField()
    analysis = serializers.CharField()
    question = serializers.CharField()
    given = serializers.DictField(help_text="The parameters that were asked for.")
    parameters = serializers.DictField(allow_null=True, help_text="All that were used; null until the run starts.")
    controls = serializers.DictField(help_text="The controls that were changed after the run.")
    has_result = serializers.BooleanField()
    answer = serializers.CharField(source="current_answer", help_text="Empty until there is a result.")
    partial = serializers.BooleanField(help_text="Whether a cancel left the result short of repeats.")  # type: ignore[assignment]
    interim = serializers.IntegerField(
        source="live_interim", help_text="Above 0 while a running run has a partial result. Grows as that fills in."
    )
    seconds_left = serializers.SerializerMethodField(help_text="At the recent pace. Null where that is not known.")
    share = serializers.SerializerMethodField(help_text="The key of its read-only link, if it is shared.")

    def get_share(self, run: Run) -> str | None:
        return run.share or None

    def get_seconds_left(self, run: Run) -> float | None:
        return seconds_left(run)


class RunIdea(Form):
    graph = serializers.UUIDField()
    analysis = serializers.CharField()
    parameters = serializers.DictField(required=False, help_text="`methods`, `seed`, `repeats` and the analysis's own.")


class NewRun(RunIdea):
    question = serializers.CharField(required=False, help_text="Which question to list the run under.")
    name = optional_name()


class RunChange(Form):
    name = optional_name()
    controls = serializers.DictField(required=False, help_text="New values. Null undoes a change.")


class RunFilter(serializers.Serializer[None]):
    graph = serializers.UUIDField(required=False, help_text="Only the runs on any reading of this graph.")
