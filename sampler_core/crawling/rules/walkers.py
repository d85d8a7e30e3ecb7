"""What the walkers of every rule share: their random numbers, their count of steps, and their tracks."""

import random
from abc import ABC, abstractmethod
from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from sampler_core.crawling.known import Known
from sampler_core.results.trace import Move, Signal, Trace
from sampler_core.wording import counted


class Walkers(ABC):
    """In a round, each walker takes one step. The round in which the budget ends is not played."""

    longest_track: ClassVar[int]

    def __init__(self, known: Known, nodes: Sequence[int], rng: random.Random) -> None:
        self.known, self.nodes, self.rng = known, list(nodes), rng
        self.rounds = 0
        self._tracks = [[(node, Move.START)] for node in nodes]

    @abstractmethod
    def play(self) -> None:
        """One round. Raises BudgetSpentError."""

    @property
    def tick(self) -> int:
        """The time on the clock of the trace."""
        return self.rounds

    def move(self, walker: int, node: int, how: Move) -> None:
        self.nodes[walker] = node
        if len(track := self._tracks[walker]) <= self.longest_track:
            track.append((node, how))

    def below(self, count: int) -> int:
        """Python promises only `random` to give the same numbers in every version."""
        return int(self.rng.random() * count)

    def signal(self) -> Signal | None:
        return None

    def trace(self) -> Trace:
        entries = np.array([entry for track in self._tracks for entry in track], np.int32)
        who = "The walker" if len(self.nodes) == 1 else counted(len(self.nodes), "walker")
        return Trace(
            offsets=np.cumsum([0, *map(len, self._tracks)], dtype=np.int32),
            nodes=entries[:, 0].copy(),
            moves=entries[:, 1].astype(np.uint8),
            starts=np.zeros(len(self._tracks), np.int32),
            caption=f"{who}, first {self.longest_track:,} moves" if self.tick > self.longest_track else who,
            signal=self.signal(),
        )


def dealt(starts: Sequence[int], count: int) -> list[int]:
    """The first nodes of `count` walkers."""
    return [starts[walker % len(starts)] for walker in range(count)]
