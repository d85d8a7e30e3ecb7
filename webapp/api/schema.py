"""OpenAPI components from the TypedDicts and dataclasses that the code itself uses, so that the two cannot differ."""

import dataclasses
import inspect
from collections.abc import Iterable, Mapping
from functools import cache
from types import NoneType, UnionType
from typing import Any, Literal, NotRequired, Union, get_args, get_origin, get_type_hints, is_typeddict

from drf_spectacular.extensions import OpenApiSerializerExtension
from drf_spectacular.openapi import AutoSchema
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import OpenApiParameter
from rest_framework import serializers

from sampler_core.arrays import Floats, Indices
from webapp.api.errors import Problem

_JSON_TYPES = {str: "string", int: "integer", float: "number", bool: "boolean", NoneType: "null"}
_ARRAYS: dict[Any, Any] = {Floats: list[float | None], Indices: list[int]}


class _Shape(serializers.Serializer[Any]):
    record: type


@cache
def shape(record: type) -> Any:
    """Stands for a TypedDict or a dataclass wherever drf-spectacular expects a serializer."""
    return type(record.__name__, (_Shape,), {"record": record})


def files(media_types: Iterable[str]) -> dict[Any, Any]:
    """The responses of a route that gives a file."""
    return {(200, media_type.partition(";")[0]): OpenApiTypes.BINARY for media_type in media_types}


def extensions(names: Iterable[str]) -> OpenApiParameter:
    return OpenApiParameter("extension", str, OpenApiParameter.PATH, enum=list(names))


class Schema(AutoSchema):
    """Any route may refuse, and always in the same shape."""

    def get_operation(self, *arguments: Any, **options: Any) -> Any:
        operation = super().get_operation(*arguments, **options)
        if operation is not None:
            content = {"application/json": {"schema": _schema_of(Problem, self)}}
            operation["responses"]["default"] = {"description": "A refusal.", "content": content}
        return operation


class _ShapeExtension(OpenApiSerializerExtension):  # type: ignore[no-untyped-call]
    target_class = _Shape
    match_subclasses = True

    def map_serializer(self, auto_schema: AutoSchema, direction: Any) -> dict[str, Any]:
        record = self.target.record
        hints = get_type_hints(record, include_extras=True)
        schema: dict[str, Any] = {
            "type": "object",
            "properties": {name: _schema_of(hint, auto_schema) for name, hint in hints.items()},
            "required": [name for name, hint in hints.items() if get_origin(hint) is not NotRequired],
        }
        # A dataclass without a docstring is given its signature as one.
        if record.__doc__ and not record.__doc__.startswith(f"{record.__name__}("):
            schema["description"] = inspect.cleandoc(record.__doc__)
        return schema


def _schema_of(hint: Any, auto_schema: AutoSchema) -> dict[str, Any]:
    hint = _ARRAYS.get(hint, hint)
    origin, arguments = get_origin(hint), get_args(hint)
    if hint is Any:
        return {}
    if hint in _JSON_TYPES:
        return {"type": _JSON_TYPES[hint]}
    if is_typeddict(hint) or dataclasses.is_dataclass(hint):
        return auto_schema.resolve_serializer(shape(hint), "response").ref
    if origin is Literal:
        return {"type": _JSON_TYPES[type(arguments[0])], "enum": list(arguments)}
    inner = [_schema_of(argument, auto_schema) for argument in arguments if argument is not ...]
    if origin is NotRequired:
        return inner[0]
    if origin in (Union, UnionType):
        return {"anyOf": inner}
    if origin in (list, tuple):
        return {"type": "array", "items": inner[0]}
    if origin in (dict, Mapping):
        return {"type": "object", "additionalProperties": inner[1]}
    raise TypeError(f"{hint} has no JSON schema.")
