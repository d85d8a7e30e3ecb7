import pytest

from tests.support.reading import notes


@pytest.mark.parametrize(
    ("name", "twin"),
    [
        ("Bob", "BOB"),
        ("Zo\xeb", "Zoe\u0308"),
        ("Bob", "\uff22ob"),
        ("Dan Li", "Dan  Li"),
        ("Dan Li", "Dan\xa0Li"),
        ("Köln", "Kö\xadln"),
        ("Straße", "STRASSE"),
    ],
)
def test_names_that_look_alike_stay_apart_with_a_note(graph_of, name, twin):
    graph = graph_of(f"source,target\nx,{name}\ny,{twin}\n")
    assert list(graph.labels) == ["x", name, "y", twin]
    assert f"“{name}” and “" in notes(graph)
    assert "are two nodes, though they differ only" in notes(graph)
    assert "more name" not in notes(graph)


@pytest.mark.parametrize("piece_bytes", [1, 4, 7])
def test_names_are_compared_and_matched_across_the_pieces_of_a_long_list(graph_of, monkeypatch, piece_bytes):
    monkeypatch.setattr("sampler_core.readers.cells.block._PIECE_BYTES", piece_bytes)
    graph = graph_of("source,target\nBob,Annabelle Lee\nx,BOB\n", nodes="id,age\nBOB,4\nx,3\nAnnabelle Lee,2\nBob,1\n")
    assert "“Bob” and “BOB” are two nodes" in notes(graph)
    assert graph.columns["age"].tolist() == [1, 2, 3, 4]


def test_the_note_counts_the_rest(graph_of):
    assert "“a” and “A” are two nodes" in (said := notes(graph_of("source,target\na,bb\nA,Bb\nBB,c\n")))
    assert "2 more names" in said


@pytest.mark.parametrize("edges", ["1,01\n1.0,2", "Zoe,Zoë\nDan Li,DanLi", "TP53,MDM2\nMDM2,ATM", "\xad,A"])
def test_names_that_differ_get_none(graph_of, edges):
    assert "two nodes" not in notes(graph_of(f"source,target\n{edges}\n"))
