import networkx as nx
import pytest

from tests.support.server import server  # noqa: F401 - a fixture


@pytest.fixture(scope="session")
def karate_file(tmp_path_factory):
    path = tmp_path_factory.mktemp("files") / "karate.csv"
    path.write_text("source,target\n" + "".join(f"m{a},m{b}\n" for a, b in nx.karate_club_graph().edges))
    return path


@pytest.fixture(scope="session")
def karate(server, karate_file):  # noqa: F811
    """Shared: no test may change or delete it."""
    return server.upload(karate_file)


@pytest.fixture(scope="session")
def karate_run(server, karate):  # noqa: F811
    return server.run(karate)
