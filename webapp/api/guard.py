"""Keeps other web sites away from a server that asks for no login."""

from collections.abc import Callable

from django.conf import settings
from django.core.exceptions import DisallowedHost
from django.http import HttpRequest, HttpResponseBase

from webapp.api.errors import problem, too_large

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
        return response

    return guarded


def _refusal(request: HttpRequest) -> HttpResponseBase | None:
    try:
        host = request.get_host()
    except DisallowedHost:
        return problem(400, "Walkscope does not answer to this host name. Open the address that it printed.")
    if request.method not in ("GET", "HEAD", "OPTIONS") and _is_cross_site(request, host):
        return problem(403, "Another web site may not change anything here.")
    length = request.headers.get("Content-Length", "")
    in_memory = request.content_type != "multipart/form-data"
    if in_memory and length.isdecimal() and int(length) > (settings.DATA_UPLOAD_MAX_MEMORY_SIZE or 0):
        return too_large()
    return None


def _is_cross_site(request: HttpRequest, host: str) -> bool:
    """Browsers say where a request comes from. Programs say nothing, and need no token."""
    own = f"{request.scheme}://{host}"
    site = request.headers.get("Sec-Fetch-Site", "none")
    return site != "same-origin" and (site != "none" or request.headers.get("Origin", own) != own)
