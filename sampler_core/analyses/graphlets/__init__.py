"""Graphlets: how closely knit is the graph?"""

from sampler_core.analyses.graphlets.analysis import Graphlets

ANALYSIS = Graphlets()
