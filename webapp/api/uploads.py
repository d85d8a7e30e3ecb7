"""Uploads stream to disk, and stop at the limit."""

from collections.abc import Callable

from django.core.files.uploadhandler import TemporaryFileUploadHandler
from django.http import HttpRequest

from webapp.api.bodies import check_upload_size


class LimitedUploadHandler(TemporaryFileUploadHandler):
    def __init__(
        self, request: HttpRequest | None = None, check_room: Callable[[int], None] = lambda size: None
    ) -> None:
        """`check_room` raises if the user cannot keep so many bytes."""
        super().__init__(request)
        self.check_room = check_room
        self._received = 0

    def receive_data_chunk(self, raw_data: bytes, start: int) -> None:
        self._received += len(raw_data)
        try:
            check_upload_size(start + len(raw_data), self.field_name)
            self.check_room(self._received)
            super().receive_data_chunk(raw_data, start)
        except Exception:
            # Django would leave the half-written file to the garbage collector.
            self.upload_interrupted()
            raise
