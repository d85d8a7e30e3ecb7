"""A data folder on a network file system. None can be mounted here, so the list of mounts is a stand-in."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest

from tests.support.server import manage
from webapp.environment import network_file_system

MOUNTS = {"/": "ext4", "/home": "nfs4", "/home/ann/local": "xfs", "/mnt/c": "9p", "/Volumes/my share": "smbfs"}
ALL_ON_NFS = """
import psutil, types
psutil.disk_partitions = lambda all: [types.SimpleNamespace(mountpoint="/", fstype="nfs4")]
"""


@pytest.mark.parametrize(
    ("path", "kind"),
    [
        ("/home/ann/data", "nfs4"),
        ("/home/ann/local/data", ""),
        ("/homework", ""),
        ("/mnt/c/data", "9p"),
        ("/Volumes/my share/x", "smbfs"),
    ],
)
def test_the_nearest_mount_decides(monkeypatch, path, kind):
    mounts = [SimpleNamespace(mountpoint=place, fstype=system) for place, system in MOUNTS.items()]
    monkeypatch.setattr(psutil, "disk_partitions", lambda all: mounts)
    assert network_file_system(Path(path)) == kind


def test_a_database_there_leaves_its_write_ahead_log_and_the_user_is_told_what_to_do(tmp_path, server):
    assert server.query("PRAGMA journal_mode")[0][0] == "wal"
    (tmp_path / "sitecustomize.py").write_text(ALL_ON_NFS)
    with closing(sqlite3.connect(tmp_path / "walkscope.sqlite3")) as database:
        database.executescript("PRAGMA journal_mode=WAL; CREATE TABLE earlier (value)")
    script = "from django.db import connection as c\n"
    script += "print([c.cursor().execute(f'PRAGMA {name}').fetchone()[0] for name in ('journal_mode', 'fullfsync')])"
    environment = os.environ | {"WALKSCOPE_DATA_DIR": str(tmp_path), "PYTHONPATH": str(tmp_path)}
    ended = manage(environment, "shell", "--no-imports", "--command", script)
    assert ended.stdout == "['delete', 1]\n"
    assert "network file system (nfs4)" in ended.stderr
    assert "--data-dir" in ended.stderr
