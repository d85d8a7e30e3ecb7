"""Keeps other web sites away, and other machines too where no login is asked for."""

from collections.abc import Callable

from django.conf import settings
from django.core.exceptions import DisallowedHost, RequestDataTooBig
from django.http import HttpRequest, HttpResponseBase

from webapp.api.bodies import check_length, content_length
from webapp.api.errors import RefusedError, handle_exception, problem
from webapp.environment import is_loopback

_Handler = Callable[[HttpRequest], HttpResponseBase]
_POLICY = (
    "default-src 'self'; img-src 'self' data: blob:; media-src 'self' blob:; font-src 'self' data:; "
    "style-src 'self' 'unsafe-inline'; object-src 'none'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
)


def guard(respond: _Handler) -> _Handler:
    def guarded(request: HttpRequest) -> HttpResponseBase:
        response = _refusal(request) or respond(request)
        response.headers.setdefault("Content-Security-Policy", _POLICY)
        response.headers.setdefault("Cross-Origin-Resource-Policy", "same-origin")
        if settings.ACCOUNTS and request.path.startswith("/api/"):
            response.headers.setdefault("Cache-Control", "private, no-store")
        return response

    return guarded


def _refusal(request: HttpRequest) -> HttpResponseBase | None:
    # Whichever web server this runs in. One that listens on a socket file gives no address.
    if not settings.ACCOUNTS and not is_loopback(request.META.get("REMOTE_ADDR") or "localhost"):
        return problem(403, "This server has no accounts, and so answers only on its own machine.")
    try:
        host = request.get_host()
    except DisallowedHost:
        return problem(400, "Walkscope does not answer to this host name. Open the address that it was given.")
    if request.method not in ("GET", "HEAD", "OPTIONS") and _is_cross_site(request, host):
        return problem(403, "Another web site may not change anything here.")
    try:
        check_length(request, content_length(request))
    except (RefusedError, RequestDataTooBig) as error:
        return handle_exception(error, {})
    return None


def _is_cross_site(request: HttpRequest, host: str) -> bool:
    """Browsers say where a request comes from. Programs say nothing, and need no token."""
    own = f"{request.scheme}://{host}"
    site = request.headers.get("Sec-Fetch-Site", "none")
    return site != "same-origin" and (site != "none" or request.headers.get("Origin", own) != own)
