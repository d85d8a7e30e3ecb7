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
