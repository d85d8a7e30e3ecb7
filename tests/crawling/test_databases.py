"""Edge tables in SQLite and in a real PostgreSQL."""

import json
import sqlite3
from contextlib import closing

import networkx as nx
import psycopg
import pytest

from sampler_core import InputError, crawl
from sampler_core.crawling.sources.edge_table import PostgresTable
from tests.support.postgres import postgres_server
from tests.support.sources import bits, values

CLUB = nx.karate_club_graph()
AWKWARD = {"table": 'my "links"; --', "source_column": "from %s", "target_column": "to?"}
SCRIPT = f"""
    CREATE TABLE edges (source integer, target integer);
    INSERT INTO edges VALUES {", ".join(map(str, CLUB.edges))}, (0, NULL);
    CREATE TABLE nodes (id text, age real, officer boolean, name text);
    INSERT INTO nodes VALUES {", ".join(f"('{n}', {50 - n / 2}, {n % 2 == 0}, 'x')" for n in CLUB)};
    CREATE TABLE "my ""links""; --" ("from %s" text, "to?" text);
    INSERT INTO "my ""links""; --" VALUES ('O''Hara', 'b'), ('b', 'c; DROP TABLE edges'), ('B', 'd');
"""


@pytest.fixture(scope="module")
def postgres():
    with postgres_server() as (address, _), psycopg.connect(address, autocommit=True) as database:
        database.execute(SCRIPT)
        yield address, database


@pytest.fixture
def sqlite_file(tmp_path):
    with closing(sqlite3.connect(path := tmp_path / "a graph #1.db")) as database:
        database.executescript(SCRIPT)
    return path


@pytest.fixture(params=["sqlite", "postgres"])
def address(request):
    if request.param == "sqlite":
        return f"sqlite:///{request.getfixturevalue('sqlite_file')}"
    return request.getfixturevalue("postgres")[0]


def test_a_table_gives_what_a_function_does(address):
    table = crawl("sample", address, start=["0"], budget=25, parallel=3)
    function = crawl("sample", lambda node: CLUB[int(node)], start=["0"], budget=25)
    assert table.answer == function.answer
    assert values(crawl("hubs", address, start=[0], budget=50))["best_degree"] == 17
    out_only = crawl("sample", address, start=[2], budget=50, directed=True, methods=["urn"])
    assert values(out_only)["nodes"] == 1 + len(nx.descendants(nx.DiGraph(list(CLUB.edges)), 2))


def test_values_come_from_a_node_table_and_share_a_journal(address, tmp_path):
    settings = {"start": ["0"], "budget": 50, "journal": tmp_path / "crawl.db"}
    assert values(crawl("minimum", address, value_column="age", **settings))["best_value"] == 33.5
    assert values(crawl("sample", address, value_column="officer", **settings))["estimate"] == 0.5
    with pytest.raises(InputError, match="A value must be a number"):
        crawl("sample", address, value_column="name", **settings)
    with pytest.raises(InputError, match="different source"):
        crawl("sample", address, **AWKWARD, **settings)


def test_names_of_tables_columns_and_nodes_stay_text(address):
    result = crawl("sample", address, start=["O'Hara"], budget=10, **AWKWARD)
    assert sorted(result.labels) == ["O'Hara", "b", "c; DROP TABLE edges"]
    for start in ("007", "abc", "9" * 30):
        assert "no neighbours" in crawl("sample", address, start=[start], budget=10).caveat


@pytest.mark.parametrize("name", ["table", "source_column", "target_column"])
def test_an_unknown_table_or_column_is_named(name, address):
    with pytest.raises(InputError, match=r"says: .*nowhere"):
        crawl("sample", address, start=["0"], budget=10, **{name: "nowhere"})


def test_sqlite_is_only_read_and_finds_numbers_of_any_type(sqlite_file, monkeypatch):
    with closing(sqlite3.connect(sqlite_file)) as database:
        database.executescript("CREATE TABLE t (source, target); INSERT INTO t VALUES (1, '2'), (2.0, 3), ('3', 4)")
    before = sqlite_file.read_bytes()
    monkeypatch.chdir(sqlite_file.parent)
    assert values(crawl("sample", f"sqlite:///{sqlite_file.name}", table="t", start=["1"], budget=9))["nodes"] == 4
    with pytest.raises(InputError, match="not the journal of a crawl"):
        crawl("sample", f"sqlite:///{sqlite_file}", start=["1"], budget=9, journal=sqlite_file)
    with pytest.raises(InputError, match="There is no file"):
        crawl("sample", "sqlite:///absent.db", start=["1"], budget=9)
    assert (list(sqlite_file.parent.iterdir()), sqlite_file.read_bytes()) == ([sqlite_file], before)


def test_postgres_is_only_read(postgres):
    address, database = postgres
    database.execute("CREATE SEQUENCE s; CREATE VIEW writing AS SELECT 0 AS source, nextval('s') AS target")
    with pytest.raises(InputError, match="read-only"):
        crawl("sample", address, table="public.writing", start=["0"], budget=5)


def test_a_lost_connection_to_postgres_changes_nothing(postgres, monkeypatch):
    address, database = postgres
    expected, select = bits(crawl("hubs", address, start=["0"], budget=10)), PostgresTable._select
    doomed = ["1", "0"]

    def dropping(self, connection, node, *names):
        if node in doomed and self._has_connected:
            doomed.remove(node)
            database.execute("SELECT pg_terminate_backend(%s, 5000)", (connection.info.backend_pid,))
        return select(self, connection, node, *names)

    monkeypatch.setattr(PostgresTable, "_select", dropping)
    assert bits(crawl("hubs", address, start=["0"], budget=10)) == expected
    assert "0" not in doomed


@pytest.mark.parametrize("place", ["before the host", "in the query"])
def test_no_file_holds_the_password(place, postgres, tmp_path):
    parts = psycopg.conninfo.conninfo_to_dict(postgres[0])
    query = "&".join(f"{name}={parts[name]}" for name in ("host", "port") if name in parts)
    user, query = (
        ("postgres:hunter2", query) if place == "before the host" else ("postgres", f"{query}&password=hunter2")
    )
    result = crawl("hubs", f"postgresql://{user}@/postgres?{query}", start=["0"], budget=5, journal=tmp_path / "a.db")
    assert b"hunter2" not in (tmp_path / "a.db").read_bytes()
    assert "hunter2" not in json.dumps(result.to_dict()) + result._provenance.recipe.code


@pytest.mark.parametrize("address", ["postgresql://ann:hunter2%zz@/db", "mysql://ann:hunter2@/db"])
def test_no_refusal_quotes_the_password(address):
    with pytest.raises(InputError) as refusal:
        crawl("hubs", address, start=["0"], budget=5)
    assert "hunter2" not in str(refusal.value)
