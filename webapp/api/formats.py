"""How requests are parsed and responses written."""

import json
import re
from collections.abc import Mapping
from typing import IO, Any

from django.http import FileResponse, HttpRequest, QueryDict
from rest_framework import negotiation, pagination, parsers, renderers, serializers
from rest_framework.request import Request

from sampler_core.errors import InputError
from sampler_core.parameters.base import unknown
from webapp import storage

# The query parameter that holds the key of a shared run. Every route that reads a run or a graph takes it.
SHARE = "share"
_LONGEST_FILE_NAME = 60


class JsonParser(parsers.JSONParser):
    def parse(self, stream: IO[Any], media_type: str | None = None, parser_context: Any = None) -> Any:
        try:
            document = super().parse(stream, media_type, parser_context)
            # Python's parser lets through what no database stores: half a surrogate pair, or 1e999.
            json.dumps(document, ensure_ascii=False, allow_nan=False).encode()
        except RecursionError:
            raise InputError("The JSON is nested too deeply.") from None
        except ValueError:
            raise InputError("The JSON holds text that is not valid Unicode, or a number that is too large.") from None
        return document


class JsonRenderer(renderers.JSONRenderer):
    ensure_ascii = True


class AnyAccept(negotiation.DefaultContentNegotiation):
    """A route has one format, whatever the client says that it accepts."""

    def select_renderer(self, request: Any, renderers: Any, format_suffix: str | None = None) -> tuple[Any, str]:
        return renderers[0], renderers[0].media_type


class Pages(pagination.LimitOffsetPagination):
    default_limit = 100
    max_limit = 1000

    def get_offset(self, request: Request) -> int:
        return min(super().get_offset(request), 2**31)

    def get_paginated_response_schema(self, schema: dict[str, Any]) -> dict[str, Any]:
        # The inherited one marks its links as nullable in a way that OpenAPI 3.1 does not have.
        link = {"type": ["string", "null"], "format": "uri"}
        properties = {"count": {"type": "integer"}, "next": link, "previous": link, "results": schema}
        return {"type": "object", "properties": properties, "required": list(properties)}


class Form(serializers.Serializer[Any]):
    """What a request may hold. A field that it does not know is refused, since it is likely a misspelt one."""

    def to_internal_value(self, data: Any) -> Any:
        if not isinstance(data, Mapping):
            raise InputError("The request must hold a JSON object.")
        for name in data:
            if name == SHARE and isinstance(data, QueryDict):
                continue
            if name not in self.fields:
                raise InputError(unknown("field", name, list(self.fields)), parameter=name)
            if isinstance(data, QueryDict) and len(data.getlist(name)) > 1:
                raise InputError(f"{name} was given more than once.", parameter=name)
        return super().to_internal_value(data)

    @classmethod
    def read(cls, data: Any) -> dict[str, Any]:
        form = cls(data=data)
        form.is_valid(raise_exception=True)
        return dict(form.validated_data)


def content_length(request: HttpRequest | Request) -> int:
    length = request.headers.get("Content-Length", "")
    return int(length) if length.isdecimal() else 0


def stored_json(key: str) -> FileResponse:
    return FileResponse(storage.local(key).open("rb"), content_type="application/json")


def attachment(key: str, title: str, ending: str, media_type: str) -> FileResponse:
    """A stored file to save, named after a title that may hold anything."""
    stem = re.sub(r"[\W_]+", "-", re.sub(r"(\.[A-Za-z]\w{1,7}){1,2}$", "", title)).strip("-")
    name = (stem[:_LONGEST_FILE_NAME] or "graph") + ending
    return FileResponse(storage.local(key).open("rb"), as_attachment=True, filename=name, content_type=media_type)
