"""Both kinds of kernel, and their square roots, as power series in W = D^-½ A D^-½."""

import math
from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from sampler_core.arrays import Floats

TOLERANCE = 1e-9


class Series(NamedTuple):
    """Σ f(k) Wᵏ, where f(k + 1) = f(k) · (lead + decay · k) / (k + 1). The f(k) add up to 1."""

    first: float
    lead: float
    # c in the Laplacian kernel, whose terms end up shrinking by this factor. 0 in the diffusion kernel.
    decay: float

    @property
    def mean_length(self) -> float:
        """The mean of k under f: how far the series looks."""
        return self.lead / (1 - self.decay)

    def squared(self) -> "Series":
        return Series(self.first**2, 2 * self.lead, self.decay)

    def coefficients(self, count: int) -> Floats:
        steps = np.arange(count - 1.0)
        return np.append(self.first, (self.lead + self.decay * steps) / (steps + 1)).cumprod()

    def term_count(self) -> int:
        """How many terms leave out less than TOLERANCE. No eigenvalue of W exceeds 1, so that bounds every entry."""
        count = 32
        while (left_out := 1 - np.cumsum(self.coefficients(count)))[-1] > TOLERANCE:
            count *= 2
        return int(np.argmax(left_out <= TOLERANCE)) + 1


def root_series(values: Mapping[str, Any]) -> Series:
    """The square root of the kernel that `kind`, `sigma` and `order` name: what the walkers estimate."""
    spread = values["sigma"] ** 2
    if values["kind"] == "diffusion":
        return Series(math.exp(-spread / 4), spread / 4, 0.0)
    decay = spread / (1 + spread)
    return Series((1 + spread) ** (-values["order"] / 2), decay * values["order"] / 2, decay)
