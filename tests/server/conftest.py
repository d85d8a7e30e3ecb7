import pytest

from tests.support.jobs import write_karate
from tests.support.server import server  # noqa: F401 - a fixture


@pytest.fixture(scope="session")
def karate_file(tmp_path_factory):
    return write_karate(tmp_path_factory.mktemp("files"))


@pytest.fixture(scope="session")
def karate(server, karate_file):  # noqa: F811
    """Shared: no test may change or delete it."""
    return server.upload(karate_file)


@pytest.fixture(scope="session")
def karate_run(server, karate):  # noqa: F811
    return server.run(karate)
