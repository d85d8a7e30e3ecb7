"""A PostgreSQL of the tests' own, run from the system's programs."""

import os
import shutil
import signal
import subprocess
import tempfile
from contextlib import contextmanager
from pathlib import Path

import psycopg

from tests.support.server import ROOT, wait_until


@contextmanager
def postgres_server():
    """Gives the address and the process of an empty database, which listens only on a socket in its own folder."""
    finding = ["sh", ROOT / "scripts/ensure-postgres.sh"]
    programs = Path(subprocess.run(finding, stdout=subprocess.PIPE, text=True, check=True).stdout.strip())
    with tempfile.TemporaryDirectory(prefix="walkscope-pg-") as folder:
        owner = "nobody" if os.geteuid() == 0 else None  # PostgreSQL refuses to run as root
        if owner:
            shutil.chown(folder, owner)
        where = {"user": owner, "cwd": folder, "stdout": subprocess.DEVNULL}
        settings = ["--username=postgres", "--auth=trust", "--encoding=utf8", "--no-sync"]
        subprocess.run([programs / "initdb", *settings, "data"], check=True, **where)
        command = [programs / "postgres", "-D", "data", "-h", "", "-k", folder]
        with subprocess.Popen(command, process_group=0, **where) as process:
            address = f"postgresql://postgres@/postgres?host={folder}"
            try:
                wait_until(lambda: _answers(process, address))
                yield address, process
            finally:
                process.send_signal(signal.SIGINT)  # which does not wait for its clients


def _answers(process, address):
    assert process.poll() is None, "PostgreSQL did not start"
    try:
        psycopg.connect(address).close()
    except psycopg.OperationalError:
        return False
    return True
