"""Hubs: where is the best-connected node?"""

from sampler_core.analyses.hubs.analysis import Hubs

ANALYSIS = Hubs()
