"""The explorer's one page, which does its own routing."""

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

NOT_BUILT = "The explorer has not been built. Run `npm ci && npm run build` in frontend/, and start Walkscope again."


@require_safe
def explorer(request: HttpRequest) -> HttpResponse:
    try:
        return HttpResponse((settings.EXPLORER_DIR / "index.html").read_bytes(), headers={"Cache-Control": "no-cache"})
    except FileNotFoundError:
        return HttpResponse(NOT_BUILT, status=503, content_type="text/plain")
