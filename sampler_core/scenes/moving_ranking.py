"""The leaders of a ranking, with their recorded estimates, for a page that replays them."""

from typing import TypedDict

import numpy as np

from sampler_core.engine.study import EXACT
from sampler_core.results.document import plain
from sampler_core.results.result import Result
from sampler_core.scenes.columns import find_column, term_of
from sampler_core.scenes.ranking import ranked_by


class MovingRanking(TypedDict):
    """The nodes are in the order of the answer. `values` has a row for each checkpoint, and the last is the result.

    At a checkpoint the clock shows `ticks`, and the estimates come from so many `walkers`, who are that share of those
    being counted up. An estimate that was too low to be recorded is null.
    """

    label: str
    nodes: list[int]
    names: list[str]
    exact: list[float | None] | None
    ticks: list[float]
    walkers: list[float]
    shares: list[float]
    values: list[list[float | None]]


def moving_ranking(result: Result, method: str) -> MovingRanking | None:
    """None where the method recorded no history, as in a result that the first release stored."""
    history, rank = result.methods[method].history, result.display.rank
    leading = find_column(result, ranked_by(result), rank)
    if history is None or rank is None or not isinstance(leading, np.ndarray):
        return None
    order = np.argsort(-leading[history.nodes], kind="stable")
    order = order[~np.isnan(leading[history.nodes[order]])]
    nodes, exact = history.nodes[order], result.methods[EXACT].columns.get(rank) if EXACT in result.methods else None
    return MovingRanking(
        label=term_of(result, rank).label,
        nodes=nodes.tolist(),
        names=result.names.take(nodes.tolist()),
        exact=None if exact is None else plain(exact[nodes]),
        ticks=history.ticks.tolist(),
        walkers=history.walkers.tolist(),
        shares=history.shares.tolist(),
        values=[plain(row) for row in history.values[:, order]],
    )
