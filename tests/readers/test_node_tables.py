import pytest

from sampler_core import InputError
from sampler_core.graph.columns import column_values
from sampler_core.readers.reading import attach_nodes
from sampler_core.writers import edge_list_chunks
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
