import pytest

from tests.support.jobs import write_karate
from tests.support.team import Team


@pytest.fixture(scope="session")
def team():
    with Team() as running:
        yield running


@pytest.fixture(scope="session")
def ann(team):
    return team.add_user("ann")


@pytest.fixture(scope="session")
def bob(team):
    return team.add_user("bob")


@pytest.fixture(scope="session")
def karate_file(tmp_path_factory):
    return write_karate(tmp_path_factory.mktemp("files"))


@pytest.fixture(scope="session")
def karate(ann, karate_file):
    """Ann's. No test may change or delete it."""
    return ann.upload(karate_file)


@pytest.fixture(scope="session")
def karate_run(ann, karate):
    return ann.run(karate, "walks")
