import os

import pytest

from webapp.storage.disk import Disk


def test_a_file_that_the_disk_will_not_delete_is_an_error_and_the_others_go(tmp_path, monkeypatch):
    def unlink_but_one(path, unlink=os.unlink, **options):
        if str(path).endswith("stuck"):
            raise PermissionError(1, "Operation not permitted")
        unlink(path, **options)

    (tmp_path / "work").mkdir()
    for name in ("a", "stuck", "z"):
        (tmp_path / "work" / name).touch()
    with monkeypatch.context() as patch:
        patch.setattr(os, "unlink", unlink_but_one)  # permissions would not stop root
        with pytest.raises(PermissionError):
            Disk(tmp_path).remove("work")
    assert [path.name for path in (tmp_path / "work").iterdir()] == ["stuck"]
    for _ in range(2):
        Disk(tmp_path).remove("work")
    assert not any(tmp_path.iterdir())
