"""A power cut cannot be staged, so these watch the calls that each system's manual asks for."""

import fcntl
import os
import sys

import numpy as np
import pytest

from sampler_core.disks import put_in_place
from sampler_core.folders import read_folder, write_folder

F_FULLFSYNC = 51


@pytest.fixture
def calls(monkeypatch):
    """Each flush with the number of its file, and each rename."""
    seen, replace = [], os.replace
    monkeypatch.setattr(os, "fsync", lambda descriptor: seen.append(os.fstat(descriptor).st_ino))
    monkeypatch.setattr(os, "replace", lambda *paths: (seen.append("rename"), replace(*paths)))
    monkeypatch.setattr(fcntl, "F_FULLFSYNC", F_FULLFSYNC, raising=False)
    monkeypatch.setattr(fcntl, "fcntl", lambda descriptor, command: seen.append(f"fcntl {command}"))
    return seen


def test_on_macos_the_drive_is_flushed_before_and_after_a_folder_appears(calls, tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    folder = tmp_path / "stored"
    write_folder(folder, "thing", 1, [np.arange(3), np.arange(4)])
    full = f"fcntl {F_FULLFSYNC}"
    assert set(calls[:-4]) == {path.stat().st_ino for path in (folder, *folder.iterdir())}
    assert calls[-4:] == [full, "rename", tmp_path.stat().st_ino, full]
    assert read_folder(folder, "thing", 1)[1][1].tolist() == [0, 1, 2, 3]


@pytest.mark.parametrize(("system", "folders"), [("linux", ["a/b", "a", "."]), ("win32", [])])
def test_new_folders_on_the_way_are_flushed_where_a_system_can(calls, tmp_path, monkeypatch, system, folders):
    monkeypatch.setattr(sys, "platform", system)
    draft, target = tmp_path / "draft", tmp_path / "a/b/file"
    draft.write_text("whole")
    put_in_place(draft, target)
    assert calls == [target.stat().st_ino, "rename", *((tmp_path / name).stat().st_ino for name in folders)]
