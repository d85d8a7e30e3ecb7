"""Minimum: which node has the lowest value?"""

from sampler_core.analyses.minimum.analysis import Minimum

ANALYSIS = Minimum()
