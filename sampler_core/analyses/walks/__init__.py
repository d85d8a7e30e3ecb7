"""Just the walks, for embeddings and the like."""

from sampler_core.analyses.walks.analysis import JustWalks

ANALYSIS = JustWalks()
