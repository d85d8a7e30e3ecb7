"""Fair samples and eigenvector centrality from a crawl."""

from sampler_core.analyses.sample.analysis import Sample

ANALYSIS = Sample()
