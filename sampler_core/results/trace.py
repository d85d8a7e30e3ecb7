"""What a bounded number of walkers really did, for the animation."""

from dataclasses import dataclass
from enum import IntEnum

from sampler_core.arrays import Bytes, Floats, Indices


class Move(IntEnum):
    """How a walker came to a node. The numbers are stored: add to them, never change them."""

    START = 0
    STEP = 1  # along an edge
    JUMP = 2  # to a node drawn at random
    RESTART = 3  # back to its own source
    STAY = 4  # a rejected proposal
    RELOCATE = 5  # into the history
    DESCEND = 6  # greedily, along an edge
    HALT = 7  # the walk ends where it stands


@dataclass(frozen=True, eq=False)
class Signal:
    """A quantity that changes along the timeline, such as a temperature. `values[i]` holds from `ticks[i]` on."""

    label: str
    ticks: Floats
    values: Floats
    log: bool = False


@dataclass(frozen=True, eq=False)
class Trace:
    """Tracks of walkers on one clock.

    Track t is `nodes[offsets[t]:offsets[t + 1]]`. Its entry k is where the walker stands at tick `starts[t] + k`, and
    the same entry of `moves` says how it came there.
    """

    offsets: Indices
    nodes: Indices
    moves: Bytes
    starts: Indices
    # Which walkers these are: "64 of 8,078 walkers, first repeat".
    caption: str
    # If given, track t takes the colour of the category `groups[t]` of the column that colours the graph.
    groups: Indices | None = None
    signal: Signal | None = None

    @property
    def duration(self) -> int:
        """The last tick."""
        return int((self.starts + self.offsets[1:] - self.offsets[:-1]).max(initial=1)) - 1
