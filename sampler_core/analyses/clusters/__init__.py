"""Seeded clusters: dividing the graph among rival seeds."""

from sampler_core.analyses.clusters.analysis import Clusters

ANALYSIS = Clusters()
