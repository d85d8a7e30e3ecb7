"""Archives and workbooks."""

import bz2
import datetime
import gzip
import io
import lzma
import tarfile

import pytest

from sampler_core import InputError, read_graph
from tests.support.containers import workbook, zipped
from tests.support.graph_files import EDGES, GML
from tests.support.reading import notes, spelled


def tarred(content):
    packed, entry = io.BytesIO(), tarfile.TarInfo("folder/graph")
    entry.size = len(content)
    with tarfile.open(fileobj=packed, mode="w:bz2") as archive:
        archive.addfile(entry, io.BytesIO(content))
    return packed.getvalue()


PACKERS = [gzip.compress, bz2.compress, lzma.compress, tarred, lambda content: zipped({"g.gz": gzip.compress(content)})]


@pytest.mark.parametrize("pack", PACKERS)
def test_any_format_in_any_container(graph_of, pack):
    assert spelled(graph_of(pack(GML.encode()))) == EDGES[GML]
    assert spelled(graph_of(pack(workbook({"edges": [["a", "b"]]})))) == "a-b"


@pytest.mark.parametrize("pack", PACKERS)
def test_an_archive_that_is_cut_short_is_refused(graph_of, pack):
    packed = pack(b"".join(b"%d %d\n" % (node, node * node) for node in range(2000)))
    with pytest.raises(InputError, match="ends early"):
        graph_of(packed[:-20])


def test_the_member_is_chosen_or_asked_for(graph_of):
    files = {"README.txt": "read me", "__MACOSX/._edges.csv": "x", "nodes.csv": "id,age\na,3", "d/edges.csv": "a,b"}
    assert "Read “d/edges.csv” from the archive" in notes(graph_of(zipped(files)))
    rivals = zipped({"one.csv": "a,b", "two.csv": "c,d"})
    with pytest.raises(InputError, match=r"Set member to “one\.csv” or “two\.csv”"):
        graph_of(rivals)
    assert spelled(graph_of(rivals, member="two.csv")) == "c-d"


def test_cells_of_a_workbook_become_plain_text(graph_of):
    rows = [["Trade"], [], [None, "From", "To", "Weight"], [None, 12.0, " 007", 1.5], [None, None, "x", 1]]
    graph = graph_of(workbook({"Sheet1": [*rows, [None, datetime.datetime(2024, 3, 1), 12, 2]]}))
    assert spelled(graph) == "007-12:1.5 12-2024-03-01:2"
    assert "Some ids are dates: “2024-03-01”" in graph.doubts[0]
    assert "(line 5) with an empty source" in notes(graph)


def test_numbers_in_a_workbook_keep_their_point_among_typed_commas(graph_of):
    assert spelled(graph_of(workbook({"Ties": [["a", "b", 1.234], ["b", "c", "2,5"]]}))) == "a-b:1.234 b-c:2.5"


def test_a_merged_cell_stands_in_each_of_its_rows(graph_of):
    rows = [["Title"], ["from", "to"], ["a", "b"], [None, "c"], [None, "d"]]
    assert spelled(graph_of(workbook({"Ties": rows}, merged=["A1:B1", "A3:A4"]))) == "a-b a-c"


def test_formulas_without_a_value_are_noted(graph_of):
    graph = graph_of(workbook({"Ties": [["from", "to", "weight"], ["a", "b", "=1+1"]]}))
    assert "1 formula (line 2) never calculated" in notes(graph)


def test_paperwork_is_passed_over(graph_of):
    assert spelled(graph_of(workbook({"README": [["Author", "me"]], "Data": [["a", "b"]]}))) == "a-b"
    assert spelled(graph_of(zipped({"data.csv": "a,b", "description.txt": "x y", "load.py": "import x"}))) == "a-b"


def test_one_workbook_can_hold_edges_and_nodes(saved):
    path = saved(workbook({"Nodes": [["Id", "age"], ["a", 3]], "Ties": [["a", "b"]], "More": [["c", "d"]]}))
    graph = read_graph(path, nodes=path)
    assert (spelled(graph), graph.columns["age"][0]) == ("a-b", 3)
    assert "Read the sheet “Ties”, and not “Nodes” and “More”" in notes(graph)
    assert spelled(read_graph(path, sheet="more")) == "c-d"
