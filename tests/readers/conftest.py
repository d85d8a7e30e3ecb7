import pytest

from sampler_core.readers.reading import read


@pytest.fixture(scope="session")
def saved(tmp_path_factory):
    """Write text or bytes to a file, and give its path."""
    folder = tmp_path_factory.mktemp("files")

    def save(content, name="graph"):
        path = folder / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture(scope="session")
def graph_of(saved):
    def graph(content, name="graph", *, nodes=None, limits=None, **options):
        table = None if nodes is None else saved(nodes, "nodes.csv")
        return read(saved(content, name), options, nodes=table, limits=limits).graph

    return graph
