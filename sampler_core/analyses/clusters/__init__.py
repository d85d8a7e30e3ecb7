"""Seeded clusters: which nodes belong with these?"""

from sampler_core.analyses.clusters.analysis import Clusters

ANALYSIS = Clusters()
