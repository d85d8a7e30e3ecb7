"""Data folders of released versions, which scripts/store_release.py writes."""

from tests.support.server import ROOT

RELEASES = ROOT / "tests" / "server" / "releases"


def answers(server):
    """All that a user has stored, by the route that gives it."""
    runs = server.get("runs/")["results"]
    graphs = {graph["id"] for graph in server.get("graphs/")["results"]} | {run["graph"] for run in runs}
    routes = [f"graphs/{graph}/{part}" for graph in sorted(graphs) for part in ("", "preview/")]
    routes += [f"graphs/{graph}/nodes/0/" for graph in sorted({run["graph"] for run in runs})]
    routes += [f"runs/{run['id']}/{part}" for run in runs for part in ("", "report.json")]
    return {route: server.get(route) for route in routes}
