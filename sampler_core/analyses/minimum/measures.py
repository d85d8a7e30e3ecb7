"""One method's searches as figures, columns, curves and tables."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from sampler_core.analyses.minimum.exact import THEORY_OF
from sampler_core.analyses.minimum.landscape import sign_of
from sampler_core.analyses.minimum.ledger import NO_VOTE
from sampler_core.analyses.minimum.walking import BEST, EVALUATIONS, SUCCESS
from sampler_core.arrays import Array, Floats
from sampler_core.engine.curves import checkpoints, mean_curve
from sampler_core.engine.statistics import Moments, share_figure, share_interval
from sampler_core.engine.study import Study
from sampler_core.engine.tally import Tally
from sampler_core.results.parts import Axis, Cell, Curve, Figure, MethodResult, Table

_BEST_NODES = 10
_EVALUATIONS = Axis("Evaluations", log=True)
_BEST_SO_FAR = ("best_value", "The best value so far", _EVALUATIONS, Axis("Best value"))
_SUCCESSES = ("success_rate", "Searches that have found the best node", _EVALUATIONS, Axis("Share of searches"))


def measure(study: Study, method: str, tally: Tally, potential: Floats, facts: Mapping[str, Array]) -> MethodResult:
    repeats, readings = tally.repeats, tally.moments["readings"]
    best = Moments(repeats, sign_of(study) * readings.mean[:, BEST], readings.squares[:, BEST])
    successes = np.round(readings.mean[:, SUCCESS] * repeats)
    possible = float(potential.min()), float(potential.max())
    summary = {
        "success_rate": share_figure(int(successes[-1]), repeats),
        "best_value": best[-1].figure(*possible),
        "evaluations": readings[-1, EVALUATIONS].figure(1),
    }
    # Several checkpoints can fall in one move, and the last of them speaks for all.
    spent = readings.mean[:, EVALUATIONS]
    kept = np.diff(spent, append=np.inf) > 0
    ticks = tally.facts["ticks"][kept] if "ticks" in tally.facts else None
    shares = successes[kept] / repeats, *share_interval(successes[kept], repeats)
    curves = [
        mean_curve(_BEST_SO_FAR, spent[kept], best[kept], *possible, ticks),
        Curve(*_SUCCESSES, spent[kept], *shares, ticks),
    ]
    visits = _visits(tally)
    columns = visits.visit_columns("visits", repeats)
    if method in THEORY_OF and not study["cycles"]:
        columns["theory"] = theory = facts[THEORY_OF[method]]
        summary["tvd"] = Figure(float(np.abs(visits.mean - theory).sum() / 2))
        curves += _visit_curves(method, visits.mean, theory, facts["order"])
    columns["votes"] = np.bincount(tally.rows["ballots"][:, 0], minlength=len(potential)).astype(np.float64)
    tables = [_best_nodes_table(study, tally, potential), _votes_table(study, tally, potential)]
    return MethodResult(summary, columns, curves, tables, tally.trace, repeats)


def best_nodes(study: Study, tally: Tally, potential: Floats) -> tuple[Array, Array]:
    """The nodes that searches ended up with, the best first, and how many searches ended up with each."""
    nodes, counts = np.unique(tally.rows["best_nodes"], return_counts=True)
    order = np.lexsort((-counts, sign_of(study) * potential[nodes]))[:_BEST_NODES]
    return nodes[order], counts[order]


def _visits(tally: Tally) -> Moments:
    mean = tally.sums["shares"] / tally.repeats
    return Moments(tally.repeats, mean, np.maximum(0, tally.sums["squares"] - tally.repeats * mean * mean))


def _visit_curves(method: str, visits: Floats, theory: Floats, order: Array) -> list[Curve]:
    counts = checkpoints(len(order))
    axes = Axis("Nodes, from the best value on", log=True), Axis("Share of visits")
    seen, expected = (np.minimum(1, np.cumsum(shares[order])[counts - 1]) for shares in (visits, theory))
    observed = Curve("visits", "Time spent on the best nodes", *axes, counts.astype(np.float64), seen)
    kind = "approximate theory" if method == "walk-teleport" else "theory"
    return [observed, replace(observed, y=expected, label=kind)]


def _best_nodes_table(study: Study, tally: Tally, potential: Floats) -> Table:
    nodes, counts = (values.tolist() for values in best_nodes(study, tally, potential))
    rows: list[list[Cell]] = [
        [study.graph.names[node], float(potential[node]), count / tally.repeats]
        for node, count in zip(nodes, counts, strict=True)
    ]
    return Table("best_nodes", "The best nodes found", ["Node", "Value", "Share of searches"], rows, nodes)


def _votes_table(study: Study, tally: Tally, potential: Floats) -> Table:
    """Section 5.4: rank k goes to the node that most searches ranked k-th by visits, unless it has a better rank."""
    rows: list[list[Cell]] = []
    winners: list[int] = []
    for rank, ballots in enumerate(tally.rows["ballots"].T, start=1):
        nodes, votes = np.unique(ballots[~np.isin(ballots, [NO_VOTE, *winners])], return_counts=True)
        if not len(nodes):
            break
        winner = np.lexsort((sign_of(study) * potential[nodes], -votes))[0]
        winners.append(node := int(nodes[winner]))
        rows.append([rank, study.graph.names[node], float(potential[node]), int(votes[winner])])
    return Table("votes", "Ranking by votes", ["Rank", "Node", "Value", "Votes for this rank"], rows, winners)
