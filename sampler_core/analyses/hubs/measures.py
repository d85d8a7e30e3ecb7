"""One method's searches as figures, columns, curves and tables."""

from collections.abc import Mapping

import numpy as np

from sampler_core.analyses.hubs.exact import share_absorbed
from sampler_core.analyses.hubs.neighbourhoods import neighbourhoods_of
from sampler_core.analyses.hubs.walking import NOT_FOUND, QUERIES, QUERIES_TO_FIND, STEPS_TO_FIND
from sampler_core.arrays import Array, Floats, Longs
from sampler_core.engine.curves import checkpoints, mean_curve
from sampler_core.engine.leaders import top_nodes
from sampler_core.engine.statistics import Moments, share_figure, share_interval
from sampler_core.engine.study import Study
from sampler_core.engine.tally import Tally
from sampler_core.graph.columns import Column
from sampler_core.results.parts import Axis, Cell, Curve, Figure, MethodResult, Table

BEST_NODES = 10
_CURVE_POINTS = 100
_STEPS, _SHARE = Axis("Steps", log=True), Axis("Share of searches")
_BY_STEPS = ("found", "Searches that have found a hub, by steps", _STEPS, _SHARE)
_BEST_SO_FAR = ("best_degree", "The best degree seen so far", _STEPS, Axis("Degree"))
_BY_QUERIES = ("found_by_queries", "Searches that have found a hub, by queries", Axis("Queries", log=True), _SHARE)


def measure(study: Study, method: str, tally: Tally, facts: Mapping[str, Array]) -> MethodResult:
    outcomes, repeats = tally.rows["outcomes"], tally.repeats
    found = outcomes[outcomes[:, STEPS_TO_FIND] != NOT_FOUND]
    summary = {
        "steps": Moments.of_many(found[:, STEPS_TO_FIND]).figure(0) if len(found) else Figure(None),
        "queries": Moments.of_many(outcomes[:, QUERIES]).figure(1),
        "found": share_figure(len(found), repeats),
    }
    last_step = study["budget"] if len(found) < repeats else found[:, STEPS_TO_FIND].max()
    steps, *shares = _shares_found(found[:, STEPS_TO_FIND], last_step, repeats)
    curves = [
        Curve(*_BY_STEPS, steps, shares[0], shares[1], shares[2], ticks=steps),
        *_predicted(method, steps, facts),
        Curve(*_BY_QUERIES, *_shares_found(found[:, QUERIES_TO_FIND], outcomes[:, QUERIES].max(), repeats)),
    ]
    columns = _seen_columns(tally.sums["seen"], repeats)
    if not study["blind"]:
        return MethodResult(summary, columns, curves, trace=tally.trace, repeats=repeats)
    neighbourhoods, best = neighbourhoods_of(study.graph), tally.moments["best_degree"]
    steps = checkpoints(study["budget"]).astype(np.float64)
    best_degree = best[-1].figure(0, neighbourhoods.max_degree)
    return MethodResult(
        {"best_degree": best_degree} | summary,
        {"degree": np.where(tally.sums["seen"] > 0, neighbourhoods.degrees, np.nan)} | columns,
        [mean_curve(_BEST_SO_FAR, steps, best, 0, neighbourhoods.max_degree, steps), *curves],
        [_best_nodes_table(study, tally)],
        tally.trace,
        repeats,
    )


def best_nodes(study: Study, tally: Tally) -> Array:
    """The best-connected nodes that any search saw, the best first."""
    seen = np.flatnonzero(tally.sums["seen"])
    return seen[top_nodes(neighbourhoods_of(study.graph).degrees[seen].astype(np.float64), BEST_NODES)]


def _shares_found(costs: Longs, last: int, repeats: int) -> tuple[Floats, Floats, Floats, Floats]:
    """Costs up to `last`, the share of searches that succeeded at no more than each, and its interval."""
    points = checkpoints(max(2, last), _CURVE_POINTS)
    successes = np.searchsorted(np.sort(costs), points, side="right")
    return points.astype(np.float64), successes / repeats, *share_interval(successes, repeats)


def _predicted(method: str, steps: Floats, facts: Mapping[str, Array]) -> list[Curve]:
    if facts and method == "walk-jump":
        return [Curve(*_BY_STEPS, steps, share_absorbed(facts["survival"], steps), label="predicted")]
    if facts and method == "star":
        missing = facts["star_steps"] / (facts["star_steps"] + 1)
        return [Curve(*_BY_STEPS, steps, 1 - missing ** (steps + 1), label="in theory")]
    return []


def _seen_columns(seen: Array, repeats: int) -> dict[str, Column]:
    # Worked out for each possible count, which is far less work than for each node of a large graph.
    counts = np.arange(seen.max() + 1)
    share = counts / repeats
    error = np.where(counts > 0, np.sqrt(share * (1 - share) / repeats), np.nan)
    low, high = share_interval(counts, repeats)
    return {"seen": share[seen], "seen_se": error[seen], "seen_low": low[seen], "seen_high": high[seen]}


def _best_nodes_table(study: Study, tally: Tally) -> Table:
    nodes, degrees = best_nodes(study, tally).tolist(), neighbourhoods_of(study.graph).degrees
    rows: list[list[Cell]] = [
        [study.graph.names[node], int(degrees[node]), int(tally.sums["seen"][node]) / tally.repeats] for node in nodes
    ]
    return Table("best_nodes", "The best nodes found", ["Node", "Degree", "Share of searches that saw it"], rows, nodes)
