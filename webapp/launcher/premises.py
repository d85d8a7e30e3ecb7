"""What the launcher must have to itself before it starts anything: the data folder, a port and a socket's folder."""

import errno
import fcntl
import os
import socket
import stat
import time
from pathlib import Path
from typing import TextIO

from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from sampler_core.errors import InputError
from webapp import storage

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


def listen(port: int) -> socket.socket:
    try:
        return socket.create_server(("127.0.0.1", port), backlog=1024)
    except OSError as error:
        taken = error.errno == errno.EADDRINUSE
        reason = "is already in use" if taken else f"cannot be used ({os.strerror(error.errno or 0)})"
        raise InputError(f"Port {port} {reason}. Choose another with --port, or any free one with --port 0.") from None


def make_private(folder: Path) -> None:
    """Whoever can reach the broker's socket can give the workers orders."""
    folder.mkdir(mode=0o700, exist_ok=True)
    found = folder.lstat()
    if not stat.S_ISDIR(found.st_mode) or found.st_uid != os.getuid() or found.st_mode & 0o077:
        raise InputError(f"{folder} is not a folder that only you can open. Remove it, or set TMPDIR to another place.")


def migrate() -> None:
    try:
        executor = MigrationExecutor(connection)
    except DatabaseError as error:
        raise InputError(f"Cannot open the database {connection.settings_dict['NAME']}: {error}.") from None
    if strange := set(executor.loader.applied_migrations) - set(executor.loader.disk_migrations):
        raise storage.newer_folder(f"its database has the migration {'.'.join(min(strange))}")
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        call_command("migrate", verbosity=0, skip_checks=True, interactive=False)
