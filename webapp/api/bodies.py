"""Request bodies: how long they may be, and reading those that come in chunks, which Django takes for empty."""

from io import RawIOBase
from typing import Any

from django.conf import settings
from django.core.exceptions import BadRequest, RequestDataTooBig
from django.core.handlers.wsgi import WSGIRequest
from django.http import HttpRequest
from rest_framework.request import Request

from sampler_core.errors import InputError
from webapp.api.errors import RefusedError


def content_length(request: HttpRequest | Request) -> int:
    length = request.headers.get("Content-Length", "")
    return int(length) if length.isdecimal() else 0


def check_length(request: HttpRequest, length: int) -> None:
    most = settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0
    if length <= most:
        return
    # Elsewhere, as in the admin, files would be taken before anyone had logged in.
    if request.content_type != "multipart/form-data" or not request.path.startswith("/api/v1/graphs/"):
        raise RequestDataTooBig
    # Too long even for two files and all the fields.
    check_upload_size((length - most) // 2, "file")


def check_upload_size(size: int, field: str) -> None:
    try:
        settings.LIMITS.check("upload_bytes", size)
    except InputError as error:
        raise RefusedError(413, str(error), parameter=field) from None


class AnyBodyRequest(WSGIRequest):
    """Takes a body of unknown length too, as from `curl -T -` or a program that streams."""

    def __init__(self, environ: dict[str, Any]) -> None:
        super().__init__(environ)
        # The second is how a web server says that it undoes the chunks, and that its stream ends with the body.
        if "chunked" in environ.get("HTTP_TRANSFER_ENCODING", "").lower() and environ.get("wsgi.input_terminated"):
            self._stream = _ChunkedBody(self)  # type: ignore[assignment]
            # The parsers of Django and DRF skip a body of length 0, and otherwise read to the end.
            environ["CONTENT_LENGTH"] = "1"


class _ChunkedBody(RawIOBase):
    def __init__(self, request: HttpRequest) -> None:
        self._request = request
        self._length = 0

    def readinto(self, buffer: Any) -> int:
        try:
            piece = self._request.META["wsgi.input"].read(len(buffer))
        except Exception as error:  # each web server has errors of its own
            raise BadRequest from error
        self._length += len(piece)
        check_length(self._request, self._length)
        buffer[: len(piece)] = piece
        return len(piece)
