"""The launcher's processes, which cannot outlive it.

They share a process group with a shell that waits on a pipe from the launcher. However the launcher ends, the pipe
closes, and the shell kills the group. Nothing needs a gentler stop: every write is atomic, and jobs resume.
"""

import ctypes
import os
import signal
import subprocess
import sys
import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, TextIO

from sampler_core.errors import InputError

_WATCHDOG = 'trap "" HUP INT TERM; read -r line; rm -rf -- "$1"; kill -s KILL 0'
_PR_SET_CHILD_SUBREAPER = 36
_MOST_STARTS_A_MINUTE = 4


@dataclass(frozen=True)
class Service:
    name: str
    command: Sequence[str]
    descriptors: Sequence[int] = ()


class Supervisor:
    def __init__(self, data: Path, log: BinaryIO, lock: TextIO, scratch: Path) -> None:
        """`lock` is held, and `scratch` kept, until the processes are gone."""
        # They run in `scratch`, since Celery and gunicorn import whatever lies in their working folder.
        self._scratch = scratch
        paths = os.pathsep.join(str(Path(path).absolute()) for path in sys.path)
        self._environment = os.environ | {"WALKSCOPE_DATA_DIR": str(data), "PYTHONPATH": paths}
        if cache := os.environ.get("NUMBA_CACHE_DIR"):
            self._environment["NUMBA_CACHE_DIR"] = str(Path(cache).absolute())
        self._log = log
        self._running: list[tuple[Service, subprocess.Popen[bytes]]] = []
        self._starts: list[tuple[Service, float]] = []
        if sys.platform == "linux":
            # Grandchildren become ours when their parents die, so that `close` can wait for them too.
            ctypes.CDLL(None).prctl(_PR_SET_CHILD_SUBREAPER, 1, 0, 0, 0)
        self._watchdog = subprocess.Popen(
            ["/bin/sh", "-c", _WATCHDOG, "walkscope", scratch],
            stdin=subprocess.PIPE,
            stdout=log,
            stderr=log,
            pass_fds=[lock.fileno()],
            process_group=0,
        )

    def spawn(self, service: Service) -> subprocess.Popen[bytes]:
        return subprocess.Popen(
            service.command,
            cwd=self._scratch,
            env=self._environment,
            stdin=subprocess.DEVNULL,
            stdout=self._log,
            stderr=self._log,
            pass_fds=service.descriptors,
            process_group=self._watchdog.pid,
        )

    def keep_running(self, service: Service) -> None:
        self._starts.append((service, time.monotonic()))
        self._running.append((service, self.spawn(service)))

    def revive(self) -> None:
        """Start again what has stopped, unless it keeps stopping."""
        for service, process in [entry for entry in self._running if entry[1].poll() is not None]:
            self._running.remove((service, process))
            recent = sum(started is service and when > time.monotonic() - 60 for started, when in self._starts)
            if recent >= _MOST_STARTS_A_MINUTE:
                raise InputError(f"The {service.name} keeps stopping. The log says why: {self._log.name}")
            self.keep_running(service)

    def close(self) -> None:
        self._watchdog.communicate()
        with suppress(ProcessLookupError, PermissionError):  # in case someone killed the shell
            os.killpg(self._watchdog.pid, signal.SIGKILL)
        with suppress(ChildProcessError):
            while True:
                os.waitpid(-self._watchdog.pid, 0)
