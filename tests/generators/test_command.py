import json

import pytest

from sampler_core import read_graph
from webapp.cli import main


@pytest.mark.parametrize("name", ["graph.graphml", "graph.csv", "graph.CSV.gz"])
def test_it_writes_the_format_that_the_name_asks_for(name, tmp_path, capsys):
    arguments = ["--nodes", "50", "--edges", "400", "--directed", "--output", str(tmp_path / name)]
    assert main(["generate", "power-law", *arguments]) == 0
    graph = read_graph(tmp_path / name)
    assert (graph.node_count, graph.edge_count, graph.directed) == (50, 400, True)
    assert [path.name for path in tmp_path.iterdir()] == [name]
    assert capsys.readouterr() == ("", f"Wrote 50 nodes and 400 edges to {tmp_path / name}.\n")


def test_predictions_from_the_parameters_survive_the_file(tmp_path, capsys):
    path = str(tmp_path / "graph.graphml")
    assert main(["generate", "assortative", "--density", "0.005", "--assortativity", "-0.6", "--output", path]) == 0
    assert main(["run", "hubs", path, "--methods", "exact", "--json"]) == 0
    assert (
        round(json.loads(capsys.readouterr().out)["methods"]["exact"]["summary"]["model_steps"]["value"], 2) == 655.76
    )


def test_it_says_what_an_edge_list_loses(tmp_path, capsys):
    assert main(["generate", "blocks", "--degree", "0", "--output", str(tmp_path / "graph.csv")]) == 0
    assert "no place for the 1,000 nodes without edges or the column block" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "Name the model"),
        (["tre", "--output", "a.csv"], "Did you mean tree"),
        (["tree"], "--output"),
        (["tree", "--output", "a.png"], "must end in"),
        (["tree", "--output", "missing/a.csv"], "Cannot write"),
        (["tree", "--nodes", "many", "--output", "a.csv"], "nodes must be a whole number"),
        (["tree", "--nodes", "5002", "--output", "a.csv"], "limit of 5,000"),
        (["assortative", "--assortativity", "-0.99", "--output", "a.csv"], "out of reach"),
    ],
)
def test_bad_input_gets_a_sentence_and_leaves_no_file(arguments, words, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("WALKSCOPE_MAX_EDGES", "5000")
    assert main(["generate", *arguments]) == 2
    assert words in capsys.readouterr().err
    assert not list(tmp_path.iterdir())
