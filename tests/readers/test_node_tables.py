import io

import pytest

from sampler_core import InputError
from sampler_core.graph.columns import column_values
from sampler_core.readers.attaching import attach_nodes
from sampler_core.readers.cells.block import Cells
from sampler_core.writers import edge_list_chunks
from tests.support.containers import workbook, zipped
from tests.support.graph_files import OLD_GEXF
from tests.support.reading import notes

EDGES = "a,b\nb,c\n"


def columns(graph):
    return {name: column_values(column) for name, column in graph.columns.items()}


def test_columns_line_up_and_what_matches_nothing_is_counted(graph_of):
    graph = graph_of(EDGES, nodes="size;Id;team;zip\n2,5;c;red;01234\nNA;a;;7\n1;z;blue;8\n9;c;green;9\n")
    assert columns(graph) == {"size": [None, None, 2.5], "team": [None, None, "red"], "zip": ["7", None, "01234"]}
    for words in ("a row for 2 of 3 nodes", "1 id matches no node (line 4): “z”", "1 row (line 5) for a node that"):
        assert words in notes(graph)


@pytest.mark.parametrize(
    "table",
    [
        "id,v\na,1\n",
        "My nodes\nwho,v\na,1\n",
        ",name,v\n0,a,1\n",
        '"v"\n"a" 1\n',
        "# id v\na 1\n",
        "\ufeffv\tNode\n1\t a\n",
        "Details,Values\nid,v\na,1\n",
        "Exported on,Monday\nby,Ann\nv,name\n1,a\n",
    ],
)
def test_the_header_and_the_ids_are_found(graph_of, table):
    assert columns(graph_of(EDGES, nodes=table)) == {"v": [1, None, None]}


@pytest.mark.parametrize("header", ["kind v", "who kind v"])
def test_a_value_such_as_key_or_node_does_not_make_its_row_the_header(graph_of, header):
    for first_row in ("", "z lock 0\n"):
        graph = graph_of(EDGES, nodes=f"{header}\n{first_row}a key 1\nb node 2\n")
        assert columns(graph) == {"kind": ["key", "node", None], "v": [1, 2, None]}


def test_a_code_page_that_was_set_also_reads_a_table_that_is_not_unicode(graph_of):
    table = "id,group\na,姑\n"
    for encoding in ("gbk", "utf-8", "utf-16"):
        assert columns(graph_of(EDGES, nodes=table.encode(encoding), encoding="gbk")) == {"group": ["姑", None, None]}
    guessed = graph_of(EDGES.encode("utf-16-le"), nodes="id,group\na,Düren\n".encode("cp1252"), encoding="utf-16-le")
    assert columns(guessed) == {"group": ["Düren", None, None]}
    assert "The file is not UTF-8" in notes(guessed)


def test_a_table_without_a_header_loses_no_row(graph_of):
    assert columns(graph_of(EDGES, nodes="z,w\na,x\nb,y\n")) == {"w": ["x", "y", None]}
    assert columns(graph_of(EDGES, nodes="z,0\na,1\nb,2\n")) == {"column 2": [1, 2, None]}
    assert columns(graph_of(EDGES, nodes="a,x\nb,y\n")) == {"column 2": ["x", "y", None]}


def test_a_later_table_may_use_the_labels_or_the_ids_of_the_file(graph_of, saved):
    graph = graph_of(OLD_GEXF)
    for table in ("id,age\n2,40\n", "name,age\nb,40\n"):
        assert columns(attach_nodes(graph, saved(table, "ages.csv")))["age"] == [None, 40, None]
        assert columns(graph_of(OLD_GEXF, nodes=table))["age"] == [None, 40, None]
    assert "age" not in graph.columns
    twice = attach_nodes(graph_of(OLD_GEXF, nodes="id,height\n1,2\n"), saved("id,age\n2,40\n", "ages.csv"))
    assert (twice.origin["nodes"], twice.origin["node_tables"]) == ("ages.csv", 2)


def test_a_table_can_give_coordinates_and_names(graph_of):
    graph = graph_of("1 2\n", nodes="id,name,lat,lon\n1,Oslo,60,11\n2,Rome,42,12\n", label_attribute="name")
    assert (list(graph.labels), graph.positions.tolist()) == (["Oslo", "Rome"], [[11, 60], [12, 42]])


def test_a_table_of_other_nodes_is_refused(graph_of):
    with pytest.raises(InputError, match=r"Node table “nodes\.csv”: None of its ids .* “x”") as caught:
        graph_of(EDGES, nodes="id,age\nx,1\n")
    assert caught.value.parameter == "nodes"


def test_a_note_says_which_value_made_a_column_text(graph_of):
    graph = graph_of(EDGES, nodes="id,age\na,1\nb,about 2\nc,3\n")
    assert columns(graph) == {"age": ["1", "about 2", "3"]}
    assert "“age” is text, because “about 2” is no number" in notes(graph)


def test_names_that_were_guarded_for_spreadsheets_come_back(graph_of):
    graph = graph_of("source,target\n@ada,=1+1\n'-x,-1\n", nodes="label,score\n'@ada,2\n")
    assert list(graph.labels) == ["@ada", "=1+1", "'-x", "-1"]
    assert graph.columns["score"][0] == 2
    assert graph_of(b"".join(edge_list_chunks(graph))).labels == graph.labels


def test_a_first_row_that_starts_with_a_number_is_no_header(graph_of):
    graph = graph_of(EDGES, nodes="# index, name, team\n0,a,red\n1,b,blue\n")
    assert column_values(graph.columns["team"]) == ["red", "blue", None]
    with pytest.raises(InputError, match="must be a table"):
        graph_of(EDGES, nodes='{"nodes": [{"id": "a"}]}')


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("id;v\nb;1,500\n", {"nodes_decimal": "comma"}),
        ("id~v\nb~1.5\n", {"nodes_separator": "~"}),
        ("a,x\nid,v\nb,1.5\n", {"nodes_skip_lines": 1}),
        ("a,v\nb,1.5\n", {"nodes_header": True}),
        ("v,id,who\n1.5,,b\n,a,\n", {"nodes_id_column": "who"}),
        ("id,v\nb,1.5\n".encode("cp037"), {"nodes_encoding": "cp037"}),
        (workbook({"Nodes": [["id", "v"], ["a", 9]], "More": [["id", "v"], ["b", 1.5]]}), {"nodes_sheet": "More"}),
        (zipped({"nodes.csv": "id,v\na,9\n", "more.csv": "id,v\nb,1.5\n"}), {"nodes_member": "more.csv"}),
    ],
    ids=lambda value: next(iter(value)) if isinstance(value, dict) else "",
)
def test_a_table_has_options_of_its_own(graph_of, table, options):
    graph = graph_of(EDGES, nodes=table, separator="comma", **options)
    assert columns(graph)["v"] == [None, 1.5, None]
    assert options.items() <= graph.origin["options"].items()
    assert "Without effect" not in notes(graph)


def test_advice_names_the_tables_own_options(graph_of):
    with pytest.raises(InputError, match=r"no column “set sheet”\. Set nodes_id_column to “id”"):
        graph_of(EDGES, nodes="id,v\na,1\n", nodes_id_column="set sheet")


def test_a_table_that_counts_from_another_start_is_doubted(graph_of):
    assert "from 0 and the other from 1" in graph_of("0 1\n1 2\n", nodes="id,v\n1,5\n2,6\n3,7\n").doubts[0]


def test_a_table_of_one_kind_of_node_finds_its_nodes(graph_of):
    graph = graph_of("userId,movieId\n1,1\n1,2\n", nodes="movieId,title\n1,Low Tide\n2,Nine Lanterns\n")
    assert list(graph.names) == ["user 1", "Low Tide", "Nine Lanterns"]


def test_a_column_may_have_more_text_than_one_set_of_cells_can_hold(graph_of, monkeypatch):
    def small(texts, of=Cells.of):
        assert len(texts.block) < 40
        return of(texts)

    edges = "".join(f"{node} {node + 1}\n" for node in range(29))
    graph = graph_of(edges)
    table = "id,v,w\n" + "".join(f"{node},{node}.5,{node if node < 25 else 'x'}\n" for node in range(30))
    monkeypatch.setattr("sampler_core.readers.cells.block._PIECE_BYTES", 20)
    monkeypatch.setattr(Cells, "of", small)
    graph = attach_nodes(graph, io.StringIO(table))
    assert graph.columns["v"].tolist() == [node + 0.5 for node in range(30)]
    assert "“w” is text, because “x” is no number" in notes(graph)


@pytest.mark.parametrize(
    ("edges", "table", "options", "names"),
    [
        ("1 2\n", "id,x,Label\n1,5,Ashby\n2,6,\n", {}, ["Ashby", "2"]),
        ("1 2\n", "#Approved Name\tApproved Symbol\tGene ID\nzorin\tZOR\t1\nqabase\tQAB\t2\n", {}, ["ZOR", "QAB"]),
        ("1 2\n", "1,Ashby\n2,Elmet\n", {}, ["Ashby", "Elmet"]),
        ("1 2\n2 3\n", "id,label\n1,spam\n2,spam\n3,spam\n", {}, ["1", "2", "3"]),
        ("1 2\n", "id,label\n1,0\n2,1\n", {}, ["1", "2"]),
        ("ann bob\n", "id,title\nann,Chair\nbob,Clerk\n", {}, ["ann", "bob"]),
        ("ann bob\n", "id,title\nann,Chair\nbob,Clerk\n", {"name_column": "Title"}, ["Chair", "Clerk"]),
        ("1 2\n", "id,name\n1,Ashby\n2,Elmet\n", {"name_column": "none"}, ["1", "2"]),
        (
            'graph [ node [ id 1 label "a" ] node [ id 2 label "a" ] node [ id 3 label "b" ]'
            " edge [ source 1 target 2 ] ]",
            None,
            {},
            list("123"),
        ),
        ("1 2\n2 3\n3 4\n", "id,label\n1,c0\n2,c1\n3,c2\n4,c0\n", {}, list("1234")),
        ("1 2\n2 3\n3 4\n", "id,name\n1,Ann\n2,Bob\n3,Cy\n4,Ann\n", {}, list("1234")),
        ("1 2\n2 3\n", "id,label,name\n1,c0,Ann\n2,c1,Bob\n3,c0,Cy\n", {}, ["Ann", "Bob", "Cy"]),
    ],
)
def test_shown_names(graph_of, edges, table, options, names):
    graph = graph_of(edges, nodes=table, **options)
    assert list(graph.names) == names
    assert graph.labels == graph_of(edges).labels


def test_one_pair_of_namesakes_among_many_keeps_the_shown_names(graph_of):
    edges = "".join(f"{node} {node + 1}\n" for node in range(29))
    table = "id,name\n" + "".join(f"{node},Person {node % 29}\n" for node in range(30))
    assert graph_of(edges, nodes=table).name_column == "name"


def test_shown_names_from_no_such_column(graph_of):
    with pytest.raises(InputError, match=r"no node column “nick”\. Set name_column to “none” or “age”"):
        graph_of(EDGES, nodes="id,age\na,1\n", name_column="nick")
