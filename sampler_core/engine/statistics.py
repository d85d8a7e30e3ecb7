"""Running means and spreads over repeats, the intervals that follow from them, and what is too close to call."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, cast

import numpy as np

from sampler_core.arrays import Floats
from sampler_core.graph.columns import Column
from sampler_core.results.parts import Figure

CONFIDENCE = 0.95
_NORMAL_QUANTILE = 1.959963984540054
# What an exact solver's value may be off by, as a share of its size.
_SOLVER_ERROR = 1e-9


@dataclass(frozen=True, eq=False)
class Moments:
    """The mean of `count` repeats of a number or an array, and the sum of their squared deviations from it."""

    count: int
    mean: Floats
    squares: Floats

    @classmethod
    def of_one(cls, value: Any) -> "Moments":
        return cls(1, np.asarray(value, np.float64), np.zeros(()))

    @classmethod
    def of_many(cls, values: Any) -> "Moments":
        """From an array with a row for each repeat. It must have one at least."""
        repeats = np.asarray(values, np.float64)
        mean = repeats.mean(axis=0)
        return cls(len(repeats), np.asarray(mean), np.asarray(((repeats - mean) ** 2).sum(axis=0)))

    def __getitem__(self, index: Any) -> "Moments":
        """Those of some of the array's entries."""
        squares = np.broadcast_to(self.squares, self.mean.shape)
        return Moments(self.count, np.asarray(self.mean[index]), np.asarray(squares[index]))

    def merged(self, other: "Moments") -> "Moments":
        """Chan, Golub and LeVeque's pairwise update."""
        count = self.count + other.count
        gap = other.mean - self.mean
        squares = self.squares + other.squares + gap * gap * (self.count * other.count / count)
        return Moments(count, np.asarray(self.mean + gap * (other.count / count)), np.asarray(squares))

    @property
    def standard_error(self) -> Floats:
        """NaN after a single repeat."""
        if self.count < 2:
            return np.full(self.mean.shape, np.nan)
        return np.asarray(np.sqrt(self.squares / (self.count * (self.count - 1))))

    def interval(self, least: float = -math.inf, most: float = math.inf) -> tuple[Floats, Floats]:
        """Student's 95% interval, cut to the values that are possible."""
        reach = t_quantile(self.count) * self.standard_error
        return np.clip(self.mean - reach, least, most), np.clip(self.mean + reach, least, most)

    def figure(self, least: float = -math.inf, most: float = math.inf) -> Figure:
        numbers = (self.mean, self.standard_error, *self.interval(least, most))
        return Figure(*(float(number) if np.isfinite(number) else None for number in numbers))

    def columns(self, name: str, least: float = -math.inf, most: float = math.inf) -> dict[str, Column]:
        """A node column with its standard error and interval."""
        low, high = self.interval(least, most)
        return {name: self.mean, f"{name}_se": self.standard_error, f"{name}_low": low, f"{name}_high": high}

    def visit_columns(self, name: str, walkers: int, most: float | None = None) -> dict[str, Column]:
        """Like `columns`, for a mean over `walkers` in all, of which one that reaches a node adds at most `most`.

        A node that no walker reached gets an upper bound instead of 0 ± 0.
        """
        # Left out, it is a share. None exceeds 1, but an estimate may, and an interval must hold its own mean.
        most = max(1.0, float(self.mean.max())) if most is None else most
        low, high = self.interval(0.0, most)
        reached = self.mean > 0
        return {
            name: self.mean,
            f"{name}_se": np.where(reached, self.standard_error, np.nan),
            f"{name}_low": np.where(reached, low, 0.0),
            f"{name}_high": np.where(reached, high, most * unseen_bound(walkers)),
        }


def t_quantile(count: int) -> float:
    """How many standard errors a 95% interval reaches to each side of the mean of `count` repeats."""
    from scipy.special import stdtrit

    return float(stdtrit(count - 1, (1 + CONFIDENCE) / 2)) if count > 1 else math.nan


def unseen_bound(trials: int) -> float:
    """The 95% upper bound on the chance of something that never happened in `trials`: about 3 / trials."""
    return -math.expm1(math.log(1 - CONFIDENCE) / trials)


def share_interval(successes: Any, trials: int) -> tuple[Floats, Floats]:
    """Wilson's 95% interval for a share, which keeps its width at 0 and 1. Takes an array too."""
    share, pull = np.asarray(successes) / trials, _NORMAL_QUANTILE**2 / trials
    centre = (share + pull / 2) / (1 + pull)
    reach = np.sqrt(pull * share * (1 - share) + pull**2 / 4) / (1 + pull)
    return np.clip(centre - reach, 0, share), np.clip(centre + reach, share, 1)


def cautious_share_interval(share: float, trials: int) -> tuple[float, float]:
    """Clopper and Pearson's interval, which holds at least 95% of the time however few the trials."""
    from scipy.special import betaincinv

    hits, misses, tail = share * trials, (1 - share) * trials, (1 - CONFIDENCE) / 2
    low = float(betaincinv(hits, misses + 1, tail)) if hits > 0 else 0.0
    return low, float(betaincinv(hits + 1, misses, 1 - tail)) if misses > 0 else 1.0


def share_figure(successes: int, trials: int) -> Figure:
    share = successes / trials
    low, high = share_interval(successes, trials)
    return Figure(share, math.sqrt(share * (1 - share) / trials), float(low), float(high))


def too_close(lesser_high: Any, greater_low: Any) -> Any:
    """Whether two estimates are too close to call, from the ends of their intervals that face each other.

    Only intervals can set estimates apart, so without one they are. Takes arrays too.
    """
    return ~(np.asarray(lesser_high, np.float64) < np.asarray(greater_low, np.float64))


def coverage(low: Floats, high: Floats, truth: Floats) -> float:
    """The share of the intervals that hold the exact value, where there is one."""
    slack = _SOLVER_ERROR * np.abs(truth)
    holding = (low <= truth + slack) & (truth - slack <= high)
    return float(holding.sum() / max(1, np.count_nonzero(~np.isnan(truth))))


def pooled_share(parts: Floats, rests: Floats) -> Figure:
    """Σ parts / Σ (parts + rests), from a pair of counts for each repeat, with the jackknife's interval."""
    wholes = parts + rests
    part, whole, telling = float(parts.sum()), float(wholes.sum()), int(np.count_nonzero(wholes))
    if telling < 2:
        return Figure(part / whole if telling else None)
    # Where one kind never turned up there is no spread, which is not the same as certainty.
    if not parts.any():
        return Figure(0.0, None, 0.0, unseen_bound(telling))
    if not rests.any():
        return Figure(1.0, None, 1 - unseen_bound(telling), 1.0)
    share, count = part / whole, len(parts)
    error = math.sqrt((count - 1) * float(np.var((part - parts) / (whole - wholes))))
    reach = t_quantile(count) * error
    return Figure(share, error, max(0.0, share - reach), min(1.0, share + reach))


def at_most_one(columns: Mapping[str, Column]) -> dict[str, Column]:
    """Estimated shares, cut to what is possible. A mean of visits can pass 1 by chance."""
    return {name: each if name.endswith("_se") else np.minimum(cast(Floats, each), 1) for name, each in columns.items()}
