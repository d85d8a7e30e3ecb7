"""A network's size, mean degree and mean value from the paths of chains, and whether the chains have settled.

A chain visits a node in proportion to its degree d, so with each visit weighed by 1/d it is a uniform sample.
"""

import math
from collections.abc import Callable
from functools import cached_property

import numpy as np
from scipy import sparse

from sampler_core.arrays import Bools, Floats, Indices
from sampler_core.crawling.known import ends_of
from sampler_core.crawling.rules.chains import Chains
from sampler_core.engine.statistics import t_quantile, unseen_bound
from sampler_core.results.parts import Figure

BURN_IN = 10
_PIECES = 8
# Chains have not settled while each meets its own past so much more often than it meets the others.
_MOST_SELF_MEETING = 1.35


class ChainEstimates:
    def __init__(self, chains: Chains) -> None:
        self._known, self._paths, self._degrees = chains.known, np.array(chains.paths), chains.known.degrees()
        self._count, first = len(self._paths), min(BURN_IN, chains.rounds // 2) + 1
        self._visits = self._paths[:, first:]
        self._weights = 1 / self._degrees[self._visits]
        # A chain bounces off the links that lead nowhere, so its share of true moves is the share of true links.
        self._moves = self._visits != self._paths[:, first - 1 : -1]
        # If so, some of the names that the chains saw are no nodes of the graph that they walk on.
        self._bounced = chains.has_bounced

    def sample_weights(self) -> Floats:
        weights = np.bincount(self._visits.ravel(), self._weights.ravel(), len(self._degrees))
        return weights / weights.sum()

    def mean_degree(self) -> Figure:
        degree, error = self._ratio(self._moves.astype(float), self._weights)
        return self._positive_figure(degree, error / degree) if degree else Figure(None)

    def mean_of(self, column: Floats) -> Figure:
        """Over the nodes that have a value."""
        values = column[self._visits]
        weights = np.where(np.isnan(values), 0, self._weights)
        mean, error = self._ratio(weights * np.nan_to_num(values), weights)
        if math.isnan(error):
            return Figure(None if math.isnan(mean) else mean)
        reach = t_quantile(self._count) * error
        return Figure(mean, error, mean - reach, mean + reach)

    def size(self) -> Figure:
        """The interval is a jackknife over the chains, of the logarithm."""
        estimator = self._size_by_meetings() if self._bounced else self._size_by_recapture()
        with np.errstate(divide="ignore", invalid="ignore"):
            size = round(float(estimator(np.ones(self._count, bool))), 6)
            error = _jackknife_error(np.log([estimator(kept) for kept in ~np.eye(self._count, dtype=bool)]))
        figure = self._positive_figure(size, error)
        if self._bounced or figure.high is None or figure.se is None:
            return figure
        # All the doubt is in the count of unseen nodes, which has a long upper tail (Chao 1987).
        unseen = max(size - len(self._degrees), figure.se, 1)
        factor = math.exp(t_quantile(self._count) * math.sqrt(math.log1p((figure.se / unseen) ** 2)))
        # If every visit was to a node that the others had seen, there is no spread, and yet no certainty.
        least_high = size / (1 - unseen_bound(self._visits.size))
        return Figure(size, figure.se, figure.low, max(figure.high, size + unseen * (factor - 1), least_high))

    def have_settled(self) -> bool:
        """Cuts each chain into pieces, and compares distant pieces of one chain with pieces of different chains.

        Every meeting counts the same. Weighed by degree, a few among the smallest nodes would raise false alarms.
        """
        if self._paths.shape[1] < 2 * BURN_IN or not self._moves.any(axis=1).all():
            return False
        length = self._paths.shape[1] // _PIECES
        pieces = self._paths[:, -length * (_PIECES - 1) :].reshape(-1, length)
        meetings = self._meetings(pieces, np.ones(pieces.shape))
        chain, place = np.divmod(np.arange(len(meetings)), _PIECES - 1)
        same, distant = chain[:, None] == chain, abs(place[:, None] - place) >= 2
        return bool(meetings[same & distant].mean() <= _MOST_SELF_MEETING * meetings[~same].mean())

    def _size_by_recapture(self) -> Callable[[Bools], float]:
        """If the other chains have seen s nodes, and one chain's sample is among those a share p of the time: s / p.

        Every name in a list of neighbours counts as seen, which about halves the error of `_size_by_meetings`.
        """
        # Nodes are sorted into kinds by which chains saw them, with a bit for each chain.
        bits, kinds, kind_of = (
            1 << np.arange(self._count),
            np.arange(1 << self._count),
            np.zeros(len(self._degrees), int),
        )
        for bit, path in zip(bits, self._paths, strict=True):
            kind_of[np.append(path, ends_of({node: self._known.rows[node] for node in path.tolist()})[1])] |= bit
        sizes = np.bincount(kind_of, minlength=len(kinds))
        samples = np.array(
            [np.bincount(kind_of[v], w, len(kinds)) for v, w in zip(self._visits, self._weights, strict=True)]
        )

        def size(kept: Bools) -> float:
            seen_by_others = (kinds & (bits[kept].sum() - bits[kept])[:, None]) > 0
            return (seen_by_others @ sizes) @ samples[kept].sum(axis=1) / (seen_by_others * samples[kept]).sum()

        return size

    def _size_by_meetings(self) -> Callable[[Bools], float]:
        """Between two chains, the mean of [u is next to v] / (d(u) d(v)) is 1 / 2m. Only visited nodes count."""
        meetings, between = self._meetings(self._visits, self._weights), ~np.eye(self._count, dtype=bool)
        inverses, moves = self._weights.mean(axis=1), self._moves.mean(axis=1)
        return lambda kept: inverses[kept].mean() * moves[kept].mean() / meetings[between & np.outer(kept, kept)].mean()

    def _meetings(self, stretches: Indices, weights: Floats) -> Floats:
        """For each two rows of visits, the mean over their pairs (u, v) of [u is next to v] times both weights."""
        count, length = stretches.shape
        nodes, rows = stretches.ravel(), np.repeat(np.arange(count), length)
        shares = sparse.csr_array((weights.ravel() / length, (rows, nodes)), (count, len(self._degrees)))
        return (shares @ self._mutual_links @ shares.T).toarray()

    @cached_property
    def _mutual_links(self) -> sparse.csr_array:
        links = self._known.checked_links()
        return links.multiply(links.T).tocsr()

    def _ratio(self, above: Floats, below: Floats) -> tuple[float, float]:
        """The ratio of two sums over the visits, and its standard error.

        A jackknife over eight chains is too often lucky, so one over their quarters counts if it is larger.
        """
        errors = []
        with np.errstate(divide="ignore", invalid="ignore"):
            for parts in (self._count, min(4 * self._count, above.size)):
                cuts = np.arange(parts) * above.size // parts
                rests = [terms.sum() - np.add.reduceat(terms.ravel(), cuts) for terms in (above, below)]
                errors.append(_jackknife_error(rests[0] / rests[1]))
            return float(above.sum() / below.sum()), float(np.max(errors))

    def _positive_figure(self, value: float, relative_error: float) -> Figure:
        """Where one chain holds all the evidence, there is no interval."""
        if not 0 < value < math.inf or math.isnan(relative_error):
            return Figure(value if 0 < value < math.inf else None)
        factor = math.exp(t_quantile(self._count) * relative_error)
        return Figure(value, value * relative_error, value / factor, value * factor)


def _jackknife_error(left_out: Floats) -> float:
    """From an estimate without each part in turn. NaN if one of them is not finite."""
    return math.sqrt((len(left_out) - 1) * np.var(left_out))
