"""Statistical checks for seeded tests."""

import numpy as np
from scipy import stats

# Seeds are fixed, so this is the chance that a right implementation fails when a seed changes.
SIGNIFICANCE = 1e-4


def fits(counts, chances):
    """Pearson's chi-square test. Cells that expect few are pooled, and an impossible cell must be empty."""
    counts, chances = np.ravel(counts).astype(float), np.ravel(chances)
    if counts[chances == 0].any():
        return False
    expected = chances / chances.sum() * counts.sum()
    large = expected >= 5
    seen, wanted = list(counts[large]), list(expected[large])
    if expected[~large].sum() >= 1:
        seen.append(counts[~large].sum())
        wanted.append(expected[~large].sum())
    statistic = sum((one - other) ** 2 / other for one, other in zip(seen, wanted, strict=True))
    return bool(stats.chi2.sf(statistic, max(1, len(seen) - 1)) > SIGNIFICANCE)
