"""The two kinds of prediction: numbers and categories."""

import math
from functools import cached_property
from typing import cast

import numpy as np
from scipy import sparse

from sampler_core.analyses.kernel.features import Features
from sampler_core.analyses.kernel.prediction import Prediction
from sampler_core.arrays import Array, Floats
from sampler_core.engine.statistics import t_quantile
from sampler_core.engine.study import Study
from sampler_core.engine.tally import Tally
from sampler_core.graph.columns import Categories, Column
from sampler_core.graph.labels import Labels
from sampler_core.results.parts import Term
from sampler_core.wording import quoted


class NumberPrediction(Prediction):
    """One numeric column, or several as a vector. Channel 0 is a constant 1."""

    def __init__(self, study: Study) -> None:
        self._values = np.column_stack([cast(Floats, study.graph.columns[name]) for name in study["predict"]])
        super().__init__(study, np.asarray(np.isfinite(self._values).all(axis=1)))
        self.channel_count = 1 + self._values.shape[1]
        self.score_names = ("rmse",) if self._values.shape[1] == 1 else ("angular_error", "rmse")

    @cached_property
    def _centre(self) -> Floats:
        """Taken off before the kernel is applied, so that no digits are lost and a constant stays that constant."""
        return np.median(self._values[self.known], axis=0)

    @cached_property
    def channels(self) -> Features:
        dense = np.zeros((len(self._values), self.channel_count))
        dense[self.known, 0], dense[self.known, 1:] = 1, self._values[self.known] - self._centre
        return sparse.csr_array(dense)

    def support(self, totals: Floats) -> Floats:
        return totals[:, 0]

    def spread_sums(self, totals: Floats) -> dict[str, Array]:
        return {"squares": totals**2, "products": totals * totals[:, :1], "reached": (totals[:, :1] > 0) * 1.0}

    def score(self, nodes: Array, totals: Floats) -> list[float]:
        truths, guesses = self._values[nodes], self._centre + totals[:, 1:] / totals[:, :1]
        rmse = math.sqrt(((guesses - truths) ** 2).sum(axis=1).mean())
        if len(self.score_names) == 1:
            return [rmse]
        lengths = np.linalg.norm(truths, axis=1) * np.linalg.norm(guesses, axis=1)
        # A zero vector has no direction: it is right if both are zero, and else counts as a right angle.
        cosines = np.divide(
            (truths * guesses).sum(axis=1), lengths, (truths == guesses).all(axis=1) * 1.0, where=lengths > 0
        )
        return [float(np.mean(1 - np.minimum(cosines, 1))), rmse]

    def columns(self, tally: Tally) -> dict[str, Column]:
        totals, squares, products = (tally.sums[name] for name in ("totals", "squares", "products"))
        with np.errstate(invalid="ignore", divide="ignore"):
            ratios = totals[:, 1:] / totals[:, :1]
            # The usual standard error of a ratio of means, from the residuals y - ratio · weight.
            residuals = np.maximum(squares[:, 1:] - 2 * ratios * products[:, 1:] + ratios**2 * squares[:, :1], 0)
            errors = np.sqrt(residuals * tally.repeats / (tally.repeats - 1)) / totals[:, :1]
        errors = np.where(tally.sums["reached"] > 1, errors, np.nan)
        columns: dict[str, Column] = {}
        for place, name in enumerate(self.terms()):
            given, guess = self._values[:, place], self.on_gaps(self._centre[place] + ratios[:, place])
            columns[name] = np.where(np.isfinite(given), given, guess)
            if tally.repeats:
                error = np.where(np.isfinite(given), np.nan, self.on_gaps(errors[:, place]))
                reach, limits = t_quantile(tally.repeats) * error, (given[self.known].min(), given[self.known].max())
                low, high = np.clip(guess - reach, *limits), np.clip(guess + reach, *limits)
                columns |= {
                    f"{name}_se": error,
                    f"{name}_low": np.minimum(low, guess),
                    f"{name}_high": np.maximum(high, guess),
                }
        return columns

    def terms(self) -> dict[str, Term]:
        names = self._study["predict"]
        keys = ["prediction"] if len(names) == 1 else [f"prediction_{place + 1}" for place in range(len(names))]
        return {key: _filled_term(name) for key, name in zip(keys, names, strict=True)}


class CategoryPrediction(Prediction):
    """One column of categories, with a channel for each."""

    score_names = ("accuracy",)

    def __init__(self, study: Study) -> None:
        column = study.graph.columns[study["predict"][0]]
        self._column = column if isinstance(column, Categories) else _as_categories(column)
        super().__init__(study, self._column.codes >= 0)
        self.channel_count = len(self._column.names)

    @cached_property
    def channels(self) -> Features:
        places = (self.known.astype(np.int32), self._column.codes[self.known])
        return sparse.csr_array((np.ones(len(self.known)), places), shape=(len(self._column), self.channel_count))

    def support(self, totals: Floats) -> Floats:
        return totals.sum(axis=1)

    def score(self, nodes: Array, totals: Floats) -> list[float]:
        return [float(np.mean(totals.argmax(axis=1) == self._column.codes[nodes]))]

    def columns(self, tally: Tally) -> dict[str, Column]:
        totals, codes = tally.sums["totals"], self._column.codes.copy()
        support = self.support(totals)
        codes[self.gaps] = np.where(support > 0, totals.argmax(axis=1), -1)
        shares = totals.max(axis=1) / np.where(support > 0, support, np.nan)
        return {"prediction": Categories(codes, self._column.names), "vote_share": self.on_gaps(shares)}

    def terms(self) -> dict[str, Term]:
        return {"prediction": _filled_term(self._study["predict"][0])}


def prediction_of(study: Study) -> Prediction | None:
    if study["predict"] is None:
        return None
    return CategoryPrediction(study) if study["categorical"] else NumberPrediction(study)


def _filled_term(name: str) -> Term:
    return Term(
        f"{quoted(name)}, filled in", "The known value, or else the prediction from the nodes that are like it."
    )


def _as_categories(numbers: Floats) -> Categories:
    is_known = np.isfinite(numbers)
    distinct, codes = np.unique(numbers[is_known], return_inverse=True)
    all_codes = np.full(len(numbers), -1, np.int32)
    all_codes[is_known] = codes
    return Categories(all_codes, Labels.of(str(number).removesuffix(".0") for number in distinct.tolist()))
