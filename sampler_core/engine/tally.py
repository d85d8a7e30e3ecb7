"""What a shard hands back, and how such tallies pool."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from sampler_core.arrays import Array
from sampler_core.engine.statistics import Moments
from sampler_core.folders import read_folder, write_folder
from sampler_core.results.storage import pack, unpack
from sampler_core.results.trace import Trace

FORMAT_VERSION = 1


@dataclass(frozen=True, eq=False)
class Tally:
    """Named arrays from some finished repeats. Each field pools in its own way."""

    repeats: int = 0
    # Merged as running means and spreads.
    moments: dict[str, Moments] = field(default_factory=dict)
    # Added up.
    sums: dict[str, Array] = field(default_factory=dict)
    # Laid end to end: a few numbers a repeat, never a node column a repeat.
    rows: dict[str, Array] = field(default_factory=dict)
    # The first one is kept.
    facts: dict[str, Array] = field(default_factory=dict)
    trace: Trace | None = None


class Pool:
    """Gathers tallies. The same tallies in the same order give the same bits."""

    def __init__(self, tallies: Iterable[Tally] = ()) -> None:
        self._repeats = 0
        self._moments: dict[str, Moments] = {}
        self._sums: dict[str, Array] = {}
        self._rows: dict[str, list[Array]] = {}
        self._facts: dict[str, Array] = {}
        self._trace: Trace | None = None
        for tally in tallies:
            self.add(tally)

    def add(self, tally: Tally) -> None:
        self._repeats += tally.repeats
        for name, moments in tally.moments.items():
            self._moments[name] = self._moments[name].merged(moments) if name in self._moments else moments
        for name, values in tally.sums.items():
            self._sums[name] = np.asarray(self._sums[name] + values) if name in self._sums else values
        for name, values in tally.rows.items():
            self._rows.setdefault(name, []).append(values)
        self._facts = tally.facts | self._facts
        self._trace = self._trace or tally.trace

    def total(self) -> Tally:
        rows = {name: np.concatenate(pieces) for name, pieces in self._rows.items()}
        return Tally(self._repeats, dict(self._moments), dict(self._sums), rows, self._facts, self._trace)


def save_tally(tally: Tally, folder: Path) -> None:
    moments = {name: [moments.count, moments.mean, moments.squares] for name, moments in tally.moments.items()}
    write_folder(folder, "tally", FORMAT_VERSION, pack(vars(tally) | {"moments": moments}))


def open_tally(folder: Path) -> Tally:
    content = unpack(read_folder(folder, "tally", FORMAT_VERSION)[1])
    return Tally(**content | {"moments": {name: Moments(*parts) for name, parts in content["moments"].items()}})
