"""Every refusal has one shape: a sentence, and the parameter at fault."""

import logging
from typing import Any, TypedDict

from django.conf import settings
from django.core.exceptions import ObjectDoesNotExist, RequestDataTooBig
from django.db import IntegrityError, OperationalError
from django.http import Http404, HttpRequest, JsonResponse
from django.urls import is_valid_path
from rest_framework import exceptions

from sampler_core.errors import InputError
from sampler_core.wording import quoted
from webapp.jobs.failures import DISK_FULL, is_disk_full

_GONE = "There is no such graph or run. It may have been deleted."

logger = logging.getLogger(__name__)


class Problem(TypedDict):
    """Why a request was refused."""

    error: str
    parameter: str | None


class RefusedError(InputError):
    """A refusal whose HTTP status is not 400."""

    def __init__(self, status: int, message: str, *, parameter: str | None = None) -> None:
        super().__init__(message, parameter=parameter)
        self.status = status


def problem(status: int, sentence: str, parameter: str | None = None) -> JsonResponse:
    headers = {"WWW-Authenticate": "Bearer"} if status == 401 else None
    return JsonResponse(Problem(error=sentence, parameter=parameter), status=status, headers=headers)


def handle_exception(error: Exception, context: dict[str, Any]) -> JsonResponse | None:
    if isinstance(error, InputError):
        return problem(error.status if isinstance(error, RefusedError) else 400, str(error), error.parameter)
    if isinstance(error, exceptions.ValidationError):
        return problem(400, *_first_fault(error.detail))
    if isinstance(error, exceptions.APIException):
        return problem(error.status_code, str(error.detail))
    if isinstance(error, Http404 | ObjectDoesNotExist):
        return problem(404, _GONE)
    if isinstance(error, FileNotFoundError | IntegrityError):
        logger.warning("What a request needed has gone.", exc_info=error)
        return problem(409, "This was changed or deleted while the request was being answered. Ask again.")
    if isinstance(error, RequestDataTooBig):
        most = (settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0) // 2**20
        return problem(413, f"A request holds {most} MiB at most, apart from its files. Send a large graph as a file.")
    if is_disk_full(error):
        return problem(507, DISK_FULL)
    if isinstance(error, OperationalError | ConnectionError):
        logger.error("A request went unanswered: %s", error)
        return problem(503, "The database or the storage does not answer. Try again in a while.")
    return None


def bad_request(request: HttpRequest, exception: Exception) -> JsonResponse:
    return problem(400, "The request is malformed, or broke off.")


def not_found(request: HttpRequest, exception: Exception) -> JsonResponse:
    lacks_slash = is_valid_path(f"{request.path_info}/")
    hint = "Add a slash at the end." if lacks_slash else "The routes are listed at /api/v1/docs/."
    return problem(404, f"There is nothing at {quoted(request.path)}. {hint}")


def server_error(request: HttpRequest) -> JsonResponse:
    return problem(500, "Walkscope met a fault of its own. Its log has the details.")


def _first_fault(detail: Any) -> tuple[str, str | None]:
    field, fault = next(iter(detail.items())) if isinstance(detail, dict) else (None, detail)
    while isinstance(fault, dict | list):
        fault = next(iter(fault.values() if isinstance(fault, dict) else fault))
    return (str(fault), None) if field in (None, "non_field_errors") else (f"{field}: {fault}", field)
