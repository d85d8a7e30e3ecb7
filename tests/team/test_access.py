"""Accounts: who gets what, on every route."""

import re
from urllib.parse import urlencode

import pytest
import schemathesis
from hypothesis import HealthCheck, Phase, given, settings
from schemathesis import GenerationMode

from tests.support.jobs import ENDLESS
from tests.support.maps import QUERIES
from tests.support.server import manage, wait_until
from tests.support.team import HOST, PASSWORD, Visitor

# They hold nobody's data. A new route is taken to be private until it is listed here.
OPEN = {"health/", "account/", "analyses/", "generators/", "reading-options/", "examples/"}


@pytest.fixture(scope="module")
def schema(team):
    return Visitor(team).get("schema/")


@pytest.fixture(scope="module")
def routes(schema, ann, karate, karate_run):
    """Every operation of the schema, aimed at what Ann owns: its method, path and a body that would do."""
    token = ann.browser.get("account/tokens/")[0]
    owned = {"graphs": karate["id"], "runs": karate_run["id"], "account": token["id"]}
    idea = {"graph": karate["id"], "analysis": "pagerank"}
    bodies = {
        "runs/": idea,
        "runs/estimate/": idea,
        "graphs/{id}/reread/": {"options": {}},
        "graphs/{id}/selection/graph/": {"where": "[]"},
        "graphs/{id}/nodes/check/": {"names": ["m0"]},
        "graphs/{id}/nodes/match/": {"nodes": ["m0"]},
    }
    found = []
    for template, operations in schema["paths"].items():
        route = template.removeprefix("/api/v1/")
        name = "karate" if route.startswith("examples") else "walks.txt"
        path = route.format(id=owned.get(route.split("/")[0]), node=0, extension="csv", name=name)
        needed = {each["name"] for each in operations.get("get", {}).get("parameters", []) if each.get("required")}
        if query := {name: QUERIES[name] for name in needed & QUERIES.keys()}:
            path += f"?{urlencode(query)}"
        found += [(method.upper(), path, bodies.get(route, {"name": "taken"})) for method in operations]
    assert len(found) > 40
    return found


def holdings(user):
    return [user.get("graphs/"), user.get("runs/"), [token["id"] for token in user.browser.get("account/tokens/")]]


def ask(visitor, method, path, body, **query):
    if path.endswith("attach/"):
        return visitor.request(method, path, files={"nodes": "id,age\nm0,1\n"}, params=query)
    return visitor.request(method, path, json=None if method == "GET" else body, params=query)


def test_the_owner_reads_every_route(ann, routes):
    """The control of the walks below: their requests are ones that would get data."""
    assert {ask(ann.browser, *route).status_code for route in routes if route[0] == "GET"} == {200}


def test_nobody_gets_no_data_on_any_route(team, ann, routes):
    before = holdings(ann)
    for method, path, body in routes:
        expected = {"account/login/": 403, "account/logout/": 200}.get(path, 200 if path in OPEN else 401)
        response = ask(Visitor(team), method, path, body)
        assert (response.status_code, "karate.csv" in response.text) == (expected, False), (method, path)
    assert holdings(ann) == before
    assert Visitor(team, Authorization="Bearer guess").get("graphs/", 401)


def test_another_user_gets_no_data_on_any_route(ann, bob, routes, karate, karate_run):
    before = holdings(ann)
    ids = [karate["id"], karate_run["id"], *before[2]]
    for method, path, body in routes:
        if path != "account/logout/":
            response = ask(bob.browser, method, path, body)
            assert not any(known in response.text for known in ids), (method, path)
            if any(known in f"{path} {body}" for known in ids) and (method, path) != ("GET", "runs/"):
                assert response.status_code == (400 if path == "runs/" else 404), (method, path)
    assert bob.get("runs/", graph=karate["id"])["count"] == 0
    assert holdings(ann) == before


def test_an_example_is_not_shared_between_users(ann, bob):
    runs = [user.ended("runs", user.post("examples/karate/open/")) for user in (ann, bob)]
    assert runs[0]["graph"] != runs[1]["graph"]


def test_a_shared_link_reads_one_run_until_it_is_revoked(team, ann, routes, karate, karate_run):
    sibling = ann.run(karate, methods=["exact"])
    key = ann.post(f"runs/{karate_run['id']}/share/", expect=200)["share"]
    guest, before = Visitor(team), holdings(ann)
    for method, path, body in routes:
        if path not in OPEN and not path.startswith("account/"):
            readable = method == "GET" and "preview" not in path
            assert ask(guest, method, path, body, share=key).status_code == (200 if readable else 403), (method, path)
    guest.get("account/tokens/", 401, share=key)
    guest.get(f"runs/{sibling['id']}/", 404, share=key)
    assert [run["id"] for run in guest.get("runs/", share=key)["results"]] == [karate_run["id"]]
    assert holdings(ann) == before

    assert ann.call("DELETE", f"runs/{karate_run['id']}/share/", 200)["share"] is None
    for stale in (key, "", "\0"):
        assert "revoked" in guest.get(f"runs/{karate_run['id']}/result/", 404, share=stale)["error"]


def test_a_session_writes_only_with_its_csrf_token_and_from_its_own_site(ann, karate):
    path, body = f"graphs/{karate['id']}/nodes/check/", {"names": []}
    ann.browser.post(path, body, 200)
    ann.browser.post(path, body, 403, headers={"X-CSRFToken": None})
    ann.browser.post(path, body, 403, headers={"Origin": "https://elsewhere.example"})


def test_tokens_passwords_and_logging_out(team):
    cyd = team.add_user("cyd")
    assert cyd.get("account/")["user"]["name"] == "cyd"
    cyd.post("account/tokens/", {"name": "another"}, 401)
    (token,) = cyd.browser.get("account/tokens/")
    assert token["last_used"]
    assert cyd.session.headers["Authorization"].split()[1] not in str(team.query("SELECT * FROM accounts_token"))
    cyd.browser.call("DELETE", f"account/tokens/{token['id']}/", 204)
    cyd.get("graphs/", 401)

    elsewhere = Visitor(team)
    elsewhere.log_in("cyd")
    change = {"old_password": PASSWORD, "new_password": "password"}
    assert "common" in cyd.browser.post("account/password/", change, 400)["error"]
    cyd.browser.post("account/password/", change | {"new_password": "another way round"}, 200)
    elsewhere.get("graphs/", 401)
    cyd.browser.get("graphs/")
    assert cyd.browser.post("account/logout/", expect=200)["user"] is None
    cyd.browser.get("graphs/", 401)


def test_wrong_passwords_lock_a_name_in_the_api_and_the_admin_until_it_is_unlocked(team):
    guesser = Visitor(team)
    for _ in range(5):
        guesser.log_in("root", "guess", 400)
    assert "Too many" in guesser.log_in("root", expect=429)["error"]
    form = {"username": "root", "password": PASSWORD}
    assert guesser.open("POST", "/admin/login/", data=form).status_code == 200
    guesser.get("graphs/", 401)
    (root,) = team.query("SELECT id FROM accounts_user WHERE username = 'root'")
    team.admin.open("POST", "/admin/accounts/user/", data={"action": "unlock", "_selected_action": root["id"]})
    assert guesser.open("POST", "/admin/login/", data=form).status_code == 302


def test_limits_hold_for_one_user_and_deleting_the_user_frees_their_files(team, ann, karate, karate_file):
    dan = team.add_user("dan")
    graph = dan.upload(karate_file)
    (row,) = team.query("UPDATE accounts_user SET job_limit = 1 WHERE username = 'dan' RETURNING id")
    run = dan.start(graph, **ENDLESS)
    assert "1 import or run" in dan.start(graph, expect=429)["error"]
    dan.post("graphs/", {"text": "a b"}, 429)
    ann.run(karate, methods=["exact"])
    dan.cancel(run)

    team.query("UPDATE accounts_user SET storage_limit = 1000 WHERE username = 'dan'")
    assert dan.get("account/")["user"]["storage_used"] > 1000
    assert "limit is 1000" in dan.start(graph, expect=413)["error"]
    dan.call("DELETE", f"graphs/{graph['id']}/", 204)
    assert dan.get("account/")["user"]["storage_used"] == 0
    dan.post("graphs/", files={"file": "a b\n" * 300}, expect=413)
    team.query("UPDATE accounts_user SET storage_limit = NULL WHERE username = 'dan'")
    graph = dan.upload("a b\nb c\n")

    page = f"/admin/accounts/user/{row['id']}"
    assert "Storage limit" in team.admin.open("GET", f"{page}/change/").text
    assert dan.browser.open("GET", f"{page}/change/").status_code == 302
    team.query("UPDATE accounts_user SET is_active = false WHERE username = 'dan'")
    for client in (dan, dan.browser):
        client.get("graphs/", 401)
    assert (team.folder / "files" / graph["id"]).exists()
    assert team.admin.open("POST", f"{page}/delete/", data={"post": "yes"}).status_code == 302
    wait_until(lambda: not (team.folder / "files" / graph["id"]).exists())


def test_behind_tls_the_settings_pass_djangos_checks(team, ann):
    checked = manage(team.environment("web"), "check", "--deploy", "--fail-level", "WARNING")
    assert checked.returncode == 0, checked.stderr
    headers = ann.request("GET", "graphs/").headers
    assert "default-src 'self'" in headers["Content-Security-Policy"]
    assert "no-store" in headers["Cache-Control"]
    plain = ann.request("GET", "graphs/", headers={"X-Forwarded-Proto": None})
    assert plain.headers["Location"] == f"https://{HOST}/api/v1/graphs/"
    ann.call("GET", "graphs/", 400, headers={"Host": "elsewhere.example"})
    style = re.search(r'href="(/static/admin/\S+css)"', team.admin.open("GET", "/admin/graphs/source/").text)[1]
    assert ann.open("GET", style).status_code == 200


def test_schemathesis_finds_no_server_error(team, schema, karate_file):
    eve = team.add_user("eve")
    graph = eve.upload(karate_file)
    owned = {"graphs": graph["id"], "runs": eve.run(graph)["id"]}
    statuses = []

    def probe(case):
        # With made-up ids, every request would end at the first look-up.
        if "{id}" in case.path and case.method != "DELETE" and (work := owned.get(case.path.split("/")[3])):
            case.path_parameters = (case.path_parameters or {}) | {"id": work}
        if case.path.startswith("/api/v1/runs/") and isinstance(case.body, dict) and "graph" in case.body:
            case.body |= {"graph": graph["id"], "analysis": "pagerank"}
        if isinstance(case.query, dict):
            case.query.pop("share", None)
        parts = case.as_transport_kwargs(base_url=team.url)
        sent = {key: parts[key] for key in ("params", "json", "data", "files") if key in parts}
        media = {key: value for key, value in parts["headers"].items() if key.lower() == "content-type"}
        response = eve.browser.open(case.method, parts["url"].removeprefix(team.url), headers=media, **sent)
        statuses.append(response.status_code)
        assert response.status_code < 500, team.log("web")[-3000:]

    quick = settings(max_examples=6, phases=[Phase.generate], suppress_health_check=list(HealthCheck))
    for loaded in schemathesis.openapi.from_dict(schema).get_all_operations():
        operation = loaded.ok()
        if "logout" not in operation.path and "health" not in operation.path:
            cases = operation.as_strategy()
            if operation.body or operation.query:
                cases |= operation.as_strategy(generation_mode=GenerationMode.NEGATIVE)
            quick(given(cases)(lambda case: probe(case)))()
    assert len(statuses) > 150
    assert {200, 201, 400, 404} <= set(statuses)
