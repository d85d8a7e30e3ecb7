"""A wiki as a source, against a stand-in. `make test-mediawiki` tries a real one."""

import json

import networkx as nx
import pytest

import sampler_core
from sampler_core import InputError, crawl
from sampler_core.crawling.sources.mediawiki import manners_towards
from tests.support.sources import bits, values
from tests.support.wiki import Wiki, refusal

GRAPH = nx.relabel_nodes(nx.gnm_random_graph(12, 40, seed=1, directed=True), "Page {}".format)
LINKS = {page: list(GRAPH[page]) for page in GRAPH}


@pytest.fixture
def wiki():
    with Wiki(LINKS) as server:
        yield server


def sample(wiki, **parameters):
    return crawl("sample", wiki.address, **{"start": ["Page 0"], "budget": 20} | parameters)


def test_paged_links_redirects_and_red_links_give_the_true_graph(tmp_path):
    redirects = {f"An old and rather long name {number}": "Page 1" for number in range(60)}
    links = {
        page: [list(redirects)[59 - number] if target == "Page 1" else target for target in targets] + ["Unwritten"]
        for number, (page, targets) in enumerate(LINKS.items())
    }
    with Wiki(links, redirects | {"Home": "Page 0"}) as wiki:
        result = sample(wiki, start=["home", "page_2"], save=tmp_path / "seen.graphml")
    assert set(sampler_core.read_graph(tmp_path / "seen.graphml").to_networkx().edges) == set(GRAPH.edges)
    assert (values(result)["queries"], result.notes) == (12, [])


def test_passing_failures_change_nothing(wiki):
    expected, plain_requests = bits(sample(wiki)), len(wiki.requests)
    faults = [
        (429, "Slow down", {}),
        refusal("maxlag"),
        (502, "<html>Bad gateway</html>", {}),
        "cut",
        "hang up",
        (200, "<html>Down for maintenance</html>", {}),
        (200, "{}", {}),
        refusal("internal_api_error_DBQueryError"),
    ]
    wiki.faults += [each for fault in faults for each in (None, None, fault)]
    assert bits(sample(wiki)) == expected
    assert len(wiki.requests) == 2 * plain_requests + len(faults)


def test_a_reply_that_is_too_slow_is_asked_for_again(wiki):
    wiki.faults += ["slow"]
    with pytest.raises(InputError, match=r"failed 1 time in a row \(ReadTimeout\)"):
        sample(wiki, timeout=0.1, retries=0)


@pytest.mark.parametrize("fault", [(429, "", {"Retry-After": 0.3}), refusal("maxlag", {"Retry-After": 0.3})])
def test_retry_after_is_obeyed(fault, wiki):
    wiki.faults += [fault]
    sample(wiki, budget=1)
    assert wiki.requests[1]["time"] - wiki.requests[0]["time"] >= 0.3


def test_waits_double_and_then_the_crawl_stops_with_its_pages_kept(wiki, tmp_path):
    expected = bits(sample(wiki))
    queries = [request["query"] for request in wiki.requests]
    inside_a_list = next(place for place, query in enumerate(queries) if "cursor" in query)
    wiki.requests.clear()
    wiki.faults += [None] * inside_a_list + [(503, "", {})] * 8
    with pytest.raises(InputError, match=r"failed 8 times in a row \(HTTP 503\)"):
        sample(wiki, journal=tmp_path / "crawl.db", retries=7)
    assert wiki.requests[-1]["time"] - wiki.requests[-2]["time"] >= 0.001 * 2**6
    assert bits(sample(wiki, journal=tmp_path / "crawl.db")) == expected
    assert [request["query"] for request in wiki.requests if not request["fault"]] == queries


def test_a_cursor_that_loops_is_cut_and_told(wiki):
    wiki.looping.add("Page 3")
    result = sample(wiki, parallel=4)
    assert (values(result)["cut_short"], values(result)["nodes"]) == (1, 12)
    assert "round in a circle" in result.caveat


def test_a_cursor_that_moves_on_for_ever_is_cut_too(wiki):
    wiki.faults += [None] + [(200, json.dumps({"continue": {"offset": offset}}), {}) for offset in range(51)]
    assert values(sample(wiki, budget=1))["cut_short"] == 1


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        (refusal("readapidenied"), "refused with “readapidenied”"),
        ((404, "", {}), "HTTP 404"),
        ((403, "", {}), "HTTP 403"),
        ((200, "<html>Main page</html>", {}), "should end in api.php"),
        ((429, "", {"Retry-After": 86_400}), "left alone for 24.0 hours"),
    ],
)
def test_a_lasting_failure_stops_the_crawl_at_once(fault, words, wiki):
    wiki.faults += [fault]
    with pytest.raises(InputError, match=words):
        sample(wiki)
    assert len(wiki.requests) == 1


@pytest.mark.parametrize("start", ["Unwritten", "Page 0|Page 1"])
def test_a_start_that_is_no_article_is_refused(start, wiki):
    with pytest.raises(InputError, match="does not have"):
        sample(wiki, start=[start])


def test_requests_name_the_operator_and_no_file_holds_the_password(wiki, tmp_path):
    address = wiki.address.replace("//", "//ann:hunter2@")
    result = crawl("hubs", address, start=["Page 0"], budget=3, contact="ann@example.org", journal=tmp_path / "a.db")
    for request in wiki.requests:
        assert request["headers"]["User-Agent"].startswith(f"Walkscope/{sampler_core.__version__} (ann@example.org)")
        assert request["headers"]["Authorization"].startswith("Basic ")
        assert request["query"]["maxlag"] == "5"
    assert b"hunter2" not in (tmp_path / "a.db").read_bytes()
    assert "hunter2" not in json.dumps(result.to_dict()) + repr(result._provenance) + result._provenance.recipe.code


def test_a_wiki_on_another_machine_needs_a_contact_and_gets_a_rate_limit():
    assert manners_towards("127.0.0.1", None)[1] is None
    agent, rate = manners_towards("another machine", "Zoë\r\nX: 1")
    assert (agent.isascii(), agent.isprintable(), rate) == (True, True, 2)
    with pytest.raises(InputError, match="contact is needed"):
        manners_towards("another machine", " ")
