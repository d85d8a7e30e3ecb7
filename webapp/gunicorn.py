"""The web server's settings: `gunicorn --config python:webapp.gunicorn`."""

import resource
import sys
from contextlib import suppress
from typing import Any

from sampler_core.errors import InputError
from webapp import environment

wsgi_app = "webapp.wsgi"
bind = environment.text("WALKSCOPE_LISTEN") or "127.0.0.1:8765"
workers = environment.count("WALKSCOPE_WEB_PROCESSES", 1)
threads = environment.WEB_THREADS
# Several processes share what is loaded.
preload_app = workers > 1
timeout = 0
# A connection that closes just as it is used again loses a request, so let the other side close it first.
keepalive = 300
control_socket_disable = True
loglevel = "warning"

_OPEN_FILES = 4096
# gunicorn discards less than this of a body that was not read. With more, it closes the connection unannounced.
_DISCARDED_BYTES = 2**16


def on_starting(server: Any) -> None:
    """Comes before any socket is opened. An address that is no pair is a socket file, or one that was handed over."""
    try:
        for address in server.cfg.address:
            if isinstance(address, tuple):
                environment.check_listening(address[0])
    except InputError as error:
        sys.exit(str(error))
    # macOS starts a process with room for 256 open files, and each request takes one.
    allowed, most = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= allowed < _OPEN_FILES:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_NOFILE, (_OPEN_FILES, most))


def pre_request(_worker: Any, request: Any) -> None:
    """Announce that close in the reply, or a client whose upload is refused would lose its next request."""
    headers = dict(request.headers)
    if "TRANSFER-ENCODING" in headers or int(headers.get("CONTENT-LENGTH", 0)) >= _DISCARDED_BYTES:
        request.force_close()
