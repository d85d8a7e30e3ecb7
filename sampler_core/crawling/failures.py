"""Telling a failure that will pass from one that will not."""

import time
from collections.abc import Mapping
from email.utils import mktime_tz, parsedate_tz
from typing import Any

from sampler_core.errors import InputError

_BUSY_STATUSES = (408, 425, 429)
_HTTP_CLIENTS = ("http", "httpcore", "httpx", "requests", "urllib", "urllib3")


class PassingError(Exception):
    """The source could not answer just now. `wait` is how many seconds it asked to be left alone."""

    def __init__(self, reason: str, wait: float = 0) -> None:
        super().__init__(reason)
        self.wait = wait


class OwnCodeError(InputError):
    """The user's own code raised the exception that is this one's cause."""


def as_passing(error: Exception) -> PassingError | None:
    """Knows the errors of the usual HTTP clients, so that a user's own code needs no retries of its own.

    The reason leaves out the error's own words, which may quote an address with a key in it.
    """
    if isinstance(error, PassingError):
        return error
    if status := http_status(error):
        wait = retry_after(getattr(_response(error), "headers", None) or {})
        return PassingError(f"HTTP {status}", wait) if wait or status >= 500 or status in _BUSY_STATUSES else None
    from_a_client = type(error).__module__.partition(".")[0] in _HTTP_CLIENTS and not isinstance(error, ValueError)
    if from_a_client or isinstance(error, ConnectionError | TimeoutError):
        return PassingError(type(error).__name__)
    return None


def http_status(error: Exception) -> int | None:
    response = _response(error)
    status = getattr(response, "status_code", getattr(response, "status", None))
    return status if isinstance(status, int) and status >= 400 else None


def retry_after(headers: Mapping[str, str]) -> float:
    """The seconds that a Retry-After header asks for, as a number or as a date. 0 without one."""
    text = str(headers.get("Retry-After", "")).strip()
    if text.replace(".", "", 1).isdecimal():
        return float(text)
    date = parsedate_tz(text)
    return max(0.0, mktime_tz(date) - time.time()) if date else 0.0


def _response(error: Exception) -> Any:
    """In urllib, the error is the response."""
    response = getattr(error, "response", None)
    return error if response is None else response
