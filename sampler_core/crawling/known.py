"""What a crawl has learnt of its graph so far, and the budget that it learns on."""

import math
from array import array
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

import numpy as np
from scipy import sparse

from sampler_core.arrays import Floats, Indices
from sampler_core.crawling.questioner import Questioner
from sampler_core.crawling.replies import INCOMING, NEIGHBOURS, RANDOM_NODE, VALUE, Links, Name
from sampler_core.wording import listed, quoted

# Drawing a random node is a request that the budget does not count. Past this allowance most draws repeat.
_DRAWS_A_QUERY, _SPARE_DRAWS = 2, 100


class BudgetSpentError(Exception):
    """The crawl needs a node that it cannot pay for."""


class Known:
    """Nodes are numbered as they are first named. One is *explored* once its neighbours have been asked for.

    `questions` are those that exploring a node asks.
    """

    def __init__(self, questioner: Questioner, questions: Sequence[str], budget: int, seed: int) -> None:
        self.budget, self.questions, self.questioner, self._seed = budget, questions, questioner, seed
        self.labels: list[str] = []
        # Each node that has been asked about, with the number of its query.
        self.queried: dict[int, int] = {}
        # Of each explored node, its neighbours both ways but for itself, in the order of their labels.
        self.rows: dict[int, array[int]] = {}
        # The same as the source gave them, by question.
        self.links: dict[str, dict[int, array[int]]] = {NEIGHBOURS: {}, INCOMING: {}}
        # How many explored nodes have each node as a neighbour.
        self.mentions: list[int] = []
        # NaN where the source has none.
        self.values: dict[int, float] = {}
        self.absent: dict[int, str] = {}
        self.cut_short: set[int] = set()
        self.repeats = self.loops = self.draws = 0
        self._names: list[Name] = []
        self._numbers: dict[str, int] = {}
        self._first_unexplored = 0
        self._link_questions = [question for question in questions if question != VALUE]

    @property
    def is_complete(self) -> bool:
        """Whether nothing unseen is in reach."""
        return len(self.rows) == len(self.labels)

    @property
    def has_integer_names(self) -> bool:
        return all(isinstance(name, int) for name in self._names)

    def number(self, name: Name) -> int:
        label = str(name)
        node = self._numbers.setdefault(label, len(self.labels))
        if node == len(self.labels):
            self.labels.append(label)
            self._names.append(name)
            self.mentions.append(0)
        return node

    def explore(self, nodes: Iterable[int]) -> None:
        """Raises BudgetSpentError after exploring as many as the budget allows."""
        if wanted := [node for node in nodes if node not in self.rows]:
            self._learn([node for node in wanted if node not in self.values], self.questions)
            self._learn([node for node in wanted if node not in self.rows], self._link_questions)

    def evaluate(self, nodes: Iterable[int]) -> None:
        """Like `explore`, for the values alone."""
        if wanted := [node for node in nodes if node not in self.values]:
            self._learn(wanted, [VALUE])

    def draw(self) -> int | None:
        """A random node from the source, if it gives them and the allowance is not used up."""
        allowance = _DRAWS_A_QUERY * len(self.queried) + _SPARE_DRAWS
        if RANDOM_NODE not in self.questioner.source.questions or self.draws >= allowance:
            return None
        self.draws += 1
        return self.number(self.questioner.random_node(self._seed, self.draws))

    def unexplored(self) -> Iterator[int]:
        while self._first_unexplored in self.rows:
            self._first_unexplored += 1
        return (node for node in range(self._first_unexplored, len(self.labels)) if node not in self.rows)

    def lists(self, node: int, neighbour: int) -> bool:
        row = self.rows[node]
        place = bisect_left(row, self.labels[neighbour], key=self.labels.__getitem__)
        return place < len(row) and row[place] == neighbour

    def named(self, nodes: Sequence[int]) -> str:
        """`“a”, “b”, “c” and 7 more`."""
        return listed((quoted(self.labels[node]) for node in nodes[:3]), most=3, total=len(nodes))

    def degrees(self) -> Floats:
        """NaN but for the nodes that gave their neighbours."""
        return self.column({node: len(row) for node, row in self.rows.items() if node not in self.absent})

    def column(self, numbers: Mapping[int, float]) -> Floats:
        column = np.full(len(self.labels), np.nan)
        column[list(numbers)] = list(numbers.values())
        return column

    def checked_links(self) -> sparse.csr_array:
        """The adjacency matrix of the links between nodes that both gave their neighbours."""
        sources, targets = ends_of(self.rows)
        kept = ~np.isnan(self.degrees())[targets]
        return sparse.csr_array((np.ones(kept.sum()), (sources[kept], targets[kept])), (len(self.labels),) * 2)

    def _learn(self, nodes: list[int], questions: Sequence[str]) -> None:
        nodes = list(dict.fromkeys(nodes))
        too_dear = set([node for node in nodes if node not in self.queried][self.budget - len(self.queried) :])
        nodes = [node for node in nodes if node not in too_dear]
        for node, replies in zip(nodes, self.questioner.ask([self._names[n] for n in nodes], questions), strict=True):
            self.queried.setdefault(node, len(self.queried) + 1)
            if VALUE in replies:
                self.values[node] = math.nan if replies[VALUE] is None else replies[VALUE]
            if NEIGHBOURS in replies:
                self._enter_links(node, replies)
        if too_dear:
            raise BudgetSpentError

    def _enter_links(self, node: int, replies: Mapping[str, Any]) -> None:
        row = self._enter(node, NEIGHBOURS, replies[NEIGHBOURS])
        if INCOMING in replies:
            both = {*row, *self._enter(node, INCOMING, replies[INCOMING])}
            row = array("i", sorted(both, key=self.labels.__getitem__))
        if node in row:
            self.loops += 1
            row = array("i", (other for other in row if other != node))
        if absence := replies[NEIGHBOURS].absent:
            self.absent[node] = absence
        self.rows[node] = row
        for neighbour in row:
            self.mentions[neighbour] += 1

    def _enter(self, node: int, question: str, links: Links) -> "array[int]":
        self.repeats += links.repeats
        if links.cut_short:
            self.cut_short.add(node)
        row = self.links[question][node] = array("i", map(self.number, links.names))
        return row


def ends_of(rows: Mapping[int, "array[int]"]) -> tuple[Indices, Indices]:
    """For each entry of each row: the row's node, and the entry."""
    owners = np.repeat(np.array(list(rows), np.int32), [len(row) for row in rows.values()])
    return owners, np.frombuffer(b"".join(rows.values()), np.int32)
