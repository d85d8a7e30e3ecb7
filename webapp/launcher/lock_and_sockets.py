"""What the launcher must have to itself before it starts anything: the data folder, a port and a socket's folder."""

import errno
import fcntl
import os
import socket
import stat
import time
from pathlib import Path
from typing import TextIO

from sampler_core.errors import InputError
from sampler_core.wording import quoted

# A launcher that was killed a moment ago holds the lock until its processes are gone.
_LOCK_PATIENCE_SECONDS = 1


def lock_folder(folder: Path) -> TextIO:
    """The open lock file, in which the holder writes its address."""
    lock = (folder / "launcher.lock").open("a+")
    deadline = time.monotonic() + _LOCK_PATIENCE_SECONDS
    while True:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            if time.monotonic() < deadline:
                time.sleep(0.05)
                continue
            with lock:
                lock.seek(0)
                place = f", at {address}" if (address := lock.read()) else ""
            raise InputError(
                f"Walkscope is already running on the data folder {folder}{place}. "
                "Use that one, stop it first, or choose another folder with --data-dir."
            ) from None
        lock.truncate(0)
        return lock


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server(
            (host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET, backlog=1024
        )
    except OSError as error:
        if isinstance(error, socket.gaierror) or error.errno == errno.EADDRNOTAVAIL:
            raise InputError(f"{quoted(host)} is not an address of this machine.") from None
        taken = error.errno == errno.EADDRINUSE
        reason = "is already in use" if taken else f"cannot be used ({os.strerror(error.errno or 0)})"
        raise InputError(f"Port {port} {reason}. Choose another with --port, or any free one with --port 0.") from None


def address_of(listener: socket.socket) -> str:
    """Where this machine reaches it."""
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def make_private(folder: Path) -> None:
    """Whoever can reach the broker's socket can give the workers orders."""
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.getuid() or found.st_mode & 0o077:
        raise InputError(f"{folder} is not a folder that only you can open. Remove it, or set TMPDIR to another place.")
