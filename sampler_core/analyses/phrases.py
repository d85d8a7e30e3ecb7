"""What the answers and notes of several analyses say alike."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import cast

import numpy as np

from sampler_core.arrays import Array, Floats
from sampler_core.engine.leaders import LEADERS, TIE, least_leading_score, top_nodes
from sampler_core.engine.statistics import too_close
from sampler_core.graph.columns import Column
from sampler_core.graph.graph import Graph
from sampler_core.results.parts import MethodResult
from sampler_core.wording import listed, number, quoted


def node_names(graph: Graph, nodes: Array, most: int = 5) -> str:
    """`“a”, “b” and 7 more`."""
    return listed(map(quoted, graph.names.take(nodes[:most].tolist())), most=most, total=len(nodes))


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
        winners = winners[np.argsort(-scores[winners], kind="stable")]
        return cls(winners, leaders[1:][(scores[leaders[1:]] > 0) & (len(winners) == 1)], best)

    @property
    def named(self) -> Array:
        """The nodes that `sentence` names."""
        return np.concatenate((self.winners, self.followers))[:3]

    def sentence(self, graph: Graph, one_wins: str, several_win: str, measure: str = "") -> str:
        """`“a” matters most, with a score of 0.2, ahead of “b” and “c”.`"""
        who, score = node_names(graph, self.winners, 3), f"with {measure}{number(self.best)}"
        if len(self.winners) > 1:
            return f"{who} {several_win}, {score} each."
        ahead = f", ahead of {node_names(graph, self.followers)}" if len(self.followers) else ""
        return f"{who} {one_wins}, {score}{ahead}."

    def too_close(self, columns: Mapping[str, Column], name: str) -> bool:
        """Whether an estimated column's intervals fail to set the winner apart."""
        low, high = (cast(Floats, columns[f"{name}_{end}"]) for end in ("low", "high"))
        return bool(len(self.followers) and too_close(high[self.followers[0]], low[self.winners[0]]))


def first_place_caveat(graph: Graph, podium: Podium, method: MethodResult, name: str, truth: Podium | None) -> str:
    """For the podium of a method's column `name`: whether walkers may have the wrong winner."""
    if not method.repeats:
        return ""
    if truth is not None and len(truth.winners) and not np.isin(podium.winners, truth.winners).all():
        return f"The exact answer puts {node_names(graph, truth.winners, 3)} first: add the method exact to see it."
    return "First place is too close to call." if truth is None and podium.too_close(method.columns, name) else ""


def leaders_found(truth: Floats, estimate: Floats) -> str | None:
    """`9 of the exact top 10`, or None where there is no top ten to miss: too few nodes, or too many ties."""
    least = least_leading_score(truth)
    if truth.min() >= least:
        return None
    leaders = top_nodes(estimate, LEADERS)
    found = int(((truth[leaders] >= least) & ((estimate[leaders] > 0) | (truth[leaders] == 0))).sum())
    return f"{'all' if found == LEADERS else found or 'none'} of the exact top {LEADERS}"


def as_sentence(clause: str) -> str:
    """With a capital and a full stop. Nothing stays nothing."""
    return clause and f"{clause[0].upper()}{clause[1:]}."


def direction_caveat(graph: Graph) -> str:
    """For an answer that counts neighbours or triangles, which owners of a directed graph may read another way."""
    return "Every edge counts both ways here, whatever its direction." if graph.directed else ""


def weight_notes(graph: Graph) -> list[str]:
    return ["Walkers choose edges in proportion to their weights."] if graph.weighted else []


def hidden_column_notes(graph: Graph, parameter: str, value: str | None, keywords: tuple[str, ...]) -> Iterator[str]:
    """A keyword such as `degree` means the same on every graph, and so hides a node column of that name."""
    if value in keywords and value in graph.columns:
        yield (
            f"The {parameter} {quoted(value)} was worked out from the edges. To use the node column of that name, "
            "rename it."
        )
