import os
from pathlib import Path

import pytest
from hypothesis import settings

import webapp  # noqa: F401 - for its calmer garbage collector

settings.register_profile("seeded", derandomize=True, deadline=None, database=None, max_examples=60)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def datasets():
    """The folder of public graphs."""
    folder = os.environ.get("WALKSCOPE_DATASETS")
    if not folder:
        pytest.skip("WALKSCOPE_DATASETS does not name a folder of public graphs")
    return Path(folder)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Tests that share a server go to one process, so that it starts only once. Any other file goes whole."""
    servers = {"browser": "launcher", "server": "launcher", "team": "team"}
    for item in items:
        item.add_marker(pytest.mark.xdist_group(servers.get(item.path.parent.name, item.nodeid.partition("::")[0])))
