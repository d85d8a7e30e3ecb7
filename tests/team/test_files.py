"""The Dockerfile and the Compose file, as far as they can be checked without an engine."""

import os
import re

import pytest

from tests.support import compose
from tests.support.server import ROOT, manage
from tests.support.team import dot_env

DOCKERFILE = (ROOT / "Dockerfile").read_text()


@pytest.mark.parametrize("name", dot_env())
def test_compose_has_no_default_for_a_secret_or_the_address(name):
    with pytest.raises(KeyError, match=name):
        compose.services({key: value for key, value in dot_env().items() if key != name})
    assert name in (ROOT / "docs" / "deployment.md").read_text()


def test_every_service_that_stays_is_checked_and_only_the_web_is_published():
    services = compose.services(dot_env())
    assert [name for name, service in services.items() if "healthcheck" not in service] == ["migrate"]
    assert [port for service in services.values() for port in service.get("ports", [])] == ["127.0.0.1:8765:8765"]
    assert all(service.get("depends_on", {}).keys() < services.keys() for service in services.values())


def test_the_image_is_built_from_files_that_exist_and_does_not_run_as_root():
    admitted = re.findall(r"^!(.+)", (ROOT / ".dockerignore").read_text(), re.MULTILINE)
    assert [name for name in admitted if not (ROOT / name).exists()] == []
    assert {"manage.py", "requirements.txt", "pyproject.toml", "README.md", "LICENSE"} <= set(admitted)
    assert int(re.search(r"^USER (\d+)$", DOCKERFILE.rpartition("FROM ")[2], re.MULTILINE)[1]) > 0


def test_accounts_need_a_secret_of_their_own(tmp_path):
    weak = {"WALKSCOPE_ACCOUNTS": "true", "WALKSCOPE_SECRET_KEY": "secret", "WALKSCOPE_DATA_DIR": str(tmp_path)}
    refused = manage(os.environ | weak, "check")
    assert (refused.returncode, refused.stderr.count("\n"), "WALKSCOPE_SECRET_KEY" in refused.stderr) == (1, 1, True)
