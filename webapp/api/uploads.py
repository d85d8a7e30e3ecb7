"""Uploads stream to disk, and stop at the limit."""

from typing import Any

from django.conf import settings
from django.core.files.uploadhandler import TemporaryFileUploadHandler

from sampler_core.errors import InputError
from webapp.api.errors import RefusedError


class LimitedUploadHandler(TemporaryFileUploadHandler):
    def handle_raw_input(self, *body: Any, **details: Any) -> None:
        # Before a byte is stored, refuse what is too long even for two files and all the fields.
        content_length = body[2]
        check_upload_size((content_length - (settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0)) // 2, "file")

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        try:
            check_upload_size(start + len(raw_data), self.field_name)
            super().receive_data_chunk(raw_data, start)
        except Exception:
            # Django would leave the half-written file to the garbage collector.
            self.upload_interrupted()
            raise


def check_upload_size(size: int, field: str) -> None:
    try:
        settings.LIMITS.check("upload_bytes", size)
    except InputError as error:
        raise RefusedError(413, str(error), parameter=field) from None
