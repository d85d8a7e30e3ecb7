"""Graphs, and the requests that make them."""

from collections.abc import Iterable
from typing import Any, TypedDict

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from sampler_core.errors import InputError
from sampler_core.parameters.base import Parameter
from sampler_core.readers.options import NODES, READING_OPTIONS
from webapp.api.requests import Form
from webapp.api.schema import shape
from webapp.api.views import WorkSerializer
from webapp.graphs.models import LONGEST_NAME, Graph


class GraphColumn(TypedDict):
    name: str
    numeric: bool


class GraphSerializer(WorkSerializer):
    """A graph never changes. Its counts are null until it is done."""

    name = serializers.CharField(source="source.name")
    previous = serializers.UUIDField(source="previous_id", allow_null=True, help_text="The graph that it revises.")
    nodes = serializers.IntegerField(allow_null=True)
    edges = serializers.IntegerField(allow_null=True)
    directed = serializers.BooleanField(allow_null=True)
    weighted = serializers.BooleanField(allow_null=True)
    notes = serializers.ListField(child=serializers.CharField(), help_text="How the file was read.")
    doubts = serializers.SerializerMethodField(
        help_text="Guesses that the file's values do not clearly support. The preview has each other reading's options."
    )
    columns = serializers.SerializerMethodField()
    file = serializers.SerializerMethodField(help_text="The name of the file that it was read from.")
    options = serializers.SerializerMethodField(help_text="The reading options that were given.")
    model = serializers.SerializerMethodField(help_text="The generator that made it.")
    parameters = serializers.SerializerMethodField(help_text="The generator's parameters.")

    @extend_schema_field(shape(GraphColumn)(many=True))
    def get_columns(self, graph: Graph) -> list[GraphColumn]:
        return graph.columns

    def get_doubts(self, graph: Graph) -> list[str]:
        return [doubt["text"] for doubt in (graph.preview or {}).get("doubts", [])]

    def get_file(self, graph: Graph) -> str | None:
        return graph.recipe.get("file", {}).get("name")

    def get_options(self, graph: Graph) -> dict[str, Any]:
        return graph.recipe.get("options", {})

    def get_model(self, graph: Graph) -> str | None:
        return graph.recipe.get("model", graph.generated.get("model"))

    def get_parameters(self, graph: Graph) -> dict[str, Any]:
        return graph.recipe.get("values", graph.generated.get("parameters", {}))


def optional_name() -> serializers.CharField:
    return serializers.CharField(max_length=LONGEST_NAME, required=False, allow_blank=True)


@extend_schema_field({"type": ["string", "number", "boolean"]})
class _Declared(serializers.Field[Any, Any, Any, Any]):
    """A value that its own declaration checks."""

    def to_internal_value(self, data: Any) -> Any:
        return data


def _option_fields(options: Iterable[Parameter]) -> dict[str, Any]:
    return {option.name: _Declared(required=False, allow_null=True, help_text=option.help) for option in options}


class Upload(Form):
    """A `file` or pasted `text`, with any reading options."""

    # An empty file is for the reader to refuse, in the words that it has everywhere else.
    file = serializers.FileField(required=False, allow_empty_file=True)
    text = serializers.CharField(required=False, allow_blank=True, trim_whitespace=False)
    nodes = serializers.FileField(required=False, allow_empty_file=True, help_text="A node table.")
    name = optional_name()

    def get_fields(self) -> dict[str, Any]:
        return super().get_fields() | _option_fields(READING_OPTIONS)

    def validate(self, fields: dict[str, Any]) -> dict[str, Any]:
        if "file" in fields and not fields.get("text"):
            fields.pop("text", None)
        if ("file" in fields) == ("text" in fields):
            raise InputError("Send the graph as either file or text.", parameter="file")
        return fields


class Generate(Form):
    model = serializers.CharField()
    parameters = serializers.DictField(required=False)
    seed = serializers.IntegerField(required=False, help_text="May stand among the parameters instead.")
    name = optional_name()


class Reread(Form):
    options = serializers.DictField(help_text="Replaces the graph's `options`: what is left out is decided afresh.")


class Attach(Form):
    """A node table, with any of its reading options."""

    nodes = serializers.FileField(allow_empty_file=True, help_text="A node table.")

    def get_fields(self) -> dict[str, Any]:
        wanted = (option for option in READING_OPTIONS if option.name.startswith(NODES) or option.name == "name_column")
        return super().get_fields() | _option_fields(wanted)


class GraphChange(Form):
    name = serializers.CharField(max_length=LONGEST_NAME)
