"""The quick way through our own GraphML gives what the XML parser gives."""

import networkx as nx
import pytest

from sampler_core import Graph, InputError, generate
from sampler_core.graph.columns import column_values
from sampler_core.readers.formats import graphml
from sampler_core.readers.reading import read
from sampler_core.readers.unpack import source
from sampler_core.writers import graphml_chunks
from tests.support.reading import edge_map, spelled


def with_gaps():
    graph = nx.DiGraph([("New York", "é", {"weight": 1e-7}), ("é", "007", {"weight": 2})])
    graph.add_node("alone", team="red one", age=3.5)
    return Graph.from_networkx(graph)


def whole(reading):
    graph = reading.graph
    columns = {name: column_values(column) for name, column in graph.columns.items()}
    return list(graph.labels), edge_map(graph), graph.directed, columns, graph.origin, graph.notes, reading.preview


@pytest.mark.parametrize("make", [with_gaps, lambda: generate("lattice", nodes=100), lambda: generate("blocks")])
def test_both_ways_agree(saved, monkeypatch, make):
    path = saved(b"".join(graphml_chunks(make())))
    monkeypatch.setattr(source, "CHUNK_BYTES", 1000)
    with monkeypatch.context() as patch:
        patch.setattr(graphml, "_Reader", None)
        quick = read(path)
    monkeypatch.setattr(graphml, "read_own", lambda *_: None)
    assert whole(quick) == whole(read(path))


def test_an_edited_file_is_left_to_the_parser(graph_of):
    text = b"".join(graphml_chunks(Graph.from_networkx(nx.Graph([("a", "b")])))).decode()
    assert spelled(graph_of(text.replace("</graph>", '<edge target="c" source="b"/></graph>'))) == "a-b b-c"
    assert spelled(graph_of(text.replace('"a"', '"a&amp;"'))) == "a&-b"
    with pytest.raises(InputError, match="ends early"):
        graph_of(text.removesuffix("</graph>\n</graphml>\n"))
