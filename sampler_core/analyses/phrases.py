"""What the answers and notes of several analyses say alike."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import cast

import numpy as np

from sampler_core.analyses.shared import node_names, top_nodes
from sampler_core.arrays import Array, Floats
from sampler_core.graph.columns import Column
from sampler_core.graph.graph import Graph
from sampler_core.parameters.base import Parameter
from sampler_core.results.result import Result
from sampler_core.wording import listed, quoted

LEADERS = 10
# No exact solver tells scores apart that are closer than this factor.
TIE = 1 - 1e-8


@dataclass(frozen=True, eq=False)
class Podium:
    """The head of a ranking, in which only positive scores count."""

    # All that tie for first place.
    winners: Array
    # The next two, behind a lone winner.
    followers: Array
    best: float

    @classmethod
    def of(cls, scores: Floats) -> "Podium":
        scores = np.nan_to_num(scores)
        leaders = top_nodes(scores, 3)
        best = float(scores[leaders[0]])
        winners = np.flatnonzero((scores >= best * TIE) & (scores > 0))
        return cls(winners, leaders[1:][(scores[leaders[1:]] > 0) & (len(winners) == 1)], best)

    def sentence(self, graph: Graph, one_wins: str, several_win: str, measure: str = "") -> str:
        """`“a” matters most, with a score of 0.2, ahead of “b” and “c”.`"""
        who, score = node_names(graph, self.winners, 3), f"with {measure}{self.best:.3g}"
        if len(self.winners) > 1:
            return f"{who} {several_win}, {score} each."
        ahead = f", ahead of {node_names(graph, self.followers)}" if len(self.followers) else ""
        return f"{who} {one_wins}, {score}{ahead}."

    def too_close(self, columns: Mapping[str, Column], name: str) -> bool:
        """Whether an estimated column's intervals fail to set the winner apart. Without intervals they do."""
        low, high = (cast(Floats, columns[f"{name}_{end}"]) for end in ("low", "high"))
        return bool(len(self.followers) and not low[self.winners[0]] > high[self.followers[0]])


def least_leading_score(truth: Floats) -> float:
    """A node whose exact score reaches this belongs to the top ten, or ties with one that does."""
    return float(truth[top_nodes(truth, LEADERS)[-1]]) * TIE


def leaders_found(truth: Floats, estimate: Floats) -> str | None:
    """`9 of the exact top 10`, or None where there is no top ten to miss: too few nodes, or too many ties."""
    least = least_leading_score(truth)
    if truth.min() >= least:
        return None
    leaders = top_nodes(estimate, LEADERS)
    found = int(((truth[leaders] >= least) & ((estimate[leaders] > 0) | (truth[leaders] == 0))).sum())
    return f"{'all' if found == LEADERS else found or 'none'} of the exact top {LEADERS}"


def unchecked_note(answer: str) -> str:
    """For a run in which `exact` was too costly to run unasked."""
    return (
        f"The exact {answer} would take too long here, so no error was measured and the spread over repeats stands "
        "alone. Add the method exact to run it anyway."
    )


def with_idle_notes(result: Result, parameters: Iterable[Parameter], users: Mapping[str, Sequence[str]]) -> Result:
    """Say which changed parameters did nothing. `users` gives the methods that read each of them."""
    values, notes = result.parameters, []
    for parameter in parameters:
        name, methods = parameter.name, users.get(parameter.name, ())
        if methods and values[name] != parameter.default and not set(methods) & set(values["methods"]):
            notes.append(f"{name} had no effect: it is for {listed(methods)}, which this run does not include.")
    return replace(result, notes=[*notes, *result.notes])


def hidden_column_notes(graph: Graph, parameter: str, value: str | None, keywords: tuple[str, ...]) -> Iterator[str]:
    """A keyword such as `degree` means the same on every graph, and so hides a node column of that name."""
    if value in keywords and value in graph.columns:
        yield (
            f"The {parameter} {quoted(value)} was worked out from the edges. To use the node column of that name, "
            "rename it."
        )
