"""Filling the gaps of node columns with ΣKy / ΣK over the known nodes, and scoring that on nodes held out."""

import math
from abc import ABC, abstractmethod

import numpy as np
from scipy import sparse

from sampler_core.analyses.kernel.features import Features
from sampler_core.analyses.kernel.products import Product
from sampler_core.arrays import Array, Bools, Floats
from sampler_core.engine.study import Study
from sampler_core.engine.tally import Tally
from sampler_core.graph.columns import Column
from sampler_core.progress import Progress
from sampler_core.results.parts import Term


class Prediction(ABC):
    """What is to be predicted. The kernel spreads `channels`, and a node's totals of them give its value."""

    # The scores that `score` gives. The answer quotes the first.
    score_names: tuple[str, ...]
    channel_count: int

    def __init__(self, study: Study, is_known: Bools) -> None:
        self._study = study
        self.known, self.gaps = np.flatnonzero(is_known), np.flatnonzero(~is_known)
        wanted = max(1, round(study["holdout"] * len(self.known))) if study["holdout"] else 0
        self.held_count = max(0, min(wanted, len(self.known) - 1))

    def run(self, product: Product, repeat: int, progress: Progress) -> Tally:
        """The gaps' totals from all known nodes, and the scores on this repeat's held-out ones from the others."""
        held = self._held_out(repeat)
        is_held = np.zeros(self._study.graph.node_count, np.bool_)
        is_held[held] = True
        entries, count = self.channels.tocoo(), self.channel_count
        places = (entries.row, entries.col + np.int32(count) * is_held[entries.row])
        apart = sparse.csr_array((entries.data, places), shape=(len(is_held), 2 * count))
        totals = product(apart, np.concatenate((held, self.gaps)), progress)
        on_held, on_gaps = totals[: len(held), :count], totals[len(held) :, :count] + totals[len(held) :, count:]

        reached = self.support(on_held) > 0
        scores = [math.nan] * (len(self.score_names) + 1)
        if reached.any():
            # The baseline ignores the graph. It counts the hidden nodes too: without them, of two equal groups the
            # commoner would always be the wrong one.
            overall: Floats = np.broadcast_to(self.channels.sum(axis=0), (int(reached.sum()), count))
            scores = [*self.score(held[reached], on_held[reached]), self.score(held[reached], overall)[0]]
        row = [*scores, reached.mean() if len(held) else math.nan]
        return Tally(1, sums={"totals": on_gaps} | self.spread_sums(on_gaps), rows={"scores": np.array([row])})

    def _held_out(self, repeat: int) -> Array:
        """The known nodes take turns, as in cross-validation: a few hard ones would otherwise sway the score."""
        cycle, fold = divmod(repeat, len(self.known) // max(1, self.held_count))
        order = np.random.default_rng(int(self._study.key("holdout", cycle))).permutation(self.known)
        return np.sort(order[fold * self.held_count : (fold + 1) * self.held_count])

    def on_gaps(self, values: Array) -> Floats:
        """A node column with these values on the gaps, and none elsewhere."""
        column = np.full(self._study.graph.node_count, np.nan)
        column[self.gaps] = values
        return column

    def spread_sums(self, totals: Floats) -> dict[str, Array]:
        """What `columns` needs, besides the totals, to give intervals."""
        return {}

    @property
    @abstractmethod
    def channels(self) -> Features:
        """A row for each node, empty unless the node is known."""

    @abstractmethod
    def support(self, totals: Floats) -> Floats:
        """ΣK over the known nodes."""

    @abstractmethod
    def score(self, nodes: Array, totals: Floats) -> list[float]: ...

    @abstractmethod
    def columns(self, tally: Tally) -> dict[str, Column]:
        """From totals pooled over the repeats: the mean of the repeats' ratios would stay biased."""

    @abstractmethod
    def terms(self) -> dict[str, Term]:
        """A term for each column of predictions, in order."""
