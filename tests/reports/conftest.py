import csv
import zipfile
from types import SimpleNamespace

import pytest

from sampler_core import read_graph, run

MARKUP = ["<b>bold</b>", "=1+1", "</script>", "$x_1$", "#emph[typst]", "<!--<script>", 'it\'s; "a", $(b) `c`', "-dash"]
SCRIPTS = ["北京", "서울", "Москва", "Αθήνα", "القاهرة", "ירושלים", "नगर", "เลย"]


@pytest.fixture(scope="session")
def hostile(tmp_path_factory):
    """Every report of a run on names that would mean something to a browser, a shell or a spreadsheet."""
    folder, names = tmp_path_factory.mktemp("hostile"), MARKUP + SCRIPTS
    path = folder / "-it's <i>$HOME 图.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        edges = [*zip(names, names[1:] + names[:1], strict=True), (names[0], names[5])]
        csv.writer(file, quoting=csv.QUOTE_ALL).writerows([("source", "target"), *edges])
    graph = read_graph(path, directed=True)
    result = run("pagerank", graph, sources=names[::-1][:-1], restart=1 / 3, walkers=4, seed=7)
    result.write_report(folder / "all.zip")
    with zipfile.ZipFile(folder / "all.zip") as archive:
        archive.extractall(folder)
    return SimpleNamespace(folder=folder, graph=graph, result=result, names=names)
