"""How responses are written: JSON, pages of a list, and stored files."""

import re
from collections.abc import Iterable
from typing import Any

from django.http import FileResponse, StreamingHttpResponse
from django.utils.http import content_disposition_header
from rest_framework import negotiation, pagination, renderers
from rest_framework.request import Request

from webapp import storage

_LONGEST_FILE_NAME = 60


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


def stored_json(key: str) -> FileResponse:
    return FileResponse(storage.local(key).open("rb"), content_type="application/json")


def attachment(key: str, title: str, ending: str, media_type: str) -> FileResponse:
    """A stored file to save."""
    name = _file_name(title, ending)
    return FileResponse(storage.local(key).open("rb"), as_attachment=True, filename=name, content_type=media_type)


def streamed_attachment(chunks: Iterable[bytes], title: str, ending: str, media_type: str) -> StreamingHttpResponse:
    """A file to save that is made as it is sent."""
    disposition = content_disposition_header(as_attachment=True, filename=_file_name(title, ending))
    return StreamingHttpResponse(chunks, content_type=media_type, headers={"Content-Disposition": disposition})


def _file_name(title: str, ending: str) -> str:
    """After a title that may hold anything."""
    stem = re.sub(r"[\W_]+", "-", re.sub(r"(\.[A-Za-z]\w{1,7}){1,2}$", "", title)).strip("-")
    return (stem[:_LONGEST_FILE_NAME] or "graph") + ending
