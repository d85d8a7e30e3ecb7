"""Crawls of a real MediaWiki on loopback. They take minutes, so only `make test-mediawiki` runs them."""

import json
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import time
from pathlib import Path
from xml.sax.saxutils import escape

import networkx as nx
import pytest

import sampler_core
from sampler_core import InputError, crawl
from tests.support.server import wait_until
from tests.support.sources import bits, holds, summary, values

MEDIAWIKI = Path("/usr/share/mediawiki")
HUB = "Café & “Index” + 100%"


@pytest.fixture(scope="module")
def truth(datasets):
    """Half of the EuroSiS web map, with a hub whose links in and out each take more than one page of 500."""
    links = sampler_core.read_graph(datasets / "community" / "eurosis.gml").edges()[:2]
    graph = nx.DiGraph((f"Site {one}", f"Site {other}") for one, other in zip(*links, strict=True) if one != other)
    graph = graph.subgraph(sites := list(graph)[:600]).copy()
    graph.add_edges_from([*((HUB, site) for site in sites[:510]), *((site, HUB) for site in sites[-580:])])
    return graph.subgraph(nx.node_connected_component(graph.to_undirected(), HUB))


def dump(graph):
    """Links go directly, by a redirect and by two, and some lead to no article."""
    redirected = [*list(graph)[::25], HUB]
    texts = {f"Old {title}": f"#REDIRECT [[{title}]]" for title in redirected}
    texts |= {f"Older {HUB}": f"#REDIRECT [[Old {HUB}]]", "Talk:Site 0": "[[Site 0]]"}
    for number, title in enumerate(graph):
        targets = [f"Old {each}" if each in redirected and number % 7 == 0 else each for each in graph[title]]
        targets = [f"Older {HUB}" if each == HUB and number % 11 == 0 else each for each in targets]
        texts[title] = " ".join(f"[[{each}]]" for each in [*targets, f"Unwritten {number % 5}", "Talk:Site 0"])
    pages = (
        f"<page><title>{escape(title)}</title><revision><text>{escape(text)}</text></revision></page>"
        for title, text in texts.items()
    )
    return f'<mediawiki xmlns="http://www.mediawiki.org/xml/export-0.11/" version="0.11">{"".join(pages)}</mediawiki>'


def is_listening(port):
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


@pytest.fixture(scope="module")
def wiki(truth, tmp_path_factory):
    assert shutil.which("php") and MEDIAWIKI.is_dir(), "Run: apt-get install mediawiki php-cli php-sqlite3"  # noqa: PT018
    folder = tmp_path_factory.mktemp("wiki")
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
    settings, url = folder / "LocalSettings.php", f"http://127.0.0.1:{port}"
    environment = os.environ | {"MW_CONFIG_FILE": str(settings)}

    def maintain(script, *arguments):
        command = ["php", MEDIAWIKI / "maintenance" / script, *arguments]
        subprocess.run(command, env=environment, check=True, stdout=subprocess.DEVNULL)

    places = ["--dbpath", folder, "--confpath", folder, "--server", url, "--scriptpath", ""]
    maintain("install.php", "--dbtype", "sqlite", *places, "--pass", secrets.token_hex(12), "Test", "Admin")
    with settings.open("a") as file:
        file.write(
            f"$wgCacheDirectory = {json.dumps(str(folder))}; $wgJobRunRate = 0; $wgDisableSearchUpdate = true;\n"
        )
    (folder / "dump.xml").write_text(dump(truth), encoding="utf-8")
    maintain("importDump.php", folder / "dump.xml")
    command = ["php", "-d", "opcache.enable_cli=1", "-S", f"127.0.0.1:{port}", "-t", MEDIAWIKI]
    with subprocess.Popen(command, env=environment, stderr=subprocess.DEVNULL) as server:
        try:
            wait_until(lambda: is_listening(port))
            yield f"mediawiki:{url}/api.php"
        finally:
            server.terminate()


@pytest.fixture(scope="module")
def journal(tmp_path_factory):
    return tmp_path_factory.mktemp("journal") / "wiki.db"


def test_a_crawl_that_is_killed_goes_on_and_gives_what_the_graph_itself_does(wiki, truth, journal):
    command = [sys.executable, "-m", "webapp", "crawl", "sample", wiki, "--start", "Site 0", "--budget", "150"]
    command += ["--journal", journal, "--parallel", "2", "--json"]
    with subprocess.Popen(command) as doomed:
        log = journal.with_name("wiki.db-wal")
        wait_until(lambda: log.exists() and log.stat().st_size > 1_000_000)
        time.sleep(0.3)
        doomed.kill()
    assert doomed.returncode == -signal.SIGKILL
    resumed = subprocess.run(command, check=True, capture_output=True, text=True)
    assert "from the journal" in resumed.stderr

    class Truth:
        neighbours, incoming = truth.successors, truth.predecessors

    direct = crawl("sample", Truth(), start=["Site 0"], budget=150)
    assert json.loads(resumed.stdout) == direct.to_dict()
    assert bits(crawl("sample", wiki, start=["Site 0"], budget=150, journal=journal)) == bits(direct)
    assert holds(summary(direct)["nodes"], len(truth))


def test_a_start_may_be_a_redirect_but_not_a_page_that_is_unwritten(wiki, truth, journal):
    result = crawl("hubs", wiki, start=[f"older_{HUB}"], budget=50, journal=journal)
    assert (result.labels[0], values(result)["best_degree"]) == (HUB, truth.to_undirected().degree[HUB])
    for start in ("Unwritten 1", "Talk:Site 0", "Not <a> title"):
        with pytest.raises(InputError, match="does not have"):
            crawl("hubs", wiki, start=[start], budget=5)


def test_a_whole_crawl_gives_exactly_the_graph_that_was_loaded(wiki, truth, journal, tmp_path):
    result = crawl("sample", wiki, start=[HUB], budget=2000, journal=journal, parallel=2, save=tmp_path / "a.graphml")
    assert (values(result)["complete"], values(result)["nodes"], result.notes) == (1, len(truth), [])
    assert set(sampler_core.read_graph(tmp_path / "a.graphml").to_networkx().edges) == set(truth.edges)
