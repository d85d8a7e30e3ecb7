"""Starts the broker, the workers and the web server, and watches over them until it is stopped."""

import logging
import signal
import subprocess
import sys
import threading
import time
import urllib.request
import webbrowser
from collections.abc import Callable
from contextlib import ExitStack, closing, suppress
from pathlib import Path
from typing import BinaryIO

from django.conf import settings
from django.db import connection
from redis import RedisError

from sampler_core.engine.threads import thread_count
from webapp import environment
from webapp.database.upgrading import migrate
from webapp.jobs import broker, housekeeping
from webapp.jobs.models import Queue
from webapp.launcher import lock_and_sockets, services
from webapp.launcher.supervisor import Supervisor
from webapp.site.health import check_health
from webapp.site.page import NOT_BUILT
from webapp.storage.data_folder import remove_drafts

_LONGEST_LOG_BYTES = 10 * 2**20


class _StoppedError(BaseException):
    pass


def launch(host: str, port: int, *, open_page: bool) -> None:
    folder = settings.DATA_DIR
    processes = environment.count("WALKSCOPE_WORKERS", thread_count(None))
    warm_up = environment.switch("WALKSCOPE_WARM_UP", True)
    with suppress(_StoppedError), ExitStack() as stack:
        _on_stop_signals(_stop)
        lock = stack.enter_context(lock_and_sockets.lock_folder(folder))
        listener = stack.enter_context(lock_and_sockets.listen(host, port))
        address = lock_and_sockets.address_of(listener)
        print(address, end="", file=lock, flush=True)
        stack.callback(connection.close)
        migrate()
        remove_drafts(older_than=0)

        assert settings.BROKER_SOCKET is not None
        lock_and_sockets.make_private(settings.BROKER_SOCKET.parent)
        log = stack.enter_context(_open_log(folder / "walkscope.log"))
        supervisor = stack.enter_context(closing(Supervisor(folder, log, lock, settings.BROKER_SOCKET.parent)))
        supervisor.keep_running(services.broker(settings.BROKER_SOCKET))
        _wait_for("broker", supervisor)
        supervisor.keep_running(services.worker([Queue.SHORT], min(max(processes, 2), 4)))
        supervisor.keep_running(services.worker([Queue.LONG, Queue.SHARDS], processes))
        supervisor.keep_running(services.web(listener))
        if warm_up:
            _precompile(supervisor)
        housekeeping.resume()
        _wait_for("ok", supervisor)
        housekeeping.make_round()
        _announce(address, open_page)
        while True:
            time.sleep(housekeeping.INTERVAL_SECONDS)
            supervisor.revive()
            housekeeping.make_round()


def _on_stop_signals(handler: Callable[..., None]) -> None:
    signal.signal(signal.SIGINT, handler)
    signal.signal(signal.SIGTERM, handler)
    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:  # as under nohup
        signal.signal(signal.SIGHUP, handler)


def _stop(*details: object) -> None:
    # A second Ctrl-C must not cut the tidying short.
    _on_stop_signals(lambda *details: None)
    raise _StoppedError


def _open_log(path: Path) -> BinaryIO:
    if path.exists() and path.stat().st_size > _LONGEST_LOG_BYTES:
        path.replace(path.with_suffix(".old.log"))
    handler = logging.FileHandler(path, encoding="utf-8")
    handler.setFormatter(logging.root.handlers[0].formatter)
    logging.root.handlers = [handler]
    return path.open("ab")


def _wait_for(part: str, supervisor: Supervisor) -> None:
    while not check_health().get(part):
        supervisor.revive()
        time.sleep(0.05)


def _precompile(supervisor: Supervisor) -> None:
    from webapp.precompile import is_done  # slow to import, and so only once the others are starting

    if not is_done():
        broker.mark_present([broker.COMPILER])
        threading.Thread(target=_watch_compiler, args=[supervisor.spawn(services.compiler())], daemon=True).start()


def _watch_compiler(compiler: subprocess.Popen[bytes]) -> None:
    while True:
        with suppress(RedisError, subprocess.TimeoutExpired):
            broker.mark_present([broker.COMPILER])
            compiler.wait(broker.PRESENCE_SECONDS / 4)
            broker.mark_absent(broker.COMPILER)
            return
        time.sleep(0.1)


def _announce(address: str, open_page: bool) -> None:
    # The socket already listens, so this returns once the web server has loaded.
    with suppress(OSError):
        urllib.request.build_opener(urllib.request.ProxyHandler({})).open(
            f"{address}api/v1/health/", timeout=20
        ).close()
    print(f"Walkscope is ready at {address}", flush=True)
    print(f"Graphs, runs and the log are in {settings.DATA_DIR}. Ctrl-C stops it.", file=sys.stderr)
    if check_health()["compiling"]:
        print(
            "Walkscope is compiling its code in the background, this once. Until then runs start slowly.",
            file=sys.stderr,
        )
    if not settings.WHITENOISE_ROOT:
        print(NOT_BUILT, file=sys.stderr)
    if open_page:
        # Some browsers return only when they are closed.
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
